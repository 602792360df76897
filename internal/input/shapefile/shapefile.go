// Package shapefile reads the geometry and attributes of an Esri Shapefile, as
// in the ESRI Shapefile Technical Description (1998). Z and M are dropped.
package shapefile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// Magic starts a .shp file.
const Magic = "\x00\x00\x27\x0a"

const headerBytes = 100

// The shape types. Adding 10 gives the one with Z, and 20 the one with M.
const (
	nullShape  = 0
	point      = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

var (
	le = binary.LittleEndian
	be = binary.BigEndian

	errDamaged = errors.New("the shape is damaged")
)

// Holds returns what a .shp file holds, given its start.
func Holds(head []byte) dataset.Kind {
	if len(head) < headerBytes {
		return dataset.Other
	}
	kinds := map[uint32]dataset.Kind{
		point: dataset.Points, multiPoint: dataset.Points, polyLine: dataset.Lines, polygon: dataset.Polygons,
		nullShape: dataset.Table,
	}
	return kinds[le.Uint32(head[32:])%10]
}

// Read reads the .shp file, with the .shx and .dbf files unless they are nil.
func Read(b *dataset.Builder, shp io.ReadSeeker, shx, dbf io.Reader) error {
	shapes, err := openShapes(shp, shx)
	if err != nil {
		return err
	}
	var table *attributes
	if dbf == nil {
		b.Warnf("no_attributes", "there is no .dbf file beside it, so it has no attributes")
	} else {
		table, err = openAttributes(b, dbf)
	}
	if err != nil {
		return fmt.Errorf("its .dbf file: %w", err)
	}
	for n := 1; ; n++ {
		content, err := shapes.next()
		switch {
		case err != nil:
			return fmt.Errorf("feature %d: %w", n, err)
		case table != nil && (content == nil) != (n > table.records):
			return fmt.Errorf("its .dbf file has %d records, which is not one for each shape; export the layer again",
				table.records)
		case content == nil:
			return nil
		}
		if table != nil {
			deleted, err := table.next(b)
			if err != nil {
				return fmt.Errorf("its .dbf file: %w", err)
			}
			if deleted {
				continue
			}
		}
		g, err := parseShape(content, &b.Vertices)
		if errors.Is(err, dataset.ErrNotFinite) {
			g, err = nil, b.Spoil(b.Rows+1, err)
		}
		if err == nil {
			err = b.EndFeature(g)
		}
		if err != nil {
			return fmt.Errorf("feature %d: %w", n, err)
		}
	}
}

// shapes yields records in the order of the index, since editing in place leaves
// dead ones in the .shp file.
type shapes struct {
	file        io.ReadSeeker
	r, index    *bufio.Reader
	offset, end int64
	left        int // entries of the index
	content     []byte
}

func readFull(r io.Reader, p []byte) error {
	_, err := io.ReadFull(r, p)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return dataset.ErrTruncated
	}
	return err
}

// readHeader returns the length in bytes of a .shp or .shx file, which counts in 16-bit words.
func readHeader(r io.Reader) (int64, error) {
	head := make([]byte, headerBytes)
	if err := readFull(r, head); err != nil {
		return 0, err
	}
	return 2 * int64(be.Uint32(head[24:])), nil
}

func openShapes(shp io.ReadSeeker, shx io.Reader) (s *shapes, err error) {
	s = &shapes{file: shp, r: bufio.NewReader(shp), offset: headerBytes}
	s.end, err = readHeader(s.r)
	if err != nil || shx == nil {
		return s, err
	}
	s.index = bufio.NewReader(shx)
	length, err := readHeader(s.index)
	if err != nil {
		return nil, fmt.Errorf("its .shx file: %w", err)
	}
	const entryBytes = 8
	s.left = int(length-headerBytes) / entryBytes
	if s.left > dataset.MaxRows {
		return nil, dataset.ErrRows
	}
	return s, nil
}

