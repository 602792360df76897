package roads

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// DepotError says that a depot is too far from a road.
type DepotError struct {
	// Depot is an index into the depots.
	Depot           int
	Distance, Limit geo.Metres
	// Apart is set when it is near roads, but none that joins the earlier depots.
	Apart bool
}

// Error leaves it to the caller to name the depot.
func (e *DepotError) Error() string {
	road := "road that a van can use"
	if e.Apart {
		road = "road that leads to the other depots and back"
	}
	return fmt.Sprintf("the depot is %.0f m from the nearest %s, and the limit is %.0f m", e.Distance, road, e.Limit)
}

const (
	// A component near the depots is a stranded fragment, such as a car park, if it
	// has less than fragmentShare of the length of the longest there.
	fragmentShare = 0.1
	// fewOffRoads is how many stops may be off the roads whatever their share.
	fewOffRoads = 20
	// Doorstep is the walk from the kerb that any stop time allows for: a front garden or a car park.
	Doorstep geo.Metres = 50
	// awkwardMargin is how much further a driver walks rather than stop on a bridge or an expressway.
	awkwardMargin geo.Metres = 100
	// banClearance, in centimetres, is a van's length.
	banClearance = 600
)

// place is a stop or a depot.
type place struct {
	roadPoint
	// junction is the one that the road point lies exactly on, or none.
	junction int32
	// position is as given, and offset its distance from the road.
	position geo.LonLat
	offset   geo.Metres
	// closure, unless nil, cuts it off.
	closure *streets.Closure
	// leavingDepth and arrivalDepth are its potentials: see [Network.reduceEntries].
	leavingDepth, arrivalDepth uint8
}

// Snap puts each position on the nearest point of a road where a van can stop,
// and which it can reach from the depots and leave again. A depot further than
// limit from such a road gives a [*DepotError], and it is an error if most
// stops are.
func (n *Network) Snap(ctx context.Context, depots, stops []geo.LonLat, limit geo.Metres) (*Travel, error) {
	positions := slices.Concat(stops, depots)
	if len(depots) == 0 || slices.ContainsFunc(positions, func(p geo.LonLat) bool { return !p.Valid() }) {
		return nil, errors.New("roads need a depot, and positions that are on Earth")
	}
	component, err := n.depotComponent(depots, limit)
	if err != nil {
		return nil, err
	}
	t := &Travel{net: n, isReached: n.roundTrips(component), limit: limit, stops: int32(len(stops))}
	t.places = make([]place, len(positions))
	t.cutOff = sync.OnceValue(t.newCutOff)
	parallel.Each(len(positions), func(i int) { t.places[i] = t.snap(positions[i]) })
	if err := t.checkOffRoad(); err != nil {
		return nil, err
	}
	t.connectPlaces()
	t.oracle, err = hubs.NewOracle(ctx, n.graph, t.exits, t.entries)
	if err != nil {
		return nil, err
	}
	t.cache = newLegCache(hilbertOrder(n.streets.Box, len(stops), func(i int) geo.LonLat { return t.places[i].at }))
	t.searches.New = func() any { return newPathSearch(n.graph.Vertices()) }
	t.depots = make([]depot, len(depots))
	parallel.For(len(depots), func(d int) {
		if ctx.Err() == nil {
			t.depots[d] = t.newDepot(t.stops + int32(d))
		}
	})
	t.surface = sync.OnceValue(t.newSurface)
	return t, ctx.Err()
}

// depotComponent returns the component that the depots are on: of those near them
// all, the nearest that is no fragment. An island's depot thus serves the island.
func (n *Network) depotComponent(depots []geo.LonLat, limit geo.Metres) (int32, error) {
	// shared has the components near every depot so far, with the sum of the squared distances.
	var shared map[int32]float64
	for i, depot := range depots {
		wanted := func(link int32) bool {
			_, isShared := shared[n.component[link]]
			return isShared || i == 0 && n.component[link] != none
		}
		near := map[int32]float64{}
		anyNear := false
		n.segments.search(depot, limit, func(p projection) bool {
			anyNear = anyNear || n.component[p.link] != none
			if least, seen := near[n.component[p.link]]; wanted(p.link) && (!seen || p.distance2 < least) {
				near[n.component[p.link]] = p.distance2
			}
			return false
		})
		if len(near) == 0 {
			p, distance := n.segments.nearest(depot, anywhere, func(link int32) bool {
				return !anyNear && n.component[link] != none || wanted(link)
			})
			if distance > anywhere {
				return 0, fmt.Errorf("%w: it has no road there on which a van can stop and drive on", streets.ErrNotCovered)
			}
			return 0, &DepotError{Depot: i, Distance: geo.Distance(depot, p.at), Limit: limit, Apart: anyNear}
		}
		for c := range near {
			near[c] += shared[c]
		}
		shared = near
	}
	length := map[int32]float64{}
	for link, c := range n.component {
		if _, isShared := shared[c]; isShared {
			length[c] += float64(n.streets.Length(int32(link)))
		}
	}
	longest := slices.Max(slices.Collect(maps.Values(length)))
	maps.DeleteFunc(shared, func(c int32, _ float64) bool { return length[c] < fragmentShare*longest })
	byDistance := func(a, b int32) int { return cmp.Compare(shared[a], shared[b]) }
	return slices.MinFunc(slices.Sorted(maps.Keys(shared)), byDistance), nil
}

