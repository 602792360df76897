package layout

import (
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Plan is a solved problem. Its times count from the start of distribution.
type Plan struct {
	// Problem is what was solved, with its region filled in.
	Problem Problem
	// Districts are in the order of their ids.
	Districts []District
	// Unserved is in the order of the customers' ids.
	Unserved []Unserved
	// OutOfReach is the part of the region that no vehicle can serve in time.
	OutOfReach geo.MultiPolygon
	Density    *density.Grid
	// Areas, with [Areas] borders, lists the base areas in the order of their ids.
	Areas []AssignedArea
	// AreaOf, with base areas, is the id of each customer's. It is empty for one that is unserved or in none.
	AreaOf []string
	// Estimate is what the paper's formulas expect for the served customers.
	Estimate Estimate
	// Reserve is zero unless the problem has a timing or a reserve.
	Reserve Reserve
	// MinVehicles is a lower bound: no plan of any shape needs fewer. It is proven for
	// straight lines. On roads it can fail where a stop lets a van turn round or use a restricted street.
	MinVehicles int
	// Shortfall is the vehicles that it uses beyond [Problem.MaxVehicles], a depot's, or a type's count.
	Shortfall int
	// Isochrones are the contours of travel time, nearest first, on roads only.
	Isochrones []Isochrone
	// LongWalks counts the served customers who are over 50 m from where the van stops, on roads only.
	LongWalks int
	// Changes is nil unless the problem has a previous plan.
	Changes *Changes
	// Misplaced lists, for [RouteZones], the customers in no zone or in several.
	Misplaced []Misplaced
	// Flex is nil unless the plan is from [RouteFlex], or has [Problem.SoftBorders].
	Flex *Flex
	// Imbalance, with [Problem.DistrictCount], is how far the furthest of the districts' working times
	// is from their mean, as a share of it.
	Imbalance float64
	// EarliestDeadline, unless 0, is what [SolveForFleet] found for the fleet.
	EarliestDeadline time.Duration
	// IsGiven says that the districts were given, to [RouteZones] or [RouteFlex].
	IsGiven bool
	// Warnings tell the user of anything that was not done as asked. Notes has their texts, but for
	// those that only count the unserved, the misplaced and the overloaded.
	Warnings []Warning
	Notes    []string
	// Memory is what [Previous.Memory] wants, as JSON. Its content is private.
	Memory []byte
}

// Warning is a sentence for people, in Text, with a Code for programs. A code never changes.
type Warning = warning.Warning

// Isochrone is the land that a vehicle gets to from a depot within a time.
type Isochrone struct {
	Time time.Duration
	Area geo.MultiPolygon
}

// Estimate is a fleet and its cost by the formulas, which give averages.
type Estimate struct{ Vehicles, Cost float64 }

// District is the land of one vehicle, or of several where one is not enough.
type District struct {
	ID string
	// Depot is an index into [Problem.Depots].
	Depot int
	// Ring counts outward from 1 at the depot. It is 0 for a given district that has no customer.
	Ring int
	// Colour counts from 0 and differs between neighbours. It is below [Colours].
	Colour int
	Area   geo.MultiPolygon
	Shape  Shape
	// Routes is empty only for a given or locked district with no customer today, or one whose stops
	// are all handed over.
	Routes []Route
	// Overloaded is set when the district has extra vehicles because its border
	// could not move, rather than because one spot needs them.
	Overloaded bool
}

// Shape describes a district's land.
type Shape struct {
	// Pieces counts the separate pieces that have a customer.
	Pieces int
	// Streets, with [Streets] borders, names those that bound it, clockwise.
	Streets []string
}

// AssignedArea is a base area with its district.
type AssignedArea struct {
	// District is empty for an area that is wholly outside the region or out of reach.
	ID, District string
	// Area is its land as mended, so that the areas tile the region.
	Area geo.MultiPolygon
}

// Colours is the size of a palette that has a colour for every district.
const Colours = border.Colours

// Route is one trip of a vehicle, from the depot and back.
type Route struct {
	ID string
	// Trip counts its vehicle's trips from 1. The vehicle is counted, and paid for, with the first.
	Trip     int
	Strategy approx.Strategy
	Stops    []Stop
	// Path is the line driven, depot to depot.
	Path     geo.Line
	Load     float64
	Distance geo.Metres
	// Finish is the end of the last delivery.
	Depart, Finish, Return time.Duration
	Cost                   float64
	// VehicleType is a name in [Problem.Fleet], or empty if there is none.
	VehicleType string
	// Loads are the sums of its customers'.
	Loads Loads
}

// Stop is one delivery.
type Stop struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	// Any Wait for the window follows the Arrival.
	Arrival, Wait time.Duration
}

// Unserved is a customer on no route.
type Unserved struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	Reason   Reason
	// Detail gives the figures behind the reason, in words.
	Detail string
}

// Reason says why a customer is unserved.
type Reason string

// The reasons. Where several hold, the first of these is given.
const (
	Unreadable     Reason = "unreadable"
	NoCoordinates  Reason = "no_coordinates"
	OutsideRegion  Reason = "outside_region"
	OverCapacity   Reason = "over_capacity"
	NoRoad         Reason = "no_road"
	BeyondDeadline Reason = "beyond_deadline"
	BeyondWindow   Reason = "beyond_window"
	BeyondShift    Reason = "beyond_shift"
)

// Totals sums up routes.
type Totals struct {
	Vehicles, Stops int
	Load            float64
	Distance        geo.Metres
	Cost            float64
	// Finish is the latest of the routes'.
	Finish time.Duration
}

func (t *Totals) add(routes []Route) {
	for _, r := range routes {
		if r.Trip <= 1 {
			t.Vehicles++
		}
		t.Stops += len(r.Stops)
		t.Load += r.Load
		t.Distance += r.Distance
		t.Cost += r.Cost
		t.Finish = max(t.Finish, r.Finish)
	}
}

// Totals sums up the district's routes.
func (d District) Totals() (t Totals) {
	t.add(d.Routes)
	return t
}

// Totals sums up all routes.
func (p *Plan) Totals() (t Totals) {
	for _, d := range p.Districts {
		t.add(d.Routes)
	}
	return t
}
