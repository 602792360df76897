package wellknown

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// PostGIS sets these bits of the type. ISO adds 1000 for Z and 2000 for M.
const (
	hasZ    = 1 << 31
	hasM    = 1 << 30
	hasSRID = 1 << 29
)

// lastCurved is the highest type of SQL/MM, whose arcs and surfaces follow collection.
const lastCurved = 17

var errDamaged = errors.New("the WKB geometry is damaged or cut short")

// ParseBinary reads WKB. The SRID is 0 if none is given.
func ParseBinary(data []byte, vertices *dataset.Vertices) (g dataset.Geometry, srid int, err error) {
	p := binaryParser{rest: data, vertices: vertices}
	if p.geometry(1); len(p.rest) > 0 {
		p.check(errDamaged)
	}
	return p.g, p.srid, p.err
}

// binaryParser keeps its first error, after which all that it reads is zero.
type binaryParser struct {
	rest     []byte
	order    binary.ByteOrder
	stride   int // bytes in a position
	srid     int
	g        dataset.Geometry
	vertices *dataset.Vertices
	err      error
}

func (p *binaryParser) check(err error) {
	if err != nil && p.err == nil {
		p.err, p.rest = err, nil
	}
}

func (p *binaryParser) uint32() uint32 {
	if len(p.rest) < 4 {
		p.check(errDamaged)
		return 0
	}
	v := p.order.Uint32(p.rest)
	p.rest = p.rest[4:]
	return v
}

// header reads the byte order and the type.
func (p *binaryParser) header() (kind int, withSRID bool) {
	if len(p.rest) == 0 || p.rest[0] > 1 {
		p.check(errDamaged)
		return 0, false
	}
	p.order, p.rest = [...]binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[p.rest[0]], p.rest[1:]
	code := p.uint32()
	iso := int(code &^ (hasZ | hasM | hasSRID))
	if iso >= 4000 {
		return 0, false
	}
	p.stride = 16
	if code&hasZ != 0 || iso/1000&1 != 0 {
		p.stride += 8
	}
	if code&hasM != 0 || iso/1000&2 != 0 {
		p.stride += 8
	}
	return iso % 1000, code&hasSRID != 0
}

func (p *binaryParser) geometry(depth int) {
	if depth > dataset.MaxNesting {
		p.check(dataset.ErrNesting)
	}
	kind, withSRID := p.header()
	if withSRID {
		p.srid = int(int32(p.uint32()))
	}
	switch {
	case kind == point:
		// An empty point is written as two NaNs.
		if len(p.rest) >= p.stride && math.IsNaN(p.float(0)) && math.IsNaN(p.float(8)) {
			p.rest = p.rest[p.stride:]
			return
		}
		p.g.Points = append(p.g.Points, p.positions(1)...)
	case kind == lineString:
		p.g.Lines = p.appendLine(p.g.Lines)
	case kind == polygon:
		var rings [][]dataset.Point
		for n := p.uint32(); n > 0 && p.err == nil; n-- {
			rings = p.appendLine(rings)
		}
		if rings != nil {
			p.g.Polygons = append(p.g.Polygons, rings)
		}
	case multiPoint <= kind && kind <= collection:
		for n := p.uint32(); n > 0 && p.err == nil; n-- {
			p.geometry(depth + 1)
		}
	case collection < kind && kind <= lastCurved:
		p.check(fmt.Errorf("curved geometry %w", dataset.ErrForeign))
	default:
		p.check(errDamaged)
	}
}

func (p *binaryParser) appendLine(lines [][]dataset.Point) [][]dataset.Point {
	line := p.positions(p.uint32())
	if len(line) == 0 {
		return lines
	}
	p.check(p.vertices.EndPart(len(line)))
	return append(lines, line)
}

func (p *binaryParser) float(offset int) float64 {
	return math.Float64frombits(p.order.Uint64(p.rest[offset:]))
}

func (p *binaryParser) positions(n uint32) []dataset.Point {
	if int64(n) > int64(len(p.rest)/p.stride) {
		p.check(errDamaged)
	}
	if p.check(p.vertices.Add(int(n))); p.err != nil {
		return nil
	}
	points := make([]dataset.Point, n)
	for i := range points {
		points[i] = dataset.Point{X: p.float(0), Y: p.float(8)}
		if !points[i].Finite() {
			p.check(dataset.ErrNotFinite)
			return nil
		}
		p.rest = p.rest[p.stride:]
	}
	return points
}
