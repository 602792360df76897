package standing

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
)

// giveTypes gives each district the largest type that is left, the most laden first. Once all are used up,
// the others have the last, beyond its count. Resizing then fits each district to its type.
func giveTypes(replayed []Replayed, v *route.Evaluator) {
	if len(v.Counts()) < 2 {
		return
	}
	types, left := v.LargestFirst(), v.Counts()
	laden, order := make([]float64, len(replayed)), make([]int, len(replayed))
	for k, r := range replayed {
		order[k] = k
		for _, load := range r.loads {
			load.Type = types[len(types)-1]
			laden[k] += load.Need(v)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(laden[b], laden[a]) })
	for _, k := range order {
		r := &replayed[k]
		for len(types) > 1 && left[types[0]-1] < float64(r.crew) {
			types = types[1:]
		}
		r.Type = types[0]
		left[r.Type-1] -= float64(r.crew)
		for day := range r.loads {
			r.loads[day].Type = r.Type
			for i := range r.loads[day].otherWaves {
				r.loads[day].otherWaves[i].Type = r.Type
			}
		}
	}
}
