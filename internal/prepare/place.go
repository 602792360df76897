package prepare

import (
	"context"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// NoDeadline stands in for a deadline that is not given, or is yet to be found.
const NoDeadline = 30 * 24 * time.Hour

// Borders names a way of drawing districts, as the setting does.
type Borders string

// The stages treat other borders alike.
const (
	Ring    Borders = "ring"
	Areas   Borders = "areas"
	Streets Borders = "streets"
)

// Input is a valid problem, in the terms of the stages.
type Input struct {
	Orders []demand.Order
	// [Locate] fills in the land, and the region if it is nil.
	territory.Ground
	CellSize geo.Metres
	Depots   []travel.Depot

	// Roads, unless nil, take the place of Pace.
	Pace          travel.Pace
	Roads         *Roads
	RoadTolerance geo.Metres
	// RoadFactor multiplies the times on roads; 0 counts as 1.
	RoadFactor float64
	Allowance  Allowance

	Vehicle route.Spec
	// StopTime is that of an order with none of its own.
	StopTime    time.Duration
	LoadingRate route.LoadingRate
	Limits      demand.Limits

	Borders Borders
	Areas   []units.Area
	// MinAreas and MaxAreas are for one district; 0 is no limit.
	MinAreas, MaxAreas int

	Previous *Previous
	// Progress is told of each phase as it advances, with done from 0 to 1.
	Progress func(phase string, done float64)
}

// HasDeadline reports whether the vehicle's deadline is a real one.
func (in *Input) HasDeadline() bool { return in.Vehicle.Deadline < NoDeadline }

// TravelOptions says how the problem's drives are timed.
func (in *Input) TravelOptions() travel.Options {
	o := travel.Options{Pace: in.Pace, RoadTolerance: in.RoadTolerance, RoadFactor: in.RoadFactor, Progress: in.Progress}
	if in.Roads != nil {
		o.Roads = in.Roads.network
	}
	return o
}

// Placed is a problem whose customers are placed. None of it depends on the deadline.
type Placed struct {
	Input
	Day    demand.Day
	Travel travel.Travel
	// BaseAreas are the input's, mended; nil if it has none.
	BaseAreas *units.Areas
	// Quotas is nil unless an earlier attempt has shown how to share the work among the depots.
	Quotas []demand.Quota

	// These are empty unless there are earlier or given districts.
	Zoning previous.Zoning
	Memory previous.Memory
	Notes  []warning.Warning
	// IsGiven says that the borders are those of the zoning, and do not move.
	IsGiven bool
}

// Place places the customers on the land, on the roads, and in the previous districts.
func Place(ctx context.Context, in Input) (Placed, error) {
	if len(in.Depots) == 0 {
		return Placed{}, refusal.New("there is no depot")
	}
	s, err := Locate(ctx, in)
	if err != nil {
		return s, err
	}
	s.Travel, err = travel.New(ctx, s.Day.Positions(), in.Depots, in.TravelOptions())
	if err != nil {
		return s, refusal.From(ctx, err)
	}
	s.Day, err = demand.Accessible(s.Day, s.Travel.Obstacle)
	if err == nil && in.Previous != nil {
		err = s.recall()
	}
	return s, refusal.From(ctx, err)
}

// Locate is the part of [Place] that needs no depot: it places the customers on the land.
func Locate(ctx context.Context, in Input) (s Placed, err error) {
	in.Progress("placing customers", 0)
	s.Input = in
	s.Day, err = demand.Locate(in.Orders)
	if err == nil && in.Region == nil {
		err = s.findRegion()
	}
	if err != nil {
		return s, refusal.From(ctx, err)
	}
	s.Land = tiling.NewLand(s.Region)
	s.Day, err = demand.OnLand(s.Day, s.Land, in.Tolerance, new(route.NewEvaluator(in.Vehicle, in.Pace.Speed)))
	if err == nil && len(in.Areas) > 0 {
		in.Progress("mending the areas", 0)
		s.BaseAreas, err = units.FromAreas(s.Land, in.Areas)
	}
	return s, refusal.From(ctx, err)
}

// findRegion takes the union of the areas for the region, or else the hull of the customers who are no strays.
func (s *Placed) findRegion() (err error) {
	if len(s.Areas) == 0 {
		s.Day = demand.WithoutStrays(s.Day, s.Strays(), s.StrayReason())
		s.Region, err = hull(s.Day.Positions(), s.Previous)
		return err
	}
	var polygons []geo.Polygon
	for _, a := range s.Areas {
		polygons = append(polygons, a.Area...)
	}
	s.Region, err = geo.NewRegion(polygons)
	return err
}

// hullPadding is the margin of the region that stands in for a missing one.
const hullPadding geo.Metres = 500

// hull is the padded hull of the customers, and any locked districts that reach beyond it.
func hull(customers []geo.LonLat, before *Previous) (*geo.Region, error) {
	region, err := geo.Hull(customers, hullPadding)
	if err != nil || before == nil {
		return region, err
	}
	isBeyond := func(at geo.LonLat) bool {
		_, distance := region.Nearest(at)
		return distance > 1
	}
	var beyond []geo.Polygon
	for _, z := range before.Zones {
		if slices.Contains(before.Locked, z.ID) && slices.ContainsFunc(slices.Concat(slices.Concat(z.Area...)...), isBeyond) {
			beyond = append(beyond, z.Area...)
		}
	}
	if len(beyond) == 0 {
		return region, nil
	}
	return geo.NewRegion(append(beyond, region.Polygons()...))
}

// Unserved is in the order of the customers' ids.
func (s *Placed) Unserved() []demand.Unserved {
	byID := func(a, b demand.Unserved) int { return s.Day.Compare(a.Order, b.Order) }
	return slices.SortedFunc(slices.Values(s.Day.Unserved), byID)
}
