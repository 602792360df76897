package site

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Cell is a square of the map, and the position on its land that stands for it.
type Cell struct {
	Outline geo.MultiPolygon
	At      geo.LonLat
}

const (
	// squares is about how many cover the customers. The cost is so flat near its
	// least that a finer grid would gain under 0.1%.
	squares = 3000
	// margin is the share of the customers' extent that is added on each side,
	// and minMargin gives customers on one spot a map around them.
	margin, minMargin = 0.1, 500
)

// Grid returns the cells that hold some of the region, around the customers.
func Grid(customers []geo.LonLat, region *geo.Region) []Cell {
	plane := planeFor(customers)
	middle, size := extent(plane, customers)
	pad := 2 * max(minMargin, margin*max(size.X, size.Y))
	size = geo.XY{X: size.X + pad, Y: size.Y + pad}

	side := math.Sqrt(size.X * size.Y / squares)
	// An odd number each way puts a cell in the very middle.
	columns, rows := int(size.X/side)|1, int(size.Y/side)|1
	at := func(x, y float64) geo.LonLat {
		return plane.LonLat(geo.XY{X: middle.X + side*(x-float64(columns)/2), Y: middle.Y + side*(y-float64(rows)/2)})
	}
	cells := make([]Cell, columns*rows)
	parallel.Each(len(cells), func(i int) {
		x, y := float64(i%columns), float64(i/columns)
		if land, away := region.Nearest(at(x+0.5, y+0.5)); float64(away) <= side/2 {
			ring := geo.Ring{at(x, y), at(x+1, y), at(x+1, y+1), at(x, y+1), at(x, y)}
			cells[i] = Cell{tiling.Repair(geo.MultiPolygon{{ring}}), land}
		}
	})
	return slices.DeleteFunc(cells, func(c Cell) bool { return len(c.Outline) == 0 })
}

// StraightLines returns the distance between two of the places, by their indexes.
func StraightLines(places []geo.LonLat) func(from, to int32) geo.Metres {
	points := project(planeFor(places), places)
	return func(from, to int32) geo.Metres {
		return geo.Metres(math.Hypot(points[from].X-points[to].X, points[from].Y-points[to].Y))
	}
}

// planeFor returns the plane in the middle of some positions, where it is truest.
func planeFor(positions []geo.LonLat) geo.Plane {
	plane := geo.NewPlane(positions[0])
	middle, _ := extent(plane, positions)
	return geo.NewPlane(plane.LonLat(middle))
}

// extent returns the middle and the size of the box around some positions.
func extent(plane geo.Plane, positions []geo.LonLat) (middle, size geo.XY) {
	points := project(plane, positions)
	low, high := points[0], points[0]
	for _, p := range points {
		low = geo.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = geo.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return geo.XY{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, geo.XY{X: high.X - low.X, Y: high.Y - low.Y}
}

func project(plane geo.Plane, positions []geo.LonLat) []geo.XY {
	points := make([]geo.XY, len(positions))
	parallel.Each(len(points), func(i int) { points[i] = plane.XY(positions[i]) })
	return points
}
