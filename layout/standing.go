package layout

import (
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// History says how a problem's customers are spread over days.
type History struct {
	// Dates has the day of each of [Problem.Customers]; its year, month and day count. If nil, they are all of one day.
	Dates []time.Time
	// Areas take the place of customers, for a firm with no orders yet. Without a region, their union is the region.
	Areas []ExpectedArea
}

// ExpectedArea is some land, and the stops that are expected on it each day.
type ExpectedArea struct {
	Area  geo.MultiPolygon
	Stops float64
}

// Design is standing districts. It has no routes.
type Design struct {
	Problem Problem // with its region filled in
	// Districts are in the order of their ids.
	Districts  []StandingDistrict
	OutOfReach geo.MultiPolygon
	// Areas is as in [Plan].
	Areas []AssignedArea
	// Density is in stops a day.
	Density *density.Grid
	// Unserved is the past orders that no vehicle could serve.
	Unserved []Unserved

	// Days is the days in the history (0 for areas), and HeldOut those of them that were kept for the forecast.
	// With none held out, the forecast is made on days drawn from the density.
	Days, HeldOut int
	// OnTime is the forecast: over all districts and days, how often a district's own vehicles are enough.
	OnTime float64
	// MeanStops, MeanDistance and MeanCost are for a day, with the extra vehicles that busy days need.
	MeanStops    float64
	MeanDistance geo.Metres
	MeanCost     float64
	// Imbalance is as in [Plan], for mean working times.
	Imbalance float64
	// Reserve is as in [Plan]. Its vehicles are those beyond what the swing in orders needs.
	Reserve Reserve
	// Promises estimates what other shares of days on time would take, in rising order. Empty with DistrictCount.
	Promises []Promise
	// Weekdays lists those in the history, the busiest first.
	Weekdays []WeekdayVolume
	// FreakDays are far busier or quieter than the others. They are left out of the design and the forecast.
	FreakDays []DayVolume
	// Trend is the growth of the daily stops in thirty days, as a share of their mean. It is 0 unless it is clear.
	Trend float64

	Changes *Changes // Kept and Moved are stops a day
	// These are as in [Plan].
	Warnings []Warning
	Notes    []string
	Memory   []byte
}

// StandingDistrict is a district of a [Design].
type StandingDistrict struct {
	ID                  string
	Depot, Ring, Colour int
	Area                geo.MultiPolygon
	Shape               Shape
	Strategy            approx.Strategy
	Vehicles            int
	MeanStops           float64
	MeanFinish          time.Duration
	// VehicleType is the name of its vehicles' type, where the fleet has several.
	VehicleType string
	// OnTime is the forecast share of days on which its own vehicles are enough.
	OnTime float64
}

// Promise is what a share of days on time takes.
type Promise struct {
	OnTime   float64
	Vehicles int
	Cost     float64 // a day
}

// WeekdayVolume is the days of a history that fall on one weekday.
type WeekdayVolume struct {
	Weekday   time.Weekday
	MeanStops float64
	OnTime    float64 // share of districts on time on that weekday, in the history
}

// DayVolume is one day of a history.
type DayVolume struct {
	Date  time.Time
	Stops int
}
