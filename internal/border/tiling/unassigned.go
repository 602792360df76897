package tiling

import (
	"errors"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// vacancies finds owners for the land within reach that holds no site.
type vacancies struct {
	*overlay.Arrangement
	// owner holds for each face a district, overlay.None for water, or one of
	// the two values below, which come after the districts.
	owner              []int32
	outOfReach, vacant int32
	locked             []bool
	// was is the earlier owner of each vacant face, or overlay.None. It may be nil.
	was []int32
}

// recall finds the earlier owners, and hands back each vacant face that still
// adjoins its own.
func (v *vacancies) recall(areas []geo.MultiPolygon) {
	if len(areas) == 0 || !slices.Contains(v.owner, v.vacant) {
		return
	}
	locator := NewLocator(areas)
	v.was = v.NoLabels()
	var queue []int32
	for f := range v.Faces() {
		if v.owner[f] != v.vacant {
			queue = append(queue, f)
		} else if inside, ok := wellInside(v.Arrangement, []int32{f}); ok {
			if holders := locator.Holders(inside); len(holders) > 0 {
				v.was[f] = holders[0]
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		owner := v.owner[queue[0]]
		if owner == overlay.None {
			continue
		}
		for _, e := range v.Boundary(queue[0]) {
			if f := v.Face(e.Twin()); v.owner[f] == v.vacant && v.was[f] == owner {
				v.owner[f], queue = owner, append(queue, f)
			}
		}
	}
}

// lockedWeight scales a locked district's border with a face, so that any other wins it.
const lockedWeight = 1e-9

// frontage is the length of border that a face has with a face or a district.
type frontage struct {
	with   int32
	metres float64
}

// total adds up the entries that are with the same face or district.
func total(fronts []frontage) []frontage {
	slices.SortStableFunc(fronts, func(a, b frontage) int { return int(a.with - b.with) })
	sums := fronts[:0]
	for _, f := range fronts {
		if n := len(sums); n > 0 && sums[n-1].with == f.with {
			sums[n-1].metres += f.metres
		} else {
			sums = append(sums, f)
		}
	}
	return sums
}

// firmShare is the part of a face's border by which it can hang on a district
// without making a neck. One side of a square is 0.25.
const firmShare = 0.2

// annex grows all districts at once, a layer of vacant faces at a time, so that
// none runs ahead. A face joins the district that it has most border with. If
// that is little it waits, since its other neighbours may soon offer more.
func (v vacancies) annex() {
	fronts, queued := make([][]frontage, v.Faces()), make([]bool, v.Faces())
	var waiting []int32
	for f := range v.Faces() {
		if v.owner[f] != v.vacant {
			continue
		}
		for _, e := range v.Boundary(f) {
			if g := v.Face(e.Twin()); g != f && v.owner[g] != overlay.None && v.owner[g] != v.outOfReach {
				fronts[f] = append(fronts[f], frontage{g, v.Length(e)})
				queued[f] = queued[f] || v.owner[g] != v.vacant
			}
		}
		if fronts[f] = total(fronts[f]); queued[f] {
			waiting = append(waiting, f)
		}
	}
	for len(waiting) > 0 {
		districts, shares := make([]int32, len(waiting)), make([]float64, len(waiting))
		for i, f := range waiting {
			districts[i], shares[i] = v.bestOffer(fronts[f])
		}
		enough := min(firmShare, slices.Max(shares)/2)
		var next []int32
		for i, f := range waiting {
			if shares[i] < enough {
				next = append(next, f)
				continue
			}
			v.owner[f] = districts[i]
			for _, front := range fronts[f] {
				if g := front.with; v.owner[g] == v.vacant && !queued[g] {
					queued[g], next = true, append(next, g)
				}
			}
		}
		waiting = next
	}
}

// bestOffer returns the district that has most of a face's border, and its share.
func (v vacancies) bestOffer(fronts []frontage) (district int32, share float64) {
	var (
		offers    []frontage
		best      frontage
		perimeter float64
	)
	for _, front := range fronts {
		perimeter += front.metres
		if owner := v.owner[front.with]; owner != v.vacant {
			if int(owner) < len(v.locked) && v.locked[owner] {
				front.metres *= lockedWeight
			}
			offers = append(offers, frontage{owner, front.metres})
		}
	}
	for _, offer := range total(offers) {
		if offer.metres > best.metres {
			best = offer
		}
	}
	return best.with, best.metres / perimeter
}

// adoptIslands gives each piece that is still vacant to its earlier owner, or
// else to that of the site nearest to any of its corners.
func (v vacancies) adoptIslands(sites []Site) error {
	if !slices.Contains(v.owner, v.vacant) {
		return nil
	}
	if len(sites) == 0 {
		return errors.New("there is land within reach but no district to give it to")
	}
	points := overlay.NewPoints(len(sites), func(i int) overlay.LonLat { return sites[i].At })
	for _, island := range v.Pieces(v.owner) {
		if v.owner[island[0]] != v.vacant {
			continue
		}
		nearest, distance := int32(0), math.Inf(1)
		for _, f := range island {
			for _, e := range v.Boundary(f) {
				corner, _ := v.Ends(e)
				if i, metres, ok := points.Nearest(corner, distance); ok {
					nearest, distance = i, metres
				}
			}
		}
		owner := sites[nearest].Owner
		for _, f := range island {
			if v.was != nil && v.was[f] != overlay.None {
				owner = v.was[f]
			}
		}
		for _, f := range island {
			v.owner[f] = owner
		}
	}
	return nil
}
