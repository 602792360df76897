package survey

import (
	"context"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Prepared is a problem whose work is known.
type Prepared struct {
	Survey
	Catchments travel.Catchments
	Work       *demand.Work
	Density    *density.Grid
	// parcels is empty unless districts are made of whole areas or blocks.
	parcels parcel.Parcels
}

// Prepare decides who is served in time and from where, and estimates their density.
func Prepare(s Survey) (Prepared, error) { return prepare(s, 1, demand.Assign) }

// PrepareDays is [Prepare] for the orders of so many days.
func PrepareDays(s Survey, days int) (Prepared, error) { return prepare(s, days, demand.Pool) }

type assigner func(demand.Day, []int32, demand.Fleet) (*demand.Work, error)

func prepare(s Survey, days int, assign assigner) (p Prepared, err error) {
	fleet := demand.Fleet{
		Travel:      s.Travel,
		Vehicle:     new(route.NewVehicle(s.Vehicle, s.Travel.Pace().Speed)),
		LoadingRate: s.LoadingRate,
		Limits:      s.Limits,
		Quotas:      s.Quotas,
	}
	p = Prepared{Survey: s, Catchments: demand.Share(s.Day, fleet, s.Memory.Handicaps(s.Travel.Depots()))}
	var depots []int32
	p.Zoning, depots = s.Zoning.WithDepots(s.Day.Locations, p.Catchments.Depot, s.Travel.Depots())
	if (s.Borders == Areas || s.Borders == Streets) && !s.isGiven {
		if s.IsLiteral {
			return p, refusal.New("literal strips (polish: false) need arcs and radials, not whole areas or blocks")
		}
		p.parcels, depots, err = parcel.New(p.parcelInput(fleet, depots, days))
		if err != nil {
			return p, refusal.From(context.Background(), err)
		}
	}
	p.Work, err = assign(s.Day, depots, fleet)
	if err == nil && p.parcels.Units != nil {
		err = p.parcels.Settle(p.Work, p.Reach(), &p.Zoning, s.Limits.Districts)
	}
	if err != nil {
		return p, refusal.From(context.Background(), err)
	}
	p.Day = p.Work.Day

	s.Progress("estimating density", 0)
	p.Density, err = p.Day.Density(s.Region, s.CellSize)
	if err != nil {
		return p, refusal.From(context.Background(), err)
	}
	return p, nil
}

func (p *Prepared) parcelInput(fleet demand.Fleet, depots []int32, days int) parcel.Input {
	in := parcel.Input{
		Land: p.Land, Day: p.Day, Fleet: fleet, Days: days, Count: p.Limits.Districts,
		Depots: depots, Zoning: &p.Zoning, Areas: p.BaseAreas, Fewest: p.MinAreas, Most: p.MaxAreas,
	}
	if p.Borders == Streets {
		p.Progress("finding street blocks", 0)
		in.Streets, in.KeepsZones = p.Roads.streets, p.HasSameBorders()
	}
	return in
}

// HasSameBorders reports whether the previous plan was drawn with the borders that this one is.
func (s *Survey) HasSameBorders() bool { return s.Memory.Borders == string(s.Borders) }

// Territory is what the depots' territories are made from.
func (p *Prepared) Territory() territory.Input {
	return territory.Input{
		Work: p.Work, Region: p.Region, Land: p.Land, Tolerance: p.Tolerance,
		Density: p.Density, Literal: p.IsLiteral, Count: p.Limits.Districts, Frames: p.Memory.Frames(),
		Units: p.parcels.Units,
	}
}

// Reach is the area that vehicles can serve in time, or nil if that is all of the region.
func (p *Prepared) Reach() geo.MultiPolygon { return p.Work.Reach(p.Region, p.StopTime.Seconds()) }
