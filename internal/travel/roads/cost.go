package roads

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// cost is the weight that chooses a path. From its top bits down it has a count of entries to
// restricted roads (up to 63), milliseconds (149 hours) and centimetres (2,684 km). So costs add
// up, no saving of time makes up for an entry, and of two equally fast paths the shorter wins.
type cost = hubs.Cost

const (
	millisecond cost = 1 << 28
	entry            = millisecond << 29
)

func millis(c cost) uint32 { return uint32(c % entry / millisecond) }

func seconds(c cost) float64 {
	if c >= hubs.Unreached {
		return math.Inf(1)
	}
	return float64(millis(c)) / 1000
}

func metres(c cost) geo.Metres { return geo.Metres(c%millisecond) / 100 }

// entryCost is for going from one kind of road, past any gate, to another.
func entryCost(from, gate, to streets.Access) cost {
	if to != streets.Open && to != from || gate > max(from, to) {
		return entry
	}
	return 0
}

// costUpTo returns the cost of the first centimetres of an edge. The cost of any
// other stretch is a difference of two, so stretches add up exactly.
func (n *Network) costUpTo(e streets.Edge, centimetres uint32) cost {
	length := uint64(n.streets.Length(e.Link()))
	millis := (uint64(n.streets.Millis(e))*uint64(centimetres) + length/2) / length
	return cost(millis)*millisecond + cost(centimetres)
}

// edgeCost is that of a whole edge, with the wait at its end.
func (n *Network) edgeCost(e streets.Edge) cost {
	m := n.streets
	return cost(m.Millis(e)+m.Wait(e))*millisecond + cost(m.Length(e.Link()))
}

func (n *Network) turnCost(from, to streets.Edge) cost {
	m := n.streets
	switch to {
	case from.Reverse():
		return cost(m.UTurnMillis())*millisecond + entryCost(m.Access(from), streets.Open, m.Access(to))
	case m.StraightOn(from):
		return n.entryAt(from, to)
	}
	return cost(m.TurnMillis)*millisecond + n.entryAt(from, to)
}

func (n *Network) entryAt(from, to streets.Edge) cost {
	m := n.streets
	return entryCost(m.Access(from), max(m.Gate(from.Reverse()), m.Gate(to)), m.Access(to))
}

// reduceEntries shifts the cost of entering a restricted road to where it is left again, by
// Johnson's reweighting with each vertex's fewest entries from the public roads as its potential.
// That changes no choice of path. Without it, a search for a door on a private drive would
// try every public road before it paid to turn in.
func (n *Network) reduceEntries() {
	g := n.graph
	n.depth = make([]uint8, g.Vertices())
	if !g.HasArc(func(a hubs.Arc) bool { return a.Cost >= entry }) {
		return
	}
	public := g.Rewritten(func(_ int32, a hubs.Arc) (hubs.Arc, bool) { return a, a.Cost < entry })
	components := public.Components(public.Reversed())
	size := componentSizes(components)
	var root int32
	for v, c := range components {
		if size[c] > size[components[root]] {
			root = int32(v)
		}
	}
	search := newPathSearch(g.Vertices())
	search.run(g, []hubs.Arc{{To: root}}, hubs.Unreached)
	var deepest uint8
	for v := range g.Vertices() {
		if c := search.Cost(v); c < hubs.Unreached {
			n.depth[v] = uint8(c / entry)
			deepest = max(deepest, n.depth[v])
		}
	}
	for v := range g.Vertices() {
		if search.Cost(v) == hubs.Unreached {
			n.depth[v] = deepest // so that no arc from it costs less than nothing
		}
	}
	n.graph = g.Rewritten(func(from int32, a hubs.Arc) (hubs.Arc, bool) {
		a.Cost = reduced(a.Cost, n.depth[from], n.depth[a.To])
		return a, true
	})
}

// reduced returns the cost of an arc or a path between two depths.
func reduced(c cost, from, to uint8) cost { return c + cost(from)*entry - cost(to)*entry }
