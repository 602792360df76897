package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// Nearest returns the graph for routes that may cross. It has no borders, and links each stop to those that it
// could best come before or after: the nearest, allowing for their windows.
func (g *Graph) Nearest(in *route.Instance) *Graph {
	count, among := tuning.NearStops, tuning.NearStops
	if in.Spec().HasWindows {
		count, among = tuning.TimelyStops, 3*tuning.TimelyStops
	}
	links := make([][]Link, len(g.mass))
	parallel.Each(len(links), func(i int) {
		stop := int32(i)
		near := g.nearestTo(in, stop, among)
		for k := range near {
			near[k].gap = in.Gap(stop, near[k].stop)
		}
		slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.gap, b.gap) })
		for _, c := range near[:min(count, len(near))] {
			links[i] = append(links[i], Link{To: c.stop, Joins: true})
		}
		// The nearest may all be in one village, so its neighbours on the map stay too.
		for _, l := range g.of(stop) {
			if link := (Link{To: l.To, Joins: true}); !slices.Contains(links[i], link) {
				links[i] = append(links[i], link)
			}
		}
	})
	return graphOf(links)
}

type candidate struct {
	stop int32
	gap  geo.Metres
}

// nearestTo lists so many stops by their distance from one. Each is linked to a nearer one, since the
// links are those of a Delaunay triangulation.
func (g *Graph) nearestTo(in *route.Instance, from int32, count int) []candidate {
	found := append(make([]candidate, 0, count+2), candidate{stop: from})
	byGap := func(c candidate, gap geo.Metres) int { return cmp.Compare(c.gap, gap) }
	for next := 0; next < len(found); next++ {
		for _, l := range g.of(found[next].stop) {
			c := candidate{l.To, in.Apart(from, l.To)}
			at, _ := slices.BinarySearchFunc(found, c.gap, byGap)
			for at < len(found) && found[at].gap == c.gap && found[at].stop != c.stop {
				at++
			}
			if at > count || at < len(found) && found[at].stop == c.stop || slices.Contains(found[:next+1], c) {
				continue
			}
			found = slices.Insert(found, max(at, next+1), c)
			found = found[:min(len(found), count+1)]
		}
	}
	return found[1:]
}

// graphOf has the units all on one land mass.
func graphOf(links [][]Link) *Graph {
	g := &Graph{first: make([]int32, len(links)+1), links: slices.Concat(links...), mass: make([]int32, len(links))}
	for unit := range links {
		g.first[unit+1] = g.first[unit] + int32(len(links[unit]))
	}
	return g
}

// Smooth returns districts that hold most of the stops which they should, but have short borders. Each stop
// in turn goes to the district that has most of its border, with its own counting for a share more
// (iterated conditional modes).
func (g *Graph) Smooth(own []int32) []int32 {
	const sweeps, ownShare = 8, 0.35
	land, claims := slices.Clone(own), map[int32]float32{}
	for range sweeps {
		for stop := range int32(len(land)) {
			clear(claims)
			var all float32
			for _, l := range g.of(stop) {
				claims[land[l.To]] += max(l.Border, 0)
				all += max(l.Border, 0)
			}
			claims[own[stop]] += ownShare * all
			for _, l := range g.of(stop) {
				if l.Joins && claims[land[l.To]] > claims[land[stop]] {
					land[stop] = land[l.To]
				}
			}
		}
	}
	return land
}

// Within returns the graph of only those links whose ends lie in the same land.
func (g *Graph) Within(landOf []int32) *Graph {
	links := make([][]Link, len(landOf))
	for stop, land := range landOf {
		links[stop] = slices.DeleteFunc(slices.Clone(g.of(int32(stop))), func(l Link) bool { return landOf[l.To] != land })
	}
	return graphOf(links)
}
