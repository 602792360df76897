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
type work struct{ customers, demand, stopSeconds, productionSeconds float64 }

func (w *work) add(more work) {
	w.customers += more.customers
	w.demand += more.demand
	w.stopSeconds += more.stopSeconds
	w.productionSeconds += more.productionSeconds
}

// location is all the customers at one position: the paper's demand point.
type location struct {
	work
	// place is its number for a Circuity.
	place int32
	at    geo.XY
	rho   geo.Metres
	// release is when its goods are half made, in seconds.
	release float64
	density geo.PerKm2
	// spacing is δ^-½ among locations. On roads it stands for a time, and its part undriven for what
	// slow streets, junctions and walks add to that without adding any distance.
	spacing, undriven geo.Metres
	// class is equal where the grid's δ is within a factor of 4. Districts are
	// about as deep there, so each class has its own rings.
	class int
}

// locationsOf returns the locations, in an order that does not depend on the stops'.
func locationsOf(stops []Stop, grid *density.Grid, circuity Circuity, reach geo.Metres) []location {
	locations := mergeStops(stops, grid)
	classify(locations)
	batches := (len(locations) + batchSize - 1) / batchSize
	parallel.For(batches, func(i int) {
		batch := locations[i*len(locations)/batches : (i+1)*len(locations)/batches]
		calibrateSpacing(batch, reach)
		applyCircuity(batch, circuity)
	})
	return locations
}

// sortForRings sorts the locations by class, and in each class from the outside in.
// It also sets their release times: the production line makes the remotest first,
// as in the paper's Discussion.
func sortForRings(locations []location) {
	type key struct {
		rho   geo.Metres
		index int32
	}
	byDistance := make([]key, len(locations))
	for i := range byDistance {
		byDistance[i] = key{locations[i].rho, int32(i)}
	}
	slices.SortFunc(byDistance, func(a, b key) int { return cmp.Compare(b.rho, a.rho) })
	var elapsed float64
	byClass := map[int][]int32{}
	for _, k := range byDistance {
		s := &locations[k.index]
		s.release = elapsed + s.productionSeconds/2
		elapsed += s.productionSeconds
		byClass[s.class] = append(byClass[s.class], k.index)
	}
	order := make([]int32, 0, len(locations))
	for _, class := range slices.Sorted(maps.Keys(byClass)) {
		order = append(order, byClass[class]...)
	}
	delaunay.Permute(locations, order)
}

// mergeStops returns the locations along a Hilbert curve, with the grid's spacing.
func mergeStops(stops []Stop, grid *density.Grid) []location {
	plane := geo.NewPlane(slices.MinFunc(stops, compare).At)
	points := make([]geo.XY, len(stops))
	parallel.Each(len(stops), func(i int) { points[i] = plane.XY(stops[i].At) })

	order := delaunay.HilbertOrder(points)
	starts := make([]int32, 0, len(order)+1) // of each location's stops in order
	for k, i := range order {
		if k == 0 || points[i] != points[order[k-1]] {
			starts = append(starts, int32(k))
		}
	}
	locations := make([]location, len(starts))
	starts = append(starts, int32(len(order)))
	parallel.Each(len(locations), func(k int) {
		here := order[starts[k]:starts[k+1]]
		slices.SortFunc(here, func(a, b int32) int { return compare(stops[a], stops[b]) })
		first := stops[here[0]]
		s := location{place: first.Place, at: points[here[0]], rho: first.Rho, density: grid.At(first.At)}
		s.spacing = geo.Kilometre / geo.Metres(math.Sqrt(float64(s.density)))
		for _, i := range here {
			s.add(work{1, stops[i].Demand, stops[i].StopTime.Seconds(), stops[i].Making.Seconds()})
		}
		locations[k] = s
	})
	return locations
}

// classify centres the classes on the typical spacing, so that an even density
// falls in one.
func classify(locations []location) {
	var mean float64
	for _, s := range locations {
		mean += math.Log2(float64(s.spacing)) / float64(len(locations))
	}
	lowest := math.Exp2(mean - 0.5)
	for i := range locations {
		locations[i].class = math.Ilogb(float64(locations[i].spacing) / lowest)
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
	// batchSize is the most locations measured together: a district or two.
	batchSize = 64
	// randomTreeLength is the length of a batch's spanning tree for each location, in units
	// of δ^-½, where locations are scattered at random. A test measures it.
	randomTreeLength = 0.71
)

// calibrateSpacing scales the spacings in a batch of neighbouring locations to those
// of random points with as long a minimum spanning tree (by Prim's algorithm). Real
// customers line streets and cluster in villages, so they are nearer each other than
// a smooth grid implies.
func calibrateSpacing(batch []location, reach geo.Metres) {
	type link struct {
		at      geo.XY
		length2 float64 // to the tree
		rho     geo.Metres
	}
	var tree, expected geo.Metres
	open := make([]link, 0, batchSize)
	for _, s := range batch {
		open = append(open, link{s.at, math.Inf(1), s.rho})
		expected += randomTreeLength * s.spacing
	}
	for next := 0; len(open) > 1; {
		joined := open[next].at
		open[next] = open[len(open)-1]
		open = open[:len(open)-1]
		next = 0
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
	for i := range batch {
		batch[i].spacing *= tree / expected
	}
}

func applyCircuity(batch []location, circuity Circuity) {
	places, points := make([]int32, len(batch)), make([]geo.XY, len(batch))
	for i := range batch {
		places[i], points[i] = batch[i].place, batch[i].at
	}
	inTime, inLength := circuity(places, points)
	for i := range batch {
		batch[i].undriven = batch[i].spacing * geo.Metres(inTime-inLength)
		batch[i].spacing *= geo.Metres(inTime)
	}
}
