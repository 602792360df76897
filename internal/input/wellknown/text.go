package wellknown

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom/encoding/wkt"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// padding is how many copies of its first vertex are put at the end of each line
// and ring, and dropped after parsing. go-geom refuses a ring that is open or has
// fewer than four vertices, which the planner repairs with a warning.
const padding = 4

func parseText(text string, vertices *dataset.VertexCount) (g orb.Geometry, srid int, err error) {
	upper := strings.ToUpper(text)
	if rest, extended := strings.CutPrefix(upper, "SRID="); extended {
		var code string
		code, upper, _ = strings.Cut(rest, ";")
		srid, err = strconv.Atoi(code)
		if err != nil {
			return nil, 0, fmt.Errorf("the SRID %s is not a number", dataset.Quote(code))
		}
	}
	if p, ok := plainPoint(upper); ok {
		return p, srid, vertices.Add(1)
	}
	strict, err := normalise(upper, *vertices)
	if err != nil {
		return nil, 0, err
	}
	parsed, err := wkt.Unmarshal(strict)
	if err != nil {
		// go-geom's error quotes the normalised text, which the user never wrote.
		return nil, 0, fmt.Errorf("not valid WKT: %s", dataset.Quote(text))
	}
	g, err = converter{vertices, padding}.toOrb(parsed)
	return g, srid, err
}

// plainPoint reads POINT(x y), the form of a table of customers. go-geom would
// take three times as long over a million of them.
func plainPoint(text string) (orb.Point, bool) {
	tag, rest, _ := strings.Cut(text, "(")
	vertex, closed := strings.CutSuffix(rest, ")")
	if !closed || strings.TrimSpace(tag) != "POINT" {
		return orb.Point{}, false
	}
	first, second, _ := strings.Cut(vertex, " ")
	x, errX := strconv.ParseFloat(first, 64)
	y, errY := strconv.ParseFloat(second, 64)
	return orb.Point{x, y}, errX == nil && errY == nil && dataset.Finite(orb.Point{x, y})
}

// normalise rewrites upper-case WKT as go-geom accepts it: without Z and M, which
// may be NaN or uneven, and with padding. It checks the limits on the way, on its
// own copy of the count, before go-geom spends memory.
func normalise(text string, vertices dataset.VertexCount) (string, error) {
	var (
		out       strings.Builder
		depth     int    // of brackets
		lineDepth int    // at which the current geometry has the vertices of its lines or rings; 0 for points
		first     string // vertex of the current line or ring
		length    int    // of that line or ring
		err       error
	)
	for end := strings.IndexAny(text, "(),"); end >= 0; end = strings.IndexAny(text, "(),") {
		item, mark := strings.TrimSpace(text[:end]), text[end]
		text = text[end+1:]
		tag, empty := strings.CutSuffix(item, "EMPTY")
		tag = strings.TrimRight(tag, " \t\r\nZM")
		switch {
		case item == "":
		case item == "EMPTY" && depth == lineDepth-1: // go-geom has no empty ring
			out.WriteString("(0 0" + strings.Repeat(",0 0", padding-1) + ")")
			err = vertices.EndPart(0)
		case empty:
			out.WriteString(tag + " EMPTY")
			err = vertices.EndPart(0)
		case mark == '(':
			out.WriteString(tag)
			lineDepth = 0
			if brackets, ok := bracketsToVertices[tag]; ok {
				lineDepth = depth + brackets
			}
		default:
			item, err = vertexXY(item)
			err = cmp.Or(err, vertices.Add(1))
			out.WriteString(item)
			first = cmp.Or(first, item)
			length++
			if lineDepth == 0 { // go-geom spends as much on a point as on a small ring
				err = cmp.Or(err, vertices.EndPart(1))
			}
		}
		switch mark {
		case '(':
			depth++
			first, length = "", 0
		case ')':
			if depth == lineDepth && length > 0 {
				out.WriteString(strings.Repeat(","+first, padding))
				err = cmp.Or(err, vertices.EndPart(length))
			}
			depth--
		}
		out.WriteByte(mark)
		if depth > dataset.MaxNesting {
			err = dataset.ErrNesting
		}
		if err != nil {
			return "", err
		}
	}
	if depth > 0 {
		return "", errors.New("the WKT is cut short; a spreadsheet keeps only 32,767 characters of a cell")
	}
	return out.String() + text, nil
}

// bracketsToVertices says how many brackets follow a type before its first vertex.
var bracketsToVertices = map[string]int{"LINESTRING": 1, "POLYGON": 2, "MULTILINESTRING": 2, "MULTIPOLYGON": 3}

// vertexXY returns the first two numbers of a vertex.
func vertexXY(vertex string) (string, error) {
	var xy [2]string
	n := 0
	for field := range strings.FieldsSeq(vertex) {
		if n < len(xy) {
			if _, err := dataset.ParseCoordinate(field); err != nil {
				return "", err
			}
			xy[n] = strings.TrimPrefix(field, "+")
		}
		n++
	}
	if n < 2 || n > 4 {
		return "", fmt.Errorf("not valid WKT: expected two to four numbers at %s", dataset.Quote(vertex))
	}
	return xy[0] + " " + xy[1], nil
}
