package hubs

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// hierarchy is a contraction hierarchy (Geisberger, Sanders, Schultes and
// Delling 2008). Some cheapest path between any two vertices climbs it and then
// descends. Up has the arcs that climb from each vertex, and down, reversed,
// those that descend to it.
type hierarchy struct{ up, down *Graph }

// witnessEffort bounds the vertices settled in search of a path that makes a
// shortcut needless. Giving up costs a spare arc, never a wrong answer.
const witnessEffort = 500

// contraction is the graph while vertices are taken out of it. An arc's tag is
// the number of original arcs that it stands for.
type contraction struct {
	// out and in hold the arcs among the vertices that remain. Those of a
	// contracted vertex stay as they last were.
	out, in [][]Arc
	level   []int32
	// priority is a vertex's when last weighed; the lowest goes first.
	priority []float32
	// chosen marks the vertices that this round may contract.
	chosen   []bool
	searches sync.Pool
	// work counts the arcs that searches have looked at.
	work atomic.Int64
}

type shortcut struct {
	from int32
	Arc
}

// contract works in rounds, each on vertices that are not neighbours (Vetter
// 2009), so that the result is the same on any number of cores. It returns nil
// once the work passes the budget.
func contract(ctx context.Context, g *Graph, budget int64) *hierarchy {
	n := g.Vertices()
	c := &contraction{
		out: make([][]Arc, n), in: make([][]Arc, n),
		level: make([]int32, n), priority: make([]float32, n), chosen: make([]bool, n),
	}
	c.searches.New = func() any { return NewSearch(n) }
	remaining := make([]int32, n)
	for v := range n {
		remaining[v] = v
		for _, a := range g.From(v) {
			c.add(shortcut{v, Arc{a.Cost, a.To, 1}})
		}
	}
	// The first guess is that every pair of arcs needs a shortcut.
	for v := range n {
		in, out := len(c.in[v]), len(c.out[v])
		c.priority[v] = float32(in*out) / float32(in+out+1)
	}
	gone := make([]bool, n)
	for len(remaining) > 0 {
		if ctx.Err() != nil || c.work.Load() > budget {
			return nil
		}
		c.round(remaining, gone)
		remaining = slices.DeleteFunc(remaining, func(v int32) bool { return gone[v] })
	}
	return &hierarchy{flatten(c.out), flatten(c.in)}
}

// round weighs afresh each vertex that seems due before its neighbours, and
// contracts those that still are.
func (c *contraction) round(remaining []int32, gone []bool) {
	parallel.Each(len(remaining), func(i int) { c.chosen[remaining[i]] = c.due(remaining[i]) })
	chosen := slices.DeleteFunc(slices.Clone(remaining), func(v int32) bool { return !c.chosen[v] })
	shortcuts := make([][]shortcut, len(chosen))
	parallel.For(len(chosen), func(i int) {
		s := c.searches.Get().(*Search)
		defer c.searches.Put(s)
		v := chosen[i]
		shortcuts[i] = c.shortcuts(s, v)
		c.priority[v] = c.weigh(v, shortcuts[i])
		gone[v] = c.due(v)
	})
	for i, v := range chosen {
		if gone[v] {
			c.remove(v)
			for _, s := range shortcuts[i] {
				c.add(s)
			}
		}
	}
}

// due reports whether v comes before all of its neighbours.
func (c *contraction) due(v int32) bool {
	// Scrambling the ties lets many vertices of a regular grid be due at once.
	scramble := func(v int32) uint32 { x := uint32(v) * 0x9e3779b1; return (x ^ x>>15) * 0x85ebca6b }
	for _, arcs := range [2][]Arc{c.out[v], c.in[v]} {
		for _, a := range arcs {
			if p, q := c.priority[a.To], c.priority[v]; p < q || p == q && scramble(a.To) < scramble(v) {
				return false
			}
		}
	}
	return true
}

// weigh gives the priority of Dibbelt, Strasser and Wagner (2016): the level,
// plus arcs added over arcs removed, plus the same in original arcs.
func (c *contraction) weigh(v int32, shortcuts []shortcut) float32 {
	added, removed := 0, 1
	for _, s := range shortcuts {
		added += int(s.Tag)
	}
	for _, arcs := range [2][]Arc{c.out[v], c.in[v]} {
		for _, a := range arcs {
			removed += int(a.Tag)
		}
	}
	return float32(c.level[v]) + float32(len(shortcuts))/float32(len(c.out[v])+len(c.in[v])+1) + float32(added)/float32(removed)
}

// shortcuts returns the arcs that keep all costs as they are once v is gone.
func (c *contraction) shortcuts(s *Search, v int32) (needed []shortcut) {
	onward := slices.Clone(c.out[v])
	slices.SortFunc(onward, func(a, b Arc) int { return cmp.Compare(b.Cost, a.Cost) })
	work := 0
	for _, in := range c.in[v] {
		s.Start(Arc{To: in.To})
		effort := 0
		// With the dearest first, the search narrows as witnesses are found.
		for _, out := range onward {
			bound := in.Cost + out.Cost
			for ; s.Cost(out.To) > bound && effort < witnessEffort; effort++ {
				u, cost := s.Next()
				if u < 0 || cost > bound {
					effort = witnessEffort
					break
				}
				// Two vertices that go in one round must not each be the other's
				// witness, so a path through such a one has to be strictly cheaper.
				if c.chosen[u] {
					cost++
				}
				for _, a := range c.out[u] {
					if a.To != v && cost+a.Cost <= bound {
						s.Reach(a.To, cost+a.Cost)
					}
				}
				work += len(c.out[u])
			}
			if s.Cost(out.To) > bound {
				needed = append(needed, shortcut{in.To, Arc{bound, out.To, in.Tag + out.Tag}})
			}
		}
	}
	c.work.Add(int64(work))
	return needed
}

func (c *contraction) add(s shortcut) {
	keepCheaper := func(arcs []Arc, a Arc) []Arc {
		i := slices.IndexFunc(arcs, func(b Arc) bool { return b.To == a.To })
		if i < 0 {
			return append(arcs, a)
		}
		if a.Cost < arcs[i].Cost {
			arcs[i] = a
		}
		return arcs
	}
	if s.from != s.To && s.Cost < Unreached {
		c.out[s.from] = keepCheaper(c.out[s.from], s.Arc)
		c.in[s.To] = keepCheaper(c.in[s.To], Arc{s.Cost, s.from, s.Tag})
	}
}

func (c *contraction) remove(v int32) {
	for _, side := range [2][2][][]Arc{{c.out, c.in}, {c.in, c.out}} {
		own, theirs := side[0], side[1]
		for _, a := range own[v] {
			theirs[a.To] = slices.DeleteFunc(theirs[a.To], func(b Arc) bool { return b.To == v })
			c.level[a.To] = max(c.level[a.To], c.level[v]+1)
		}
	}
}

func flatten(lists [][]Arc) *Graph {
	return NewGraph(int32(len(lists)), func(add func(int32, Arc)) {
		for v, arcs := range lists {
			for _, a := range arcs {
				add(int32(v), a)
			}
		}
	})
}
