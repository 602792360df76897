package overlay

import "slices"

// Rule is one of the OGC's rules for polygons, worded as what breaks it.
type Rule string

// The ways in which an area can be invalid.
const (
	BadPosition   Rule = "a position is not on Earth"
	TooFewPoints  Rule = "a ring has fewer than three corners"
	NotClosed     Rule = "a ring is not closed"
	SelfCrossing  Rule = "a ring crosses or touches itself"
	RingsCross    Rule = "two rings cross or run along each other"
	HoleOutside   Rule = "a hole lies outside the first ring"
	NestedHoles   Rule = "a hole lies inside another"
	PartsOverlap  Rule = "one part lies inside another"
	SplitInterior Rule = "holes cut the polygon in two"
)

// Violation is a broken rule and a place where it is broken.
type Violation struct {
	Rule Rule
	At   LonLat
}

// Check returns the first violation in a multipolygon as it lies on the grid, or nil
// if it is valid. It may be wound either way, and may cross the antimeridian.
func Check[G ~[]R, R ~[]P, P Position](polygons []G) *Violation {
	var c checker
	for _, polygon := range polygons {
		shell := int32(len(c.rings))
		for _, ring := range polygon {
			path := open(snapAll(nil, ring))
			var at LonLat
			if len(path) > 0 {
				at = path[0].lonLat()
			}
			switch {
			case slices.ContainsFunc(ring, func(p P) bool { return !Usable(LonLat(p)) }):
				return &Violation{BadPosition, at}
			case len(path) < 3:
				return &Violation{TooFewPoints, at}
			case ring[0] != ring[len(ring)-1]:
				return &Violation{NotClosed, at}
			}
			c.rings = append(c.rings, path)
			c.shell = append(c.shell, shell)
		}
	}
	c.add()
	if c.crossesAntimeridian {
		// The cut would look like a violation, so turn it to the far side of the Earth.
		c.turn = halfTurn
		c.add()
	}
	if violation := c.checkEdges(); violation != nil {
		return violation
	}
	return c.checkFaces(c.assemble())
}

// checker gives each ring a label of its own.
type checker struct {
	Builder
	rings [][]point
	shell []int32 // of each ring, the first ring of its polygon
	turn  int64   // added to longitudes
}

func (c *checker) add() {
	c.Builder = Builder{}
	var turned []point
	for i, ring := range c.rings {
		turned = turned[:0]
		for _, p := range ring {
			turned = append(turned, point{wrap(p.x + c.turn), p.y})
		}
		c.addRing(turned, int32(i))
		c.labels = append(c.labels, int32(i))
	}
}

func (c *checker) violation(rule Rule, at point) *Violation {
	return &Violation{rule, point{wrap(at.x - c.turn), at.y}.lonLat()}
}

func (c *checker) checkEdges() *Violation {
	if err := c.node(0); err != nil {
		if err.polygons[0] == err.polygons[1] {
			return c.violation(SelfCrossing, err.at)
		}
		return c.violation(RingsCross, err.at)
	}
	// A simple ring has two input edges at each of its vertices.
	ends := groupBy(2*len(c.edges), len(c.vertices), func(e Edge) int32 { return c.edges[e>>1].segment[e&1] })
	count := make([]int32, len(c.rings))
	for v, at := range c.vertices {
		for _, e := range ends.of(int32(v)) {
			ring := c.edges[e>>1].polygon
			count[ring]++
			if count[ring] > 2 {
				return c.violation(SelfCrossing, at)
			}
		}
		for _, e := range ends.of(int32(v)) {
			count[c.edges[e>>1].polygon] = 0
		}
	}
	grouped := c.groupEdges()
	for s, ends := range grouped.segments {
		if len(grouped.of(int32(s))) > 1 {
			return c.violation(RingsCross, c.vertices[ends[0]])
		}
	}
	return nil
}

// checkFaces checks that each polygon fills one face, which no other fills.
func (c *checker) checkFaces(a *Arrangement) *Violation {
	var split *Violation
	filled := make([]bool, len(c.rings))
	for f := int32(Outside + 1); f < a.Faces(); f++ {
		at, parts := a.from(a.Boundary(f)[0]), 0
		for rings := a.Cover(f); len(rings) > 0; {
			shell, n := c.shell[rings[0]], 1
			for n < len(rings) && c.shell[rings[n]] == shell {
				n++
			}
			switch {
			case rings[0] != shell:
				return c.violation(HoleOutside, at)
			case n > 2:
				return c.violation(NestedHoles, at)
			case n == 1:
				parts++
				if parts > 1 {
					return c.violation(PartsOverlap, at)
				}
				if filled[shell] {
					edges := a.Boundary(f)
					fork := slices.IndexFunc(edges, func(e Edge) bool { return a.next[a.next[e].Twin()] != e.Twin() })
					split = c.violation(SplitInterior, a.from(edges[max(fork, 0)].Twin()))
				}
				filled[shell] = true
			}
			rings = rings[n:]
		}
	}
	return split
}
