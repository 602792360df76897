package layout

import (
	"context"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/review"
	"github.com/geodistrict/geodistrict/internal/standing"
)

// FaultKind is a way in which given districts can be wrong.
type FaultKind string

// The kinds of fault.
const (
	InvalidPolygon     FaultKind = "invalid_polygon"
	Gap                FaultKind = "gap"
	Overlap            FaultKind = "overlap"
	LandOutsideRegion  FaultKind = "outside_region"
	RepeatedID         FaultKind = "repeated_id"
	CustomerInNoZone   FaultKind = "customer_in_no_district"
	OverloadedDistrict FaultKind = "overloaded_district"
	// DistrictInPieces is looked for only with [Areas] borders.
	DistrictInPieces FaultKind = "district_in_pieces"
)

// Fault is one thing that is wrong with given districts.
type Fault struct {
	Kind FaultKind
	// Districts are the ids of those at fault or, for a gap or a customer, beside it.
	Districts []string
	// CustomerID is set for [CustomerInNoZone].
	CustomerID string
	At         geo.LonLat
	// Area is the land in question, if there is any.
	Area geo.MultiPolygon
	// Detail gives the figures, in words.
	Detail string
}

// Check returns all that is wrong with given districts for the problem's customers.
// A plan of [Solve] has no fault, given its routes.
func Check(ctx context.Context, problem Problem, zones []Zone) ([]Fault, error) {
	s, err := problem.placeIn(ctx, internalZones(zones))
	if err != nil {
		return nil, err
	}
	faults, err := review.Day(ctx, s, problem.options())
	return each(faults, publicFault), publicError(err)
}

// Record is how a given district would have done over a history.
type Record struct {
	ID         string
	Vehicles   int
	Days       int
	DaysOnTime int
	MeanStops  float64
	MeanFinish time.Duration
}

// CheckHistory audits given districts against many days. The faults are those of [Check], except
// that a district is overloaded when its share of days on time is clearly below onTime, and a position
// in no district is one fault however often it orders.
// There is a record for each zone, in order.
func CheckHistory(
	ctx context.Context, problem Problem, history History, zones []Zone, onTime float64,
) (faults []Fault, records []Record, err error) {
	if err := history.validate(&problem, onTime); err != nil {
		return nil, nil, err
	}
	s, err := problem.placeIn(ctx, internalZones(zones))
	if err != nil {
		return nil, nil, err
	}
	calendar := standing.NewCalendar(history.Dates, len(problem.Customers))
	found, replayed, err := review.History(ctx, s, calendar, onTime, problem.Effort)
	for i := range replayed {
		replayed[i].MeanFinish = unstretched(replayed[i].MeanFinish, problem.stretch())
	}
	return each(found, publicFault), each(replayed, func(r review.Record) Record { return Record(r) }), publicError(err)
}

func publicFault(f review.Fault) Fault {
	return Fault{FaultKind(f.Kind), f.Districts, f.CustomerID, f.At, f.Area, f.Detail}
}
