// Package route orders the stops of one vehicle, and holds the planner's view
// of one depot's work.
//
// Every length here is a time: seconds of driving. That is what the deadline
// counts, and it lets roads stand in for straight lines.
package route

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// Spot is a place where a vehicle stops, for one customer or several.
type Spot struct {
	// X and Y are scaled so that the distance between spots is the time between
	// them: exactly on straight lines, roughly on roads.
	X, Y float64
	// Out and Back are the drives from and to the depot.
	Out, Back float64
	// Service is the time spent at the spot.
	Service float64
	// Load is a whole number, so that sums of loads are exact.
	Load float64
	// Release is the earliest departure of a vehicle that serves the spot.
	Release float64
	// Size is roughly the share of a vehicle that the spot takes up.
	Size float64
}

// Ideal is the district that the paper's formulas give for a spot's distance
// and density.
type Ideal struct {
	// Width and Depth are in metres.
	Width, Depth float32
	// Slenderest is the length over the width past which a district is too thin.
	Slenderest float32
	// Price is the spot's share of the district's cost, ĉ of Equation 16.
	Price float32
	// G weighs the time to the last stop against the distance (Equation 9).
	G    float32
	Dual bool
}

// Instance is one depot's work. Spots that are close in the slice are close on
// the ground. Each spot, alone, fits on a vehicle.
type Instance struct {
	Spots []Spot
	Polar []sector.Point
	Ideal []Ideal

	Deadline float64
	// Capacity is +Inf when there is no limit.
	Capacity float64
	// FixedCost is for a vehicle, and DriveCost for a second of driving.
	FixedCost, DriveCost float64
	// Literal keeps every route in the paper's strip order.
	Literal bool
	// Roads, unless nil, times the drive from one spot to another.
	Roads func(from, to int32) float64
	// Production is set only on a [Instance.Scheduled] instance.
	Production *Production
}

// Leg is the drive from one spot to another.
func (in *Instance) Leg(from, to int32) float64 {
	if in.Roads != nil {
		return in.Roads(from, to)
	}
	return in.Apart(from, to)
}

// Apart is the straight line between two spots.
func (in *Instance) Apart(from, to int32) float64 {
	a, b := &in.Spots[from], &in.Spots[to]
	dx, dy := a.X-b.X, a.Y-b.Y
	return math.Sqrt(dx*dx + dy*dy)
}

// quickestRoad is about the least time on roads over that on the straight line.
const quickestRoad = 0.7

// AtLeast is a hopeful guess at a leg on roads. Far legs are slow to find, and most
// moves that want one do not pay even at this.
func (in *Instance) AtLeast(from, to int32) float64 {
	return max(quickestRoad*in.Apart(from, to), in.Spots[to].Out-in.Spots[from].Out)
}

// Sums is what a route adds up to.
type Sums struct {
	// Drive runs from the depot to the last stop, and Back from there home.
	Drive, Back                  float64
	Service, Load, Release, Size float64
}

// Add counts in a spot, apart from the driving.
func (s *Sums) Add(spot *Spot) {
	s.Service += spot.Service
	s.Load += spot.Load
	s.Size += spot.Size
	if spot.Release > s.Release {
		s.Release = spot.Release
	}
}

// Finish is when the last delivery ends: the left side of Equation 6.
func (s *Sums) Finish() float64 { return s.Release + s.Drive + s.Service }

// Sum adds up a route.
func (in *Instance) Sum(stops []int32) (s Sums) {
	for i, spot := range stops {
		s.Add(&in.Spots[spot])
		if i == 0 {
			s.Drive = in.Spots[spot].Out
		} else {
			s.Drive += in.Leg(stops[i-1], spot)
		}
		s.Back = in.Spots[spot].Back
	}
	return s
}

// Resum brings a district's sums up to date with its stops. It keeps its place at
// the production line.
func (in *Instance) Resum(d *District) {
	release := d.Release
	if d.Sums = in.Sum(d.Stops); in.Production != nil {
		d.Release = release
	}
}

// Cost is the cost of a route with at least one stop (Equation 5).
func (in *Instance) Cost(s *Sums) float64 { return in.FixedCost + in.DriveCost*(s.Drive+s.Back) }

// Fits reports whether a route meets the deadline and the capacity.
func (in *Instance) Fits(s *Sums) bool { return s.Finish() <= in.Deadline && s.Load <= in.Capacity }

// Use is the share of a vehicle that a route takes, by the limit that it is nearer.
func (in *Instance) Use(s *Sums) float64 { return max(s.Finish()/in.Deadline, s.Load/in.Capacity) }

// Excess is the share of a vehicle by which a route passes its limits.
func (in *Instance) Excess(s *Sums) (excess float64) {
	if late := s.Finish() - in.Deadline; late > 0 {
		excess = late / in.Deadline
	}
	if over := s.Load - in.Capacity; over > 0 {
		excess += over / in.Capacity
	}
	return excess
}

// District is one vehicle's route, and its land if that is bounded by arcs and
// radials.
type District struct {
	Stops []int32
	Sums
	Shape sector.Shape
}

// Extent returns the least sector that holds the spots.
func (in *Instance) Extent(spots []int32) sector.Slab {
	e := sector.Slab{From: math.Inf(1), Inner: math.Inf(1)}
	for _, s := range spots {
		// Comparisons, since min and max on floats take four times as long.
		p := in.Polar[s]
		if p.Theta < e.From {
			e.From = p.Theta
		}
		if p.Theta > e.To {
			e.To = p.Theta
		}
		if p.Rho < e.Inner {
			e.Inner = p.Rho
		}
		if p.Rho > e.Outer {
			e.Outer = p.Rho
		}
	}
	return e
}

// Flaws prices the looks of a district, as [sector.Shape.Flaws] does.
func (in *Instance) Flaws(shape sector.Shape, stops []int32) float64 {
	if len(stops) == 0 {
		return 0
	}
	var sum float32
	for _, s := range stops {
		sum += in.Ideal[s].Slenderest
	}
	return shape.Flaws(in.Extent(stops), float64(sum)/float64(len(stops)))
}

// TotalCost is the cost of all districts that have a stop.
func (in *Instance) TotalCost(districts []District) (cost float64) {
	for i := range districts {
		if d := &districts[i]; len(d.Stops) > 0 {
			cost += in.Cost(&d.Sums)
		}
	}
	return cost
}

// Subset returns the instance of only the given spots, numbered in that order.
func (in *Instance) Subset(spots []int32) *Instance {
	sub := *in
	sub.Spots, sub.Polar, sub.Ideal = nil, nil, nil
	for _, s := range spots {
		sub.Spots, sub.Polar, sub.Ideal = append(sub.Spots, in.Spots[s]), append(sub.Polar, in.Polar[s]), append(sub.Ideal, in.Ideal[s])
	}
	if in.Roads != nil {
		sub.Roads = func(from, to int32) float64 { return in.Roads(spots[from], spots[to]) }
	}
	return &sub
}
