package hubs

import (
	"context"
	"slices"
	"sync"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// labels is the oracle for a graph with a hierarchy. Each place keeps the
// vertices that a search up the hierarchy meets first, its hubs (Abraham,
// Delling, Goldberg and Werneck 2011). Two places are compared by the hubs that
// they share, and need a search only if far apart when labels are cut short.
type labels struct {
	*hierarchy
	exits, entries *Graph
	from, to       []label
	searches       sync.Pool
}

type label struct {
	hubs  []int32 // in rising order
	costs []Cost
	// radius is the cost below which no hub is missing.
	radius Cost
}

// newLabels keeps at most size hubs each way for a place.
func newLabels(ctx context.Context, h *hierarchy, exits, entries *Graph, size int) *labels {
	places, vertices := exits.Vertices(), h.up.Vertices()
	l := &labels{hierarchy: h, exits: exits, entries: entries, from: make([]label, places), to: make([]label, places)}
	l.searches.New = func() any { return &[2]*Search{NewSearch(vertices), NewSearch(vertices)} }
	parallel.Each(int(places), func(p int) {
		if ctx.Err() != nil {
			return
		}
		pair := l.searches.Get().(*[2]*Search)
		defer l.searches.Put(pair)
		l.from[p] = newLabel(pair[0], exits.From(int32(p)), h.up, h.down, size)
		l.to[p] = newLabel(pair[0], entries.From(int32(p)), h.down, h.up, size)
	})
	return l
}

// nextHub settles the next hub. It skips a vertex that a higher one reaches more
// cheaply ("stall on demand"), as no cheapest path climbs through that.
func nextHub(s *Search, onward, back *Graph) (v int32, cost Cost) {
	for v, cost = s.Next(); v >= 0; v, cost = s.Next() {
		if slices.ContainsFunc(back.From(v), func(a Arc) bool { return s.Cost(a.To)+a.Cost < cost }) {
			continue
		}
		for _, a := range onward.From(v) {
			s.Reach(a.To, cost+a.Cost)
		}
		break
	}
	return v, cost
}

func newLabel(s *Search, sources []Arc, onward, back *Graph, size int) label {
	hubs := make([]int32, 0, 256)
	s.Start(sources...)
	v, cost := nextHub(s, onward, back)
	for ; v >= 0 && len(hubs) < size; v, cost = nextHub(s, onward, back) {
		hubs = append(hubs, v)
	}
	slices.Sort(hubs)
	l := label{slices.Clone(hubs), make([]Cost, len(hubs)), cost}
	for i, hub := range hubs {
		l.costs[i] = s.Cost(hub)
	}
	return l
}

func (l *labels) Between(from, to int32, bound, _ Cost) Cost {
	a, b := &l.from[from], &l.to[to]
	for i, j := 0, 0; i < len(a.hubs) && j < len(b.hubs); {
		switch x, y := a.hubs[i], b.hubs[j]; {
		case x < y:
			i++
		case x > y:
			j++
		default:
			bound = min(bound, a.costs[i]+b.costs[j])
			i, j = i+1, j+1
		}
	}
	if bound <= min(a.radius, b.radius) {
		return bound
	}
	return l.search(from, to, bound)
}

// search is the plain query of a hierarchy: upward from both ends.
func (l *labels) search(from, to int32, bound Cost) Cost {
	pair := l.searches.Get().(*[2]*Search)
	defer l.searches.Put(pair)
	forward, backward := pair[0], pair[1]
	backward.Start(l.entries.From(to)...)
	for cost := Cost(0); cost < bound; {
		_, cost = nextHub(backward, l.down, l.up)
	}
	forward.Start(l.exits.From(from)...)
	for v, cost := nextHub(forward, l.up, l.down); cost < bound; v, cost = nextHub(forward, l.up, l.down) {
		bound = min(bound, cost+backward.Cost(v))
	}
	return bound
}
