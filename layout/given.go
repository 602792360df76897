package layout

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// Zone is a district that was drawn earlier or elsewhere. Only ID and Area are needed.
type Zone struct {
	ID string
	// Area may be invalid, and may overlap others or leave gaps.
	Area geo.MultiPolygon
	// Depot is a depot's name. Without a known one, the zone goes to the depot that
	// is nearest to most of its customers.
	Depot string
	// Ring and Colour are as in [District]. A colour that a neighbour has is changed.
	Ring, Colour int
	// Vehicles is how many the zone has, for [Check]; 0 counts as 1.
	Vehicles int
	// Routes holds the positions of each earlier route's stops, in order. Routes are
	// tight, so an order found afresh may be late where this one is not.
	Routes []geo.Line
}

func internalZones(zones []Zone) (internal []previous.Zone) {
	for _, z := range zones {
		internal = append(internal, previous.Zone(z))
	}
	return internal
}

// RouteZones routes the problem's customers inside given districts, and moves no
// border. A district that is too much for one vehicle gets more. A customer in a
// gap goes to the nearest district; one in an overlap goes to the district that
// served it before, or else to the smallest. Zones with one id are one district,
// and an id that does not start with a letter gets a D before it.
func RouteZones(ctx context.Context, problem Problem, zones []Zone) (*Plan, error) {
	return routeZones(ctx, problem, zones, partition.Districts)
}

// vehicleGiver is [partition.Districts], or another way of routing given districts.
type vehicleGiver func(
	context.Context, territory.Partition, *previous.Zoning, partition.Options,
) ([]territory.District, error)

func routeZones(ctx context.Context, problem Problem, zones []Zone, give vehicleGiver) (*Plan, error) {
	tidy, notes := previous.Tidy(internalZones(zones))
	p, err := prepareZones(ctx, problem, tidy, demand.Assign)
	if err != nil {
		return nil, err
	}
	p.notes = append(p.notes, notes...)
	r, err := routeGiven(ctx, p, give)
	if err != nil {
		return nil, err
	}
	plan := assemble(r, border.Given(r.land, r.zoning.Earlier(r.districts).Areas, r.reach()))
	plan.Misplaced = r.misplaced()
	return plan, ctx.Err()
}

// prepareZones prepares a problem for zones whose borders may not move.
func prepareZones(ctx context.Context, problem Problem, zones []previous.Zone, assign assigner) (prepared, error) {
	if problem.Previous != nil {
		return prepared{}, inputError("previous cannot be used with districts: given borders do not move")
	}
	problem.DistrictCount = 0
	if problem.Borders == Streets {
		problem.Borders = Ring // given districts need no blocks
	}
	s, err := survey(ctx, problem)
	if err != nil {
		return prepared{}, err
	}
	s.isGiven = true
	s.zoning, err = previous.Place(s.day.Locations, zones, slices.Repeat([]bool{true}, len(zones)))
	if err != nil {
		return prepared{}, blameInput(ctx, err)
	}
	var notes []string
	s.zoning, notes = s.zoning.WithPins(s.day, false)
	s.notes = append(s.notes, notes...)
	return prepare(s, assign)
}

func routeGiven(ctx context.Context, p prepared, give vehicleGiver) (routed, error) {
	o := p.problem.partitionOptions()
	parts := partition.Given(territory.NewMap(p.territoryInput()), &p.zoning, o)
	districts, err := give(ctx, parts, &p.zoning, o)
	if err != nil {
		return routed{}, err
	}
	return dispatch(p, parts, districts), nil
}

// Misplaced is a served customer that no zone holds, or that several do.
type Misplaced struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	// District is the id of the district that serves it.
	District string
	// Holders are the ids of the zones that hold it. In a gap there is none, and
	// Distance is that to the district.
	Holders  []string
	Distance geo.Metres
}

func (p *prepared) misplaced() (misplaced []Misplaced) {
	z := &p.zoning
	for _, l := range p.day.Locations {
		holders := z.Locator.Holders(l.Anchor)
		if len(holders) == 1 || z.IsPinned(l.Place) {
			continue
		}
		_, distance := z.Locator.Nearest(l.Anchor)
		for order := range l.AllOrders() {
			misplaced = append(misplaced, Misplaced{int(order), z.Zones[z.Of[l.Place]].ID, z.IDs(holders), distance})
		}
	}
	slices.SortFunc(misplaced, func(a, b Misplaced) int { return p.day.Compare(int32(a.Customer), int32(b.Customer)) })
	return misplaced
}
