// Package hubs finds the cost of the cheapest path between places in a
// directed graph, without a table of all pairs.
//
// Costs are integers, so every method gives exactly the same answer, on any
// number of cores.
package hubs

import "slices"

// Cost is the weight of an arc or of a path.
type Cost uint64

// Unreached is above the cost of any path. Two such still add up without overflow.
const Unreached Cost = 1<<63 - 1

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
	// A counting sort. Each count is kept two places on, and filling in moves the starts one place back.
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

// Flatten returns the graph that has the given arcs from each vertex.
func Flatten(lists [][]Arc) *Graph {
	return NewGraph(int32(len(lists)), func(add func(int32, Arc)) {
		for v, arcs := range lists {
			for _, a := range arcs {
				add(int32(v), a)
			}
		}
	})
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

// Rewritten returns the graph with each arc as edit returns it, less those that it does not keep.
func (g *Graph) Rewritten(edit func(from int32, a Arc) (_ Arc, keep bool)) *Graph {
	return NewGraph(g.Vertices(), func(add func(int32, Arc)) {
		for v := range g.Vertices() {
			for _, a := range g.From(v) {
				if a, keep := edit(v, a); keep {
					add(v, a)
				}
			}
		}
	})
}

// HasArc reports whether any arc passes a test.
func (g *Graph) HasArc(test func(Arc) bool) bool { return slices.ContainsFunc(g.arcs, test) }

// Reachable marks the vertices to which a path leads from one.
func (g *Graph) Reachable(from int32) []bool {
	marks := make([]bool, g.Vertices())
	marks[from] = true
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		for _, a := range g.From(queue[0]) {
			if !marks[a.To] {
				marks[a.To] = true
				queue = append(queue, a.To)
			}
		}
	}
	return marks
}

// Components numbers the strongly connected components, by Kosaraju's two
// passes. It needs the reversed graph as well.
func (g *Graph) Components(reversed *Graph) []int32 {
	const unseen, seen = -2, -1
	component := slices.Repeat([]int32{unseen}, int(g.Vertices()))
	finished := make([]int32, 0, len(component))
	var stack []int32 // a vertex to visit, or the complement of one to finish
	for root := range g.Vertices() {
		stack = append(stack, root)
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if v < 0 {
				finished = append(finished, ^v)
			} else if component[v] == unseen {
				component[v] = seen
				stack = append(stack, ^v)
				for _, a := range g.From(v) {
					stack = append(stack, a.To)
				}
			}
		}
	}
	// What the last vertex to finish reaches in the reversed graph is its component.
	count := int32(0)
	for _, root := range slices.Backward(finished) {
		if component[root] != seen {
			continue
		}
		component[root] = count
		members := []int32{root}
		for i := 0; i < len(members); i++ {
			for _, a := range reversed.From(members[i]) {
				if component[a.To] == seen {
					component[a.To] = count
					members = append(members, a.To)
				}
			}
		}
		count++
	}
	return component
}
