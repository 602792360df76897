package hubs

import "context"

// Oracle answers for the cost between places. It is safe for concurrent use.
type Oracle interface {
	// Between returns the cost of the cheapest path from one place to another,
	// or bound if none is cheaper than that. If the answer is over limit, it may
	// return Unreached instead, to save a search.
	Between(from, to int32, bound, limit Cost) Cost
}

const (
	// entryBudget is shared among the places, at 12 bytes an entry: 400 MB.
	entryBudget = 32 << 20
	// fewestEntries still covers a place's nearest neighbours.
	fewestEntries = 64
	// longestRow holds a few districts. Past that an A* search is cheaper.
	longestRow = 384

	// The work allowed for a hierarchy, in arcs looked at, each some 20 ns. A
	// vertex takes about 100 on country roads and 2,000 in a grid with main roads.
	// In a grid of like streets it takes 10,000 and more, since no few roads carry
	// most paths. Plain searches are then quicker, as they are on any very large grid.
	workPerVertex       = 3000
	leastWork, mostWork = 50e6, 1e9
	// trialVertices is the size of the neighbourhood on which the work is tried out first.
	trialVertices = 10_000
)

// NewOracle prepares a graph and its places. Place p is left by the arcs
// exits.From(p), and entered from the vertices of entries.From(p) at their costs.
func NewOracle(ctx context.Context, g, exits, entries *Graph) (Oracle, error) {
	size := max(entryBudget/int(exits.Vertices()), fewestEntries)
	vertices := int64(g.Vertices())
	budget := min(leastWork+workPerVertex*vertices, mostWork)
	promising := true
	if vertices > 2*trialVertices {
		trial := g.neighbourhood(exits.From(exits.Vertices()/2), trialVertices)
		promising = contract(ctx, trial, budget*trialVertices/vertices) != nil
	}
	if promising {
		if h := contract(ctx, g, budget); h != nil {
			return newLabels(ctx, h, exits, entries, size/2), ctx.Err()
		}
	}
	return newNearestRows(g, exits, entries, min(size, longestRow)), ctx.Err()
}

// neighbourhood returns the graph of the first vertices that a breadth-first search meets.
func (g *Graph) neighbourhood(sources []Arc, size int) *Graph {
	var found []int32
	number := map[int32]int32{}
	find := func(arcs []Arc) {
		for _, a := range arcs {
			if _, seen := number[a.To]; !seen && len(found) < size {
				number[a.To] = int32(len(found))
				found = append(found, a.To)
			}
		}
	}
	find(sources)
	for i := 0; i < len(found); i++ {
		find(g.From(found[i]))
	}
	return NewGraph(int32(len(found)), func(add func(int32, Arc)) {
		for i, v := range found {
			for _, a := range g.From(v) {
				if to, ok := number[a.To]; ok {
					add(int32(i), Arc{Cost: a.Cost, To: to})
				}
			}
		}
	})
}
