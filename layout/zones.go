package layout

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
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

const noZone = -1

// zoning is the given districts, if there are any.
type zoning struct {
	zones []Zone
	// fixed says which zones' borders may not move.
	fixed   []bool
	locator *tiling.Locator
	// zoneDepots is each zone's depot, or -1 if it has neither a known one nor a spot.
	zoneDepots []int32
	// visits is the earlier stop at each spot key.
	visits map[uint64]visit
}

// visit is a place on an earlier route.
type visit struct{ zone, route, sequence int32 }

func (z *zoning) isFixed(zone int32) bool { return zone != noZone && z.fixed[zone] }

func areasOf(zones []Zone) []geo.MultiPolygon {
	areas := make([]geo.MultiPolygon, len(zones))
	for z := range zones {
		areas[z] = zones[z].Area
	}
	return areas
}

// placeInZones gives each spot a zone. In a gap that is the nearest. In an overlap
// it is the one that served the spot before, or else the smallest.
func (p *planner) placeInZones(zones []Zone, fixed []bool) error {
	areas := areasOf(zones)
	if err := tiling.Vet(areas); err != nil {
		return inputError("districts: %v", err)
	}
	p.zoning = zoning{zones: zones, fixed: fixed, locator: tiling.NewLocator(areas), visits: map[uint64]visit{}}
	if z, _ := p.locator.Nearest(p.spots[0].anchor); z == noZone {
		return inputError("districts: there is none with any area")
	}
	sizes := make([]geo.Km2, len(zones))
	for z, zone := range zones {
		sizes[z] = zone.Area.Area()
		// The longest route last, so that it wins a crowded spot from the shuttles.
		order := indices(len(zone.Routes))
		slices.SortStableFunc(order, func(a, b int) int { return countSpots(zone.Routes[a]) - countSpots(zone.Routes[b]) })
		for _, r := range order {
			for sequence, at := range zone.Routes[r] {
				p.visits[spotKey(at)] = visit{int32(z), int32(r), int32(sequence)}
			}
		}
	}
	parallel.Each(len(p.spots), func(i int) {
		s := &p.spots[i]
		switch holders := p.locator.Holders(s.anchor); len(holders) {
		case 0:
			s.zone, _ = p.locator.Nearest(s.anchor)
		case 1:
			s.zone = holders[0]
		default:
			s.zone = slices.MinFunc(holders, func(a, b int32) int { return cmp.Compare(sizes[a], sizes[b]) })
			if v, ok := p.visits[spotKey(s.at)]; ok && slices.Contains(holders, v.zone) {
				s.zone = v.zone
			}
		}
	})
	return nil
}

func countSpots(stops geo.Line) int { return len(slices.Compact(slices.Clone(stops))) }

// serveFixedZones finds each zone's depot, and has that depot serve all of a zone
// whose border may not move.
func (p *planner) serveFixedZones() {
	if len(p.zones) == 0 {
		return
	}
	depots := len(p.Depots)
	votes := make([]int, len(p.zones)*depots)
	for _, s := range p.spots {
		votes[int(s.zone)*depots+int(s.depot)]++
	}
	p.zoneDepots = make([]int32, len(p.zones))
	for z, zone := range p.zones {
		depot := slices.IndexFunc(p.Depots, func(d Depot) bool { return d.Name == zone.Depot || depots == 1 })
		if own := votes[z*depots : (z+1)*depots]; slices.Max(own) > 0 && (depot < 0 || own[depot] == 0 && !p.fixed[z]) {
			depot = slices.Index(own, slices.Max(own))
		}
		p.zoneDepots[z] = int32(depot)
	}
	for i := range p.spots {
		if s := &p.spots[i]; p.fixed[s.zone] && s.depot != p.zoneDepots[s.zone] {
			p.serveFrom(s, p.zoneDepots[s.zone])
		}
	}
}

// listZones sets the zones that a territory's districts come from.
func (p *planner) listZones(t *territory) {
	for z, depot := range p.zoneDepots {
		if depot == t.depot {
			t.zones = append(t.zones, int32(z))
		}
	}
}

// storedTours returns the earlier routes of a zone through those of the spots that
// they visited, and the other spots.
func (p *planner) storedTours(t *territory, zone int32, spots []int32) (tours [][]int32, others []int32) {
	type stop struct {
		visit
		spot int32
	}
	var stops []stop
	for _, s := range spots {
		if v, ok := p.visits[spotKey(t.spots[s].at)]; ok && v.zone == zone {
			stops = append(stops, stop{v, s})
		} else {
			others = append(others, s)
		}
	}
	slices.SortFunc(stops, func(a, b stop) int { return int(cmp.Or(a.route-b.route, a.sequence-b.sequence)) })
	for i, s := range stops {
		if i == 0 || s.route != stops[i-1].route {
			tours = append(tours, nil)
		}
		tours[len(tours)-1] = append(tours[len(tours)-1], s.spot)
	}
	return tours, others
}

// routeZones gives each of a territory's zones one route through the spots whose
// zone it is. A stored route that has its old stops and still fits stays as it is.
// It reports whether all did.
func (p *planner) routeZones(t *territory) (unchanged bool) {
	members := make([][]int32, len(t.zones))
	for i, s := range t.spots {
		if k, ok := slices.BinarySearch(t.zones, s.zone); ok {
			members[k] = append(members[k], int32(i))
		}
	}
	t.districts = make([]route.District, len(t.zones))
	changed, others := make([]bool, len(t.zones)), make([][]int32, len(t.zones))
	parallel.Each(len(t.zones), func(k int) {
		var tours [][]int32
		tours, others[k] = p.storedTours(t, t.zones[k], members[k])
		d, longest := &t.districts[k], 0
		d.Stops = slices.Concat(tours...)
		t.in.Resum(d)
		for _, stops := range p.zones[t.zones[k]].Routes {
			longest = max(longest, countSpots(stops))
		}
		changed[k] = len(others[k]) > 0 || len(tours) > 1 || len(d.Stops) < longest
	})
	t.in.Schedule(t.districts)
	parallel.With(len(t.zones), func() *route.Router { return route.NewRouter(t.in) }, func(r *route.Router, k int) {
		d := &t.districts[k]
		if changed[k] = changed[k] || !t.in.Fits(&d.Sums); !changed[k] {
			return
		}
		if r.Amend(d, others[k]); p.Polish && len(d.Stops) > 0 {
			r.Finalise(d, p.kicks())
		}
	})
	t.in.Schedule(t.districts)
	return !slices.Contains(changed, true)
}
