package layout

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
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
	p, err := prepareZones(ctx, problem, internalZones(zones), demand.Assign)
	if err != nil {
		return nil, err
	}
	faults := slices.Concat(p.landFaults(), idFaults(zones), p.pieceFaults(), p.customerFaults())
	// A customer in a gap is its own fault, and no load on the district beside it.
	p.zoning = p.zoning.WithoutGaps(p.day.Locations)
	r, err := routeGiven(ctx, p, partition.Districts)
	if err != nil {
		return nil, err
	}
	return append(faults, r.overloadFaults()...), ctx.Err()
}

func (p *prepared) customerFaults() (faults []Fault) {
	for _, m := range p.misplaced() {
		if c := p.problem.Customers[m.Customer]; len(m.Holders) == 0 {
			faults = append(faults, Fault{
				Kind: CustomerInNoZone, Districts: []string{m.District}, CustomerID: c.ID, At: c.At,
				Detail: fmt.Sprintf("customer %q is in no district; the nearest is %s, %.1f m away", c.ID, m.District, m.Distance),
			})
		}
	}
	return faults
}

func (r *routed) overloadFaults() (faults []Fault) {
	for k, public := range r.publicDistricts() {
		d, needs := r.districts[k], public.Totals()
		zone := r.zoning.Zones[d.Zone]
		if has := max(zone.Vehicles, 1); needs.Vehicles > has {
			faults = append(faults, Fault{
				Kind: OverloadedDistrict, Districts: []string{zone.ID},
				At: d.Division.Locations[d.Stops[len(d.Stops)/2]].At, Area: tiling.Repair(zone.Area),
				Detail: fmt.Sprintf("%s needs %d vehicles to serve its %d stops within the limits, and has %d",
					zone.ID, needs.Vehicles, needs.Stops, has),
			})
		}
	}
	return faults
}

func (p *prepared) landFaults() (faults []Fault) {
	// Districts may take in land out of reach, or leave it out.
	var beyond geo.MultiPolygon
	if p.reach() != nil {
		beyond = p.land.Beyond(p.travel.Within(max(0, p.problem.Deadline.Seconds()-p.problem.StopTime.Seconds())))
	}
	for _, f := range p.land.Audit(p.zoning.Areas(), beyond) {
		if f.Kind != tiling.Gap && f.OutOfReach && len(f.Districts) < 2 {
			continue
		}
		fault := Fault{Kind: FaultKind(f.Kind), Districts: p.zoning.IDs(f.Districts), At: f.At, Area: f.Area}
		names, size := strings.Join(fault.Districts, ", "), tiling.InSquareUnits(f.Size)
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

// idFaults has a fault for each zone whose id an earlier one has.
func idFaults(zones []Zone) (faults []Fault) {
	seen := map[string]bool{}
	for _, z := range zones {
		if seen[z.ID] {
			faults = append(faults, areaFault(RepeatedID, z, fmt.Sprintf("another district has the id %q", z.ID)))
		}
		seen[z.ID] = true
	}
	return faults
}

// areaFault is a fault of a whole zone.
func areaFault(kind FaultKind, z Zone, detail string) Fault {
	fault := Fault{Kind: kind, Districts: []string{z.ID}, Area: tiling.Repair(z.Area), Detail: detail}
	if len(fault.Area) > 0 {
		fault.At = fault.Area[0][0][0]
	}
	return fault
}
