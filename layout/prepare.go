package layout

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// surveyed is all that is known of a problem without its deadline.
type surveyed struct {
	// problem has its region filled in.
	problem Problem
	land    *tiling.Land
	day     demand.Day
	travel  travel.Travel
	// areas is nil unless the problem has any, and days is 0 unless its customers are those of many.
	areas *units.Areas
	days  int
	// isGiven says that the borders are those of the zoning, and do not move.
	isGiven bool
	// quotas is nil unless an earlier attempt has shown how to share the work among the depots.
	quotas []demand.Quota

	// These are empty unless there are earlier or given districts.
	zoning previous.Zoning
	memory previous.Memory
	notes  []string
}

// survey places the customers on the land, on the roads, and in the previous districts.
func survey(ctx context.Context, problem Problem) (s surveyed, err error) {
	if len(problem.Depots) == 0 {
		return s, inputError("there is no depot")
	}
	s, err = locate(problem)
	if err != nil {
		return s, err
	}
	s.travel, err = travel.New(ctx, s.day.Positions(), problem.depots(), problem.travelOptions())
	if err != nil {
		return s, blameInput(ctx, err)
	}
	s.day, err = demand.Accessible(s.day, s.travel.Obstacle)
	if err == nil && problem.Previous != nil {
		s, err = recall(s, problem.Previous)
	}
	return s, blameInput(ctx, err)
}

// hullPadding is the margin of the region that stands in for a missing one.
const hullPadding geo.Metres = 500

// locate validates a problem, and places its customers on the land.
func locate(problem Problem) (s surveyed, err error) {
	if err := problem.validate(); err != nil {
		return s, err
	}
	problem.report("placing customers", 0)
	day, err := demand.Locate(problem.orders())
	if err == nil && problem.Region == nil && len(problem.Areas) > 0 {
		problem.Region, err = geo.NewRegion(problem.areaPolygons())
	} else if err == nil && problem.Region == nil {
		day = demand.WithoutStrays(day, problem.strays(), problem.strayReason())
		problem.Region, err = hull(day.Positions(), problem.Previous)
	}
	if err != nil {
		return s, inputError("%v", err)
	}
	land := tiling.NewLand(problem.Region)
	day, err = demand.OnLand(day, land, problem.Tolerance, problem.vehicle(problem.Speed))
	if err != nil {
		return s, inputError("%v", err)
	}
	s = surveyed{problem: problem, land: land, day: day}
	s.areas, err = problem.baseAreas(land)
	if err != nil {
		return s, inputError("%v", err)
	}
	return s, nil
}

// hull is the padded hull of the customers, and any locked districts that reach beyond it.
func hull(customers []geo.LonLat, before *Previous) (*geo.Region, error) {
	region, err := geo.Hull(customers, hullPadding)
	if err != nil || before == nil {
		return region, err
	}
	isBeyond := func(at geo.LonLat) bool {
		_, distance := region.Nearest(at)
		return distance > 1
	}
	var beyond []geo.Polygon
	for _, z := range before.Zones {
		if slices.Contains(before.Locked, z.ID) && slices.ContainsFunc(slices.Concat(slices.Concat(z.Area...)...), isBeyond) {
			beyond = append(beyond, z.Area...)
		}
	}
	if len(beyond) == 0 {
		return region, nil
	}
	return geo.NewRegion(append(beyond, region.Polygons()...))
}

// prepared is a problem whose work is known.
type prepared struct {
	surveyed
	catchments travel.Catchments
	work       *demand.Work
	density    *density.Grid
	// parcels is empty unless districts are made of whole areas or blocks.
	parcels parcel.Parcels
}

type assigner func(demand.Day, []int32, demand.Fleet) (*demand.Work, error)

