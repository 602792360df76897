package mesh

import (
	"math"
	"slices"
)

// What makes borders hard to read, priced in straight segments.
const (
	// lengthPrice is for a length equal to that of the edges being changed.
	lengthPrice = 3.0
	// wetShare is how much of its length counts where a border's end is in the water.
	wetShare = 0.05
	// crowdingPrice makes a third of a margin cost about one segment.
	crowdingPrice = 0.7
	// sharpPrice makes a right angle cost next to nothing, 60° half a segment, and 30° four.
	sharpPrice = 0.3
	// sliverPrice is for running along the shore. From 30° up a landfall is free.
	sliverPrice = 2.0
	// changePrice is for moving an edge that was drawn before.
	changePrice = 1.0
	// closest is how near a new edge may come to a site, in metres: well clear
	// of the 0.5 mm that rounding needs.
	closest = 0.002
)

// crowding is the cost of being nearer than a margin, given the distance squared.
func crowding(distance2, margin float64) float64 {
	if distance2 >= margin*margin {
		return 0
	}
	share := (math.Sqrt(distance2) + tiny) / margin
	return crowdingPrice * (1 - share) * (1 - share) / share
}

// sharpness is the cost of two edges that leave a vertex in the given
// directions. It starts at the 120° of a shortest network.
func sharpness(u, v point) float64 {
	cos := u.dot(v)
	if cos <= -0.5 {
		return 0
	}
	return sharpPrice * (cos + 0.5) * (cos + 0.5) / (1.02 - cos)
}

// run returns what counts of the length of an edge from a to b, and the cost of
// the sliver that it leaves if it meets the shore at a slant.
func (d *drawing) run(a, b *vertex) (length, sliver float64) {
	s := segment{a.at, b.at}
	if !a.loose && !b.loose {
		return s.length(), 0
	}
	var room [16]float64
	stretches, sine := d.shore.dry(s, a.loose, room[:0])
	return s.length() * (wetShare + (1-wetShare)*share(stretches)), sliverPrice * max(0, 1-2*sine)
}

// length returns what counts of an edge's length.
func (d *drawing) length(e edge) float64 {
	length, _ := d.run(&d.vertices[e.ends[0]], &d.vertices[e.ends[1]])
	return length
}

// edgeCost is the cost of an edge from a to b, whatever it passes.
func (d *drawing) edgeCost(a, b *vertex) float64 {
	length, sliver := d.run(a, b)
	return d.segmentPrice + lengthPrice*length/d.edit.scale + sliver
}

// passing returns the cost of the posts that s passes, and the square of its
// distance from the nearest of those that it may crowd.
func (x *edit) passing(s segment) (cost, nearest2 float64) {
	along := s.along()
	length2 := along.dot(along)
	nearest2 = math.Inf(1)
	for k := range x.posts {
		post := &x.posts[k]
		reach := post.margin + closest
		if aside := along.cross(post.at.sub(s.a)); aside*aside <= reach*reach*length2 {
			distance2 := s.distance2(post.at)
			cost += crowding(distance2, post.margin)
			if distance2 < nearest2 {
				nearest2 = distance2
			}
		}
	}
	return cost, nearest2
}

// pinching returns the cost of a corner at p to the necks around it.
func (d *drawing) pinching(p point) (cost float64) {
	for k := range d.edit.limbs {
		s := &d.edit.limbs[k]
		if distance2 := s.distance2(p); distance2 < breadth*breadth*s.sites.nearer2(p) {
			cost += crowding(distance2, spineMargin(s.sites, p))
		}
	}
	return cost
}

// oldCost returns the cost of what the edit removes.
func (d *drawing) oldCost() (cost float64) {
	x := &d.edit
	for k, e := range x.old {
		passing, _ := x.passing(d.segment(d.edges[e]))
		cost += d.edgeCost(&d.vertices[d.edges[e].ends[0]], &d.vertices[d.edges[e].ends[1]]) + passing
		if d.edges[e].hold == loath {
			cost -= changePrice
		}
		for _, v := range d.edges[e].ends {
			for _, f := range d.vertices[v].edges {
				if !slices.Contains(x.old[:k+1], f) {
					cost += sharpness(d.heading(e, v), d.heading(f, v))
				}
			}
		}
	}
	for _, v := range x.gone {
		if !d.vertices[v].loose {
			cost += d.pinching(d.at(v))
		}
	}
	return cost
}

// newCost returns the cost of the star with its centre at p, or any figure
// above limit if it is more than that.
func (d *drawing) newCost(p point, limit float64) (cost float64) {
	x := &d.edit
	if !x.window.holds(p) {
		return math.Inf(1)
	}
	centre, headings := vertex{at: p, loose: x.loose}, make([]point, 0, 8)
	for k := range x.arms {
		a := &x.arms[k]
		heading := p.sub(a.at).unit()
		cost += d.edgeCost(&centre, &d.vertices[a.to])
		for _, other := range a.beside {
			cost += sharpness(heading, other)
		}
		if !x.loose {
			for _, other := range headings {
				cost += sharpness(heading, other)
			}
		}
		headings = append(headings, heading)
	}
	for k := 0; k < len(x.arms) && cost <= limit; k++ {
		passing, nearest2 := x.passing(segment{p, x.arms[k].at})
		if nearest2 < closest*closest {
			return math.Inf(1)
		}
		cost += passing
	}
	if cost <= limit && !x.loose {
		cost += d.pinching(p)
	}
	return cost
}
