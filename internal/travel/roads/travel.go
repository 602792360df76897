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
	// isReached marks the links that a van from the depots can get to, and back from.
	isReached []bool
	limit     geo.Metres
	places    []place
	depots    []depot
	// exits and entries join each place to the graph.
	exits, entries *hubs.Graph
	oracle         hubs.Oracle
	searches       sync.Pool // of *pathSearch
	surface        func() *surface
	cutOff         func() *cutOff
}

// Offset returns the distance from a place to its road, and whether it can be served
// from there. A stop that cannot is still timed from that road.
func (t *Travel) Offset(place int32) (geo.Metres, bool) {
	p := &t.places[place]
	return p.offset, p.offset <= t.limit && p.closure == nil
}

// Seconds returns the time of the best path. A leg from or to a depot, or
// one that was asked for lately, is a single look-up.
//
// The triangle inequality may fail, so taking a stop out of a route can make it longer.
// A van may turn round at a stop, and drive through a restricted street that has one.
func (t *Travel) Seconds(from, to int32) float64 { return t.SecondsUpTo(from, to, math.Inf(1)) }

// SecondsUpTo is Seconds, but may return +Inf for a time over the limit, to save a search.
func (t *Travel) SecondsUpTo(from, to int32, limit float64) float64 {
	if from >= t.stops || to >= t.stops {
		return seconds(t.cost(from, to))
	}
	if millis, known := t.cache.get(from, to); known {
		return float64(millis) / 1000
	}
	most := hubs.Unreached
	if limit < seconds(entry-1)-1 {
		// No best path has more entries than the one by way of a depot.
		d := &t.depots[0]
		entries := min(d.home.costs[from]/entry+d.out.costs[to]/entry, hubs.Unreached/entry)
		most = entries*entry + cost(max(1000*limit, 0)+2)*millisecond
	}
	direct, _ := t.direct(from, to)
	c := t.oracle.Between(from, to, direct, most)
	if c < hubs.Unreached {
		t.cache.put(from, to, millis(c))
	}
	return seconds(c)
}

// Metres returns the length of the same path as Seconds. Between stops it takes
// a microsecond or so each time.
func (t *Travel) Metres(from, to int32) geo.Metres { return metres(t.cost(from, to)) }

func (t *Travel) cost(from, to int32) cost {
	if from >= t.stops {
		return t.depots[from-t.stops].out.costs[to]
	}
	if to >= t.stops {
		return t.depots[to-t.stops].home.costs[from]
	}
	direct, _ := t.direct(from, to)
	return t.oracle.Between(from, to, direct, hubs.Unreached)
}

// direct returns the cost of going from one place to another without passing a
// vertex, and the edge that this follows, if any.
func (t *Travel) direct(from, to int32) (cost, streets.Edge) {
	a, b := &t.places[from], &t.places[to]
	switch {
	case a.junction != b.junction: // at least one is on a junction, which is a vertex
	case a.junction != none, a.link == b.link && a.along == b.along:
		return reduced(0, a.leavingDepth, b.arrivalDepth), noEdge
	case a.link == b.link:
		if c, e := t.net.alongLink(a.roadPoint, b.roadPoint); e != noEdge {
			return reduced(c, a.leavingDepth, b.arrivalDepth), e
		}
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
