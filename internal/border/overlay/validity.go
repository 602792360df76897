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

// Flaw is a broken rule and a place where it is broken.
type Flaw struct {
	Rule Rule
	At   LonLat
}

// Check returns the first flaw of a multipolygon as it lies on the grid, or nil
// if it is valid. Winding is no flaw, and nor is crossing the antimeridian.
func Check[G ~[]R, R ~[]P, P Position](polygons []G) *Flaw {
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
				return &Flaw{BadPosition, at}
			case len(path) < 3:
				return &Flaw{TooFewPoints, at}
			case ring[0] != ring[len(ring)-1]:
				return &Flaw{NotClosed, at}
			}
			c.rings, c.shell = append(c.rings, path), append(c.shell, shell)
		}
	}
	if c.add(); c.cut {
		// The cut would look like a flaw, so turn it to the far side of the Earth.
		c.turn = halfTurn
		c.add()
	}
	if flaw := c.checkEdges(); flaw != nil {
		return flaw
	}
	return c.checkFaces(c.assemble())
}

// checker gives each ring a label of its own.
type checker struct {
	Builder
	rings [][]point
	shell []int32 // of each ring, the first ring of its polygon
	turn  int64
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

func (c *checker) flaw(rule Rule, at point) *Flaw {
	return &Flaw{rule, point{wrap(at.x - c.turn), at.y}.lonLat()}
}

func (c *checker) checkEdges() *Flaw {
	if err := c.node(0); err != nil {
		if err.polygons[0] == err.polygons[1] {
			return c.flaw(SelfCrossing, err.at)
		}
		return c.flaw(RingsCross, err.at)
	}
	// A simple ring has two links at each of its vertices.
	ends := groupBy(2*len(c.links), len(c.vertices), func(e Edge) int32 { return c.links[e>>1].segment[e&1] })
	count := make([]int32, len(c.rings))
	for v, at := range c.vertices {
		for _, e := range ends.of(int32(v)) {
			ring := c.links[e>>1].polygon
			if count[ring]++; count[ring] > 2 {
				return c.flaw(SelfCrossing, at)
			}
		}
		for _, e := range ends.of(int32(v)) {
			count[c.links[e>>1].polygon] = 0
		}
	}
	bs := c.bundle()
	for s, ends := range bs.segments {
		if len(bs.of(int32(s))) > 1 {
			return c.flaw(RingsCross, c.vertices[ends[0]])
		}
	}
	return nil
}

// checkFaces wants each polygon to fill one face, which no other fills.
func (c *checker) checkFaces(a *Arrangement) *Flaw {
	var split *Flaw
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
				return c.flaw(HoleOutside, at)
			case n > 2:
				return c.flaw(NestedHoles, at)
			case n == 1:
				if parts++; parts > 1 {
					return c.flaw(PartsOverlap, at)
				}
				if filled[shell] {
					edges := a.Boundary(f)
					fork := slices.IndexFunc(edges, func(e Edge) bool { return a.next[a.next[e].Twin()] != e.Twin() })
					split = c.flaw(SplitInterior, a.from(edges[max(fork, 0)].Twin()))
				}
				filled[shell] = true
			}
			rings = rings[n:]
		}
	}
	return split
}
