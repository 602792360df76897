package wellknown

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkb"
	"github.com/twpayne/go-geom/encoding/wkb"
	"github.com/twpayne/go-geom/encoding/wkbcommon"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

const (
	headerBytes = 5       // the byte order and the type
	ewkbFlags   = 7 << 29 // PostGIS marks Z, M and an SRID with these bits of the type
	sridFlag    = 1 << 29
	isoStep     = 1000 // ISO adds 1000 to the type for Z, and 2000 for M
)

var errDamaged = errors.New("the WKB geometry is damaged or cut short")

// go-geom allocates what a count asks for before it reads, and its limits are
// global. These are the most vertices and rings that one stored value can hold.
func init() {
	const vertexBytes, countBytes = 16, 4
	wkbcommon.MaxGeometryElements[1] = dataset.MaxValueBytes / vertexBytes
	wkbcommon.MaxGeometryElements[2] = dataset.MaxValueBytes / countBytes
}

// ParseBinary reads WKB. The SRID is 0 if none is given.
func ParseBinary(data []byte, vertices *dataset.VertexCount) (g orb.Geometry, srid int, err error) {
	r := binaryReader{data: bytes.NewBuffer(data), vertices: vertices}
	g, err = r.read(1)
	if err == nil && r.data.Len() > 0 {
		err = errDamaged
	}
	return g, r.srid, err
}

// peekType returns the byte order of WKB and its type, with and without the
// marks for Z, M and an SRID. The types are 0 if data is not WKB.
func peekType(data []byte) (order binary.ByteOrder, marked, base uint32) {
	if len(data) < headerBytes || data[0] > wkbcommon.NDRID {
		return nil, 0, 0
	}
	order = [...]binary.ByteOrder{wkbcommon.XDR, wkbcommon.NDR}[data[0]]
	marked = order.Uint32(data[1:])
	if marked&^ewkbFlags >= 4*isoStep {
		return nil, 0, 0
	}
	return order, marked, marked &^ ewkbFlags % isoStep
}

type binaryReader struct {
	data     *bytes.Buffer
	vertices *dataset.VertexCount
	srid     int
}

// read hands go-geom one point, line or polygon at a time, since it would follow
// nested collections until the stack overflows.
func (r *binaryReader) read(depth int) (orb.Geometry, error) {
	if depth > dataset.MaxNesting {
		return nil, dataset.ErrNesting
	}
	order, marked, base := peekType(r.data.Bytes())
	size := headerBytes
	if marked&sridFlag != 0 && r.data.Len() >= size+4 {
		r.srid = int(int32(order.Uint32(r.data.Bytes()[size:])))
		size += 4
	}
	var g geom.T
	var err error
	switch {
	case wkbcommon.GeometryCollectionID < base && base <= wkbcommon.TriangleID:
		return nil, fmt.Errorf("curved geometry %w", dataset.ErrNeedsGDAL)
	case wkbcommon.MultiPointID <= base && base <= wkbcommon.GeometryCollectionID:
		r.data.Next(size)
		return r.readMembers(order, depth)
	case marked&ewkbFlags != 0:
		g, err = ewkb.Read(r.data)
	default:
		g, err = wkb.Read(r.data)
	}
	if err != nil {
		return nil, errDamaged
	}
	return converter{vertices: r.vertices}.toOrb(g)
}

func (r *binaryReader) readMembers(order binary.ByteOrder, depth int) (orb.Geometry, error) {
	count, err := wkbcommon.ReadUInt32(r.data, order)
	if err != nil {
		return nil, errDamaged
	}
	return collect(int(count), func(int) (orb.Geometry, error) { return r.read(depth + 1) })
}
