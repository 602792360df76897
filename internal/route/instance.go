package route

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/travel"
)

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
	Evaluator
	Legs travel.Legs
	// These have an entry for each stop.
	Stops []Stop
	Polar []sector.Point
	Ideal []Ideal

	// Depots is empty unless vehicles of several depots may serve the stops. This is then the one at depot.
	Depots []Base
	depot  int32

	// An instance that [Instance.Queued] made shares the production line with the shuttles.
	isQueued bool
	shuttles []Job
}

// Leg is the drive from one stop to another.
func (in *Instance) Leg(from, to int32) geo.Metres {
	return in.Legs.Between(&in.Stops[from].Point, &in.Stops[to].Point)
}

// Apart is the straight line between two stops.
func (in *Instance) Apart(from, to int32) geo.Metres {
	return in.Stops[from].Apart(&in.Stops[to].Point)
}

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
	sub := &Instance{Evaluator: in.Evaluator, Legs: in.Legs}
	for _, s := range stops {
		sub.Stops = append(sub.Stops, in.Stops[s])
		sub.Polar = append(sub.Polar, in.Polar[s])
		sub.Ideal = append(sub.Ideal, in.Ideal[s])
	}
	return sub
}

// LineHaul is the drive to the nearest of some stops.
func (in *Instance) LineHaul(stops []int32) geo.Metres {
	least := geo.Metres(math.Inf(1))
	for _, s := range stops {
		least = min(least, in.Stops[s].Out)
	}
	return least
}

// TotalSize is about the vehicles that all the stops fill.
func (in *Instance) TotalSize() (size float64) {
	for i := range in.Stops {
		size += in.Stops[i].Size
	}
	return size
}

// Sizes lists those of the stops.
func (in *Instance) Sizes() []float64 {
	sizes := make([]float64, len(in.Stops))
	for i := range sizes {
		sizes[i] = in.Stops[i].Size
	}
	return sizes
}

// WithSizes returns a copy whose stops have other sizes.
func (in *Instance) WithSizes(sizes []float64) *Instance {
	resized := *in
	resized.Stops = slices.Clone(in.Stops)
	for i := range resized.Stops {
		resized.Stops[i].Size = sizes[i]
	}
	return &resized
}

// Gap is how ill two stops follow each other, in the better order: the straight line, and the driving that
// their windows would add in lateness and a fifth of that in waiting (Vidal and others, 2013).
func (in *Instance) Gap(a, b int32) geo.Metres {
	apart, least := in.Apart(a, b), math.Inf(1)
	drive := in.Seconds(AnyType, apart)
	for _, pair := range [2][2]int32{{a, b}, {b, a}} {
		first, second := in.Stops[pair[0]].Span(), in.Stops[pair[1]].Span()
		both := first.Then(drive, second)
		least = min(least, both.Late+(both.Seconds-first.Seconds-drive-second.Seconds)/5)
	}
	return apart + in.Metres(least)
}

// All lists the numbers of all the stops.
func (in *Instance) All() []int32 {
	all := make([]int32, len(in.Stops))
	for i := range all {
		all[i] = int32(i)
	}
	return all
}
