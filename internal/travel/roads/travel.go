package roads

import (
	"math"
	"sync"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Travel is road travel between places: the stops from 0 to n-1, and then the
// depots. Every place can reach every other. It is safe for concurrent use.
type Travel struct {
	cache legCache
	stops int32

	net *Network
	// component is the one that the places are on.
	component int32
	limit     geo.Metres
	places    []place
	depots    []depot
	// exits and entries join each place to the graph.
	exits, entries *hubs.Graph
	oracle         hubs.Oracle
	searches       sync.Pool // of *pathSearch
	surface        func() *surface
}

// Offset returns the distance from a place to its road, and whether that is
// within the limit. A stop beyond it is still timed from that road.
func (t *Travel) Offset(place int32) (geo.Metres, bool) {
	offset := t.places[place].offset
	return offset, offset <= t.limit
}

// Seconds returns the time of the fastest path. A leg from or to a depot, or
// one that was asked for lately, is a single look-up.
//
// The triangle inequality holds except beside a banned turn: a van may turn
// round at a stop, while one that does not stop must drive on to a junction.
// Taking a stop out of a route can therefore make the route longer.
func (t *Travel) Seconds(from, to int32) float64 {
	if from >= t.stops || to >= t.stops {
		return seconds(t.cost(from, to))
	}
	if millis, known := t.cache.get(from, to); known {
		return float64(millis) / 1000
	}
	c := t.cost(from, to)
	if c < hubs.Unreached {
		t.cache.put(from, to, uint32(c>>32))
	}
	return seconds(c)
}

// Metres returns the length of the same path as Seconds. Between stops it takes
// a microsecond or so each time.
func (t *Travel) Metres(from, to int32) geo.Metres { return metres(t.cost(from, to)) }

// seconds and metres take a cost apart.
func seconds(c cost) float64 {
	if c >= hubs.Unreached {
		return math.Inf(1)
	}
	return float64(uint32(c>>32)) / 1000
}

func metres(c cost) geo.Metres { return geo.Metres(uint32(c)) / 100 }

func (t *Travel) cost(from, to int32) cost {
	if from >= t.stops {
		return t.depots[from-t.stops].out.costs[to]
	}
	if to >= t.stops {
		return t.depots[to-t.stops].home.costs[from]
	}
	direct, _ := t.direct(from, to)
	return t.oracle.Between(from, to, direct)
}

// direct returns the cost of going from one place to another without passing a
// vertex, and the edge that this follows, if any.
func (t *Travel) direct(from, to int32) (cost, streets.Edge) {
	a, b := &t.places[from], &t.places[to]
	switch {
	case a.junction != b.junction: // at least one is on a junction, which is a vertex
	case a.junction != none, a.link == b.link && a.along == b.along:
		return 0, noEdge
	case a.link == b.link:
		return t.net.alongLink(a.roadPoint, b.roadPoint)
	}
	return hubs.Unreached, noEdge
}

// alongLink returns the cost and the edge from one road point to another on its link.
func (n *Network) alongLink(a, b roadPoint) (cost, streets.Edge) {
	e := streets.Forward(a.link)
	if b.along < a.along {
		e = e.Reverse()
	}
	if n.streets.Millis(e) == 0 {
		return hubs.Unreached, noEdge
	}
	return n.costUpTo(e, n.distanceAlong(e, b)) - n.costUpTo(e, n.distanceAlong(e, a)), e
}
