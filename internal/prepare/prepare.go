package prepare

import (
	"context"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/blocks"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Problem is a problem whose work is known.
type Problem struct {
	Placed
	Catchments travel.Catchments
	Work       *demand.Work
	Density    *density.Grid
	// units is nil unless districts are made of whole areas or blocks, and blocks unless those are blocks.
	units  *territory.Units
	blocks *blocks.Blocks
}

// Day decides who is served in time and from where, and estimates their density.
func Day(ctx context.Context, s Placed) (Problem, error) {
	p, err := prepare(s, 1, demand.Assign)
	return p, refusal.From(ctx, err)
}

// Days is [Day] for the orders of so many days.
func Days(ctx context.Context, s Placed, days int) (Problem, error) {
	p, err := prepare(s, days, demand.Pool)
	return p, refusal.From(ctx, err)
}

type assigner func(demand.Day, []int32, demand.Fleet) (*demand.Work, error)

func prepare(s Placed, days int, assign assigner) (p Problem, err error) {
	fleet := demand.Fleet{
		Travel:      s.Travel,
		Vehicle:     new(route.NewEvaluator(s.Vehicle, s.Travel.Pace().Speed)),
		LoadingRate: s.LoadingRate,
		Limits:      s.Limits,
		Quotas:      s.Quotas,
	}
	p = Problem{Placed: s, Catchments: demand.Share(s.Day, fleet, s.Memory.Handicaps(s.Travel.Depots()))}
	var depots []int32
	p.Zoning, depots = s.Zoning.WithDepots(s.Day.Locations, p.Catchments.Depot, s.Travel.Depots())
	if (s.Borders == Areas || s.Borders == Streets) && !s.IsGiven {
		if s.Vehicle.IsLiteral {
			return p, refusal.New("literal strips (polish: false) need arcs and radials, not whole areas or blocks")
		}
		depots, err = p.makeUnits(fleet, depots, days)
		if err != nil {
			return p, err
		}
	}
	p.Work, err = assign(s.Day, depots, fleet)
	if err == nil && p.units != nil {
		err = p.settleUnits()
	}
	if err != nil {
		return p, err
	}
	p.Day = p.Work.Day

	s.Progress("estimating density", 0)
	p.Density, err = p.Day.Density(s.Region, s.CellSize)
	return p, err
}

// HasSameBorders reports whether the previous plan was drawn with the borders that this one is.
func (s *Placed) HasSameBorders() bool { return s.Memory.Borders == string(s.Borders) }

// Territories is what the depots' territories are made from.
func (p *Problem) Territories() territory.Input {
	return territory.Input{Ground: p.Ground, Work: p.Work, Density: p.Density, Units: p.units, Frames: p.Memory.Frames()}
}

// Reach is the area that vehicles can serve in time, or nil if that is all of the region.
func (p *Problem) Reach() geo.MultiPolygon { return p.Work.Reach(p.Region, p.StopTime.Seconds()) }
