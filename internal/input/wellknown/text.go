// Package wellknown reads the geometries of OGC Simple Features as text (WKT)
// and as bytes (WKB), in their ISO and PostGIS dialects. Z and M are dropped.
// Depth and size are checked before memory is spent on them.
package wellknown

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// The geometry types, numbered as in WKB.
const (
	point = iota + 1
	lineString
	polygon
	multiPoint
	multiLineString
	multiPolygon
	collection
)

var tags = [...]string{point: "POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"}

// Looks reports whether text starts like WKT or hex WKB.
func Looks(text string) bool {
	if looksHex(text) || hasPrefix(text, "SRID=") {
		return true
	}
	p := textParser{rest: text}
	return p.tag() != 0 && (p.take("(") || p.take("EMPTY"))
}

func looksHex(text string) bool {
	const shortest = 2 * (1 + 4 + 16) // a point
	text = strings.TrimPrefix(text, `\x`)
	if len(text) < shortest {
		return false
	}
	head, err := hex.DecodeString(text[:10])
	if err != nil {
		return false
	}
	p := binaryParser{rest: head}
	kind, _ := p.header()
	return point <= kind && kind <= collection
}

// Parse reads WKT or hex WKB. The SRID is 0 if none is given.
func Parse(text string, vertices *dataset.Vertices) (g dataset.Geometry, srid int, err error) {
	if looksHex(text) {
		data, err := hex.DecodeString(strings.TrimPrefix(text, `\x`))
		if err != nil {
			return g, 0, errors.New("the hex WKB is damaged or cut short")
		}
		return ParseBinary(data, vertices)
	}
	p := textParser{rest: text, vertices: vertices}
	if p.take("SRID=") {
		code, rest, _ := strings.Cut(p.rest, ";")
		if srid, err = strconv.Atoi(code); err != nil {
			return g, 0, fmt.Errorf("the SRID %s is not a number", dataset.Quote(code))
		}
		p.rest = rest
	}
	if p.tagged(1); strings.TrimSpace(p.rest) != "" {
		p.expected("the end")
	}
	return p.g, srid, p.err
}

// textParser keeps its first error, after which the text seems to have ended.
type textParser struct {
	rest     string
	g        dataset.Geometry
	vertices *dataset.Vertices
	err      error
}

func (p *textParser) check(err error) {
	if err != nil && p.err == nil {
		p.err, p.rest = err, ""
	}
}

func (p *textParser) expected(what string) {
	if p.rest == "" {
		p.check(errors.New("the WKT is cut short; a spreadsheet keeps only 32,767 characters of a cell"))
	}
	p.check(fmt.Errorf("not valid WKT: expected %s at %s", what, dataset.Quote(p.rest)))
}

func hasPrefix(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func (p *textParser) take(word string) bool {
	if p.rest = strings.TrimSpace(p.rest); !hasPrefix(p.rest, word) {
		return false
	}
	p.rest = p.rest[len(word):]
	return true
}

// tag reads a type and its dimensions. It returns 0 if there is none.
func (p *textParser) tag() int {
	for kind := point; kind <= collection; kind++ {
		if p.take(tags[kind]) {
			p.take("Z")
			p.take("M")
			return kind
		}
	}
	return 0
}

// list calls item for each item in brackets.
func (p *textParser) list(item func()) {
	if p.take("EMPTY") {
		return
	}
	if !p.take("(") {
		p.expected(`"("`)
	}
	for more := true; more && p.err == nil; more = p.take(",") {
		item()
	}
	if !p.take(")") {
		p.expected(`")"`)
	}
}

func (p *textParser) tagged(depth int) {
	if depth > dataset.MaxNesting {
		p.check(dataset.ErrNesting)
	}
	p.body(p.tag(), depth)
}

func (p *textParser) body(kind, depth int) {
	switch kind {
	case point:
		p.g.Points = append(p.g.Points, p.positions()...)
	case multiPoint: // with or without brackets around each
		p.list(func() {
			if p.rest = strings.TrimSpace(p.rest); hasPrefix(p.rest, "(") || hasPrefix(p.rest, "EMPTY") {
				p.body(point, depth)
			} else {
				p.g.Points = append(p.g.Points, p.position())
			}
		})
	case lineString:
		p.g.Lines = p.appendLine(p.g.Lines)
	case polygon:
		var rings [][]dataset.Point
		if p.list(func() { rings = p.appendLine(rings) }); rings != nil {
			p.g.Polygons = append(p.g.Polygons, rings)
		}
	case multiLineString, multiPolygon:
		p.list(func() { p.body(kind-multiPoint+point, depth) })
	case collection:
		p.list(func() { p.tagged(depth + 1) })
	default:
		p.expected("a point, line or polygon")
	}
}

func (p *textParser) appendLine(lines [][]dataset.Point) [][]dataset.Point {
	line := p.positions()
	if len(line) == 0 {
		return lines
	}
	p.check(p.vertices.EndPart(len(line)))
	return append(lines, line)
}

func (p *textParser) positions() (points []dataset.Point) {
	p.list(func() { points = append(points, p.position()) })
	return points
}

func (p *textParser) position() dataset.Point {
	p.check(p.vertices.Add(1))
	end := strings.IndexAny(p.rest, ",)")
	if end < 0 {
		p.rest = ""
		p.expected("a position")
		return dataset.Point{}
	}
	var xy [2]float64
	n := 0
	for field := range strings.FieldsSeq(p.rest[:end]) {
		if n < len(xy) {
			var err error
			if xy[n], err = dataset.ParseCoordinate(field); err != nil {
				p.check(err)
				return dataset.Point{}
			}
		}
		n++
	}
	if n < 2 || n > 4 {
		p.expected("two to four numbers")
		return dataset.Point{}
	}
	p.rest = p.rest[end:]
	return dataset.Point{X: xy[0], Y: xy[1]}
}
