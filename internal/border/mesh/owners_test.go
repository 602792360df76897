package mesh

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

type claim struct {
	cost        float64
	site, owner int32
}

type claims []claim

func (c claims) Len() int           { return len(c) }
func (c claims) Less(i, j int) bool { return c[i].cost < c[j].cost }
func (c claims) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *claims) Push(x any)        { *c = append(*c, x.(claim)) }

func (c *claims) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// growOwners grows districts of about size sites over the land links, ragged
// and drawn out toward the centre of the projection, as a route search leaves them.
func growOwners(m *Mesh, size int, r *rand.Rand) (owner []int32, owners int) {
	owner = slices.Repeat([]int32{none}, len(m.anchors))
	var seeds []point
	var queue claims
	for k, i := range r.Perm(len(owner)) {
		if owner[i] == none {
			heap.Push(&queue, claim{0, int32(i), int32(len(seeds))})
			seeds = append(seeds, m.at(int32(i)))
		}
		for k >= len(owner)/size-1 && len(queue) > 0 {
			c := heap.Pop(&queue).(claim)
			if owner[c.site] != none {
				continue
			}
			owner[c.site] = c.owner
			for _, link := range m.Links(c.site) {
				if link.Land && owner[link.To] == none {
					d, radial := m.at(link.To).sub(seeds[c.owner]), seeds[c.owner].unit()
					noise := 1.5 * m.distance(c.site, link.To) * r.Float64()
					heap.Push(&queue, claim{math.Hypot(d.dot(radial)/2, d.cross(radial)) + noise, link.To, c.owner})
				}
			}
		}
	}
	return owner, len(seeds)
}

// moveSites gives sites to a neighbour's owner, so many times, keeping districts connected.
func moveSites(m *Mesh, owner []int32, times int, r *rand.Rand) {
	for tries := 50 * times; times > 0 && tries > 0; tries-- {
		i := r.Int32N(int32(len(owner)))
		if len(m.Links(i)) == 0 {
			continue
		}
		link := m.Links(i)[r.IntN(len(m.Links(i)))]
		if link.Land && owner[link.To] != owner[i] && canLeave(m, owner, i) {
			owner[i] = owner[link.To]
			times--
		}
	}
}

// canLeave reports whether site i has neighbours in its district, and those
// are connected without it.
func canLeave(m *Mesh, owner []int32, i int32) bool {
	var neighbours []int32
	for _, link := range m.Links(i) {
		if link.Land && owner[link.To] == owner[i] {
			neighbours = append(neighbours, link.To)
		}
	}
	if len(neighbours) == 0 {
		return false
	}
	const nearby = 40
	seen := []int32{i, neighbours[0]}
	for k := 1; k < min(len(seen), nearby); k++ {
		for _, link := range m.Links(seen[k]) {
			if link.Land && owner[link.To] == owner[i] && !slices.Contains(seen, link.To) {
				seen = append(seen, link.To)
			}
		}
	}
	return !slices.ContainsFunc(neighbours, func(j int32) bool { return !slices.Contains(seen, j) })
}

// nextNight replaces a share of the sites by new ones near old ones, which go to
// the district that they fall in, and then gives as many to another district.
func nextNight(m *Mesh, owner []int32, districts []geo.MultiPolygon, share float64, r *rand.Rand) (*Mesh, []int32) {
	count := int(share * float64(len(owner)))
	anchors, owner := slices.Clone(m.anchors), slices.Clone(owner)
	for left := count; left > 0; {
		i, near := r.Int32N(int32(len(owner))), r.Int32N(int32(len(owner)))
		if owner[near] == none || owner[i] == none || !canLeave(m, owner, i) {
			continue
		}
		spread := m.distance(near, m.Links(near)[0].To)
		anchors[i], _ = m.land.Anchor(m.projection.lonLat(m.at(near).add(scatter(r, spread))))
		owner[i] = none
		left--
	}
	m = New(m.land, geo.NewPlane(m.projection.centre), anchors)
	var b overlay.Builder
	for k, area := range districts {
		overlay.AddArea(&b, int32(k), area)
	}
	a := b.Build()
	for i, p := range anchors {
		if cover := a.Cover(a.Locate(p)); owner[i] == none {
			owner[i] = append(slices.Clip(cover), 0)[0]
		}
	}
	moveSites(m, owner, count, r)
	return m, owner
}
