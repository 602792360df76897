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

// witnessLimit bounds the vertices settled in search of a witness: a path that
// makes a shortcut needless. Giving up costs a spare arc, never a wrong answer.
const witnessLimit = 500

// contraction is the graph while vertices are taken out of it. An arc's tag is
// the number of original arcs that it stands for.
type contraction struct {
	// out and in hold the arcs among the vertices that remain. Those of a
	// contracted vertex stay as they last were.
	out, in [][]Arc
	level   []int32
	// priority is as last updated; the lowest goes first.
	priority []float32
	// candidate marks the vertices that this round may contract.
	candidate []bool
	searches  sync.Pool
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
		level: make([]int32, n), priority: make([]float32, n), candidate: make([]bool, n),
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
	contracted := make([]bool, n)
	for len(remaining) > 0 {
		if ctx.Err() != nil || c.work.Load() > budget {
			return nil
		}
		c.round(remaining, contracted)
		remaining = slices.DeleteFunc(remaining, func(v int32) bool { return contracted[v] })
	}
	return &hierarchy{Flatten(c.out), Flatten(c.in)}
}

// round updates the priority of each vertex that precedes its neighbours, and
// contracts those that still do.
func (c *contraction) round(remaining []int32, contracted []bool) {
	parallel.Each(len(remaining), func(i int) { c.candidate[remaining[i]] = c.precedesNeighbours(remaining[i]) })
	candidates := slices.DeleteFunc(slices.Clone(remaining), func(v int32) bool { return !c.candidate[v] })
	shortcuts := make([][]shortcut, len(candidates))
	parallel.For(len(candidates), func(i int) {
		s := c.searches.Get().(*Search)
		defer c.searches.Put(s)
		v := candidates[i]
		shortcuts[i] = c.shortcuts(s, v)
		c.priority[v] = c.priorityOf(v, shortcuts[i])
		contracted[v] = c.precedesNeighbours(v)
	})
	for i, v := range candidates {
		if contracted[v] {
			c.remove(v)
			for _, s := range shortcuts[i] {
				c.add(s)
			}
		}
	}
}

// precedesNeighbours reports whether v has a lower priority than all of its neighbours.
func (c *contraction) precedesNeighbours(v int32) bool {
	// Breaking ties by a hash lets many vertices of a regular grid go in one round.
	hash := func(v int32) uint32 {
		x := uint32(v) * 0x9e3779b1
		return (x ^ x>>15) * 0x85ebca6b
	}
	earlier := func(a Arc) bool {
		theirs, own := c.priority[a.To], c.priority[v]
		return theirs < own || theirs == own && hash(a.To) < hash(v)
	}
	return !slices.ContainsFunc(c.out[v], earlier) && !slices.ContainsFunc(c.in[v], earlier)
}

// priorityOf gives the priority of Dibbelt, Strasser and Wagner (2016): the level,
// plus arcs added over arcs removed, plus the same in original arcs.
func (c *contraction) priorityOf(v int32, shortcuts []shortcut) float32 {
	added, removed := 0, 1
	for _, s := range shortcuts {
		added += int(s.Tag)
	}
	for _, arcs := range [2][]Arc{c.out[v], c.in[v]} {
		for _, a := range arcs {
			removed += int(a.Tag)
		}
	}
	arcRatio := float32(len(shortcuts)) / float32(len(c.out[v])+len(c.in[v])+1)
	return float32(c.level[v]) + arcRatio + float32(added)/float32(removed)
}

// shortcuts returns the arcs that keep all costs as they are once v is contracted.
func (c *contraction) shortcuts(s *Search, v int32) (needed []shortcut) {
	onward := slices.Clone(c.out[v])
	slices.SortFunc(onward, func(a, b Arc) int { return cmp.Compare(b.Cost, a.Cost) })
	work := 0
	for _, in := range c.in[v] {
		s.Start(Arc{To: in.To})
		settled := 0
		// With the costliest first, the search narrows as witnesses are found.
		for _, out := range onward {
			bound := in.Cost + out.Cost
			for ; s.Cost(out.To) > bound && settled < witnessLimit; settled++ {
				u, cost := s.Next()
				if u < 0 || cost > bound {
					settled = witnessLimit
					break
				}
				// Two vertices that go in one round must not each be the other's
				// witness, so a path through such a one has to be strictly cheaper.
				if c.candidate[u] {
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
	detach := func(arcs []Arc, opposite [][]Arc) {
		for _, a := range arcs {
			opposite[a.To] = slices.DeleteFunc(opposite[a.To], func(b Arc) bool { return b.To == v })
			c.level[a.To] = max(c.level[a.To], c.level[v]+1)
		}
	}
	detach(c.out[v], c.in)
	detach(c.in[v], c.out)
}
