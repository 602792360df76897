package layout

import (
	"context"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/solve"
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

// RouteZones routes the problem's customers inside given districts, and moves no
// border. A district that is too much for one vehicle gets more. A customer in a
// gap goes to the nearest district; one in an overlap goes to the district that
// served it before, or else to the smallest. Zones with one id are one district,
// and an id that does not start with a letter gets a D before it.
func RouteZones(ctx context.Context, problem Problem, zones []Zone) (*Plan, error) {
	return problem.routeIn(ctx, zones, nil)
}

// RouteFlex is [RouteZones], but a vehicle may take stops from a neighbouring district, or stay at
// home. Each stop that another vehicle than its district's own serves is priced at handoverCost; nil
// chooses that from the cost of a stop. A district's routes are those whose home it is, and may be none.
func RouteFlex(ctx context.Context, problem Problem, zones []Zone, handoverCost *float64) (*Plan, error) {
	switch {
	case !problem.Polish:
		return nil, inputError("flex cannot be used with polish: false, since a literal strip keeps to its district")
	case handoverCost != nil && !isAmount(*handoverCost):
		return nil, inputError("handover_cost must not be negative")
	}
	return problem.routeIn(ctx, zones, &solve.Soft{HandoverCost: handoverCost})
}

// placeIn validates the problem, and places it in given zones. It drops the settings that only draw new ones.
func (p *Problem) placeIn(ctx context.Context, zones []previous.Zone) (prepare.Placed, error) {
	p.DistrictCount, p.SoftBorders = 0, false
	if p.Borders == Streets {
		p.Borders = Ring
	}
	if err := p.validate(); err != nil {
		return prepare.Placed{}, err
	}
	s, err := prepare.PlaceIn(ctx, p.input(), zones)
	return s, publicError(err)
}

func (p *Problem) routeIn(ctx context.Context, zones []Zone, flex *solve.Soft) (*Plan, error) {
	tidy, notes := previous.Tidy(internalZones(zones))
	s, err := p.placeIn(ctx, tidy)
	if err != nil {
		return nil, err
	}
	s.Notes = append(s.Notes, notes...)
	o := p.options()
	o.Soft = flex
	drawn, err := solve.Plan(ctx, s, o)
	if err != nil {
		return nil, publicError(err)
	}
	plan := assemble(*p, drawn)
	plan.Misplaced = each(drawn.Misplaced(), func(m prepare.Misplaced) Misplaced { return Misplaced(m) })
	plan.addVerdictsOnZones()
	return plan, ctx.Err()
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

// Flex is how far a day's routes keep to their districts.
type Flex struct {
	// AtHome is the share of the stops that their own district's vehicles serve. An extra vehicle is
	// no district's own.
	AtHome float64
	// HandoverCost is the price that was used.
	HandoverCost float64
	// Handovers is in the order of the customers' ids.
	Handovers []Handover
}

// Handover is a stop on a route whose home is another district than the one that it lies in.
type Handover struct {
	// Customer is an index into [Problem.Customers].
	Customer int
	// District is the id of the district that it lies in.
	District string
}
