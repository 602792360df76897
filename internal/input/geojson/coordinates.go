package geojson

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/paulmach/orb"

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
	points      []orb.Point
	lineEnds    []int32 // into points
	polygonEnds []int32 // into lineEnds
	hasGaps     bool    // some position is empty or null
	fault       error   // of the first coordinate that is no number
}

// array reads one array of c and returns its depth.
func (p *parser) array(c *coordinates) (depth int) {
	if p.null() {
		return emptyDepth
	}
	var (
		xy      orb.Point
		numbers int
		empty   bool
		start   = len(c.points)
	)
	p.list('[', ']', func() {
		inner := emptyDepth
		if p.peek() == '[' {
			inner = p.array(c)
			if inner == emptyDepth {
				empty = true
				return
			}
		} else if text := p.ordinate(); numbers < len(xy) { // Z and M may be anything
			if len(text) == 0 {
				empty = true
				return
			}
			v, err := dataset.ParseCoordinate(string(text))
			c.fault = cmp.Or(c.fault, err)
			xy[numbers] = v
			numbers++
		}
		if depth != emptyDepth && depth != inner+1 {
			p.check(errors.New("the coordinates are nested unevenly"))
		}
		depth = inner + 1
	})
	switch {
	case depth == pointDepth && empty:
		return emptyDepth
	case depth == pointDepth && numbers < 2:
		p.check(errors.New("a position has only one number"))
	case depth == pointDepth:
		p.check(p.b.Vertices.Add(1))
		c.points = append(c.points, xy)
	case depth == lineDepth:
		p.check(p.b.Vertices.EndPart(len(c.points) - start))
		c.lineEnds = append(c.lineEnds, int32(len(c.points)))
		c.hasGaps = c.hasGaps || empty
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

// geometry interprets c as the type named. It returns nil if c is empty.
func (c *coordinates) geometry(kind string) (orb.Geometry, error) {
	switch {
	case c.depth == emptyDepth:
		return nil, nil
	case c.depth != depths[kind]:
		return nil, fmt.Errorf("the coordinates of a %s must be nested %d deep, not %d", kind, depths[kind], c.depth)
	case kind == "Point" && len(c.points) == 1:
		return c.points[0], nil
	case kind == "Point" || kind == "MultiPoint":
		return orb.MultiPoint(c.points), nil
	case c.hasGaps:
		return nil, fmt.Errorf("a %s has an empty position", kind)
	case kind == "LineString" || kind == "MultiLineString":
		return orb.MultiLineString(cut[orb.LineString](c.points, c.lineEnds)), nil
	}
	rings := cut[orb.Ring](c.points, c.lineEnds)
	return orb.MultiPolygon(cut[orb.Polygon](rings, c.polygonEnds)), nil
}

// cut divides all into parts that end at these indexes.
func cut[Part ~[]T, T any](all []T, ends []int32) []Part {
	parts := make([]Part, len(ends))
	var start int32
	for i, end := range ends {
		parts[i] = all[start:end:end]
		start = end
	}
	return parts
}
