package tiling

import (
	"errors"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// assignment finds owners for the land within reach that holds no site.
type assignment struct {
	*overlay.Arrangement
	// owner holds for each face a district, overlay.None for water, or one of
	// the two values below, which come after the districts.
	owner                  []int32
	outOfReach, unassigned int32
	locked                 []bool
	// earlierOwner is the earlier owner of each unassigned face, or overlay.None. It may be nil.
	earlierOwner []int32
}

// restoreEarlierOwners gives each unassigned face to its earlier owner, if it is
// connected to land that this owner has today.
func (v *assignment) restoreEarlierOwners(areas []geo.MultiPolygon) {
	if len(areas) == 0 || !slices.Contains(v.owner, v.unassigned) {
		return
	}
	locator := NewLocator(areas)
	v.earlierOwner = v.NoLabels()
	var queue []int32
	for f := range v.Faces() {
		if v.owner[f] != v.unassigned {
			queue = append(queue, f)
		} else if inside, ok := interiorPoint(v.Arrangement, []int32{f}); ok {
			if holders := locator.Holders(inside); len(holders) > 0 {
				v.earlierOwner[f] = holders[0]
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		owner := v.owner[queue[0]]
		if owner == overlay.None {
			continue
		}
		for _, e := range v.Boundary(queue[0]) {
			if f := v.Face(e.Twin()); v.owner[f] == v.unassigned && v.earlierOwner[f] == owner {
				v.owner[f] = owner
				queue = append(queue, f)
			}
		}
	}
}

// lockedWeight scales a locked district's border with a face, so that a millimetre
// of any other district's outweighs 1,000 km of it.
const lockedWeight = 1e-9

// sharedBorder is the length of border that a face has with a face or a district.
type sharedBorder struct {
	with   int32
	metres float64
}

// sumByNeighbour adds up the entries that are with the same face or district.
func sumByNeighbour(borders []sharedBorder) []sharedBorder {
	slices.SortStableFunc(borders, func(a, b sharedBorder) int { return int(a.with - b.with) })
	sums := borders[:0]
	for _, f := range borders {
		if n := len(sums); n > 0 && sums[n-1].with == f.with {
			sums[n-1].metres += f.metres
		} else {
			sums = append(sums, f)
		}
	}
	return sums
}

// minBorderShare is the share of a face's border that a district should have to
// take it without making a neck. One side of a square is 0.25.
const minBorderShare = 0.2

// growDistricts grows all districts at once, a layer of unassigned faces at a time.
// A face joins the district that it has most border with. If that is little it
// waits, since its other neighbours may soon be assigned.
func (v assignment) growDistricts() {
	borders, queued := make([][]sharedBorder, v.Faces()), make([]bool, v.Faces())
	var waiting []int32
	for f := range v.Faces() {
		if v.owner[f] != v.unassigned {
			continue
		}
		for _, e := range v.Boundary(f) {
			if g := v.Face(e.Twin()); g != f && v.owner[g] != overlay.None && v.owner[g] != v.outOfReach {
				borders[f] = append(borders[f], sharedBorder{g, v.Length(e)})
				queued[f] = queued[f] || v.owner[g] != v.unassigned
			}
		}
		borders[f] = sumByNeighbour(borders[f])
		if queued[f] {
			waiting = append(waiting, f)
		}
	}
	for len(waiting) > 0 {
		districts, shares := make([]int32, len(waiting)), make([]float64, len(waiting))
		for i, f := range waiting {
			districts[i], shares[i] = v.bestNeighbour(borders[f])
		}
		enough := min(minBorderShare, slices.Max(shares)/2)
		var next []int32
		for i, f := range waiting {
			if shares[i] < enough {
				next = append(next, f)
				continue
			}
			v.owner[f] = districts[i]
			for _, border := range borders[f] {
				if g := border.with; v.owner[g] == v.unassigned && !queued[g] {
					queued[g] = true
					next = append(next, g)
				}
			}
		}
		waiting = next
	}
}

// bestNeighbour returns the district that has most of a face's border, and its share.
func (v assignment) bestNeighbour(borders []sharedBorder) (district int32, share float64) {
	var (
		byDistrict []sharedBorder
		best       sharedBorder
		perimeter  float64
	)
	for _, border := range borders {
		perimeter += border.metres
		if owner := v.owner[border.with]; owner != v.unassigned {
			if int(owner) < len(v.locked) && v.locked[owner] {
				border.metres *= lockedWeight
			}
			byDistrict = append(byDistrict, sharedBorder{owner, border.metres})
		}
	}
	for _, sum := range sumByNeighbour(byDistrict) {
		if sum.metres > best.metres {
			best = sum
		}
	}
	return best.with, best.metres / perimeter
}

// assignIslands gives each piece that is still unassigned to its earlier owner, or
// else to that of the site nearest to any of its corners.
func (v assignment) assignIslands(sites []Site) error {
	if !slices.Contains(v.owner, v.unassigned) {
		return nil
	}
	if len(sites) == 0 {
		return errors.New("there is land within reach but no district to give it to")
	}
	points := overlay.NewPoints(len(sites), func(i int) overlay.LonLat { return sites[i].At })
	for _, island := range v.Pieces(v.owner) {
		if v.owner[island[0]] != v.unassigned {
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
			if v.earlierOwner != nil && v.earlierOwner[f] != overlay.None {
				owner = v.earlierOwner[f]
			}
		}
		for _, f := range island {
			v.owner[f] = owner
		}
	}
	return nil
}
