package route

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

const (
	// windowWeight is the metres that are worth a second less of lateness: so many that a place
	// in time wins whenever there is one.
	windowWeight = 10_000
	// mostReinserted is the most stops that a kick takes out and puts back.
	mostReinserted = 10
	// timingSteps is the steps that [Nodes.Time] takes for each stop.
	timingSteps = 12
)

// mindsWindows is false for a route that is twice too long anyway. Timing each change to it
// would take long, and would tell nothing.
func (r *Router) mindsWindows() bool {
	return r.in.spec.HasWindows && r.in.Finish(&r.Totals) < 2*r.in.deadline
}

func lateCost(seconds float64) geo.Metres { return geo.Metres(windowWeight * seconds) }

// Time brings a list's lateness up to date, and readies it for [Nodes.With]. It returns the steps that it took.
func (ns *Nodes) Time(l *List) (steps int) {
	if ns.spans == nil {
		return 0
	}
	v, head := &ns.in.types[l.Type], Departure()
	for n := l.First; n != Depot; n = ns.At[n].Next {
		head = head.Then(v.seconds(ns.At[n].Leg), ns.spans[n].own)
		ns.spans[n].head = head
	}
	l.Late = ns.in.Late(l.Type, head, l.Release, l.Back)
	tail, leg := Departure(), 0.0
	for n := l.Last; n != Depot; n = ns.At[n].Prev {
		tail = ns.spans[n].own.Then(leg, tail)
		ns.spans[n].tail = tail
		leg = v.seconds(ns.At[n].Leg)
	}
	return timingSteps * int(l.Len)
}

// With returns the totals that a timed list would have after a confirmed insertion of node n, which
// stands for the stop.
func (ns *Nodes) With(l *List, n, after int32, stop *Stop, i Insertion) Totals {
	t := l.Totals
	t.Join(&stop.Work)
	t.Drive += i.Drive()
	t.Back += i.Back
	if ns.spans != nil {
		t.Late = ns.lateWith(l, n, after, stop, i)
	}
	return t
}

func (ns *Nodes) lateWith(l *List, n, after int32, stop *Stop, i Insertion) float64 {
	v, span := &ns.in.types[l.Type], Departure()
	if after != Depot {
		span = ns.spans[after].head
	}
	span = span.Then(v.seconds(i.In), ns.spans[n].own)
	if next := ns.After(l, after); next != Depot {
		span = span.Then(v.seconds(i.Out), ns.spans[next].tail)
	}
	return ns.in.Late(l.Type, span, max(l.Release, stop.Release), l.Back+i.Back)
}

// placeInTime inserts node n where it adds least lateness, and then least driving. The place
// that was found by distance alone usually adds none, and no other is then tried.
func (r *Router) placeInTime(n, bestAfter int32, best Insertion) {
	r.Steps += r.nodes.Time(&r.List)
	stop := &r.in.Stops[r.info[n].stop]
	bestLate := r.nodes.lateWith(&r.List, n, bestAfter, stop, best)
	if bestLate > r.Late {
		r.place(n)
		return
	}
	r.nodes.Insert(&r.List, n, bestAfter, stop, best)
	r.Late = bestLate
}

// place inserts node n at the best of all places in the timed route.
func (r *Router) place(n int32) {
	stop := &r.in.Stops[r.info[n].stop]
	var best Insertion
	bestAfter, bestLate := Depot, 0.0
	least := geo.Metres(math.Inf(1))
	after := Depot
	for range r.Len + 1 {
		i := r.nodes.Guess(&r.List, n, after)
		if most := least - r.backWeight*i.Back - lateCost(r.Late); i.Drive() < most {
			i = r.nodes.Confirm(&r.List, n, after, i, most)
			late := r.nodes.lateWith(&r.List, n, after, stop, i)
			if cost := i.Drive() + r.backWeight*i.Back + lateCost(late); cost < least {
				best, bestAfter = i, after
				bestLate, least = late, cost
			}
		}
		after = r.nodes.After(&r.List, after)
	}
	r.nodes.Insert(&r.List, n, bestAfter, stop, best)
	r.Late = bestLate
	r.Steps += 15 * int(r.Len)
}

