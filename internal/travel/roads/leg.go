package roads

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// step is the arc by which a search reached a vertex.
type step struct {
	// from is the vertex before, or nowhere on leaving the search's place.
	from int32
	dart streets.Dart
}

// tracer is a search that remembers its paths.
type tracer struct {
	*hubs.Search
	steps []step
}

func newTracer(vertices int32) *tracer {
	return &tracer{hubs.NewSearch(vertices), make([]step, vertices)}
}

// run settles every vertex up to a cost.
func (tr *tracer) run(g *hubs.Graph, sources []hubs.Arc, bound cost) {
	tr.Start()
	relax := func(v int32, c cost, arcs []hubs.Arc) {
		for _, a := range arcs {
			if tr.Reach(a.To, c+a.Cost) {
				tr.steps[a.To] = step{v, streets.Dart(a.Tag)}
			}
		}
	}
	relax(nowhere, 0, sources)
	for v, c := tr.Next(); v >= 0 && c <= bound; v, c = tr.Next() {
		relax(v, c, g.From(v))
	}
}

// finish returns the least cost at which the search reaches a place by one of
// its arcs, and that last step; or else the direct cost and its dart.
func (tr *tracer) finish(arcs []hubs.Arc, direct cost, dart streets.Dart) (cost, step) {
	best, last := direct, step{nowhere, dart}
	for _, a := range arcs {
		if c := tr.Cost(a.To) + a.Cost; c < best {
			best, last = c, step{a.To, streets.Dart(a.Tag)}
		}
	}
	return best, last
}

// retrace returns the darts of a path, from its last step back to its first.
func retrace(steps []step, last step) []streets.Dart {
	darts := []streets.Dart{last.dart}
	for last.from != nowhere {
		last = steps[last.from]
		darts = append(darts, last.dart)
	}
	return darts
}

// Leg returns the length of the fastest path and appends its line to path,
// from kerb to kerb. It repeats no position, not even the last one of path.
func (t *Travel) Leg(from, to int32, path geo.Line) (geo.Metres, geo.Line) {
	c := t.cost(from, to)
	var darts []streets.Dart
	switch {
	case from >= t.spots:
		out := &t.depots[from-t.spots].out
		darts = retrace(out.steps, out.last[to])
		slices.Reverse(darts)
	case to >= t.spots:
		home := &t.depots[to-t.spots].home
		darts = retrace(home.steps, home.last[from])
	default:
		// Stops that follow each other are near, so a plain search is quick.
		tr := t.tracers.Get().(*tracer)
		defer t.tracers.Put(tr)
		tr.run(t.net.graph, t.exits.From(from), c)
		direct, dart := t.direct(from, to)
		_, last := tr.finish(t.entries.From(to), direct, dart)
		darts = retrace(tr.steps, last)
		slices.Reverse(darts)
	}
	return metres(c), t.net.draw(path, t.places[from].kerb, t.places[to].kerb, darts)
}

// draw appends the line along darts, of which the first starts at one kerb and
// the last ends at another.
func (n *Network) draw(path geo.Line, from, to kerb, darts []streets.Dart) geo.Line {
	m := n.streets
	add := func(p geo.LonLat) {
		if p.Lon = math.Remainder(p.Lon, 360); len(path) == 0 || path[len(path)-1] != p {
			path = append(path, p)
		}
	}
	add(from.at)
	for i, d := range darts {
		if d == noDart {
			continue
		}
		link := m.Links[d.Link()]
		start, end := uint32(0), m.Length(d.Link())
		if i == 0 {
			start = n.into(d, from)
		}
		if i == len(darts)-1 {
			end = n.into(d, to)
		}
		for k := range link.Last - link.First + 1 {
			point, along := link.First+k, m.Along[link.First+k]
			if d.Backward() {
				point, along = link.Last-k, m.Length(d.Link())-m.Along[link.Last-k]
			}
			if along > start && along <= end {
				add(m.Points[point])
			}
		}
	}
	add(to.at)
	return path
}
