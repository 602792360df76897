package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

// Cut returns the pattern's districts, each one plain sector, with as nearly equal a Size as
// the stops allow. They tile the disc of radius rim. There must be a stop for each, and they
// are not yet routed.
func (p Pattern) Cut(in *route.Instance, rim float64) []District {
	return p.appendDistricts(nil, in, part{in.All(), sector.Slab{To: sector.Turn, Outer: rim}})
}

func (p Pattern) appendDistricts(districts []District, in *route.Instance, whole part) []District {
	if p.count == 1 {
		stops := route.Duty{Stops: slices.Clip(whole.stops)}
		return append(districts, District{Duty: stops, Shape: sector.Shape{whole.land}})
	}
	for i, piece := range whole.divide(in, p) {
		districts = p.parts[i].appendDistricts(districts, in, piece)
	}
	return districts
}

// part is a sector and the stops in it.
type part struct {
	stops []int32
	land  sector.Slab
}

func clockwiseOrder(in *route.Instance) func(a, b int32) int {
	return func(a, b int32) int {
		return cmp.Or(cmp.Compare(in.Polar[a].Theta, in.Polar[b].Theta), cmp.Compare(a, b))
	}
}

// divide cuts a part as a pattern is divided. Each piece gets the Size of its districts. It reorders
// the stops.
func (p part) divide(in *route.Instance, pattern Pattern) (pieces []part) {
	radial := pattern.radial
	if radial {
		slices.SortFunc(p.stops, clockwiseOrder(in))
	} else {
		slices.SortFunc(p.stops, in.Outermost)
	}
	size := 0.0
	for _, stop := range p.stops {
		size += in.Stops[stop].Size
	}
	districts := pattern.count
	for _, own := range pattern.parts[:len(pattern.parts)-1] {
		count := own.count
		// Aiming at a share of what is left keeps errors from adding up.
		target := size * float64(count) / float64(districts)
		districts -= count
		n, taken := p.nearestCut(in, radial, target, count, len(p.stops)-districts)
		last, next := in.Polar[p.stops[n-1]], in.Polar[p.stops[n]]
		piece := part{p.stops[:n], p.land}
		if radial {
			piece.land.To = (last.Theta + next.Theta) / 2
			p.land.From = piece.land.To
		} else {
			piece.land.Inner = (last.Rho + next.Rho) / 2
			p.land.Outer = piece.land.Inner
		}
		pieces = append(pieces, piece)
		p.stops = p.stops[n:]
		size -= taken
	}
	return append(pieces, p)
}

// nearestCut returns the number of first stops, from fewest to most, whose Size is nearest the
// target, and that Size. It takes a place where no wall can pass only if there is no other.
func (p part) nearestCut(in *route.Instance, radial bool, target float64, fewest, most int) (n int, size float64) {
	reached, least := 0.0, math.Inf(1)
	for count := 1; count <= most && reached-target < least; count++ {
		reached += in.Stops[p.stops[count-1]].Size
		last, next := in.Polar[p.stops[count-1]], in.Polar[p.stops[count]]
		gap := last.Rho - next.Rho
		if radial {
			gap = (next.Theta - last.Theta) * min(last.Rho, next.Rho)
		}
		miss := math.Abs(reached - target)
		if gap < 4*sector.Clearance {
			miss += 1e9
		}
		if count >= fewest && miss < least {
			n, size = count, reached
			least = miss
		}
	}
	return n, size
}
