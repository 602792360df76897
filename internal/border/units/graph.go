package units

import (
	"container/heap"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// Graph is some of a map's units, numbered from 0, all connected through links that join.
type Graph struct {
	*Map
	// Members holds their numbers in the map, in rising order, and Links their links.
	Members []int32
	Links   [][]Link
	// Index is the number here of each of the map's units, or None.
	Index []int32
}

// Among returns the graph of the units that have land and are wanted. An island among them is
// joined to the nearest other unit.
func (m *Map) Among(isWanted func(unit int32) bool) *Graph {
	g := &Graph{Map: m, Index: slices.Repeat([]int32{None}, len(m.Units))}
	for u := range int32(len(m.Units)) {
		if m.Units[u].HasLand() && isWanted(u) {
			g.Index[u] = int32(len(g.Members))
			g.Members = append(g.Members, u)
		}
	}
	g.Links = make([][]Link, len(g.Members))
	for i, u := range g.Members {
		for _, l := range m.Units[u].Links {
			l.To = g.Index[l.To]
			if l.To != None {
				g.Links[i] = append(g.Links[i], l)
			}
		}
	}
	for {
		islands := g.Pieces(make([]int32, len(g.Members)))
		if len(islands) < 2 {
			return g
		}
		g.joinIslands(islands)
	}
}

// Pieces returns the connected sets of units with one owner, the largest first.
func (g *Graph) Pieces(owner []int32) (pieces [][]int32) {
	joined := disjoint.New(len(owner))
	for i, links := range g.Links {
		for _, l := range links {
			if l.Joins && owner[l.To] == owner[i] {
				joined.Join(int32(i), l.To)
			}
		}
	}
	pieces = make([][]int32, len(owner))
	for i := range int32(len(owner)) {
		first := joined.Find(i)
		pieces[first] = append(pieces[first], i)
	}
	pieces = slices.DeleteFunc(pieces, func(piece []int32) bool { return len(piece) == 0 })
	slices.SortStableFunc(pieces, func(a, b []int32) int { return len(b) - len(a) })
	return pieces
}

// joinIslands joins each island but the first to its nearest neighbour (Borůvka's rule).
func (g *Graph) joinIslands(islands [][]int32) {
	islandOf := make([]int, len(g.Members))
	for k, island := range islands {
		for _, i := range island {
			islandOf[i] = k
		}
	}
	for _, island := range islands[1:] {
		from, to, isBeside := g.longestBorder(island, islandOf)
		if !isBeside {
			from, to = g.nearestShore(island, islandOf)
		}
		g.join(from, to)
		g.join(to, from)
	}
}

// longestBorder finds where an island touches another most, across a barrier or at a corner.
func (g *Graph) longestBorder(island []int32, islandOf []int) (from, to int32, isBeside bool) {
	longest := geo.Metres(-1)
	for _, i := range island {
		for _, l := range g.Links[i] {
			if islandOf[l.To] != islandOf[i] && l.Border > longest {
				from, to = i, l.To
				longest = l.Border
			}
		}
	}
	return from, to, longest >= 0
}

// nearestShore finds the shortest way from a corner of an island to another island.
func (g *Graph) nearestShore(island []int32, islandOf []int) (from, to int32) {
	// other returns the unit of another island beside an edge.
	other := func(e overlay.Edge) int32 {
		for _, u := range [2]int32{g.across(e), g.across(e.Twin())} {
			if u != None && g.Index[u] != None && islandOf[g.Index[u]] != islandOf[island[0]] {
				return g.Index[u]
			}
		}
		return None
	}
	isOther := func(e overlay.Edge) bool { return other(e) != None }
	least := math.Inf(1)
	for _, i := range island {
		for _, e := range g.Units[g.Members[i]].outline {
			if u := g.across(e); u != None && g.Index[u] != None {
				continue
			}
			corner, _ := g.faces.Ends(e)
			if foot, ok := g.faces.NearestWhere(corner, least, isOther); ok {
				from, to = i, other(foot.Edge)
				least = foot.Metres
			}
		}
	}
	return from, to
}

func (g *Graph) join(from, to int32) {
	if i := slices.IndexFunc(g.Links[from], func(l Link) bool { return l.To == to }); i >= 0 {
		g.Links[from][i].Joins = true
	} else {
		g.Links[from] = append(g.Links[from], Link{To: to, Joins: true})
	}
}

// Connect returns owners for all the units such that each owner's are in one piece. A unit with
// no owner goes to the nearest. Each owner then keeps its heaviest piece, and its others go the
// same way. An owner that is locked keeps all that it has, and gains only what no other reaches.
func (g *Graph) Connect(owner []int32, weight []float64, isLocked func(owner int32) bool) []int32 {
	owner = slices.Clone(owner)
	g.grow(owner, isLocked)
	weigh := func(piece []int32) (sum float64) {
		for _, i := range piece {
			sum += weight[i]
		}
		return sum
	}
	heaviest := map[int32][]int32{}
	for _, piece := range g.Pieces(owner) {
		k := owner[piece[0]]
		if k == None || isLocked(k) {
			continue
		}
		if heaviest[k] == nil || weigh(piece) > weigh(heaviest[k]) {
			heaviest[k], piece = piece, heaviest[k]
		}
		for _, i := range piece {
			owner[i] = None
		}
	}
	g.grow(owner, isLocked)
	return owner
}

// lockedDistance is more metres than any way round a locked owner.
const lockedDistance = 1e9

// grow gives each unit with no owner that of the nearest with one, by way of the units' centres
// (Dijkstra's rule).
func (g *Graph) grow(owner []int32, isLocked func(owner int32) bool) {
	var claims claimQueue
	claimAround := func(i int32, metres geo.Metres) {
		for _, l := range g.Links[i] {
			if l.Joins && owner[l.To] == None {
				step := geo.Distance(g.Units[g.Members[i]].Centre, g.Units[g.Members[l.To]].Centre)
				heap.Push(&claims, claim{l.To, owner[i], metres + step})
			}
		}
	}
	for i, k := range owner {
		switch {
		case k == None:
		case isLocked(k):
			claimAround(int32(i), lockedDistance)
		default:
			claimAround(int32(i), 0)
		}
	}
	for len(claims) > 0 {
		if c := heap.Pop(&claims).(claim); owner[c.unit] == None {
			owner[c.unit] = c.owner
			claimAround(c.unit, c.metres)
		}
	}
}

type claim struct {
	unit, owner int32
	metres      geo.Metres
}

// claimQueue is a heap with the nearest claim first.
type claimQueue []claim

func (q claimQueue) Len() int           { return len(q) }
func (q claimQueue) Less(i, j int) bool { return q[i].metres < q[j].metres }
func (q claimQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *claimQueue) Push(c any)        { *q = append(*q, c.(claim)) }

func (q *claimQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
