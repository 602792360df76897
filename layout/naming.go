package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// numberRings sorts districts with the given extents into rings, counting from 1
// at the depot. Depths differ by direction, so a ring is those districts whose
// middles lie inside its mean outer edge.
func numberRings(extents []sector.Slab) []int {
	middle := func(k int) float64 { return (extents[k].Inner + extents[k].Outer) / 2 }
	order := indices(len(extents))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middle(a), middle(b)) })
	rings := make([]int, len(extents))
	ring, members, edges := 1, 0.0, 0.0
	for _, k := range order {
		if members > 0 && middle(k) > edges/members {
			ring, members, edges = ring+1, 0, 0
		}
		rings[k], members, edges = ring, members+1, edges+extents[k].Outer
	}
	return rings
}

func indices(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// name gives a territory's plots their rings and ids, such as R02-17 for the
// seventeenth clockwise in the second ring. With several depots the R gives way to
// a letter for each. A plot from a given zone keeps that zone's, and a new one
// among them takes a number that was never issued.
func (p *planner) name(t *territory, plots []*plot) {
	extents := make([]sector.Slab, len(plots))
	for k, pl := range plots {
		extents[k] = t.in.Extent(pl.Stops)
	}
	rings, order := numberRings(extents), indices(len(plots))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(extents[a].From+extents[a].To, extents[b].From+extents[b].To)
	})
	counts := make([]int, slices.Max(rings)+1)
	for _, ring := range rings {
		counts[ring]++
	}
	letter := "R"
	if len(p.Depots) > 1 {
		letter = letters(int(t.depot))
	}
	for _, k := range order {
		pl := plots[k]
		pl.ring = rings[k]
		if len(t.zones) > 0 {
			pl.ring = cmp.Or(p.zones[t.spots[pl.Stops[0]].zone].Ring, pl.ring)
		}
		if pl.zone != noZone {
			pl.id, pl.ring = p.zones[pl.zone].ID, cmp.Or(p.zones[pl.zone].Ring, pl.ring)
			continue
		}
		prefix := fmt.Sprintf("%s%0*d", letter, digits(len(counts)-1), pl.ring)
		p.memory.Issued[prefix]++
		pl.id = fmt.Sprintf("%s-%0*d", prefix, digits(slices.Max(counts)), p.memory.Issued[prefix])
	}
}

// digits is the width to which numbers up to n are padded, so that ids sort as text.
func digits(n int) int { return max(2, len(strconv.Itoa(n))) }

// letters counts A to Z, then AA.
func letters(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return letters(n/26-1) + letters(n%26)
}

// noColour marks a district that is still to be coloured.
const noColour = -1

// colour gives each district that has no colour, or that of a neighbour, the first
// that no neighbour has; a locked one gives way only to another. Colouring in the
// reverse of the order in which those with fewest neighbours can be peeled off
// (smallest-last order) needs at most six colours on a planar map.
func colour(districts []District, neighbours [][]int32, isLocked func(k int32) bool) {
	degree, peeled := make([]int, len(districts)), make([]bool, len(districts))
	var order []int32
	peel := func(k int32, limit int) {
		if !peeled[k] && degree[k] <= limit {
			peeled[k], order = true, append(order, k)
		}
	}
	for k := range degree {
		degree[k] = len(neighbours[k])
	}
	for next, limit := 0, 0; len(order) < len(districts); limit++ {
		for k := range districts {
			peel(int32(k), limit)
		}
		for ; next < len(order); next++ {
			for _, n := range neighbours[order[next]] {
				degree[n]--
				peel(n, limit)
			}
		}
	}
	for _, k := range slices.Backward(order) {
		var uses [Colours]int
		d := &districts[k]
		mustChange := d.Colour == noColour
		for _, n := range neighbours[k] {
			if c := districts[n].Colour; c != noColour {
				uses[c]++
				mustChange = mustChange || c == d.Colour && (isLocked(n) || !isLocked(k))
			}
		}
		if mustChange {
			d.Colour = slices.Index(uses[:], slices.Min(uses[:]))
		}
	}
}