// prepare decides who is served in time and from where, and estimates their density. It assigns
// the work by [demand.Assign] for one day, and by [demand.Pool] for many.
func prepare(s surveyed, assign assigner) (p prepared, err error) {
	fleet := demand.Fleet{
		Travel:      s.travel,
		Vehicle:     s.problem.vehicle(s.travel.Pace().Speed),
		LoadingRate: route.LoadingRate(s.problem.LoadingRate),
		Limits:      s.problem.limits(),
		Quotas:      s.quotas,
	}
	p = prepared{surveyed: s, catchments: demand.Share(s.day, fleet, s.memory.Handicaps(s.travel.Depots()))}
	var depots []int32
	p.zoning, depots = s.zoning.WithDepots(s.day.Locations, p.catchments.Depot, s.travel.Depots())
	if s.problem.hasUnits() && !s.isGiven {
		if !s.problem.Polish {
			return p, inputError("literal strips (polish: false) need arcs and radials, not whole areas or blocks")
		}
		p.parcels, depots, err = parcel.New(p.parcelInput(fleet, depots))
		if err != nil {
			return p, inputError("%v", err)
		}
	}
	p.work, err = assign(s.day, depots, fleet)
	if err == nil && p.parcels.Units != nil {
		err = p.parcels.Settle(p.work, p.reach(), &p.zoning, s.problem.DistrictCount)
	}
	if err != nil {
		return p, inputError("%v", err)
	}
	p.day = p.work.Day

	s.problem.report("estimating density", 0)
	p.density, err = p.day.Density(s.problem.Region, s.problem.CellSize)
	if err != nil {
		return p, inputError("%v", err)
	}
	return p, nil
}

func (p *prepared) territoryInput() territory.Input {
	return territory.Input{
		Work: p.work, Region: p.problem.Region, Land: p.land, Tolerance: p.problem.Tolerance,
		Density: p.density, Literal: !p.problem.Polish, Count: p.problem.DistrictCount, Frames: p.memory.Frames(),
		Units: p.parcels.Units,
	}
}

// reach is the area that vehicles can serve in time, or nil if that is all of the region.
func (p *prepared) reach() geo.MultiPolygon {
	return p.work.Reach(p.problem.Region, p.problem.StopTime.Seconds())
}

// The methods below hand the stages their parts of a problem.

func (p *Problem) orders() []demand.Order {
	orders := make([]demand.Order, len(p.Customers))
	for i, c := range p.Customers {
		first, further := p.StopTime, p.StopTime
		if c.StopTime != nil {
			first, further = *c.StopTime, *c.StopTime
		} else if p.ExtraStopTime != nil {
			further = *p.ExtraStopTime
		}
		orders[i] = demand.Order{
			ID: c.ID, At: c.At, NoCoordinates: c.NoCoordinates, Demand: c.Demand,
			StopTime: first.Seconds(), ExtraStopTime: further.Seconds(), HasOwnStopTime: c.StopTime != nil,
			Particulars: demand.Ordinary,
		}
		own := demand.Particulars{LeftOut: c.LeftOut, Amounts: route.Loads(c.Loads), Window: c.window(), Pin: c.Pin}
		if own != *demand.Ordinary {
			orders[i].Particulars = new(own)
		}
	}
	return orders
}

func (p *Problem) depots() (depots []travel.Depot) {
	for _, d := range p.Depots {
		depots = append(depots, travel.Depot{Name: d.Name, At: d.At})
	}
	return depots
}

func (p *Problem) travelOptions() travel.Options {
	return travel.Options{
		Pace:  travel.Pace{Speed: p.Speed, Detour: p.Detour},
		Roads: p.Roads.driven(), RoadTolerance: p.RoadTolerance, Progress: p.report,
	}
}

func (p *Problem) partitionOptions() partition.Options {
	return partition.Options{
		Fitted: p.Borders == Fitted, Effort: p.Effort, Balance: p.Balance, Compactness: p.Compactness, Progress: p.report,
	}
}

func (p *Problem) report(phase string, done float64) {
	if p.Progress != nil {
		p.Progress(phase, done)
	}
}
