package layout

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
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
	p, err := surveyForZones(ctx, problem)
	if err != nil {
		return nil, err
	}
	if err := p.fixZones(zones); err != nil {
		return nil, err
	}
	faults := slices.Concat(p.landFaults(), p.idFaults())
	for _, m := range p.misplaced() {
		if c := p.Customers[m.Customer]; len(m.Holders) == 0 {
			faults = append(faults, Fault{
				Kind: CustomerInNoZone, Districts: []string{m.District}, CustomerID: c.ID, At: c.At,
				Detail: fmt.Sprintf("customer %q is in no district; the nearest is %s, %.1f m away", c.ID, m.District, m.Distance),
			})
		}
	}
	// A customer in a gap is its own fault, and no load on the district beside it.
	for i := range p.spots {
		if s := &p.spots[i]; len(p.locator.Holders(s.anchor)) == 0 {
			s.zone = noZone
		}
	}
	plots, err := p.routeFixedZones()
	if err != nil {
		return nil, err
	}
	districts := p.districts(plots)
	for k, pl := range plots {
		zone, totals := p.zones[pl.zone], districts[k].Totals()
		if has := max(zone.Vehicles, 1); totals.Vehicles > has {
			faults = append(faults, Fault{
				Kind: OverloadedDistrict, Districts: []string{zone.ID}, At: pl.spots[pl.Stops[len(pl.Stops)/2]].at, Area: tiling.Repair(zone.Area),
				Detail: fmt.Sprintf("%s needs %d vehicles to serve its %d stops within the limits, and has %d", zone.ID, totals.Vehicles, totals.Stops, has),
			})
		}
	}
	return faults, ctx.Err()
}

func (p *planner) landFaults() (faults []Fault) {
	// Districts may take in land out of reach, or leave it out.
	var beyond geo.MultiPolygon
	if p.reach() != nil {
		beyond = p.land.Beyond(p.travel.within(max(0, p.deadline-p.StopTime.Seconds())))
	}
	for _, f := range p.land.Audit(areasOf(p.zones), beyond) {
		if f.Kind != tiling.Gap && f.OutOfReach && len(f.Districts) < 2 {
			continue
		}
		fault := Fault{Kind: FaultKind(f.Kind), Districts: p.idsOf(f.Districts), At: f.At, Area: f.Area}
		names, size := strings.Join(fault.Districts, ", "), inSquareUnits(f.Size)
		switch fault.Kind {
		case InvalidPolygon:
			fault.Detail = fmt.Sprintf("%s is invalid: %s", names, f.Rule)
		case Gap:
			fault.Detail = fmt.Sprintf("%s of the region is in no district", size)
		case Overlap:
			fault.Detail = fmt.Sprintf("%s is in each of %s", size, names)
		default:
			fault.Detail = fmt.Sprintf("%s of %s is outside the region", size, names)
		}
		faults = append(faults, fault)
	}
	return faults
}

func inSquareUnits(size geo.Km2) string {
	if size < 0.1 {
		return fmt.Sprintf("%.1f m²", size*1e6)
	}
	return fmt.Sprintf("%.2f km²", size)
}

// idFaults has a fault for each zone whose id an earlier one has.
func (p *planner) idFaults() (faults []Fault) {
	seen := map[string]bool{}
	for _, z := range p.zones {
		if seen[z.ID] {
			fault := Fault{Kind: RepeatedID, Districts: []string{z.ID}, Area: tiling.Repair(z.Area), Detail: fmt.Sprintf("another district has the id %q", z.ID)}
			if len(fault.Area) > 0 {
				fault.At = fault.Area[0][0][0]
			}
			faults = append(faults, fault)
		}
		seen[z.ID] = true
	}
	return faults
}
