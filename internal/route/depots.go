package route

import "slices"

// Base is one of several depots whose vehicles may serve the same stops.
type Base struct {
	// Instance has the stops' drives from this depot and back to it.
	*Instance
	// MaxVehicles is +Inf for no limit.
	MaxVehicles float64
}

// Pool makes instances of the same stops, each from its own depot, know of each other.
func Pool(depots []Base) {
	for k, d := range depots {
		d.Depots, d.depot = depots, int32(k)
	}
}

// From returns the instance of a duty's depot.
func (in *Instance) From(depot int32) *Instance {
	if in.Depots == nil {
		return in
	}
	return in.Depots[depot].Instance
}

// Idle is how many more vehicles each of [Instance.Depots] could send out. It is negative past a limit.
func (in *Instance) Idle(duties []*Totals) (idle []float64) {
	for _, d := range in.Depots {
		idle = append(idle, d.MaxVehicles)
	}
	for i := 0; i < len(duties) && idle != nil; i++ {
		idle[duties[i].Depot]--
	}
	return idle
}

// IsOverDepot reports whether duties pass the limit of one of [Instance.Depots].
func (in *Instance) IsOverDepot(duties []*Totals) bool {
	return slices.ContainsFunc(in.Idle(duties), func(idle float64) bool { return idle < 0 })
}

// Shortfall is the vehicles that duties use beyond the counts of their types, or the limits of their depots.
func (in *Instance) Shortfall(duties []*Totals) float64 {
	short := 0.0
	for _, idle := range in.Idle(duties) {
		short += max(-idle, 0)
	}
	return max(short, in.Evaluator.Shortfall(duties))
}

// From gives a node, whose number is its stop's, the drives of a depot. It must have those of its list's.
func (ns *Nodes) From(depot, n int32) {
	if depots := ns.in.Depots; depots != nil {
		ns.At[n].Point = depots[depot].Stops[n].Point
	}
}

// From has the router work from a depot.
func (r *Router) From(depot int32) { r.in = r.in.From(depot) }