// next returns the content of a record, or nil after the last.
func (s *shapes) next() ([]byte, error) {
	var head [8]byte
	switch {
	case s.index == nil && s.offset >= s.end, s.index != nil && s.left <= 0:
		return nil, nil
	case s.index != nil:
		s.left--
		if err := readFull(s.index, head[:]); err != nil {
			return nil, fmt.Errorf("its .shx file: %w", err)
		}
		if offset := 2 * int64(be.Uint32(head[:])); offset != s.offset {
			if _, err := s.file.Seek(offset, io.SeekStart); err != nil {
				return nil, err
			}
			s.r.Reset(s.file)
			s.offset = offset
		}
	}
	if err := readFull(s.r, head[:]); err != nil {
		return nil, err
	}
	length := 2 * int64(be.Uint32(head[4:]))
	if length > dataset.MaxValueBytes {
		return nil, dataset.ErrValue
	}
	if length < 4 {
		return nil, errDamaged
	}
	s.offset += int64(len(head)) + length
	s.content = append(s.content[:0], make([]byte, length)...)
	return s.content, readFull(s.r, s.content)
}

// parseShape returns nil for a null shape.
func parseShape(content []byte, vertices *dataset.VertexCount) (orb.Geometry, error) {
	const box = 32       // bytes of the bounding box
	const noData = -1e38 // Esri writes a number below this for a missing one
	code, body := le.Uint32(content), content[4:]
	switch kind := code % 10; {
	case code == nullShape:
		return nil, nil
	case code == multiPatch:
		return nil, fmt.Errorf("a MultiPatch %w", dataset.ErrNeedsGDAL)
	case code > multiPatch:
	case kind == point:
		points, err := parsePoints(body, 1, vertices)
		if err != nil || points[0].X() < noData {
			return nil, err
		}
		return points[0], nil
	case kind == multiPoint && len(body) >= box+4:
		return parsePoints(body[box+4:], le.Uint32(body[box:]), vertices)
	case kind == polyLine && len(body) >= box+8:
		lines, err := parseParts[orb.LineString](body[box:], vertices)
		return orb.MultiLineString(lines), err
	case kind == polygon && len(body) >= box+8:
		rings, err := parseParts[orb.Ring](body[box:], vertices)
		return dataset.NestRings(rings, true), err
	}
	return nil, errDamaged
}

// parseParts reads the counts of parts and of points, the index at which each part
// starts, and the points. It leaves out empty parts.
func parseParts[Part ~[]orb.Point](body []byte, vertices *dataset.VertexCount) (parts []Part, err error) {
	count, total := int64(le.Uint32(body)), le.Uint32(body[4:])
	starts := body[8:]
	if 4*count > int64(len(starts)) {
		return nil, errDamaged
	}
	points, err := parsePoints(starts[4*count:], total, vertices)
	for i := int64(0); i < count && err == nil; i++ {
		start, end := le.Uint32(starts[4*i:]), total
		if i+1 < count {
			end = le.Uint32(starts[4*i+4:])
		}
		if start > end || end > total {
			return nil, errDamaged
		}
		if start < end {
			parts = append(parts, Part(points[start:end:end]))
			err = vertices.EndPart(int(end - start))
		}
	}
	return parts, err
}

func parsePoints(data []byte, n uint32, vertices *dataset.VertexCount) (orb.MultiPoint, error) {
	if 16*int64(n) > int64(len(data)) {
		return nil, errDamaged
	}
	if err := vertices.Add(int(n)); err != nil {
		return nil, err
	}
	points := make([]orb.Point, n)
	for i := range points {
		x := math.Float64frombits(le.Uint64(data[16*i:]))
		y := math.Float64frombits(le.Uint64(data[16*i+8:]))
		points[i] = orb.Point{x, y}
		if !dataset.Finite(points[i]) {
			return nil, dataset.ErrNotFinite
		}
	}
	return points, nil
}
