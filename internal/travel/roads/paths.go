package roads

import (
	"math"
	"slices"
	"sync"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// step is the arc by which a search reached a vertex.
type step struct {
	// from is the vertex before, or none on leaving the search's place.
	from int32
	edge streets.Edge
}

// pathSearch is a Dijkstra search that remembers its paths.
type pathSearch struct {
	*hubs.Search
	steps []step
}

func newPathSearch(vertices int32) *pathSearch {
	return &pathSearch{hubs.NewSearch(vertices), slices.Repeat([]step{{none, noEdge}}, int(vertices))}
}

// run settles every vertex up to a cost.
func (search *pathSearch) run(g *hubs.Graph, sources []hubs.Arc, bound cost) {
	search.Start()
	relax := func(v int32, c cost, arcs []hubs.Arc) {
		for _, a := range arcs {
			if improved := search.Reach(a.To, c+a.Cost); improved {
				search.steps[a.To] = step{v, streets.Edge(a.Tag)}
			}
		}
	}
	relax(none, 0, sources)
	for v, c := search.Next(); v >= 0 && c <= bound; v, c = search.Next() {
		relax(v, c, g.From(v))
	}
}

// arrive returns the least cost at which the search reaches a place by one of
// its arcs, and that last step; or else the direct cost and its edge.
func (search *pathSearch) arrive(arcs []hubs.Arc, direct cost, edge streets.Edge) (cost, step) {
	best, last := direct, step{none, edge}
	for _, a := range arcs {
		if c := search.Cost(a.To) + a.Cost; c < best {
			best, last = c, step{a.To, streets.Edge(a.Tag)}
		}
	}
	return best, last
}

// edgesBack returns the edges of a path, from its last step back to its first.
func edgesBack(steps []step, last step) []streets.Edge {
	edges := []streets.Edge{last.edge}
	for last.from != none {
		last = steps[last.from]
		edges = append(edges, last.edge)
	}
	return edges
}

// depot holds the fastest paths out of a depot and home to it.
type depot struct {
	out, home pathTree
	// rank is each stop's position in the clockwise order.
	rank func() []int32
}

// pathTree is the fastest paths between a depot and everywhere.
type pathTree struct {
	steps []step // for each vertex
	costs []cost // for each place
	last  []step // for each place
}

func (t *Travel) newDepot(place int32) depot {
	tree := func(search *pathSearch, targets *hubs.Graph, direct func(other int32) (cost, streets.Edge)) pathTree {
		paths := pathTree{search.steps, make([]cost, len(t.places)), make([]step, len(t.places))}
		for p := range int32(len(t.places)) {
			c, edge := direct(p)
			paths.costs[p], paths.last[p] = search.arrive(targets.From(p), c, edge)
		}
		return paths
	}
	out, home := newPathSearch(t.net.graph.Vertices()), newPathSearch(t.net.graph.Vertices())
	out.run(t.net.graph, t.exits.From(place), hubs.Unreached)
	home.run(t.net.reversed, t.entries.From(place), hubs.Unreached)
	arrivals := t.net.firstArrivals(out)
	return depot{
		out:  tree(out, t.entries, func(p int32) (cost, streets.Edge) { return t.direct(place, p) }),
		home: tree(home, t.exits, func(p int32) (cost, streets.Edge) { return t.direct(p, place) }),
		rank: sync.OnceValue(func() []int32 { return t.rankClockwise(place, arrivals) }),
	}
}

// Leg returns the length of the best path and appends its line to path,
// from road to road. It repeats no position, not even the last one of path.
func (t *Travel) Leg(from, to int32, path geo.Line) (geo.Metres, geo.Line) {
	c := t.cost(from, to)
	var edges []streets.Edge
	switch {
	case from >= t.stops:
		out := &t.depots[from-t.stops].out
		edges = edgesBack(out.steps, out.last[to])
		slices.Reverse(edges)
	case to >= t.stops:
		home := &t.depots[to-t.stops].home
		edges = edgesBack(home.steps, home.last[from])
	default:
		// Stops that follow each other are near, so a plain search is quick.
		search := t.searches.Get().(*pathSearch)
		defer t.searches.Put(search)
		search.run(t.net.graph, t.exits.From(from), c)
		direct, edge := t.direct(from, to)
		_, last := search.arrive(t.entries.From(to), direct, edge)
		edges = edgesBack(search.steps, last)
		slices.Reverse(edges)
	}
	return metres(c), t.net.draw(path, t.places[from].roadPoint, t.places[to].roadPoint, edges)
}

// draw appends the line along edges, of which the first starts at one road point and
// the last ends at another.
func (n *Network) draw(path geo.Line, from, to roadPoint, edges []streets.Edge) geo.Line {
	m := n.streets
	add := func(p geo.LonLat) {
		p.Lon = math.Remainder(p.Lon, 360)
		if len(path) == 0 || path[len(path)-1] != p {
			path = append(path, p)
		}
	}
	add(from.at)
	for i, e := range edges {
		if e == noEdge {
			continue
		}
		link := m.Links[e.Link()]
		start, end := uint32(0), m.Length(e.Link())
		if i == 0 {
			start = n.distanceAlong(e, from)
		}
		if i == len(edges)-1 {
			end = n.distanceAlong(e, to)
		}
		for k := range link.Last - link.First + 1 {
			point, along := link.First+k, m.Along[link.First+k]
			if e.Backward() {
				point, along = link.Last-k, m.Length(e.Link())-m.Along[link.Last-k]
			}
			if along > start && along <= end {
				add(m.Points[point])
			}
		}
	}
	add(to.at)
	return path
}
