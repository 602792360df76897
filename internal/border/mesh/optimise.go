package mesh

import "math"

// optimise looks for the best centre for the edit, from the best of the starts, and
// makes the edit if that pays.
func (d *simplifier) optimise(starts ...point) bool {
	if !d.edit.allowed(d.graph) || !d.gatherNeighbourhood(searchPadding) {
		return false
	}
	const maxExpectedGain = 3 // the most, in segments, that a search is expected to gain
	old := d.oldCost()
	start, found := candidate{cost: old + maxExpectedGain}, false
	for _, p := range starts {
		if d.consider(&start, p, true) {
			found = true
		}
	}
	if !found {
		return false
	}
	// The margins keep most searches valid, so first validate only the result.
	// If that fails, search again and validate every step.
	for _, validate := range [2]bool{false, true} {
		best := d.compassSearch(start, validate)
		if best.cost > old-minGain {
			break
		}
		if validate || d.valid(best.at) {
			d.apply(best.at)
			return true
		}
	}
	return false
}

// candidate is a place for the centre.
type candidate struct {
	at   point
	cost float64
}

// consider replaces best if a centre at p is cheaper and, if validate is set, valid.
func (d *simplifier) consider(best *candidate, p point, validate bool) bool {
	const noise = 1e-3 // segments; a fiftieth of minGain is not worth a step
	cost := d.newCost(p, best.cost)
	if cost > best.cost-noise || validate && !d.valid(p) {
		return false
	}
	*best = candidate{p, cost}
	return true
}

// compassSearch moves the centre downhill (Kolda, Lewis and Torczon 2003). Its axes follow
// each spoke in turn, since a centre can often slide only along one.
func (d *simplifier) compassSearch(best candidate, validate bool) candidate {
	// A step under 3% of the shortest spoke does not show on a map.
	const steps, finest = 10, 0.03
	x := &d.edit
	shortest := math.Inf(1)
	for _, a := range x.spokes {
		shortest = min(shortest, a.at.sub(best.at).length())
	}
	step := (x.scale + shortest) / 10
	for k := 0; k < steps && step > finest*shortest; k++ {
		axis := x.spokes[k%len(x.spokes)].at.sub(best.at).unit().times(step)
		moved := false
		for _, by := range [...]point{axis, axis.left()} {
			if d.consider(&best, best.at.add(by), validate) || d.consider(&best, best.at.sub(by), validate) {
				moved = true
			}
		}
		if !moved {
			step /= 2.5
		}
	}
	return best
}
