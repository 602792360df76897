package estimate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// work is what some customers ask of a vehicle, apart from driving.
type work struct{ customers, demand, stopSeconds, making float64 }

func (w *work) add(more work) {
	*w = work{w.customers + more.customers, w.demand + more.demand, w.stopSeconds + more.stopSeconds, w.making + more.making}
}

// spot is all the customers at one position: the paper's demand point.
type spot struct {
	work
	// place is its number for a Road.
	place int32
	at    geo.XY
	rho   geo.Metres
	// release is when its goods are half made, in seconds.
	release float64
	density geo.PerKm2
	// spacing is δ^-½ among spots.
	spacing geo.Metres
	// class is equal where the grid's δ is within a factor of 4. Districts are
	// about as deep there, so each class has its own rings.
	class int
}

// spotsOf returns the spots, in an order that owes nothing to that of the stops.
func spotsOf(stops []Stop, grid *density.Grid, road Road, reach geo.Metres) []spot {
	spots := gather(stops, grid)
	classify(spots)
	runs := (len(spots) + runLength - 1) / runLength
	parallel.For(runs, func(i int) {
		run := spots[i*len(spots)/runs : (i+1)*len(spots)/runs]
		if measure(run, reach); road != nil {
			followRoads(run, road)
		}
	})
	return spots
}

// queued puts the spots on the production line, the remotest first, as the
// paper's Discussion has it. It returns them by class, and in each class from
// the outside in.
func queued(spots []spot) []spot {
	type key struct {
		rho  geo.Metres
		spot int
	}
	order := make([]key, len(spots))
	for i := range order {
		order[i] = key{spots[i].rho, i}
	}
	slices.SortFunc(order, func(a, b key) int { return cmp.Compare(b.rho, a.rho) })
	made, next := 0.0, map[int]int{}
	for _, k := range order {
		s := &spots[k.spot]
		s.release, made = made+s.making/2, made+s.making
		next[s.class]++
	}
	start := 0
	for _, class := range slices.Sorted(maps.Keys(next)) {
		next[class], start = start, start+next[class]
	}
	sorted := make([]spot, len(spots))
	for _, k := range order {
		class := spots[k.spot].class
		sorted[next[class]] = spots[k.spot]
		next[class]++
	}
	return sorted
}

// gather returns the spots along a Hilbert curve, with the grid's spacing.
func gather(stops []Stop, grid *density.Grid) []spot {
	plane := geo.NewPlane(slices.MinFunc(stops, compare).At)
	points := make([]geo.XY, len(stops))
	parallel.Each(len(stops), func(i int) { points[i] = plane.XY(stops[i].At) })

	spots := make([]spot, 0, len(stops))
	for order := delaunay.HilbertOrder(points); len(order) > 0; {
		n := 1
		for n < len(order) && points[order[n]] == points[order[0]] {
			n++
		}
		slices.SortFunc(order[:n], func(a, b int32) int { return compare(stops[a], stops[b]) })
		first := stops[order[0]]
		s := spot{place: first.Place, at: points[order[0]], rho: first.Rho, density: grid.At(first.At)}
		s.spacing = geo.Kilometre / geo.Metres(math.Sqrt(float64(s.density)))
		for _, i := range order[:n] {
			s.add(work{1, stops[i].Demand, stops[i].StopTime.Seconds(), stops[i].Making.Seconds()})
		}
		spots, order = append(spots, s), order[n:]
	}
	return spots
}

// classify centres the classes on the typical spacing, so that an even density
// falls in one.
func classify(spots []spot) {
	var mean float64
	for _, s := range spots {
		mean += math.Log2(float64(s.spacing)) / float64(len(spots))
	}
	lowest := math.Exp2(mean - 0.5)
	for i := range spots {
		spots[i].class = math.Ilogb(float64(spots[i].spacing) / lowest)
	}
}

// compare is a total order, so that sums are the same for any order of input.
func compare(a, b Stop) int {
	if a.Rho != b.Rho {
		return cmp.Compare(a.Rho, b.Rho)
	}
	return cmp.Or(cmp.Compare(a.At.Lon, b.At.Lon), cmp.Compare(a.At.Lat, b.At.Lat),
		cmp.Compare(a.Demand, b.Demand), cmp.Compare(a.StopTime, b.StopTime))
}

const (
	// runLength is the most spots measured together: a district or two.
	runLength = 64
	// randomTree is the length of a run's spanning tree for each spot, in units
	// of δ^-½, where spots are scattered at random. A test measures it.
	randomTree = 0.71
)

// measure scales the spacings in a run of neighbouring spots to those of random
// points that would be as hard to visit. Real customers line streets and huddle
// in hamlets, so they are nearer each other than a smooth grid implies. The
// yardstick is the minimum spanning tree, by Prim's algorithm.
func measure(run []spot, reach geo.Metres) {
	type link struct {
		at      geo.XY
		length2 float64 // to the tree
		rho     geo.Metres
	}
	var tree, expected geo.Metres
	open := make([]link, 0, runLength)
	for _, s := range run {
		open, expected = append(open, link{s.at, math.Inf(1), s.rho}), expected+randomTree*s.spacing
	}
	for next := 0; len(open) > 1; {
		joined := open[next].at
		open[next] = open[len(open)-1]
		open, next = open[:len(open)-1], 0
		for i := range open {
			dx, dy := open[i].at.X-joined.X, open[i].at.Y-joined.Y
			if d := dx*dx + dy*dy; d < open[i].length2 {
				open[i].length2 = d
			}
			if open[i].length2 < open[next].length2 {
				next = i
			}
		}
		// No vehicle crosses a gap that is longer than the range it has left.
		tree += min(geo.Metres(math.Sqrt(open[next].length2)), max(0, reach-open[next].rho))
	}
	for i := range run {
		run[i].spacing *= tree / expected
	}
}

// followRoads scales the spacings in a run by how much longer it takes to visit on
// roads than in straight lines. Side streets are slower than the line-haul, and
// dead ends are driven twice.
func followRoads(run []spot, road Road) {
	straight := greedyPath(run, func(a, b *spot) geo.Metres { return geo.Metres(math.Hypot(a.at.X-b.at.X, a.at.Y-b.at.Y)) })
	if straight == 0 {
		return
	}
	driven := greedyPath(run, func(a, b *spot) geo.Metres { return road(a.place, b.place) })
	for i := range run {
		run[i].spacing *= driven / straight
	}
}

// greedyPath is the length of a path that always goes on to the nearest spot left.
func greedyPath(run []spot, distance func(a, b *spot) geo.Metres) (length geo.Metres) {
	left := slices.Clone(run)
	for ; len(left) > 1; left = left[1:] {
		next, least := 1, geo.Metres(math.Inf(1))
		for i := 1; i < len(left); i++ {
			if d := distance(&left[0], &left[i]); d < least {
				next, least = i, d
			}
		}
		left[1], left[next], length = left[next], left[1], length+least
	}
	return length
}
