package roadtest

import (
	"container/heap"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// end is where a leg starts or finishes on an edge.
type end struct {
	share float64
	// entries are those between a stop on a junction and the edge.
	entries int
}

// edgesAt returns the edges that a position's stop lies on. A stop on a junction is at
// the start, or else the end, of all there.
func (r *Reference) edgesAt(p geo.LonLat, leaving bool) map[streets.Edge]end {
	s := r.stopFor(p)
	forward := streets.Forward(s.link)
	if s.share > 0 && s.share < 1 {
		return map[streets.Edge]end{forward: {share: s.share}, forward.Reverse(): {share: 1 - s.share}}
	}
	arms := r.m.Leaving(r.m.Links[s.link].Ends[int(s.share)])
	freest := streets.Private
	for _, d := range arms {
		freest = min(freest, r.m.Access(d), r.m.Access(d.Reverse()))
	}
	ends := map[streets.Edge]end{}
	for _, d := range arms {
		if leaving {
			ends[d] = end{0, entries(freest, r.m.Gate(d), r.m.Access(d))}
		} else {
			ends[d.Reverse()] = end{1, entries(r.m.Access(d.Reverse()), r.m.Gate(d), freest)}
		}
	}
	return ends
}

// path is the entries to restricted roads, the time and the length as far as some point on an edge.
type path struct {
	entries             int
	millis, centimetres float64
	trail
}

func (a path) beats(b path) bool {
	if a.entries != b.entries {
		return a.entries < b.entries
	}
	return a.millis < b.millis || a.millis == b.millis && a.centimetres < b.centimetres
}

// advance returns the path continued from a share of its edge to an end.
func (r *Reference) advance(a path, from float64, to end) path {
	a.entries += to.entries
	a.millis += (to.share - from) * float64(r.m.Millis(a.edge()))
	a.centimetres += (to.share - from) * float64(r.m.Length(a.edge().Link()))
	if to.share == 1 {
		a.millis += float64(r.m.Wait(a.edge()))
	}
	return a
}

// Leg is [Reference.Drive] with the time of any long walk at either end.
func (r *Reference) Leg(from, to geo.LonLat) (seconds float64, length geo.Metres) {
	seconds, length = r.Drive(from, to)
	for _, p := range []geo.LonLat{from, to} {
		if from != to && !slices.Contains(r.Depots, p) {
			seconds += float64(max(r.Offset(p)-doorstep, 0)) / float64(walkingSpeed)
		}
	}
	return seconds, length
}

// Drive returns the time and length of the best path from the road at one
// position to the road at another.
func (r *Reference) Drive(from, to geo.LonLat) (seconds float64, length geo.Metres) {
	starts, ends := r.edgesAt(from, true), r.edgesAt(to, false)
	best := path{entries: math.MaxInt, millis: math.Inf(1)}
	arrive := func(a path, from float64) {
		if last, ok := ends[a.edge()]; ok && last.share >= from && r.advance(a, from, last).beats(best) {
			best = r.advance(a, from, last)
		}
	}
	queue := &pathQueue{}
	for d, start := range starts {
		if ends[d.Reverse()].share == 1 && start.share == 0 {
			return 0, 0 // one junction
		}
		if r.m.Millis(d) > 0 {
			a := path{entries: start.entries, trail: trail{d}}
			arrive(a, start.share)
			r.extend(queue, r.advance(a, start.share, end{share: 1}))
		}
	}
	settled := map[string]bool{}
	for queue.Len() > 0 {
		a := heap.Pop(queue).(path)
		if best.beats(a) {
			break
		}
		if !settled[a.key()] {
			settled[a.key()] = true
			arrive(a, 0)
			r.extend(queue, r.advance(a, 0, end{share: 1}))
		}
	}
	return best.millis / 1000, geo.Metres(best.centimetres / 100)
}

// extend queues each legal turn at the end of a path.
func (r *Reference) extend(queue *pathQueue, a path) {
	for _, next := range r.turns(a.trail) {
		turned := path{a.entries + r.entriesAt(a.edge(), next.edge()), a.millis, a.centimetres, next}
		switch next.edge() {
		case a.edge().Reverse():
			turned.millis += float64(r.m.UTurnMillis())
		case r.m.StraightOn(a.edge()):
		default:
			turned.millis += float64(r.m.TurnMillis)
		}
		heap.Push(queue, turned)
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
