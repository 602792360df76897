package geojson

import (
	"errors"
	"fmt"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// How deep the arrays of a coordinates member go.
const (
	emptyDepth = iota
	pointDepth
	lineDepth
	polygonDepth
	multiPolygonDepth
)

var depths = map[string]int{
	"Point": pointDepth, "MultiPoint": lineDepth, "LineString": lineDepth,
	"MultiLineString": polygonDepth, "Polygon": polygonDepth, "MultiPolygon": multiPolygonDepth,
}

// coordinates is that member of a geometry, whose type may not be known yet.
type coordinates struct {
	depth       int
	points      []dataset.Point
	lineEnds    []int32 // into points
	polygonEnds []int32 // into lineEnds
	gaps        bool    // some position is empty or null
}

// array reads one array of c and returns its depth.
func (p *parser) array(c *coordinates) (depth int) {
	if p.null() {
		return emptyDepth
	}
	var (
		xy      [2]float64
		numbers int
		empty   bool
		start   = len(c.points)
	)
	p.list('[', ']', func() {
		inner := emptyDepth
		if p.peek() == '[' {
			if inner = p.array(c); inner == emptyDepth {
				empty = true
				return
			}
		} else if text := p.ordinate(); numbers < len(xy) { // Z and M may be anything
			if len(text) == 0 {
				empty = true
				return
			}
			v, err := dataset.ParseCoordinate(string(text))
			p.check(err)
			xy[numbers] = v
			numbers++
		}
		if depth != emptyDepth && depth != inner+1 {
			p.fail(errors.New("the coordinates are nested unevenly"))
		}
		depth = inner + 1
	})
	switch {
	case depth == pointDepth && empty:
		return emptyDepth
	case depth == pointDepth && numbers < 2:
		p.fail(errors.New("a position has only one number"))
	case depth == pointDepth:
		p.check(p.b.Vertices.Add(1))
		c.points = append(c.points, dataset.Point{X: xy[0], Y: xy[1]})
	case depth == lineDepth:
		p.check(p.b.Vertices.EndPart(len(c.points) - start))
		c.lineEnds, c.gaps = append(c.lineEnds, int32(len(c.points))), c.gaps || empty
	case depth == polygonDepth:
		c.polygonEnds = append(c.polygonEnds, int32(len(c.lineEnds)))
	}
	return depth
}

// ordinate reads a number, quoted or not. Null is empty.
func (p *parser) ordinate() []byte {
	if p.peek() == '"' {
		return p.quoted()
	}
	if word := p.word(); string(word) != "null" {
		return word
	}
	return nil
}

// geometry interprets c as the type named.
func (c *coordinates) geometry(kind string) (g dataset.Geometry, err error) {
	switch {
	case c.depth == emptyDepth:
		return g, nil
	case c.depth != depths[kind]:
		return g, fmt.Errorf("the coordinates of a %s must be nested %d deep, not %d", kind, depths[kind], c.depth)
	case kind == "Point" || kind == "MultiPoint":
		return dataset.Geometry{Points: c.points}, nil
	case c.gaps:
		return g, fmt.Errorf("a %s has an empty position", kind)
	}
	lines := cut(c.points, c.lineEnds)
	if kind == "LineString" || kind == "MultiLineString" {
		return dataset.Geometry{Lines: lines}, nil
	}
	return dataset.Geometry{Polygons: cut(lines, c.polygonEnds)}, nil
}

func cut[T any](all []T, ends []int32) [][]T {
	parts, start := make([][]T, len(ends)), int32(0)
	for i, end := range ends {
		parts[i], start = all[start:end:end], end
	}
	return parts
}
