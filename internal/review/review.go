// Package review finds what is wrong with given districts: in their land, their ids and their work.
package review

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/standing"
)

// Fault is one thing that is wrong.
type Fault struct {
	// Kind is as problems.geojson has it.
	Kind string
	// Districts are the ids of those at fault or, for a gap or a customer, beside it.
	Districts  []string
	CustomerID string
	At         geo.LonLat
	Area       geo.MultiPolygon
	Detail     string
}

// The kinds of fault, besides those of [tiling.Land.Audit].
const (
	repeatedID       = "repeated_id"
	customerInNoZone = "customer_in_no_district"
	overloaded       = "overloaded_district"
	inPieces         = "district_in_pieces"
)

// Day audits the given districts of a problem against its customers.
func Day(ctx context.Context, s prepare.Placed, o solve.Options) ([]Fault, error) {
	p, err := prepare.Day(ctx, s)
	if err != nil {
		return nil, err
	}
	faults := slices.Concat(zoneFaults(&p), customerFaults(&p))
	// A customer in a gap is its own fault, and no load on the district beside it.
	p.Zoning = p.Zoning.WithoutGaps(p.Day.Locations)
	r, err := solve.RouteProblem(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return append(faults, overloadFaults(&r)...), ctx.Err()
}

// Record is how a district would have done over a history.
type Record struct {
	ID                         string
	Vehicles, Days, DaysOnTime int
	MeanStops                  float64
	MeanFinish                 time.Duration
}

// History audits them against many days, on the share onTime of which each should be on time.
// There is a record for each zone, in order.
func History(
	ctx context.Context, s prepare.Placed, c standing.Calendar, onTime, effort float64,
) (faults []Fault, records []Record, _ error) {
	p, err := prepare.Days(ctx, s, len(c.Days))
	if err != nil {
		return nil, nil, err
	}
	faults = zoneFaults(&p)
	isNamed := map[geo.LonLat]bool{}
	for _, f := range customerFaults(&p) {
		if !isNamed[f.At] {
			faults = append(faults, f)
		}
		isNamed[f.At] = true
	}

	p.Progress("routing past days", 0)
	history := standing.NewHistory(&p, c)
	replayed, err := history.Review(ctx, p.Zoning.WithoutGaps(p.Day.Locations), effort)
	for k, r := range replayed {
		z, finish := p.Zoning.Zones[k], route.Duration(r.MeanFinish)
		records = append(records, Record{z.ID, max(z.Vehicles, 1), r.Days, r.DaysOnTime, r.MeanStops, finish})
		if r.IsBelow(onTime, len(replayed)) {
			faults = append(faults, wholeZoneFault(overloaded, z, fmt.Sprintf(
				"%s is on time on %d of %d days with its own vehicles; on_time is %.4g%%", z.ID, r.DaysOnTime, r.Days, 100*onTime)))
		}
	}
	return faults, records, err
}

func customerFaults(p *prepare.Problem) (faults []Fault) {
	for _, m := range p.Misplaced() {
		if o := p.Orders[m.Customer]; len(m.Holders) == 0 {
			faults = append(faults, Fault{
				Kind: customerInNoZone, Districts: []string{m.District}, CustomerID: o.ID, At: o.At,
				Detail: fmt.Sprintf("customer %q is in no district; the nearest is %s, %.1f m away", o.ID, m.District, m.Distance),
			})
		}
	}
	return faults
}

func overloadFaults(r *solve.Routed) (faults []Fault) {
	for k, d := range r.Districts {
		zone := r.Zoning.Zones[d.Zone]
		needs, has := len(r.Duties[k]), max(zone.Vehicles, 1)
		if needs <= has {
			continue
		}
		stops := 0
		for _, duty := range r.Duties[k] {
			stops += duty.Deliveries()
		}
		faults = append(faults, Fault{
			Kind: overloaded, Districts: []string{zone.ID},
			At: d.Division.Locations[d.Stops[len(d.Stops)/2]].At, Area: tiling.Repair(zone.Area),
			Detail: fmt.Sprintf("%s needs %d vehicles to serve its %d stops within the limits, and has %d",
				zone.ID, needs, stops, has),
		})
	}
	return faults
}
