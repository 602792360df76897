package route

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Router builds and polishes one route at a time. It is scratch space for one goroutine.
type Router struct {
	// List is the route at hand. Its totals are up to date after every call, except that
	// Append leaves [Totals.Late] as it is.
	List
	// Work counts the steps taken, each about a nanosecond long. Searches are limited by
	// work and never by time, so that their results repeat.
	Work int

	in *Instance
	// backWeight weighs the drive home against the drive to the last stop.
	backWeight float64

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
func NewRouter(in *Instance) *Router { return &Router{in: in, nodes: Nodes{Legs: in.Legs}} }

// Reset starts an empty route that leaves no earlier than release. It minimises its
// distance plus g times its drive to the last stop, as f = φ + gψ does in Equation 10.
func (r *Router) Reset(g, release float64) {
	r.List = NewList(release)
	r.backWeight = 1 / (1 + g)
	r.nodes.At = r.nodes.At[:0]
	r.nodes.Spans = r.nodes.Spans[:0]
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
	r.Work += 4
}

// Insert adds a stop where it costs least.
func (r *Router) Insert(stop int32) { r.insert(stop, 2*scanWindow) }

// insert tries both ends of the route, and both sides of the nearest two of so many
// latest stops.
func (r *Router) insert(stop int32, latest int32) {
	n := r.newNode(stop)
	from := max(0, n-latest)
	r.Work += 30 + int(n-from)/2

	first, second := r.nearestTwo(n, from)
	var best Insertion
	bestAfter, bestCost := Depot, math.Inf(1)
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
	p := &r.in.Stops[stop].Point
	r.nodes.At = append(r.nodes.At, Node{})
	r.nodes.At[len(r.info)].Point = *p
	r.points = append(r.points, geo.XY{X: p.X, Y: p.Y})
	r.info = append(r.info, nodeInfo{stop: stop})
	if r.in.HasWindows() {
		r.nodes.Spans = append(r.nodes.Spans, NodeSpans{Own: r.in.Stops[stop].Span()})
	}
	return int32(len(r.info) - 1)
}

func (r *Router) activate(n int32) {
	if n != Depot && !r.info[n].isActive {
		r.info[n].isActive = true
		r.active = append(r.active, n)
	}
}

// Store makes the route at hand the given one.
func (r *Router) Store(into *Route) {
	into.Stops = r.earliest(r.Len, into.Stops[:0])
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

// Amend adds stops to a route, and polishes all of it.
func (r *Router) Amend(route *Route, added []int32) {
	switch {
	case len(route.Stops)+len(added) == 0:
		route.Totals = Totals{}
	case r.in.Literal:
		route.Stops = append(route.Stops, added...)
		r.Restrip(route)
	default:
		r.Reset(0, route.Release)
		r.Type = route.Type
		for _, stop := range route.Stops {
			r.Append(stop, true)
		}
		for _, stop := range added {
			r.Insert(stop)
		}
		r.Polish(0)
		r.Store(route)
	}
}