func (t *Travel) usable(link int32) bool { return t.isReached[link] }

func (t *Travel) snap(position geo.LonLat) place {
	n, m := t.net, t.net.streets
	nearest, distance := n.segments.nearest(position, anywhere, t.usable)
	if m.Links[nearest.link].Stopping == streets.Awkward {
		isOrdinary := func(link int32) bool { return t.usable(link) && m.Links[link].Stopping == streets.Ordinary }
		// A metre is kept in hand, since this distance is on a plane and the limit on the ellipsoid.
		radius := max(min(distance+awkwardMargin, t.limit-1), distance)
		if other, distance := n.segments.nearest(position, radius, isOrdinary); distance < anywhere {
			nearest = other
		}
	}
	p := place{roadPoint: nearest, junction: none, position: position}
	length := m.Length(p.link)
	switch p.along {
	case 0:
		p.junction = m.Links[p.link].Ends[0]
	case length:
		p.junction = m.Links[p.link].Ends[1]
	}
	// A van may leave a junction by any arm, so it stops clear of one with a ban.
	if n.hasBan[p.junction] {
		gap := min(banClearance, length/2)
		p.junction = none
		p.roadPoint = pointAlong(m, p.link, min(max(p.along, gap), length-gap))
	}
	p.offset = geo.Distance(position, p.at)
	p.closure = t.findClosure(&p)
	return p
}

// checkOffRoad catches an extract whose box covers the region while its roads
// do not, as a neighbouring country's may.
func (t *Travel) checkOffRoad() error {
	offRoads := 0
	for _, p := range t.places[:t.stops] {
		if p.offset > t.limit && p.closure == nil {
			offRoads++
		}
	}
	if offRoads > max(int(t.stops)/2, fewOffRoads) {
		return fmt.Errorf("%w: %d of the customers' %d positions are more than %.0f m from any road that leads to the depot",
			streets.ErrNotCovered, offRoads, t.stops, t.limit)
	}
	return nil
}

// connectPlaces fills in the arcs by which each place is left and entered.
func (t *Travel) connectPlaces() {
	n := t.net
	exits, entries := make([][]hubs.Arc, len(t.places)), make([][]hubs.Arc, len(t.places))
	parallel.Each(len(t.places), func(i int) {
		p := &t.places[i]
		exits[i], entries[i] = n.arcsAt(p)
		p.arrivalDepth = math.MaxUint8
		for _, a := range entries[i] {
			p.arrivalDepth = min(p.arrivalDepth, n.depth[a.To])
		}
		for _, a := range slices.Concat(exits[i], entries[i]) {
			p.leavingDepth = max(p.leavingDepth, n.depth[a.To])
		}
		for k, a := range exits[i] {
			exits[i][k].Cost = reduced(a.Cost, p.leavingDepth, n.depth[a.To])
		}
		for k, a := range entries[i] {
			entries[i][k].Cost = reduced(a.Cost, n.depth[a.To], p.arrivalDepth)
		}
	})
	t.exits = hubs.Flatten(exits)
	t.entries = hubs.Flatten(entries)
}

// arcsAt returns a place's arcs to and from the graph. One that follows a part of an edge is tagged with it.
func (n *Network) arcsAt(p *place) (exits, entries []hubs.Arc) {
	m := n.streets
	if p.junction == none {
		for _, e := range n.drivableEdges(p.link) {
			before := n.costUpTo(e, n.distanceAlong(e, p.roadPoint))
			exits = append(exits, hubs.Arc{Cost: n.edgeCost(e) - before, To: n.head[e], Tag: int32(e)})
			for _, passage := range n.passages(e) {
				entries = append(entries, hubs.Arc{Cost: before, To: passage.tail, Tag: int32(e)})
			}
		}
		return exits, entries
	}
	// It counts as on the freest of the roads that meet there.
	here := streets.Private
	for _, e := range m.Leaving(p.junction) {
		here = min(here, m.Access(e), m.Access(e.Reverse()))
	}
	for _, out := range m.Leaving(p.junction) {
		in, gate := out.Reverse(), m.Gate(out)
		if m.Millis(out) > 0 {
			exits = append(exits, hubs.Arc{Cost: entryCost(here, gate, m.Access(out)), To: n.tail[out], Tag: noEdge})
		}
		if m.Millis(in) > 0 {
			entries = append(entries, hubs.Arc{Cost: entryCost(m.Access(in), gate, here), To: n.head[in], Tag: noEdge})
		}
	}
	return exits, entries
}

// distanceAlong returns the centimetres from the start of an edge to a point on its link.
func (n *Network) distanceAlong(e streets.Edge, p roadPoint) uint32 {
	if e.Backward() {
		return n.streets.Length(p.link) - p.along
	}
	return p.along
}
