// Package hubs finds the cost of the cheapest path between places in a
// directed graph, without a table of all pairs.
//
// Costs are integers, so every method gives exactly the same answer, on any
// number of cores.
package hubs

// Cost is the weight of an arc or of a path.
type Cost uint64

// Unreached is above the cost of any path. Two such still add up without overflow.
const Unreached Cost = 1 << 62

// Arc leads to a vertex.
type Arc struct {
	Cost Cost
	To   int32
	// Tag is for the graph's owner.
	Tag int32
}

// Graph holds the arcs that leave each vertex.
type Graph struct {
	first []int32
	arcs  []Arc
}

// NewGraph returns the graph of the arcs that list adds. It calls list twice.
func NewGraph(vertices int32, list func(add func(from int32, a Arc))) *Graph {
	first := make([]int32, vertices+2)
	list(func(from int32, _ Arc) { first[from+2]++ })
	for v := range vertices {
		first[v+2] += first[v+1]
	}
	arcs := make([]Arc, first[vertices+1])
	list(func(from int32, a Arc) {
		arcs[first[from+1]] = a
		first[from+1]++
	})
	return &Graph{first[:vertices+1], arcs}
}

// Vertices returns how many there are.
func (g *Graph) Vertices() int32 { return int32(len(g.first) - 1) }

// From returns the arcs that leave v.
func (g *Graph) From(v int32) []Arc { return g.arcs[g.first[v]:g.first[v+1]] }

// Reversed returns the graph with every arc turned round.
func (g *Graph) Reversed() *Graph {
	return NewGraph(g.Vertices(), func(add func(int32, Arc)) {
		for v := range g.Vertices() {
			for _, a := range g.From(v) {
				add(a.To, Arc{a.Cost, v, a.Tag})
			}
		}
	})
}

// Components numbers the strongly connected components, by Kosaraju's two
// passes. It needs the reversed graph as well.
func (g *Graph) Components(reversed *Graph) []int32 {
	const unseen, seen = -2, -1
	component := make([]int32, g.Vertices())
	for v := range component {
		component[v] = unseen
	}
	finished := make([]int32, 0, len(component))
	var stack []int32 // a vertex to visit, or the complement of one to finish
	for root := range g.Vertices() {
		for stack = append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if v < 0 {
				finished = append(finished, ^v)
			} else if component[v] == unseen {
				component[v], stack = seen, append(stack, ^v)
				for _, a := range g.From(v) {
					stack = append(stack, a.To)
				}
			}
		}
	}
	for i, count := len(finished)-1, int32(0); i >= 0; i-- {
		if component[finished[i]] != seen {
			continue
		}
		component[finished[i]] = count
		for stack = append(stack, finished[i]); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, a := range reversed.From(v) {
				if component[a.To] == seen {
					component[a.To], stack = count, append(stack, a.To)
				}
			}
		}
		count++
	}
	return component
}
