package roadtest

import (
	"container/heap"
	"context"
	"errors"
	"io"
	"math"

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
		ref.usable[i] = link.Kerb
	}
	start, ok := ref.nearest(depot)
	if !ok {
		return nil, errors.New("no road to stop on")
	}
	first := streets.Forward(start.link)
	if m.Millis(first) == 0 {
		first = first.Reverse()
	}
	onward, back := make([][]streets.Dart, 2*len(m.Links)), make([][]streets.Dart, 2*len(m.Links))
	for d := range streets.Dart(len(onward)) {
		for _, next := range ref.turns(d) {
			onward[d], back[next] = append(onward[d], next), append(back[next], d)
		}
	}
	reached, returns := flood(onward, first), flood(back, first)
	for i := range ref.usable {
		d := streets.Forward(int32(i))
		ref.usable[i] = ref.usable[i] && (reached[d] || reached[d.Reverse()]) && (returns[d] || returns[d.Reverse()])
	}
	return ref, nil
}

func flood(next [][]streets.Dart, first streets.Dart) []bool {
	seen := make([]bool, len(next))
	for queue := []streets.Dart{first}; len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]], queue = true, append(queue, next[queue[0]]...)
		}
	}
	return seen
}

// turns returns the darts that may follow d.
func (r *Reference) turns(d streets.Dart) (next []streets.Dart) {
	ways := r.m.Leaving(r.m.End(d))
	for _, to := range ways {
		if r.m.Millis(d) > 0 && r.m.Millis(to) > 0 && !r.m.Banned[streets.Turn{From: d, To: to}] {
			next = append(next, to)
		}
	}
	if len(ways) == 2 && len(next) == 2 { // no junction, so no turning round
		if next[0] == d.Reverse() {
			return next[1:]
		}
		return next[:1]
	}
	return next
}

func (r *Reference) nearest(p geo.LonLat) (best stop, found bool) {
	p = r.m.Box.Unwrap(p)
	east, north := streets.Degree(p.Lat)
	least := math.Inf(1)
	for i, link := range r.m.Links {
		for k := link.First; k < link.Last && r.usable[i]; k++ {
			a, b := r.m.Points[k], r.m.Points[k+1]
			ax, ay, bx, by := (a.Lon-p.Lon)*east, (a.Lat-p.Lat)*north, (b.Lon-p.Lon)*east, (b.Lat-p.Lat)*north
			t := min(max((ax*(ax-bx)+ay*(ay-by))/((ax-bx)*(ax-bx)+(ay-by)*(ay-by)+1e-12), 0), 1)
			if x, y := ax*(1-t)+bx*t, ay*(1-t)+by*t; x*x+y*y < least {
				along := math.Round(float64(r.m.Along[k])*(1-t) + float64(r.m.Along[k+1])*t)
				best, least, found = stop{int32(i), along / float64(r.m.Length(int32(i)))}, x*x+y*y, true
			}
		}
	}
	return best, found
}

// marks returns the darts that a position's stop lies on, and how far along
// each. A stop on a junction is at the start, or else the end, of all there.
func (r *Reference) marks(p geo.LonLat, leaving bool) map[streets.Dart]float64 {
	s, known := r.stops[p]
	if !known {
		s, _ = r.nearest(p)
		r.stops[p] = s
	}
	forward := streets.Forward(s.link)
	if s.share > 0 && s.share < 1 {
		return map[streets.Dart]float64{forward: s.share, forward.Reverse(): 1 - s.share}
	}
	marks := map[streets.Dart]float64{}
	for _, d := range r.m.Leaving(r.m.Links[s.link].Ends[int(s.share)]) {
		if leaving {
			marks[d] = 0
		} else {
			marks[d.Reverse()] = 1
		}
	}
	return marks
}

// drive is the time and length of a path as far as some point on a dart.
type drive struct {
	millis, centimetres float64
	dart                streets.Dart
}

func (a drive) beats(b drive) bool {
	return a.millis < b.millis || a.millis == b.millis && a.centimetres < b.centimetres
}

// on returns the drive continued for a share of its dart.
func (r *Reference) on(a drive, share float64) drive {
	a.millis += share * float64(r.m.Millis(a.dart))
	a.centimetres += share * float64(r.m.Length(a.dart.Link()))
	return a
}

// Leg returns the time and length of the fastest path from the road at one
// position to the road at another.
func (r *Reference) Leg(from, to geo.LonLat) (seconds float64, length geo.Metres) {
	starts, ends := r.marks(from, true), r.marks(to, false)
	best, queue := drive{millis: math.Inf(1)}, &drives{}
	for d, share := range starts {
		if end, ok := ends[d.Reverse()]; ok && end == 1 && share == 0 {
			return 0, 0 // one junction
		}
		if end, ok := ends[d]; r.m.Millis(d) > 0 {
			if direct := r.on(drive{dart: d}, end-share); ok && end >= share && direct.beats(best) {
				best = direct
			}
			r.extend(queue, r.on(drive{dart: d}, 1-share))
		}
	}
	settled := map[streets.Dart]bool{}
	for queue.Len() > 0 {
		a := heap.Pop(queue).(drive)
		if best.beats(a) {
			break
		}
		if settled[a.dart] {
			continue
		}
		settled[a.dart] = true
		if end, ok := ends[a.dart]; ok && r.on(a, end).beats(best) {
			best = r.on(a, end)
		}
		r.extend(queue, r.on(a, 1))
	}
	return best.millis / 1000, geo.Metres(best.centimetres / 100)
}

func (r *Reference) extend(queue *drives, a drive) {
	for _, next := range r.turns(a.dart) {
		heap.Push(queue, drive{a.millis, a.centimetres, next})
	}
}

type drives []drive

func (q drives) Len() int           { return len(q) }
func (q drives) Less(i, j int) bool { return q[i].beats(q[j]) }
func (q drives) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *drives) Push(x any)        { *q = append(*q, x.(drive)) }

func (q *drives) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
