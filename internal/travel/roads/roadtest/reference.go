package roadtest

import (
	"container/heap"
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Tolerances of a comparison with the reference, which does not round a stop's
// place on its link to a whole centimetre and millisecond.
const (
	SecondsTolerance            = 0.03
	MetresTolerance  geo.Metres = 0.03
)

// Reference times legs with a plain Dijkstra from link to link. It shares with
// package roads only the reading of tags: it snaps by trying every segment, and
// applies the rules for turning as it goes. It is not safe for concurrent use.
type Reference struct {
	m *streets.Map
	// usable marks the links where a van from the depot can stop and get back.
	usable []bool
	stops  map[geo.LonLat]stop
}

// stop is a share of the way along a link.
type stop struct {
	link  int32
	share float64
}

// NewReference takes what roads.Read does, and a depot whose nearest road is
// part of the network to be used.
func NewReference(r io.ReadSeeker, around []geo.LonLat, o streets.Options, depot geo.LonLat) (*Reference, error) {
	m, err := streets.Read(context.Background(), r, around, o)
	if err != nil {
		return nil, err
	}
	ref := &Reference{m: m, usable: make([]bool, len(m.Links)), stops: map[geo.LonLat]stop{}}
	for i, link := range m.Links {
		ref.usable[i] = link.CanStop
	}
	start, offset := ref.nearest(depot)
	if math.IsInf(float64(offset), 1) {
		return nil, errors.New("no road to stop on")
	}
	first := streets.Forward(start.link)
	if m.Millis(first) == 0 {
		first = first.Reverse()
	}
	onward := make([][]streets.Edge, 2*len(m.Links))
	back := make([][]streets.Edge, 2*len(m.Links))
	for d := range streets.Edge(len(onward)) {
		onward[d] = ref.turns(d)
		for _, next := range onward[d] {
			back[next] = append(back[next], d)
		}
	}
	reached, returns := reachable(onward, first), reachable(back, first)
	for i := range ref.usable {
		d := streets.Forward(int32(i))
		ref.usable[i] = ref.usable[i] && (reached[d] || reached[d.Reverse()]) && (returns[d] || returns[d.Reverse()])
	}
	return ref, nil
}

func reachable(next [][]streets.Edge, first streets.Edge) []bool {
	seen := make([]bool, len(next))
	for queue := []streets.Edge{first}; len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]] = true
			queue = append(queue, next[queue[0]]...)
		}
	}
	return seen
}

// turns returns the edges that may follow d.
func (r *Reference) turns(d streets.Edge) (next []streets.Edge) {
	leaving := r.m.Leaving(r.m.End(d))
	for _, to := range leaving {
		if r.m.Millis(d) > 0 && r.m.Millis(to) > 0 && !r.m.Banned[streets.Turn{From: d, To: to}] {
			next = append(next, to)
		}
	}
	if len(leaving) == 2 && len(next) == 2 { // no junction, so no turning round
		return slices.DeleteFunc(next, func(to streets.Edge) bool { return to == d.Reverse() })
	}
	return next
}

// Offset returns the distance from a position to the nearest road that can be used.
func (r *Reference) Offset(p geo.LonLat) geo.Metres {
	_, offset := r.nearest(p)
	return offset
}

func (r *Reference) nearest(p geo.LonLat) (best stop, offset geo.Metres) {
	p = r.m.Box.Unwrap(p)
	east, north := streets.MetresPerDegree(p.Lat)
	fromP := func(q geo.LonLat) orb.Point { return orb.Point{(q.Lon - p.Lon) * east, (q.Lat - p.Lat) * north} }
	least := math.Inf(1)
	for i, link := range r.m.Links {
		for k := link.First; k < link.Last && r.usable[i]; k++ {
			a, b := fromP(r.m.Points[k]), fromP(r.m.Points[k+1])
			distance2 := planar.DistanceFromSegmentSquared(a, b, orb.Point{})
			if distance2 >= least {
				continue
			}
			least = distance2
			// The tiny term keeps a segment of no length from dividing by zero.
			t := (a[0]*(a[0]-b[0]) + a[1]*(a[1]-b[1])) / (planar.DistanceSquared(a, b) + 1e-12)
			t = min(max(t, 0), 1)
			along := math.Round(float64(r.m.Along[k])*(1-t) + float64(r.m.Along[k+1])*t)
			best = stop{int32(i), along / float64(r.m.Length(int32(i)))}
		}
	}
	return best, geo.Metres(math.Sqrt(least))
}

// edgesAt returns the edges that a position's stop lies on, and how far along
// each. A stop on a junction is at the start, or else the end, of all there.
func (r *Reference) edgesAt(p geo.LonLat, leaving bool) map[streets.Edge]float64 {
	s, known := r.stops[p]
	if !known {
		s, _ = r.nearest(p)
		r.stops[p] = s
	}
	forward := streets.Forward(s.link)
	if s.share > 0 && s.share < 1 {
		return map[streets.Edge]float64{forward: s.share, forward.Reverse(): 1 - s.share}
	}
	shares := map[streets.Edge]float64{}
	for _, d := range r.m.Leaving(r.m.Links[s.link].Ends[int(s.share)]) {
		if leaving {
			shares[d] = 0
		} else {
			shares[d.Reverse()] = 1
		}
	}
	return shares
}

// path is the time and length of a path as far as some point on an edge.
type path struct {
	millis, centimetres float64
	edge                streets.Edge
}

func (a path) beats(b path) bool {
	return a.millis < b.millis || a.millis == b.millis && a.centimetres < b.centimetres
}

// advance returns the path continued for a share of its edge.
func (r *Reference) advance(a path, share float64) path {
	a.millis += share * float64(r.m.Millis(a.edge))
	a.centimetres += share * float64(r.m.Length(a.edge.Link()))
	return a
}

// Leg returns the time and length of the fastest path from the road at one
// position to the road at another.
func (r *Reference) Leg(from, to geo.LonLat) (seconds float64, length geo.Metres) {
	starts, ends := r.edgesAt(from, true), r.edgesAt(to, false)
	best := path{millis: math.Inf(1)}
	queue := &pathQueue{}
	for d, share := range starts {
		if end, ok := ends[d.Reverse()]; ok && end == 1 && share == 0 {
			return 0, 0 // one junction
		}
		if r.m.Millis(d) == 0 {
			continue
		}
		end, sameEdge := ends[d]
		if direct := r.advance(path{edge: d}, end-share); sameEdge && end >= share && direct.beats(best) {
			best = direct
		}
		r.extend(queue, r.advance(path{edge: d}, 1-share))
	}
	settled := map[streets.Edge]bool{}
	for queue.Len() > 0 {
		a := heap.Pop(queue).(path)
		if best.beats(a) {
			break
		}
		if settled[a.edge] {
			continue
		}
		settled[a.edge] = true
		if end, ok := ends[a.edge]; ok && r.advance(a, end).beats(best) {
			best = r.advance(a, end)
		}
		r.extend(queue, r.advance(a, 1))
	}
	return best.millis / 1000, geo.Metres(best.centimetres / 100)
}

// extend queues each legal turn at the end of a path.
func (r *Reference) extend(queue *pathQueue, a path) {
	for _, next := range r.turns(a.edge) {
		heap.Push(queue, path{a.millis, a.centimetres, next})
	}
}

type pathQueue []path

func (q pathQueue) Len() int           { return len(q) }
func (q pathQueue) Less(i, j int) bool { return q[i].beats(q[j]) }
func (q pathQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *pathQueue) Push(x any)        { *q = append(*q, x.(path)) }

func (q *pathQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
