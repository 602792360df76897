package basemap

import (
	"cmp"
	"maps"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// assemble joins the ways into lines and rings.
func (e *extract) assemble() *Map {
	m := &Map{}
	byKind := map[kind][][]int64{}
	for _, w := range e.ways {
		if w.isLine {
			byKind[w.kind] = append(byKind[w.kind], w.nodes)
		} else if w.isWater {
			e.addWater(m, [][]int64{w.nodes})
		}
	}
	for _, members := range e.waters {
		var shores [][]int64
		for _, member := range members {
			if nodes := e.way(member).nodes; nodes != nil {
				shores = append(shores, nodes)
			}
		}
		e.addWater(m, shores)
	}
	inOrder := func(a, b kind) int { return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.name, b.name)) }
	for _, k := range slices.SortedFunc(maps.Keys(byKind), inOrder) {
		for _, chain := range join(byKind[k]) {
			for _, path := range e.Nodes.Lines(chain) {
				m.Lines = append(m.Lines, Line{k.class, k.name, path})
			}
		}
	}
	return m
}

// addWater adds a body of water. Of one that the extract cuts off it adds only the
// shores, since nothing says on which side of them the water is.
func (e *extract) addWater(m *Map, shores [][]int64) {
	var rings []geo.Line
	whole := true
	for _, chain := range join(shores) {
		paths := e.Nodes.Lines(chain)
		whole = whole && chain[0] == chain[len(chain)-1] && len(paths) == 1 && len(paths[0]) == len(chain)
		rings = append(rings, paths...)
	}
	if whole {
		m.Water = append(m.Water, rings)
		return
	}
	for _, path := range rings {
		m.Lines = append(m.Lines, Line{Class: Stream, Path: path})
	}
}

// join links lists of nodes end to end, whichever way each runs, until a chain closes or ends.
func join(ways [][]int64) (chains [][]int64) {
	endingAt := map[int64][]int{}
	for i, w := range ways {
		for _, end := range []int64{w[0], w[len(w)-1]} {
			endingAt[end] = append(endingAt[end], i)
		}
	}
	used := make([]bool, len(ways))
	extend := func(chain []int64) []int64 {
		for end := chain[len(chain)-1]; end != chain[0]; end = chain[len(chain)-1] {
			k := slices.IndexFunc(endingAt[end], func(i int) bool { return !used[i] })
			if k < 0 {
				break
			}
			i := endingAt[end][k]
			used[i] = true
			next := slices.Clone(ways[i])
			if next[0] != end {
				slices.Reverse(next)
			}
			chain = append(chain, next[1:]...)
		}
		return chain
	}
	for i, w := range ways {
		if used[i] {
			continue
		}
		used[i] = true
		chain := extend(slices.Clone(w))
		slices.Reverse(chain)
		chains = append(chains, extend(chain))
	}
	return chains
}
