package layout

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// territory is one depot's spots and the districts cut from them.
type territory struct {
	depot int32
	plane geo.Plane
	compass
	// rim is a radius beyond all land that the depot serves.
	rim float64
	// spots is a stretch of the planner's, starting at first. The instance
	// numbers them from 0.
	spots []spot
	first int32
	in    *route.Instance
	// cautious is in, unless goods are made during the run. It then allows for the
	// latest that each spot's goods can be ready, so that any routes which fit it can
	// be scheduled.
	cautious *route.Instance

	// districts may have no stops. The first come from the given zones listed.
	districts []route.District
	zones     []int32
	// isUntouched says that the districts and routes are the previous plan's.
	isUntouched bool
}

const (
	// slenderest is the length over the width to which the paper's districts are
	// held. On long routes its optimum is a thread, which saves next to nothing.
	slenderest = 6
	// A district is a sliver when it is sliverLatitude times as slender as its ideal,
	// and at least leastSliver times as long as it is wide.
	sliverLatitude, leastSliver = 1.6, 4
)

func (p *planner) newTerritory(first, end int) *territory {
	t := &territory{depot: p.spots[first].depot, spots: p.spots[first:end], first: int32(first)}
	t.plane = geo.NewPlane(p.Depots[t.depot].At)
	n := len(t.spots)
	t.in = &route.Instance{
		Spots: make([]route.Spot, n), Polar: make([]sector.Point, n), Ideal: make([]route.Ideal, n),
		Deadline: p.deadline, Capacity: p.capacity(), Literal: !p.Polish,
	}
	t.in.FixedCost, t.in.DriveCost = p.searchCosts()

	at, anchors := make([]geo.XY, n), make([]geo.XY, n)
	parallel.Each(n, func(i int) {
		s := &t.spots[i]
		at[i] = t.plane.XY(s.at)
		if anchors[i] = at[i]; s.anchor != s.at {
			anchors[i] = t.plane.XY(s.anchor)
		}
	})
	t.rim = 1.01*min(p.farthestLand(t.plane), p.deadline/p.pace()+float64(p.Tolerance)) + 20
	if old := p.memory.of(p.Depots[t.depot]); old != nil {
		t.compass = old.Compass
	} else {
		t.compass = newCompass(anchors)
	}
	parallel.Each(n, func(i int) { t.in.Polar[i] = t.polar(anchors[i]) })
	if p.Roads != nil {
		p.followRoads(t)
	}

	model, tree := p.model(t.spots), nearby.NewTree(at)
	parallel.Each(n, func(i int) {
		s, work := &t.spots[i], &t.in.Spots[i]
		*work = p.workAt(s, s.rows)
		work.X, work.Y, work.Back = at[i].X*p.pace(), at[i].Y*p.pace(), work.Out
		if p.Roads != nil {
			work.Back = p.travel.seconds(s.place, p.depotPlace(t.depot))
		}
		first, second := tree.Nearest(i)
		t.size(int32(i), min((first+second)/2*p.pace(), work.Out), model, p.grid.At(s.anchor))
	})
	if t.cautious = t.in; p.LoadingRate > 0 {
		t.in = t.in.Scheduled(p.production(t))
	}
	return t
}

// size sets a spot's share of a vehicle and its ideal district. The drive to
// the spot's own neighbours stands for the δ^-½ of Equations 8 and 10 there,
// since customers along streets are closer together than their density says.
func (t *territory) size(i int32, local float64, model approx.Model, delta geo.PerKm2) {
	work := &t.in.Spots[i]
	left := t.in.Deadline - work.Release - work.Out
	// The floor keeps spots that cost nothing from being worth nothing.
	work.Size = min(1, max((work.Service+local)/max(left, 1), work.Load/t.in.Capacity, 1e-6))

	model.Deadline -= duration(work.Release)
	d := model.District(geo.Metres(t.in.Polar[i].Rho), delta)
	area := float64(d.Width * d.Length)
	width := max(float64(d.Width), math.Sqrt(area/slenderest))
	price := (t.in.FixedCost+t.in.DriveCost*(work.Out+work.Back))*work.Size + t.in.DriveCost*local
	t.in.Ideal[i] = route.Ideal{
		Width: float32(width), Depth: float32(area / width), Slenderest: float32(max(leastSliver, sliverLatitude*area/width/width)), Price: float32(price), G: float32(d.G), Dual: d.Strategy == approx.Dual,
	}
}

// searchCosts returns the cost of a vehicle and of a second's driving. Where
// driving is free it gets a token cost, so that routes are still short.
func (p *planner) searchCosts() (fixed, drive float64) {
	fixed, drive = p.FixedCost, p.CostPerKm*geo.Metres(p.speed).Km()
	if fixed == 0 && drive == 0 {
		fixed = 1
	}
	return fixed, max(drive, 0.01*fixed/p.deadline)
}

// model is the paper's model for the mean customer at the spots.
func (p *planner) model(spots []spot) approx.Model {
	m := approx.Model{Deadline: p.Deadline, Speed: p.speed, Detour: p.detour, FixedCost: p.FixedCost, CostPerKm: p.CostPerKm}
	var rows, service, demand float64
	for i := range spots {
		spots[i].eachRow(func(row int32, first bool) {
			rows, service, demand = rows+1, service+p.stopTime(row, first), demand+p.Customers[row].Demand
		})
	}
	if m.StopTime = duration(service / rows); demand > 0 {
		m.MaxStops = p.Capacity / (demand / rows)
	}
	return m
}

// eachRow visits all of a spot's rows, saying which are their vehicle's first there.
func (s *spot) eachRow(visit func(row int32, first bool)) {
	for _, load := range append(s.shuttles[:len(s.shuttles):len(s.shuttles)], s.rows) {
		for i, row := range load {
			visit(row, i == 0)
		}
	}
}

// farthestLand returns the distance from a plane's centre to the far end of the region.
func (p *planner) farthestLand(plane geo.Plane) (distance float64) {
	for _, polygon := range p.Region.Polygons() {
		// The corners of its box are quicker to project than a whole coast.
		lo, hi := polygon[0][0], polygon[0][0]
		for _, at := range polygon[0] {
			lo, hi = geo.LonLat{Lon: min(lo.Lon, at.Lon), Lat: min(lo.Lat, at.Lat)}, geo.LonLat{Lon: max(hi.Lon, at.Lon), Lat: max(hi.Lat, at.Lat)}
		}
		for _, corner := range []geo.LonLat{lo, hi, {Lon: lo.Lon, Lat: hi.Lat}, {Lon: hi.Lon, Lat: lo.Lat}} {
			at := plane.XY(corner)
			distance = max(distance, math.Hypot(at.X, at.Y))
		}
	}
	return distance
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
