package route

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// windowWeight is the seconds of driving that are worth a second less of lateness: so many
	// that a place in time wins whenever there is one.
	windowWeight = 1000
	// mostReinserted is the most stops that a kick takes out and puts back.
	mostReinserted = 10
	// TimingWork is the steps that [Nodes.Time] takes for each stop.
	TimingWork = 12
)

// mindsWindows is false for a route that is twice too long anyway. Timing each change to it
// would take long, and would tell nothing.
func (r *Router) mindsWindows() bool {
	return r.in.HasWindows() && r.in.overtime(&r.Totals) < r.in.deadline
}

func (r *Router) time() {
	r.nodes.Time(&r.in.Vehicle, &r.List)
	r.Work += TimingWork * int(r.Len)
}

// placeInTime inserts node n where it adds least lateness, and then least driving. The place
// that was found by distance alone usually adds none, and no other is then tried.
func (r *Router) placeInTime(n, bestAfter int32, best Insertion) {
	r.time()
	stop := &r.in.Stops[r.info[n].stop]
	bestLate := r.nodes.LateWith(&r.in.Vehicle, &r.List, n, bestAfter, stop, best)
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
	least := math.Inf(1)
	after := Depot
	for range r.Len + 1 {
		i := r.nodes.Guess(&r.List, n, after)
		if most := least - r.backWeight*i.Back - windowWeight*r.Late; i.Drive() < most {
			i = r.nodes.Confirm(&r.List, n, after, i, most)
			late := r.nodes.LateWith(&r.in.Vehicle, &r.List, n, after, stop, i)
			if cost := i.Drive() + r.backWeight*i.Back + windowWeight*late; cost < least {
				best, bestAfter = i, after
				bestLate, least = late, cost
			}
		}
		after = r.nodes.After(&r.List, after)
	}
	r.nodes.Insert(&r.List, n, bestAfter, stop, best)
	r.Late = bestLate
	r.Work += 15 * int(r.Len)
}

// reinsert takes nodes out of the route, and puts each back at its best place.
func (r *Router) reinsert(nodes ...int32) {
	for _, n := range nodes {
		r.nodes.Remove(&r.List, n, &r.in.Stops[r.info[n].stop])
	}
	for _, n := range nodes {
		r.time()
		r.place(n)
		r.activate(n)
	}
}

// polishInTime is Polish with windows. No move that shortens a route need mend a missed window,
// so stops with windows are moved for that alone; and a double bridge would miss windows, so a
// kick reinserts stops instead.
func (r *Router) polishInTime(kicks int) {
	r.time()
	r.shorten(0)
	if r.Late > 0 {
		for n := int32(0); n < r.Len && r.Late > 0; n++ {
			if r.nodes.Spans[n].Own.hasWindow() {
				r.reinsert(n)
			}
		}
		r.shorten(0)
	}
	if r.Len < 3 || kicks == 0 {
		return
	}

	rng := rand.New(rand.NewPCG(math.Float64bits(r.Drive), uint64(kicks)))
	cost := func(t *Totals) float64 { return t.Drive + r.backWeight*t.Back + windowWeight*t.Late }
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

func (a Span) hasWindow() bool { return a.Earliest > 0 || !math.IsInf(a.Latest, 1) }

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
		span = span.Then(r.leg(last, n), r.nodes.Spans[n].Own)
		last = n
		r.Work += TimingWork
		if span.Late > r.Late+onTime {
			return false
		}
	}
	late := r.in.Late(span, r.Release, r.nodes.At[last].Back)
	if late > r.Late {
		return false
	}
	r.Late = late
	return true
}
