package border

import "slices"

// Colours is the size of the palette.
const Colours = 8

// Paint is a district's colour so far. Any number outside the palette stands for none.
type Paint struct {
	Colour   int
	IsLocked bool
}

// Colour returns a colour for each district that no neighbour has. A district keeps its own
// unless a neighbour has that too, and a locked one gives way only to another.
func Colour(before []Paint, neighbours [][]int32) []int {
	colours := make([]int, len(before))
	for k, p := range before {
		colours[k] = p.Colour
	}
	hasColour := func(k int32) bool { return colours[k] >= 0 && colours[k] < Colours }
	for _, k := range slices.Backward(smallestFirst(neighbours)) {
		var uses [Colours]int
		mustChange := !hasColour(k)
		for _, n := range neighbours[k] {
			if hasColour(n) {
				uses[colours[n]]++
				mustChange = mustChange || colours[n] == colours[k] && (before[n].IsLocked || !before[k].IsLocked)
			}
		}
		if mustChange {
			colours[k] = slices.Index(uses[:], slices.Min(uses[:]))
		}
	}
	return colours
}

// smallestFirst returns the order in which the districts with fewest neighbours left can be
// removed. Colouring in its reverse needs at most six colours on a planar map.
func smallestFirst(neighbours [][]int32) (order []int32) {
	degree := make([]int, len(neighbours))
	for k := range degree {
		degree[k] = len(neighbours[k])
	}
	isRemoved := make([]bool, len(neighbours))
	remove := func(k int32, limit int) {
		if !isRemoved[k] && degree[k] <= limit {
			isRemoved[k] = true
			order = append(order, k)
		}
	}
	for next, limit := 0, 0; len(order) < len(neighbours); limit++ {
		for k := range int32(len(neighbours)) {
			remove(k, limit)
		}
		for ; next < len(order); next++ {
			for _, n := range neighbours[order[next]] {
				degree[n]--
				remove(n, limit)
			}
		}
	}
	return order
}