// reinsert takes nodes out of the route, and puts each back at its best place.
func (r *Router) reinsert(nodes ...int32) {
	for _, n := range nodes {
		r.nodes.Remove(&r.List, n, &r.in.Stops[r.info[n].stop])
	}
	for _, n := range nodes {
		r.Steps += r.nodes.Time(&r.List)
		r.place(n)
		r.activate(n)
	}
}

// polishInTime is Polish with windows. No move that shortens a route need mend a missed window,
// so stops with windows are moved for that alone; and a double bridge would miss windows, so a
// kick reinserts stops instead.
func (r *Router) polishInTime(kicks int) {
	r.Steps += r.nodes.Time(&r.List)
	r.shorten(0)
	if r.Late > 0 {
		for n := int32(0); n < r.Len && r.Late > 0; n++ {
			if r.nodes.spans[n].own.hasWindow() {
				r.reinsert(n)
			}
		}
		r.shorten(0)
	}
	if r.Len < 3 || kicks == 0 {
		return
	}

	rng := rand.New(rand.NewPCG(math.Float64bits(float64(r.Drive)), uint64(kicks)))
	cost := func(t *Totals) geo.Metres { return t.Drive + r.backWeight*t.Back + lateCost(t.Late) }
	best, bestOrder := r.Totals, slices.Clone(r.order)
	for range kicks {
		from := 1 + rng.IntN(int(r.Len))
		to := min(from+1+rng.IntN(mostReinserted), int(r.Len)+1)
		nodes := slices.Clone(bestOrder[from:to])
		rng.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
		r.reinsert(nodes...)
		r.shorten(0)
		if r.Late <= best.Late && cost(&r.Totals) < cost(&best)-minGain {
			best = r.Totals
			copy(bestOrder, r.order)
			continue
		}
		r.nodes.reorder(&r.List, bestOrder)
		r.Totals = best
	}
}

// admits reports whether the route would be no later after a change to its order. If so, it
// books the new lateness, and the change must be made.
func (r *Router) admits(change func(order []int32)) bool {
	if !r.mindsWindows() {
		return true
	}
	r.trial = append(r.trial[:0], r.order...)
	change(r.trial)
	span, last := Departure(), Depot
	for _, n := range r.trial[1 : r.Len+1] {
		span = span.Then(r.in.Seconds(r.Type, r.leg(last, n)), r.nodes.spans[n].own)
		last = n
		r.Steps += timingSteps
		if span.Late > r.Late+onTime {
			return false
		}
	}
	late := r.in.Late(r.Type, span, r.Release, r.nodes.At[last].Back)
	if late > r.Late {
		return false
	}
	r.Late = late
	return true
}

// HasWindows reports whether lists are timed stop by stop.
func (ns *Nodes) HasWindows() bool { return ns.spans != nil }

// IsSurelyLate reports whether node n, after another in a timed list, would miss its window or make a later
// node miss one, with drives of so much to it and on from it. It is much quicker than [Nodes.With].
func (ns *Nodes) IsSurelyLate(l *List, n, after int32, in, out geo.Metres) bool {
	if ns.spans == nil {
		return false
	}
	v, own, next := &ns.in.types[l.Type], &ns.spans[n].own, l.First
	clock := v.seconds(in)
	if after != Depot {
		head := &ns.spans[after].head
		clock += head.Earliest + head.Seconds - head.Late
		next = ns.At[after].Next
	}
	if clock > own.Latest+onTime {
		return true
	}
	if clock < own.Earliest {
		clock = own.Earliest
	}
	return next != Depot && clock+own.Seconds+v.seconds(out) > ns.spans[next].tail.Latest+onTime
}
