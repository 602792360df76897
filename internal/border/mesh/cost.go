package mesh

import (
	"math"
	"slices"
)

// The weights of what makes borders hard to read. The unit of cost is one segment.
const (
	// lengthWeight is for a length equal to that of the edges being changed.
	lengthWeight = 3.0
	// waterShare is how much of its length counts where a border's end is in the water.
	waterShare = 0.05
	// marginWeight makes a third of a margin cost about one segment.
	marginWeight = 0.7
	// angleWeight makes a right angle cost next to nothing, 60° half a segment, and 30° four.
	angleWeight = 0.3
	// sliverWeight is for running along the coastline. From 30° up meeting it is free.
	sliverWeight = 2.0
	// changeWeight is for moving an edge that was drawn before.
	changeWeight = 1.0
	// minClearance is how near a new edge may come to a site, in metres: well clear
	// of the 0.5 mm that rounding needs.
	minClearance = 0.002
)

// marginCost is the cost of being nearer than a margin, given the distance squared.
func marginCost(distance2, margin float64) float64 {
	if distance2 >= margin*margin {
		return 0
	}
	share := (math.Sqrt(distance2) + tiny) / margin
	return marginWeight * (1 - share) * (1 - share) / share
}

// angleCost is the cost of two edges that leave a vertex in the given
// directions. It starts at the 120° of a Steiner tree. The 1.02 keeps it finite at 0°.
func angleCost(u, v point) float64 {
	cos := u.dot(v)
	if cos <= -0.5 {
		return 0
	}
	return angleWeight * (cos + 0.5) * (cos + 0.5) / (1.02 - cos)
}

// weightedLength returns what counts of the length of an edge from a to b, and the cost of
// the sliver that it leaves if it meets the coastline at a slant.
func (d *simplifier) weightedLength(a, b *vertex) (length, sliver float64) {
	s := segment{a.at, b.at}
	if !a.dangling && !b.dangling {
		return s.length(), 0
	}
	var buf [16]float64
	intervals, sine := d.coastline.landIntervals(s, a.dangling, buf[:0])
	length = s.length() * (waterShare + (1-waterShare)*totalLength(intervals))
	return length, sliverWeight * max(0, 1-2*sine)
}

// length returns what counts of an edge's length.
func (d *simplifier) length(e edge) float64 {
	length, _ := d.weightedLength(&d.vertices[e.ends[0]], &d.vertices[e.ends[1]])
	return length
}

// edgeCost is the cost of an edge from a to b, whatever it passes.
func (d *simplifier) edgeCost(a, b *vertex) float64 {
	length, sliver := d.weightedLength(a, b)
	return d.segmentWeight + lengthWeight*length/d.edit.scale + sliver
}

// obstacleCost returns the cost of the obstacles that s passes, and the square of its
// distance from the nearest of those whose margins it may enter.
func (x *edit) obstacleCost(s segment) (cost, nearest2 float64) {
	along := s.along()
	length2 := along.dot(along)
	nearest2 = math.Inf(1)
	for k := range x.obstacles {
		obstacle := &x.obstacles[k]
		reach := obstacle.margin + minClearance
		if aside := along.cross(obstacle.at.sub(s.a)); aside*aside <= reach*reach*length2 {
			distance2 := s.distance2(obstacle.at)
			cost += marginCost(distance2, obstacle.margin)
			if distance2 < nearest2 {
				nearest2 = distance2
			}
		}
	}
	return cost, nearest2
}

// neckCost returns the cost of a vertex at p to the connectors whose margins it enters.
func (d *simplifier) neckCost(p point) (cost float64) {
	for k := range d.edit.legs {
		s := &d.edit.legs[k]
		if distance2 := s.distance2(p); distance2 < connectorMarginShare*connectorMarginShare*s.sites.nearerEnd2(p) {
			cost += marginCost(distance2, connectorMargin(s.sites, p))
		}
	}
	return cost
}

// oldCost returns the cost of what the edit removes.
func (d *simplifier) oldCost() (cost float64) {
	x := &d.edit
	for k, e := range x.old {
		nearby, _ := x.obstacleCost(d.segment(d.edges[e]))
		cost += d.edgeCost(&d.vertices[d.edges[e].ends[0]], &d.vertices[d.edges[e].ends[1]]) + nearby
		if d.edges[e].mobility == penalised {
			cost -= changeWeight
		}
		for _, v := range d.edges[e].ends {
			for _, f := range d.vertices[v].edges {
				if !slices.Contains(x.old[:k+1], f) {
					cost += angleCost(d.heading(e, v), d.heading(f, v))
				}
			}
		}
	}
	for _, v := range x.gone {
		if !d.vertices[v].dangling {
			cost += d.neckCost(d.at(v))
		}
	}
	return cost
}

// newCost returns the cost of the star with its centre at p, or any figure
// above limit if it is more than that.
func (d *simplifier) newCost(p point, limit float64) (cost float64) {
	x := &d.edit
	if !x.window.holds(p) {
		return math.Inf(1)
	}
	centre := vertex{at: p, dangling: x.dangling}
	headings := make([]point, 0, 8)
	for k := range x.spokes {
		a := &x.spokes[k]
		heading := p.sub(a.at).unit()
		cost += d.edgeCost(&centre, &d.vertices[a.to])
		for _, other := range a.beside {
			cost += angleCost(heading, other)
		}
		if !x.dangling {
			for _, other := range headings {
				cost += angleCost(heading, other)
			}
		}
		headings = append(headings, heading)
	}
	for k := 0; k < len(x.spokes) && cost <= limit; k++ {
		nearby, nearest2 := x.obstacleCost(segment{p, x.spokes[k].at})
		if nearest2 < minClearance*minClearance {
			return math.Inf(1)
		}
		cost += nearby
	}
	if cost <= limit && !x.dangling {
		cost += d.neckCost(p)
	}
	return cost
}
