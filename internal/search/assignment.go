package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// assignment says which district holds each unit of a graph. The moves of stops and of whole units both keep one.
type assignment struct {
	*state
	graph  *Graph
	member []membership
	// marks says which units a group's current walk has reached.
	marks []uint32

	// border is the length of all borders as the round starts.
	border      geo.Metres
	borderPrice perMetre
}

type membership struct {
	// district is unrouted while a move has the unit out.
	district int32
	// group is fixed for a round, so any goroutine may read it. The district belongs to that group.
	group int32
}

const unrouted = -1

// removal is a unit, and the district that a move took it from.
type removal struct{ unit, from int32 }

func newAssignment(s *state, graph *Graph) assignment {
	n := len(graph.mass)
	return assignment{state: s, graph: graph, member: make([]membership, n), marks: make([]uint32, n)}
}

// assign records that district k holds its units.
func (a *assignment) assign(k int32) {
	for _, unit := range a.districts[k].Units() {
		a.member[unit].district = k
	}
}

// priceBorders makes a length of border cost so many times the same length driven.
func (a *assignment) priceBorders(weight float64) {
	a.resetPrices()
	a.borderPrice = perMetre(weight) * (a.driveCost() + a.timePrice())
}

//nolint:unparam // the result is used through the interface of moves
func (a *assignment) measure() [][]int32 {
	neighbours := make([][]int32, len(a.districts))
	borders := make([]geo.Metres, len(a.districts))
	parallel.Each(len(a.districts), func(k int) {
		for _, unit := range a.districts[k].Units() {
			for _, l := range a.graph.of(unit) {
				other := a.member[l.To].district
				if other == int32(k) {
					continue
				}
				if a.land(other) != a.land(int32(k)) {
					borders[k] += l.border() / 2
				}
				if !slices.Contains(neighbours[k], other) {
					neighbours[k] = append(neighbours[k], other)
				}
			}
		}
	})
	a.border = 0
	for _, b := range borders {
		a.border += b
	}
	return neighbours
}

// enterGroups tells each unit its group for the round.
func (a *assignment) enterGroups() {
	for k := range a.districts {
		for _, unit := range a.districts[k].Units() {
			a.member[unit].group = a.groupOf[k]
		}
	}
	clear(a.marks)
}

// handovers is the change in their price, now that a move has taken some units elsewhere.
func (a *assignment) handovers(moved []removal) (change float64) {
	for _, r := range moved {
		change += a.handover(r.unit, a.member[r.unit].district) - a.handover(r.unit, r.from)
	}
	return change
}

// halves grows two parts of district k, the lighter first, so that each is in one piece. They start from the
// two seeds that are farthest apart.
func (a *assignment) halves(
	k int32, seeds []int32, apart func(a, b int32) geo.Metres, size func(unit int32) float64,
) (halves [2][]int32, ok bool) {
	if len(seeds) < 2 {
		return halves, false
	}
	farthest := func(from int32) int32 {
		others := slices.DeleteFunc(slices.Clone(seeds), func(s int32) bool { return s == from })
		return slices.MaxFunc(others, func(a, b int32) int { return cmp.Compare(apart(from, a), apart(from, b)) })
	}
	first := farthest(seeds[0])
	ends := [2]int32{first, farthest(first)}
	var (
		queues [2][]int32
		sizes  [2]float64
	)
	sideOf := map[int32]int{}
	claim := func(unit int32, side int) {
		if _, isClaimed := sideOf[unit]; !isClaimed && a.member[unit].district == k {
			sideOf[unit] = side
			queues[side] = append(queues[side], unit)
			sizes[side] += size(unit)
		}
	}
	claim(ends[0], 0)
	claim(ends[1], 1)
	for _, unit := range a.districts[k].Units() {
		for len(queues[0])+len(queues[1]) > 0 {
			side := 0
			if len(queues[0]) == 0 || len(queues[1]) > 0 && sizes[1] < sizes[0] {
				side = 1
			}
			next := queues[side][0]
			queues[side] = queues[side][1:]
			for _, l := range a.graph.of(next) {
				if l.Joins {
					claim(l.To, side)
				}
			}
		}
		// A piece that neither part reached goes to the nearer end.
		if apart(unit, ends[0]) < apart(unit, ends[1]) {
			claim(unit, 0)
		} else {
			claim(unit, 1)
		}
		halves[sideOf[unit]] = append(halves[sideOf[unit]], unit)
	}
	return halves, true
}
