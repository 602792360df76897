package roads

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// passage is an edge's pair of vertices.
type passage struct{ tail, head int32 }

// passages returns an edge's own vertices, and then those of its copies.
func (n *Network) passages(e streets.Edge) []passage {
	return append([]passage{{n.tail[e], n.head[e]}}, n.copies[e]...)
}

// graphBuilder gives a network its graph, which has an arc for each edge that may be driven,
// tagged with it, and untagged arcs for turns.
//
// Most junctions have one vertex for each street through them. That is a quarter of the vertices
// that a crossing would take otherwise, but lets a van turn round for nothing. So where that could
// matter, or streets differ in access, a junction is split into a vertex for each way in and each
// way out. An edge in the middle of a ban has a copy for the van that is under way on the ban.
type graphBuilder struct {
	*Network
	bans     *banTree
	isSplit  []bool
	vertices int32
	// underWay has the run of edges that leads into each copy, with the copied edge last.
	underWay [][]streets.Edge
}

func (n *Network) buildGraph() {
	m := n.streets
	b := &graphBuilder{Network: n, bans: newBanTree(m.Banned)}
	b.splitJunctions()
	n.tail = make([]int32, n.edges())
	n.head = make([]int32, n.edges())
	for j := range m.Junctions {
		b.numberVertices(j)
	}
	b.copyEdges()
	n.graph = hubs.NewGraph(b.vertices, func(add func(int32, hubs.Arc)) {
		for j := range m.Junctions {
			for _, e := range m.Leaving(j) {
				if m.Millis(e) > 0 {
					add(n.tail[e], hubs.Arc{Cost: n.edgeCost(e), To: n.head[e], Tag: int32(e)})
				}
				if b.isSplit[j] {
					b.addTurns(add, n.head[e.Reverse()], []streets.Edge{e.Reverse()})
				}
			}
			if !b.isSplit[j] {
				b.joinStreets(add, j)
			}
		}
		for _, path := range b.underWay {
			e, p := path[len(path)-1], b.bans.find(path).passage
			add(p.tail, hubs.Arc{Cost: n.edgeCost(e), To: p.head, Tag: int32(e)})
			b.addTurns(add, p.head, path)
		}
	})
}

func (b *graphBuilder) newVertex() int32 {
	b.vertices++
	return b.vertices - 1
}

func (b *graphBuilder) numberVertices(junction int32) {
	arms := b.streets.Leaving(junction)
	for i, e := range arms {
		switch other := b.streets.StraightOn(e.Reverse()); {
		case b.isSplit[junction]:
			b.head[e.Reverse()] = b.newVertex()
			b.tail[e] = b.newVertex()
			continue
		case slices.Contains(arms[:i], other):
			b.tail[e] = b.tail[other]
		default:
			b.tail[e] = b.newVertex()
		}
		b.head[e.Reverse()] = b.tail[e]
	}
}

// joinStreets adds the turns at a junction that is not split. Its vertices are in a row.
func (b *graphBuilder) joinStreets(add func(int32, hubs.Arc), junction int32) {
	first, last := b.vertices, int32(none)
	for _, e := range b.streets.Leaving(junction) {
		first = min(first, b.tail[e])
		last = max(last, b.tail[e])
	}
	for from := first; from <= last; from++ {
		for to := first; to <= last; to++ {
			if from != to {
				add(from, hubs.Arc{Cost: cost(b.streets.TurnMillis) * millisecond, To: to, Tag: noEdge})
			}
		}
	}
}

func (b *graphBuilder) copyEdges() {
	b.copies = map[streets.Edge][]passage{}
	for _, path := range b.streets.Banned {
		for length := 2; length < len(path); length++ {
			branch, e := b.bans.find(path[:length]), path[length-1]
			if branch.passage == (passage{}) {
				branch.passage = passage{b.newVertex(), b.newVertex()}
				b.copies[e] = append(b.copies[e], branch.passage)
				b.underWay = append(b.underWay, path[:length])
			}
		}
	}
}

// addTurns adds the legal turns from the vertex at which a van is after driving some edges.
func (b *graphBuilder) addTurns(add func(int32, hubs.Arc), vertex int32, driven []streets.Edge) {
	m, from := b.streets, driven[len(driven)-1]
	if m.Millis(from) == 0 {
		return
	}
	arms := m.Leaving(m.End(from))
	for _, to := range arms {
		underWay, isLegal := b.bans.follow(driven, to)
		if !isLegal || m.Millis(to) == 0 {
			continue
		}
		// Where only two links meet, a van turns round only if it cannot go on.
		if to == from.Reverse() && len(arms) == 2 {
			onward := m.StraightOn(from)
			_, mayGoOn := b.bans.follow(driven, onward)
			if mayGoOn && m.Millis(onward) > 0 && b.entryAt(from, onward) == 0 {
				continue
			}
		}
		tail := b.tail[to]
		if underWay != nil {
			tail = underWay.tail
		}
		add(vertex, hubs.Arc{Cost: b.turnCost(from, to), To: tail, Tag: noEdge})
	}
}

// splitJunctions marks those with a restricted arm or a ban. Turning round gains nothing except
// to get past a ban, so it also marks where a van might turn round for that.
func (b *graphBuilder) splitJunctions() {
	m := b.streets
	b.isSplit = make([]bool, m.Junctions)
	b.hasBan = map[int32]bool{}
	for e := range b.edges() {
		if m.Millis(e) > 0 && m.Access(e) != streets.Open || m.Gate(e) != streets.Open {
			b.isSplit[m.Start(e)] = true
			b.isSplit[m.End(e)] = true
		}
	}
	for _, path := range m.Banned {
		for _, e := range path[:len(path)-1] {
			b.hasBan[m.End(e)] = true
		}
	}
	// Past the first real junction, it goes as far as the drive there and back beats turning round.
	const beforeJunction = -1
	explored := map[streets.Edge]int64{}
	var spread func(e streets.Edge, spent int64)
	spread = func(e streets.Edge, spent int64) {
		if spent != beforeJunction {
			spent += int64(m.Millis(e) + m.Millis(e.Reverse()))
		}
		least, isExplored := explored[e]
		isTwoWay := m.Millis(e) > 0 && m.Millis(e.Reverse()) > 0
		if !isTwoWay || spent > int64(m.UTurnMillis()) || isExplored && least <= spent {
			return
		}
		explored[e] = spent
		b.isSplit[m.End(e)] = true
		arms := m.Leaving(m.End(e))
		if len(arms) != 2 {
			spent = max(spent, 0)
		}
		for _, next := range arms {
			if next != e.Reverse() {
				spread(next, spent)
			}
		}
	}
	for j := range b.hasBan {
		b.isSplit[j] = true
		for _, e := range m.Leaving(j) {
			spread(e, beforeJunction)
		}
	}
}
