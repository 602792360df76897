// Package roadtest supports tests, benchmarks and samples that need roads. It
// writes invented extracts, and re-times legs in the plainest way.
package roadtest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/pbf"
)

// Extract is the content of an OpenStreetMap file.
type Extract struct {
	// Bounds, unless nil, is the south-west and north-east corner in the header.
	Bounds    *[2]geo.LonLat
	Nodes     []pbf.Node
	Ways      []pbf.Way
	Relations []pbf.Relation
	// Raw leaves the file uncompressed, so that its bytes are the same with any version of Go.
	Raw bool
}

// perBlock is the customary number of elements in a block.
const perBlock = 8000

// PBF returns the extract as a file.
func (e *Extract) PBF() []byte {
	var header message
	if b := e.Bounds; b != nil {
		var box message
		for i, degrees := range []float64{b[0].Lon, b[1].Lon, b[1].Lat, b[0].Lat} {
			box = box.number(i+1, zigzag(int64(math.Round(degrees*1e9))))
		}
		header = header.bytes(1, box)
	}
	file := e.frame(nil, "OSMHeader", header.bytes(4, []byte("OsmSchema-V0.6")).bytes(4, []byte("DenseNodes")))
	for nodes := range slices.Chunk(e.Nodes, perBlock) {
		file = e.frame(file, "OSMData", nodeBlock(nodes))
	}
	for ways := range slices.Chunk(e.Ways, perBlock) {
		file = e.frame(file, "OSMData", wayBlock(ways))
	}
	for relations := range slices.Chunk(e.Relations, perBlock) {
		file = e.frame(file, "OSMData", relationBlock(relations))
	}
	return file
}

func (e *Extract) frame(file []byte, kind string, content message) []byte {
	blob := message{}.bytes(1, content)
	if !e.Raw {
		var packed bytes.Buffer
		z := zlib.NewWriter(&packed)
		_, _ = z.Write(content) // a buffer takes everything
		_ = z.Close()
		blob = message{}.number(2, uint64(len(content))).bytes(3, packed.Bytes())
	}
	header := message{}.bytes(1, []byte(kind)).number(3, uint64(len(blob)))
	return append(append(binary.BigEndian.AppendUint32(file, uint32(len(header))), header...), blob...)
}

func nodeBlock(nodes []pbf.Node) message {
	var (
		table           stringTable
		ids, lats, lons []int64
		pairs           []byte
	)
	for _, n := range nodes {
		ids = append(ids, n.ID)
		lats, lons = append(lats, int64(math.Round(n.At.Lat*1e7))), append(lons, int64(math.Round(n.At.Lon*1e7)))
		for _, t := range n.Tags {
			pairs = table.refer(table.refer(pairs, t.Key), t.Value)
		}
		pairs = append(pairs, 0)
	}
	dense := message{}.deltas(1, ids).deltas(8, lats).deltas(9, lons).bytes(10, pairs)
	return table.block(message{}.bytes(2, dense))
}

func wayBlock(ways []pbf.Way) message {
	var (
		table stringTable
		group message
	)
	for _, w := range ways {
		group = group.bytes(3, table.element(w.ID, w.Tags).deltas(8, w.Nodes))
	}
	return table.block(group)
}

func relationBlock(relations []pbf.Relation) message {
	var (
		table stringTable
		group message
	)
	for _, r := range relations {
		var (
			roles, kinds []byte
			ids          []int64
		)
		for _, m := range r.Members {
			roles, ids, kinds = table.refer(roles, m.Role), append(ids, m.ID), append(kinds, byte(m.Kind))
		}
		group = group.bytes(4, table.element(r.ID, r.Tags).bytes(8, roles).deltas(9, ids).bytes(10, kinds))
	}
	return table.block(group)
}

// stringTable is a block's strings, from number 1: the first is always empty.
type stringTable []string

// refer appends the number of a string to a packed list.
func (t *stringTable) refer(list []byte, s string) []byte {
	i := slices.Index(*t, s)
	if i < 0 {
		i, *t = len(*t), append(*t, s)
	}
	return binary.AppendUvarint(list, uint64(i+1))
}

func (t *stringTable) element(id int64, tags pbf.Tags) message {
	var keys, values []byte
	for _, tag := range tags {
		keys, values = t.refer(keys, tag.Key), t.refer(values, tag.Value)
	}
	return message{}.number(1, uint64(id)).bytes(2, keys).bytes(3, values)
}

func (t *stringTable) block(group message) message {
	strings := message{}.bytes(1, nil)
	for _, s := range *t {
		strings = strings.bytes(1, []byte(s))
	}
	return message{}.bytes(1, strings).bytes(2, group)
}

// message is a protocol buffer. Its methods append a field.
type message []byte

func (m message) number(field int, value uint64) message {
	return binary.AppendUvarint(append(m, byte(field<<3)), value)
}

func (m message) bytes(field int, data []byte) message {
	return append(binary.AppendUvarint(append(m, byte(field<<3|2)), uint64(len(data))), data...)
}

func (m message) deltas(field int, values []int64) message {
	var (
		packed []byte
		last   int64
	)
	for _, v := range values {
		packed, last = binary.AppendUvarint(packed, zigzag(v-last)), v
	}
	return m.bytes(field, packed)
}

func zigzag(v int64) uint64 { return uint64(v<<1 ^ v>>63) }
