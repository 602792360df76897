package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// Roads is a driving network from OpenStreetMap. Whatever is made from it must
// credit "© OpenStreetMap contributors".
type Roads struct{ network *roads.Network }

// RoadOptions set how fast roads are driven.
type RoadOptions struct {
	// Speeds replace the default speeds of some classes of road.
	Speeds []RoadSpeed
	// Traffic multiplies every driving time; 0 counts as 1.
	Traffic float64
	// Country is the ISO code whose limits hold where a road states none. It may be empty.
	Country string
}

// RoadSpeed is the mean speed on a class of road, where no limit is lower.
type RoadSpeed struct {
	// Class is a value of OpenStreetMap's highway tag, or "ferry".
	Class string
	Speed geo.Speed
}

// ReadRoads reads the roads around a problem's depots and region, or its customers
// if it has no region, from an OpenStreetMap PBF extract.
func ReadRoads(ctx context.Context, pbf io.ReadSeeker, problem Problem, o RoadOptions) (*Roads, error) {
	var around []geo.LonLat
	for _, d := range problem.Depots {
		around = append(around, d.At)
	}
	if problem.Region != nil {
		for _, polygon := range problem.Region.Polygons() {
			around = append(around, polygon[0]...)
		}
	} else {
		for _, c := range problem.Customers {
			if !c.NoCoordinates {
				around = append(around, c.At)
			}
		}
	}
	options := roads.Options{Traffic: cmp.Or(o.Traffic, 1), Country: o.Country}
	for _, s := range o.Speeds {
		options.Speeds = append(options.Speeds, roads.ClassSpeed(s))
	}
	network, err := roads.Read(ctx, pbf, around, options)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), inputError("%v", err))
	}
	return &Roads{network}, nil
}

// roadTravel travels by the fastest paths.
type roadTravel struct{ *roads.Travel }

func (t roadTravel) seconds(from, to int32) float64 { return t.Seconds(from, to) }

func (t roadTravel) within(seconds float64) geo.MultiPolygon { return t.Within(seconds) }

func (t roadTravel) drive(from, to int32, path geo.Line) (float64, geo.Metres, geo.Line) {
	length, path := t.Leg(from, to, path)
	return t.Seconds(from, to), length, path
}

// snapToRoads puts the places on the roads, and leaves out the spots that have none.
func (p *planner) snapToRoads(places []geo.LonLat) error {
	p.report("finding roads", 0)
	t, err := p.Roads.network.Snap(p.ctx, places[p.firstDepot:], places[:p.firstDepot], p.RoadTolerance)
	if far, ok := errors.AsType[*roads.DepotError](err); ok {
		return inputError("roads: depot %q: %v", p.Depots[far.Depot].Name, err)
	} else if err != nil {
		return cmp.Or(p.ctx.Err(), inputError("roads: %v", err))
	}
	p.travel = roadTravel{t}
	p.screen(NoRoad, func(s *spot, _ int32) string {
		if offset, isNear := t.Offset(s.place); !isNear {
			return fmt.Sprintf("%.0f m from the nearest usable road; the road tolerance is %.0f m", offset, p.RoadTolerance)
		}
		return ""
	})

	if len(p.spots) == 0 {
		return p.nobodyServable()
	}

	// The formulas want one speed and one detour, so take the means over the line hauls.
	var seconds, driven, straight float64
	for _, s := range p.spots {
		depot := p.firstDepot
		for k := range int32(len(p.Depots)) {
			if t.Seconds(p.depotPlace(k), s.place) < t.Seconds(depot, s.place) {
				depot = p.depotPlace(k)
			}
		}
		seconds, driven = seconds+t.Seconds(depot, s.place), driven+float64(t.Metres(depot, s.place))
		straight += float64(geo.Distance(places[depot], s.at))
	}
	if p.speed, p.detour = p.Speed, p.Detour; seconds > 0 && straight > 0 {
		p.speed, p.detour = geo.Speed(driven/seconds), max(1, driven/straight)
	}
	return nil
}

// followRoads bends a territory's polar coordinates to the roads, as the paper's
// Discussion has it: the radius is the time from the depot, and the angle goes
// round the tree of fastest paths. The spots keep the gaps between their bearings,
// so that an angle still stands for about the same width.
func (p *planner) followRoads(t *territory) {
	travel, n := p.travel.(roadTravel), len(t.spots)
	places, bearings := make([]int32, n), make([]float64, n)
	for i, s := range t.spots {
		places[i], bearings[i] = s.place, math.Mod(t.in.Polar[i].Theta+t.Seam+sector.Turn, sector.Turn)
	}
	t.in.Roads = func(from, to int32) float64 { return travel.Seconds(places[from], places[to]) }
	slices.Sort(bearings)
	clockwise := slices.Clone(places)
	travel.Clockwise(p.depotPlace(t.depot), clockwise)
	for rank, place := range clockwise {
		i, _ := slices.BinarySearch(places, place)
		// Spots on one kerb would otherwise tie, and no cut could part them.
		even := (float64(rank) + 0.5) / float64(n)
		t.in.Polar[i] = sector.Point{Theta: 0.9*bearings[rank] + 0.1*even*sector.Turn, Rho: p.out[place]/p.pace() + 10 + float64(rank%100)/100}
		t.rim = max(t.rim, 1.01*t.in.Polar[i].Rho)
	}
}

// Two neighbouring spots have a barrier between them if the drive there and back
// is over barrierRatio times the straight line's, plus barrierSeconds for a trip
// round the block.
const barrierRatio, barrierSeconds = 4, 2 * 150

// severAtBarriers stops links across a river or a ridge from joining a district.
// The least of them stay where spots would otherwise be cut off from all others.
func severAtBarriers(in *route.Instance, m *search.Mesh) {
	roundTrips := make([]float64, len(m.Links))
	parallel.Each(len(in.Spots), func(i int) {
		for l := m.First[i]; l < m.First[i+1]; l++ {
			to := m.Links[l].To
			if trip := in.Leg(int32(i), to) + in.Leg(to, int32(i)); trip > barrierRatio*2*in.Apart(int32(i), to)+barrierSeconds {
				roundTrips[l] = trip
			}
		}
	})
	m.Sever(roundTrips)
}

// isochroneSteps are round numbers of minutes, and isochroneCount the most contours.
var isochroneSteps = []time.Duration{1, 2, 5, 10, 15, 20, 30, 60, 120, 360, 1440}

const isochroneCount = 8

// isochrones returns contours out to the farthest customer.
func (p *planner) isochrones() (contours []Isochrone) {
	if p.Roads == nil {
		return nil
	}
	farthest, step := duration(p.farthestSpot()), time.Duration(0)
	for _, minutes := range isochroneSteps {
		if step = minutes * time.Minute; step*isochroneCount >= farthest {
			break
		}
	}
	contours = make([]Isochrone, farthest/step+1)
	parallel.For(len(contours), func(i int) {
		limit := step * time.Duration(i+1)
		contours[i] = Isochrone{limit, p.land.Clip(p.travel.within(limit.Seconds()))}
	})
	return contours
}
