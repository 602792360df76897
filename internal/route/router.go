package route

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Router builds and polishes one route at a time. It is scratch space for one goroutine.
type Router struct {
	// List is the route at hand. Its totals are up to date after every call, except that
	// Append leaves [Totals.Late] as it is.
	List
	// Steps counts those taken, each about a nanosecond long. Searches are limited by
	// steps and never by time, so that their results repeat.
	Steps int

	in *Instance
	// backWeight weighs the drive home against the drive to the last stop.
	backWeight geo.Metres

	// The router numbers its nodes in the order of adding.
	nodes Nodes
	// points repeats the nodes' positions, packed for scanning.
	points []geo.XY
	info   []nodeInfo
	// active holds the nodes at which a move may pay (don't-look bits).
	active []int32

	// order is the route while it is polished, with the depot at both ends.
	order, saved, moved, trial []int32
}

type nodeInfo struct {
	stop     int32
	position int32 // in order
	isActive bool
}

// NewRouter returns a router for the instance's stops.
func NewRouter(in *Instance) *Router { return &Router{in: in, nodes: Nodes{in: in, legs: in.Legs}} }

// Reset starts an empty route for a type of vehicle that leaves no earlier than release. It minimises
// its distance plus g times its drive to the last stop, as f = φ + gψ does in Equation 10.
func (r *Router) Reset(vehicle Type, g, release float64) {
	r.List = NewList(vehicle, release)
	r.backWeight = geo.Metres(1 / (1 + g))
	r.nodes.At = r.nodes.At[:0]
	r.nodes.spans = r.nodes.spans[:0]
	r.points = r.points[:0]
	r.info = r.info[:0]
	r.active = r.active[:0]
}

// Append adds a last stop. If the leg to it is new, Polish looks at it.
func (r *Router) Append(stop int32, isNew bool) {
	last := r.Last
	n := r.newNode(stop)
	r.nodes.Append(&r.List, n, &r.in.Stops[stop])
	if isNew {
		r.activate(last)
		r.activate(n)
	}
	r.Steps += 4
}

// Insert adds a stop where it costs least.
func (r *Router) Insert(stop int32) { r.insert(stop, 2*scanWindow) }

// insert tries both ends of the route, and both sides of the nearest two of so many
// latest stops.
func (r *Router) insert(stop int32, latest int32) {
	n := r.newNode(stop)
	from := max(0, n-latest)
	r.Steps += 30 + int(n-from)/2

	first, second := r.nearestTwo(n, from)
	var best Insertion
	bestAfter, bestCost := Depot, geo.Metres(math.Inf(1))
	for _, after := range [...]int32{first, r.nodes.Before(first), second, r.nodes.Before(second), Depot, r.Last} {
		i := r.nodes.Guess(&r.List, n, after)
		if i.Drive()+r.backWeight*i.Back >= bestCost {
			continue
		}
		i = r.nodes.Confirm(&r.List, n, after, i, bestCost-r.backWeight*i.Back)
		if cost := i.Drive() + r.backWeight*i.Back; cost < bestCost {
			best, bestAfter = i, after
			bestCost = cost
		}
	}
	if r.mindsWindows() {
		r.placeInTime(n, bestAfter, best)
	} else {
		r.nodes.Insert(&r.List, n, bestAfter, &r.in.Stops[stop], best)
	}
	r.activate(n)
}

// nearestTwo looks among the nodes between from and n. Depot stands for none.
//
// This is the planner's innermost loop, and a branch in it would be hard to predict. So it
// compares integers: the bits of a squared gap, with the lowest replaced by the node's offset.
func (r *Router) nearestTwo(n, from int32) (first, second int32) {
	const offsetMask, none = 1<<11 - 1, math.MaxUint64 // 2¹¹ is over twice scanWindow
	p := r.points[n]
	var least, next uint64 = none, none
	for i, q := range r.points[from:n] {
		key := math.Float64bits(squaredGap(p, q))&^offsetMask | uint64(i)
		next = min(next, max(least, key))
		least = min(least, key)
	}
	node := func(key uint64) int32 {
		if key == none {
			return Depot
		}
		return from + int32(key&offsetMask)
	}
	return node(least), node(next)
}

func squaredGap(p, q geo.XY) float64 { return (p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y) }

func (r *Router) newNode(stop int32) int32 {
	s := &r.in.Stops[stop]
	r.nodes.add(s)
	r.points = append(r.points, geo.XY{X: s.X, Y: s.Y})
	r.info = append(r.info, nodeInfo{stop: stop})
	return int32(len(r.info) - 1)
}

func (r *Router) activate(n int32) {
	if n != Depot && !r.info[n].isActive {
		r.info[n].isActive = true
		r.active = append(r.active, n)
	}
}

// Store makes the route at hand the given one.
func (r *Router) Store(into *Duty) {
	into.Stops = r.earliest(r.Len, into.Stops[:0])
	into.Type, into.Depot = r.Type, r.in.depot
	r.in.Update(into)
}

// earliest appends, in route order, the first count stops that were added.
func (r *Router) earliest(count int32, stops []int32) []int32 {
	for n := r.First; n != Depot; n = r.nodes.At[n].Next {
		if n < count {
			stops = append(stops, r.info[n].stop)
		}
	}
	return stops
}

// Amend adds stops to a duty, and polishes all of it.
func (r *Router) Amend(d *Duty, added []int32) {
	if len(d.Stops)+len(added) == 0 {
		d.Totals = Totals{}
		return
	}
	r.From(d.Depot)
	r.Reset(d.Type, 0, d.Release)
	for _, stop := range d.Stops {
		r.Append(stop, true)
	}
	for _, stop := range added {
		r.Insert(stop)
	}
	r.Polish(0)
	r.Store(d)
}

// InParallel runs job(router, 0) to job(router, n-1), with a router for each core.
func (in *Instance) InParallel(n int, job func(r *Router, i int)) {
	parallel.With(n, func() *Router { return NewRouter(in) }, job)
}
