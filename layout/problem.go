package layout

import (
	"slices"
	"strconv"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// Customer is one row of the input: one delivery.
type Customer struct {
	// ID breaks ties, so that with distinct ids the order of rows is of no account.
	ID string
	At geo.LonLat
	// NoCoordinates marks a row without a position. It is left unserved.
	NoCoordinates bool
	// Unreadable marks a row with a bad cell, such as its demand. It is left unserved.
	Unreadable bool
	// LeftOut, unless empty, leaves the row unserved with this detail. The reason is that it is
	// outside the region, unless it has no coordinates or is unreadable.
	LeftOut string
	// Demand is in the unit of [Problem.Capacity].
	Demand float64
	// StopTime, unless nil, replaces the problem's stop times for this row.
	StopTime *time.Duration
	// Loads are what it takes of [Problem.Capacities].
	Loads Loads
	// The delivery begins no earlier than WindowStart and, unless that is nil, no later than
	// WindowEnd. Both count from the start of distribution.
	WindowStart time.Duration
	WindowEnd   *time.Duration
	// Pin, unless empty, is the id of the given or previous district that must serve it.
	Pin string
	// Kind, unless empty, is its kind of address, for [Problem.Timing].
	Kind string
}

// CustomersAt returns a customer of demand 1 at each point. Their ids count from "1".
func CustomersAt(points []orb.Point) []Customer {
	customers := make([]Customer, len(points))
	for i, p := range points {
		customers[i] = Customer{ID: strconv.Itoa(i + 1), At: geo.FromPoint(p), Demand: 1}
	}
	return customers
}

// Loads has an amount for each of [Problem.Capacities], in their order.
type Loads [3]float64

// NamedCapacity is a limit on a vehicle's load besides its demand, such as weight or volume.
type NamedCapacity struct {
	Name string
	// Limit is the most on one vehicle; 0 is no limit.
	Limit float64
}

// VehicleType is one kind of vehicle in a mixed fleet. A count or a capacity of 0 is no limit.
type VehicleType struct {
	Name  string
	Count int
	// Capacity is in demand, and Capacities has the limits for [Problem.Capacities].
	Capacity             float64
	Capacities           Loads
	FixedCost, CostPerKm float64
}

// Depot is where vehicles start and end. It may lie outside the region.
type Depot struct {
	Name string
	At   geo.LonLat
	// MaxVehicles, unless 0, is the most that it should send out.
	MaxVehicles int
}

// Borders is a way of drawing districts.
type Borders string

const (
	// Ring borders are arcs around the depot and radials from it.
	Ring Borders = "ring"
	// Fitted borders start as rings and then move to save cost.
	Fitted Borders = "fitted"
	// Areas borders are those of [Problem.Areas]: each district is a connected set of whole ones.
	Areas Borders = "areas"
	// Streets borders follow the streets, railways and waters of [Problem.Roads], which must have
	// been read for a problem with these borders.
	Streets Borders = "streets"
)

// BaseArea is a postcode, a census tract or the like. Those with one ID are one area. They may be
// invalid, overlap, leave gaps and overhang the region.
type BaseArea struct {
	ID   string
	Area geo.MultiPolygon
}

// Problem is all that a plan depends on. Start from [NewProblem].
type Problem struct {
	Customers []Customer
	// Region is the land to tile; nil stands for a padded hull of the customers.
	Region *geo.Region
	// Tolerance is how far outside the region a customer is still served.
	Tolerance geo.Metres
	Depots    []Depot

	// Deadline is τ₀, by when the last delivery is finished. The drive home is not timed.
	Deadline time.Duration
	// Speed is U.
	Speed geo.Speed
	// Detour is the distance driven over the geodesic distance.
	Detour float64
	// StopTime is S, for each customer.
	StopTime time.Duration
	// ExtraStopTime, unless nil, replaces StopTime for each customer after a
	// vehicle's first at one spot.
	ExtraStopTime *time.Duration
	// FixedCost is C₀, for each vehicle, and CostPerKm is C_d.
	FixedCost, CostPerKm float64
	// Capacity is the most demand on one vehicle; 0 is no limit.
	Capacity float64
	// Capacities are further limits on a vehicle's load, at most as many as [Loads] holds.
	Capacities []NamedCapacity
	// Shift is the most time from leaving the depot to being back; 0 is no limit.
	Shift time.Duration
	// Fleet, unless empty, lists the types of vehicle. They take the place of the costs, of Capacity,
	// and of the limits in Capacities.
	Fleet []VehicleType
	// MaxVehicles, unless 0, is the fleet to try for. A plan that needs more has a [Plan.Shortfall].
	MaxVehicles int
	// LoadingRate is the demand that comes off the line each hour at each
	// depot; 0 means that all of it is ready at the start.
	LoadingRate float64

	// Roads, unless nil, are what vehicles follow, in place of Speed and Detour.
	Roads *Roads
	// RoadTolerance is how far from a road a customer is still served.
	RoadTolerance geo.Metres

	// Timing, unless nil, takes the place of Speed, Detour, StopTime and the roads' traffic. The share
	// Punctuality of the routes then keep their limits when they are driven; 0 counts as 0.95.
	Timing      *Timing
	Punctuality float64
	// Reserve, without a timing, is the share by which every drive and stop may run over, with all limits kept.
	// With either, a result's times are the expected ones.
	Reserve float64

	// Previous, unless nil, is an earlier plan to stay close to.
	Previous *Previous

	// DistrictCount, unless 0, is exactly how many districts there are. The deadline may then be 0,
	// for none; that of the result's problem is then the one that its districts meet.
	DistrictCount int
	// Balance is how far, as a share of their mean, their working times may be from it; +Inf is no limit.
	Balance float64

	Borders Borders
	// SoftBorders lets a vehicle of a [Solve] serve stops outside its home district, at HandoverCost for
	// each. Nil chooses that from the cost of a stop.
	SoftBorders  bool
	HandoverCost *float64
	// Compactness multiplies the price of a length of border, unless that is a ring's; 0 counts as 1.
	// More gives rounder districts, at some cost.
	Compactness float64
	// Areas are the base areas. Without a region, their union is the region.
	Areas []BaseArea
	// MinAreas and MaxAreas are how many a district of whole areas should have; 0 is no limit.
	MinAreas, MaxAreas int
	// Polish shortens each route within its district. Without it routes are
	// the paper's literal strips, and districts are sized for those.
	Polish bool
	// Effort scales the search: 2 does twice the work of 1, and 0 does none.
	Effort float64
	// CellSize is the side of a density cell; 0 chooses it from the data.
	CellSize geo.Metres

	// Progress, unless nil, is told of each phase as it starts and as it
	// advances, with done from 0 to 1. Calls never overlap.
	Progress func(phase string, done float64)

	// likelyDeadline sizes a timing's reserve while the deadline is sought.
	likelyDeadline time.Duration
}

// NewProblem returns a problem with one depot and the default settings.
func NewProblem(customers []Customer, depot geo.LonLat, deadline time.Duration) Problem {
	return Problem{
		Customers:     customers,
		Tolerance:     250,
		RoadTolerance: 500,
		Depots:        []Depot{{Name: "depot", At: depot}},
		Deadline:      deadline,
		Speed:         30 * geo.KmPerHour,
		Detour:        1.3,
		StopTime:      3 * time.Minute,
		FixedCost:     150,
		CostPerKm:     0.6,
		Punctuality:   usualPunctuality,
		Balance:       0.05,
		Borders:       Ring,
		Polish:        true,
		Effort:        1,
	}
}

// HasWindows reports whether any customer has a window.
func (p *Problem) HasWindows() bool {
	return slices.ContainsFunc(p.Customers, func(c Customer) bool { return c.WindowStart > 0 || c.WindowEnd != nil })
}
