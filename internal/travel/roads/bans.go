package roads

import "github.com/geodistrict/geodistrict/internal/travel/roads/streets"

// banTree holds the banned runs of edges by their common beginnings.
type banTree struct {
	next     map[streets.Edge]*banTree
	isBanned bool
	// passage is the copy of its last edge for a van that has driven a run of two or more.
	passage
}

func newBanTree(banned [][]streets.Edge) *banTree {
	root := &banTree{}
	for _, path := range banned {
		at := root
		for _, e := range path {
			if at.next == nil {
				at.next = map[streets.Edge]*banTree{}
			}
			if at.next[e] == nil {
				at.next[e] = &banTree{}
			}
			at = at.next[e]
		}
		at.isBanned = true
	}
	return root
}

// find returns the branch for a run of edges, or nil if no ban begins so.
func (t *banTree) find(path []streets.Edge) *banTree {
	for _, e := range path {
		t = t.next[e]
		if t == nil {
			return nil
		}
	}
	return t
}

// follow reports whether a van that has just driven some edges may go on to another. If it is then
// under way on a ban, it returns the longest such beginning. Bans may overlap.
func (t *banTree) follow(driven []streets.Edge, to streets.Edge) (underWay *banTree, isLegal bool) {
	for i := range driven {
		before := t.find(driven[i:])
		if before == nil || before.next[to] == nil {
			continue
		}
		if before.next[to].isBanned {
			return nil, false
		}
		if underWay == nil {
			underWay = before.next[to]
		}
	}
	return underWay, true
}
