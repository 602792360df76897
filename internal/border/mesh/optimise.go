package mesh

import "math"

// try looks for the best centre for the edit, from the best of the starts, and
// makes the edit if that pays.
func (d *drawing) try(starts ...point) bool {
	if !d.edit.allowed(d.graph) || !d.survey(leeway) {
		return false
	}
	const hope = 3 // the most, in segments, that a search is expected to gain
	old := d.oldCost()
	start, found := candidate{cost: old + hope}, false
	for _, p := range starts {
		found = d.offer(&start, p, true) || found
	}
	if !found {
		return false
	}
	// The margins keep most searches valid, so look only where the first ends.
	for _, careful := range [2]bool{false, true} {
		best := d.descend(start, careful)
		if best.cost > old-worthwhile {
			break
		}
		if careful || d.valid(best.at) {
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

// offer replaces best if a centre at p is cheaper and, if it is careful, valid.
func (d *drawing) offer(best *candidate, p point, careful bool) bool {
	const noise = 1e-3
	cost := d.newCost(p, best.cost)
	if cost > best.cost-noise || careful && !d.valid(p) {
		return false
	}
	*best = candidate{p, cost}
	return true
}

// descend is a compass search (Kolda, Lewis and Torczon 2003). Its axes follow
// each arm in turn, since a centre can often slide only along one.
func (d *drawing) descend(best candidate, careful bool) candidate {
	const steps, finest = 10, 0.03
	x := &d.edit
	shortest := math.Inf(1)
	for _, a := range x.arms {
		shortest = min(shortest, a.at.sub(best.at).length())
	}
	step := (x.scale + shortest) / 10
	for k := 0; k < steps && step > finest*shortest; k++ {
		axis := x.arms[k%len(x.arms)].at.sub(best.at).unit().times(step)
		moved := false
		for _, by := range [...]point{axis, axis.left()} {
			if d.offer(&best, best.at.add(by), careful) || d.offer(&best, best.at.sub(by), careful) {
				moved = true
			}
		}
		if !moved {
			step /= 2.5
		}
	}
	return best
}
