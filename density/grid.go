package density

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

const (
	// maxCells limits a grid of a set cell size. As GeoJSON it is 300 MB.
	maxCells = 1_000_000
	// maxChosenCells limits a grid whose cells are chosen from the data.
	maxChosenCells = 100_000
	// minCells is how many cells, at least, draw the land when their size is chosen.
	minCells = 1500
	// minCellSize is about the smallest cell that is chosen. Customers within one
	// share an address, which says nothing of the distance to the next.
	minCellSize geo.Metres = 10
	// maxOccupied is the most smallest cells with a customer in a cell and its eight
	// neighbours. It sets the bandwidth to two or three spacings, where chance
	// moves δ by about 12%.
	maxOccupied = 54
)

// Grid holds δ for each cell of a region. It is safe for concurrent use.
type Grid struct {
	frame
	tree
	cellSize geo.Metres
}

// Cell is one cell of a grid, between two meridians and two parallels. Cells
// are square at the latitude of the customers.
type Cell struct {
	// Outline is the whole cell, sea included. It runs counter-clockwise and
	// never crosses the antimeridian.
	Outline geo.Polygon
	// Centre is the middle of the outline, which need not be on land.
	Centre  geo.LonLat
	Land    geo.Km2
	Density geo.PerKm2
}

// New estimates the density of points on the region's land. A point outside
// the region counts in the nearest cell.
//
// cell is the side of every cell; one that makes more than 1,000,000 is an
// error. With 0 the sides are chosen from the data, smaller where the points
// crowd, and there are at most 100,000 cells.
func New(points []geo.LonLat, region *geo.Region, cell geo.Metres) (*Grid, error) {
	if err := validate(points, region, cell); err != nil {
		return nil, err
	}
	polygons := region.Polygons()
	box, land := boundsOf(polygons), float64(polygons.Area())
	lat := box.middleLatitude(points)

	// The last term leaves room for specks of land that lie far apart.
	coarsest := max(geo.Metres(math.Sqrt(land/minCells))*geo.Kilometre, box.side(lat)/(maxChosenCells/16))
	halvings := max(0, int(math.Log2(float64(coarsest/minCellSize))))
	limit := maxChosenCells
	if cell > 0 {
		coarsest = cell
		halvings = 0
		limit = maxCells
		if land/(cell.Km()*cell.Km()) > maxCells || box.side(lat)/cell > 1<<maxDepth {
			return nil, tooManyCells(cell, land)
		}
	}
	// Each further try has fewer cells. Starting from a 2,500th of the points, few
	// inputs need a second.
	for threshold := max(maxOccupied, len(points)/2500); ; threshold *= 2 {
		g := &Grid{frame: newFrame(box, lat, coarsest, halvings)}
		b := builder{frame: &g.frame, occupied: g.occupancyOf(points), threshold: threshold, cellsLeft: limit}
		switch {
		case b.build(g.rings(polygons)):
			g.tree = b.tree
			if err := g.fill(b.occupied); err != nil {
				return nil, err
			}
			return g, nil
		case cell > 0:
			return nil, tooManyCells(cell, land)
		case threshold > 4*len(points): // the land alone fills the grid
			coarsest *= 2
			halvings++
		}
	}
}

func validate(points []geo.LonLat, region *geo.Region, cell geo.Metres) error {
	switch {
	case len(points) == 0:
		return errors.New("a density needs at least one point")
	case region == nil || len(region.Polygons()) == 0:
		return errNoLand
	case !(cell >= 0) || math.IsInf(float64(cell), 0):
		return fmt.Errorf("the cell size must be a length above 0, not %g m", cell)
	}
	for i, p := range points {
		if !p.Valid() {
			return fmt.Errorf("point %d is not on Earth: longitude %g, latitude %g", i, p.Lon, p.Lat)
		}
	}
	return nil
}

var errNoLand = errors.New("a density needs a region with some land")

func tooManyCells(cell geo.Metres, land float64) error {
	// Half the limit leaves room for the cells that a coast cuts.
	advice := math.Ceil(max(2*float64(cell), math.Sqrt(land/(maxCells/2))*float64(geo.Kilometre)))
	return fmt.Errorf(
		"a cell size of %g m makes more than the limit of 1,000,000 density cells on %.0f km²: try %.0f m, or leave it unset",
		cell, land, advice)
}

// fill counts the points into the tree and smooths them.
func (g *Grid) fill(occupied occupancy) error {
	if g.nodes[0].land == 0 {
		return errNoLand
	}
	var byLevel [maxDepth + 3]int
	counts := make([]float64, len(g.nodes))
	total := int(occupied.before[len(occupied.keys)])
	for i, key := range occupied.keys {
		x, y := deinterleave(key)
		leaf := g.leafAt(geo.XY{X: float64(x) + 0.5, Y: float64(y) + 0.5})
		rows := int(occupied.before[i+1] - occupied.before[i])
		counts[leaf] += float64(rows)
		byLevel[g.nodes[leaf].level] += rows
	}
	g.smooth(counts, g.coarsest)

	level := 0
	for seen := byLevel[0]; 2*seen < total; seen += byLevel[level] {
		level++
	}
	g.cellSize = g.unit * geo.Metres(uint32(1)<<level)
	return nil
}

// At returns the density in the cell that holds p, or in the nearest cell if
// none does. It is always above 0.
func (g *Grid) At(p geo.LonLat) geo.PerKm2 {
	return geo.PerKm2(g.nodes[g.leafAt(g.xy(p))].density)
}

// Scaled returns the grid with every density multiplied by a factor above 0, such as one over the
// days that the points come from.
func (g *Grid) Scaled(factor float64) *Grid {
	scaled := *g
	scaled.nodes = slices.Clone(g.nodes)
	for i := range scaled.nodes {
		scaled.nodes[i].density *= factor
	}
	return &scaled
}

// CellSize returns the side of a cell: where they differ, the median over the points.
func (g *Grid) CellSize() geo.Metres { return g.cellSize }

// Cells yields the cells that hold land, always in the same order.
func (g *Grid) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for _, n := range g.nodes {
			if n.children != 0 || n.land == 0 {
				continue
			}
			sw, ne := g.corners(n.square)
			if !yield(Cell{
				Outline: geo.Polygon{{sw, {Lon: ne.Lon, Lat: sw.Lat}, ne, {Lon: sw.Lon, Lat: ne.Lat}, sw}},
				Centre:  geo.LonLat{Lon: (sw.Lon + ne.Lon) / 2, Lat: (sw.Lat + ne.Lat) / 2},
				Land:    geo.Km2(n.land),
				Density: geo.PerKm2(n.density),
			}) {
				return
			}
		}
	}
}
