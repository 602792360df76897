package sector

import "math"

// The weights of the shape penalty, as shares of the cost of a vehicle's day: a plan
// gives up this much to be rid of each. Halved, a plan is a little cheaper and has more
// of the fault; doubled, it is plainer and dearer.
const (
	stepWeight   = 0.005 // for each step in an arc
	hollowWeight = 0.05  // for the share of its bounding sector that an L leaves out
	armWeight    = 0.08  // for the logarithm of how slender its arms and necks are
	wingWeight   = 0.05  // for the logarithm of how far its empty land runs along the arc
	sliverWeight = 0.3   // for the logarithm of how far it is past the slenderest allowed
)

// armWidth is the share of a district's width below which a part is an arm.
const armWidth = 0.45

// squattest is the breadth over the depth past which a district lies across the radials.
const squattest = 2.5

// Penalty prices how far the shape is from one plain annular sector that points
// at the depot. Its customers lie within served. What lies further out, or far to
// one side, may well be sea, and counts for little. It is a sliver if its length
// over its mean width is above slenderest.
func (s Shape) Penalty(served Slab, slenderest float64) (penalty float64) {
	if len(s) == 0 {
		return 0
	}
	far, breadth := served.Outer, (served.To-served.From)*served.Outer
	angle, near := s[len(s)-1].To-s[0].From, far
	// filled is the area in radians by metres, and area that on the ground.
	var filled, area float64
	for _, slab := range s {
		if outer := min(slab.Outer, far); outer > slab.Inner {
			near = min(near, slab.Inner)
			filled += (slab.To - slab.From) * (outer - slab.Inner)
			area += (slab.To - slab.From) * (outer - slab.Inner) * (outer + slab.Inner) / 2
		}
	}
	depth := far - near
	if slender := max(depth*depth/area/slenderest, min(breadth, 2*far)/depth/squattest); slender > 1 {
		penalty = sliverWeight * math.Log(slender)
	}
	// Empty land to the sides makes a sliver too, along the edge of the region or of reach.
	if squat := min(angle, 2) * far / depth / squattest; squat > 1 {
		penalty += wingWeight * math.Log(squat)
	}
	if len(s) == 1 {
		return penalty
	}
	penalty += hollowWeight * (1 - filled/(angle*depth))

	angle = min(angle, max(2*breadth, depth)/far)
	thin := armWidth * min(angle*far, depth)
	arms := s.radialArms(armWidth*angle, 1) + s.radialArms(armWidth*angle, -1)
	for i, slab := range s {
		arms += sideArm((slab.To-slab.From)*far, min(slab.Outer, far)-slab.Inner, thin)
		if i == 0 {
			continue
		}
		before := s[i-1]
		if before.Inner != slab.Inner {
			penalty += stepWeight
		}
		if before.Outer != slab.Outer {
			penalty += stepWeight
		}
		// A neck is as bad as an arm of its width.
		arms += sideArm(thin, min(before.Outer, slab.Outer)-max(before.Inner, slab.Inner), thin)
	}
	if arms > 0 {
		penalty += armWeight * math.Log1p(arms)
	}
	return penalty
}

// sideArm is the slenderness of a part that runs along an arc, fading to
// nothing as its thickness nears thin.
func sideArm(length, thickness, thin float64) float64 {
	thickness = max(thickness, thin/100)
	return max(0, length/thickness*(1-thickness/thin))
}

// radialArms sums the slenderness of the parts narrower than the angle thin
// that stick outward (direction 1) or inward (-1).
func (s Shape) radialArms(thin, direction float64) (sum float64) {
	height := func(i int) float64 {
		switch {
		case i < 0 || i >= len(s):
			return math.Inf(-1)
		case direction > 0:
			return s[i].Outer
		}
		return -s[i].Inner
	}
	for peak := range s {
		level := height(peak)
		if height(peak-1) >= level || height(peak+1) > level {
			continue
		}
		// Descend from the peak, widening by the higher neighbour each time.
		for lo, hi := peak, peak; s[hi].To-s[lo].From < thin; {
			angle, below := s[hi].To-s[lo].From, max(height(lo-1), height(hi+1))
			if below > height(peak) {
				break // a shoulder of a higher peak
			}
			if below < level {
				sum += (level - below) / (angle * max(math.Abs(level), math.Abs(below))) * (1 - angle/thin)
				level = below
			}
			if below == height(lo-1) {
				lo--
			} else {
				hi++
			}
		}
	}
	return sum
}
