// Package route judges, builds and polishes the route of one vehicle.
//
// [Vehicle] is the one evaluator: nothing else compares a route with the deadline, a
// window, the shift or a capacity. Every length here is a time, in seconds of driving. That
// is what the deadline counts, and it lets roads stand in for straight lines.
package route

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Stop is what a vehicle does at one location, for one customer or several.
type Stop struct {
	travel.Point
	// Service is the seconds spent there.
	Service float64
	// Load is in the unit of [Vehicle.Load].
	Load float64
	// Release is the earliest departure of a vehicle that serves the stop.
	Release float64
	// Size is roughly the share of a vehicle that the stop takes up.
	Size float64
	// Extra is nil unless the stop has a window, or a load of a named capacity. It never changes.
	Extra *Extra
}

// Extra is what only some stops have.
type Extra struct {
	Span Span
	// Loads are in the units of [Vehicle.Loads].
	Loads Loads
}

// Span is the stop's time and its window.
func (s *Stop) Span() Span {
	if s.Extra == nil {
		return Span{Seconds: s.Service, Latest: math.Inf(1)}
	}
	return s.Extra.Span
}

// Ideal is the district that the paper's formulas give for a stop's distance and density.
type Ideal struct {
	// Width and Depth are in metres.
	Width, Depth float32
	// Slenderest is the length over the width past which a district is too thin.
	Slenderest float32
	// Price is the stop's share of the district's cost, ĉ of Equation 16.
	Price float32
	// G weighs the time to the last stop against the distance (Equation 9).
	G    float32
	Dual bool
	// Type is the vehicle that it is sized for.
	Type Type
}

// Instance is one depot's routing problem. Stops that are close in the slice are close
// on the ground, and each of them, alone, fits on a vehicle.
type Instance struct {
	Vehicle
	Legs travel.Legs

	// These have an entry for each stop.
	Stops []Stop
	Polar []sector.Point
	Ideal []Ideal

	// Literal keeps every route in the paper's strip order.
	Literal bool
	// production is nil unless the instance is [Instance.Queued].
	production *Production
}

// Leg is the drive from one stop to another.
func (in *Instance) Leg(from, to int32) float64 {
	return in.Legs.Between(&in.Stops[from].Point, &in.Stops[to].Point)
}

// Apart is the straight line between two stops.
func (in *Instance) Apart(from, to int32) float64 { return in.Stops[from].Apart(&in.Stops[to].Point) }

// Extent returns the least sector that holds the stops.
func (in *Instance) Extent(stops []int32) sector.Slab {
	e := sector.Slab{From: math.Inf(1), Inner: math.Inf(1)}
	for _, s := range stops {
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

// Subset returns the instance of only the given stops, numbered in that order.
func (in *Instance) Subset(stops []int32) *Instance {
	sub := &Instance{Vehicle: in.Vehicle, Legs: in.Legs, Literal: in.Literal}
	for _, s := range stops {
		sub.Stops = append(sub.Stops, in.Stops[s])
		sub.Polar = append(sub.Polar, in.Polar[s])
		sub.Ideal = append(sub.Ideal, in.Ideal[s])
	}
	return sub
}

// LineHaul is the drive to the nearest of some stops.
func (in *Instance) LineHaul(stops []int32) float64 {
	seconds := math.Inf(1)
	for _, s := range stops {
		seconds = min(seconds, in.Stops[s].Out)
	}
	return seconds
}

// TotalSize is about the vehicles that all the stops fill.
func (in *Instance) TotalSize() (size float64) {
	for i := range in.Stops {
		size += in.Stops[i].Size
	}
	return size
}
