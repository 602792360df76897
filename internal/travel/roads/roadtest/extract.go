// Package roadtest supports tests, benchmarks and samples that need roads. It
// writes invented extracts, and re-times legs in the plainest way.
package roadtest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Extract is the content of an OpenStreetMap file.
type Extract struct {
	// Bounds, unless nil, is the box in the header.
	Bounds    *orb.Bound
	Nodes     []pbf.Node
	Ways      []pbf.Way
	Relations []pbf.Relation
	// Raw leaves the file uncompressed, so that its bytes are the same with any version of Go.
	Raw bool
	// PositionsOnWays puts the nodes' positions on the ways, and leaves out the nodes that have no tags.
	PositionsOnWays bool
}

// perBlock is the customary number of elements in a block.
const perBlock = 8000

// PBF returns the extract as a file. The numbers of fields are those of fileformat.proto and osmformat.proto.
func (e *Extract) PBF() []byte {
	var header message
	if b := e.Bounds; b != nil {
		var box message
		for i, degrees := range []float64{b.Left(), b.Right(), b.Top(), b.Bottom()} {
			box = box.number(protowire.Number(i+1), protowire.EncodeZigZag(int64(math.Round(degrees*1e9))))
		}
		header = header.bytes(1, box)
	}
	header = header.bytes(4, []byte("OsmSchema-V0.6")).bytes(4, []byte("DenseNodes"))
	kept, positions := e.Nodes, map[int64]geo.LonLat{}
	if e.PositionsOnWays {
		header = header.bytes(5, []byte("LocationsOnWays"))
		for _, n := range e.Nodes {
			positions[n.ID] = n.At
		}
		kept = slices.DeleteFunc(slices.Clone(kept), func(n pbf.Node) bool { return len(n.Tags) == 0 })
	}
	file := e.appendBlock(nil, "OSMHeader", header)
	for nodes := range slices.Chunk(kept, perBlock) {
		file = e.appendBlock(file, "OSMData", nodeBlock(nodes))
	}
	for ways := range slices.Chunk(e.Ways, perBlock) {
		file = e.appendBlock(file, "OSMData", wayBlock(ways, positions))
	}
	for relations := range slices.Chunk(e.Relations, perBlock) {
		file = e.appendBlock(file, "OSMData", relationBlock(relations))
	}
	return file
}

func (e *Extract) appendBlock(file []byte, kind string, content message) []byte {
	blob := message{}.bytes(1, content)
	if !e.Raw {
		var packed bytes.Buffer
		z := zlib.NewWriter(&packed)
		_, _ = z.Write(content) // a buffer takes everything
		_ = z.Close()
		blob = message{}.number(2, uint64(len(content))).bytes(3, packed.Bytes())
	}
	header := message{}.bytes(1, []byte(kind)).number(3, uint64(len(blob)))
	file = binary.BigEndian.AppendUint32(file, uint32(len(header)))
	return append(file, slices.Concat(header, blob)...)
}

func units(degrees float64) int64 { return int64(math.Round(degrees * 1e7)) }

func nodeBlock(nodes []pbf.Node) message {
	var table stringTable
	var ids, lats, lons []int64
	var pairs []byte
	for _, n := range nodes {
		ids = append(ids, n.ID)
		lats = append(lats, units(n.At.Lat))
		lons = append(lons, units(n.At.Lon))
		for _, t := range n.Tags {
			pairs = table.refer(pairs, t.Key)
			pairs = table.refer(pairs, t.Value)
		}
		pairs = append(pairs, 0)
	}
	dense := message{}.deltas(1, ids).deltas(8, lats).deltas(9, lons).bytes(10, pairs)
	return table.block(message{}.bytes(2, dense))
}

func wayBlock(ways []pbf.Way, positions map[int64]geo.LonLat) message {
	var table stringTable
	var group message
	for _, w := range ways {
		way := table.element(w.ID, w.Tags).deltas(8, w.Nodes)
		if len(positions) > 0 {
			var lats, lons []int64
			for _, id := range w.Nodes {
				lats = append(lats, units(positions[id].Lat))
				lons = append(lons, units(positions[id].Lon))
			}
			way = way.deltas(9, lats).deltas(10, lons)
		}
		group = group.bytes(3, way)
	}
	return table.block(group)
}

func relationBlock(relations []pbf.Relation) message {
	var table stringTable
	var group message
	for _, r := range relations {
		var roles, kinds []byte
		var ids []int64
		for _, m := range r.Members {
			roles = table.refer(roles, m.Role)
			ids = append(ids, m.ID)
			kinds = append(kinds, byte(m.Kind))
		}
		group = group.bytes(4, table.element(r.ID, r.Tags).bytes(8, roles).deltas(9, ids).bytes(10, kinds))
	}
	return table.block(group)
}

// stringTable is a block's strings, from number 1: the first is always empty.
type stringTable []string

// refer appends the number of a string to a packed list.
func (t *stringTable) refer(list []byte, s string) []byte {
	if !slices.Contains(*t, s) {
		*t = append(*t, s)
	}
	return protowire.AppendVarint(list, uint64(slices.Index(*t, s)+1))
}

func (t *stringTable) element(id int64, tags pbf.Tags) message {
	var keys, values []byte
	for _, tag := range tags {
		keys = t.refer(keys, tag.Key)
		values = t.refer(values, tag.Value)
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

func (m message) number(field protowire.Number, value uint64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), value)
}

func (m message) bytes(field protowire.Number, data []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), data)
}

// deltas packs each value as its difference from the one before.
func (m message) deltas(field protowire.Number, values []int64) message {
	var packed []byte
	var previous int64
	for _, v := range values {
		packed = protowire.AppendVarint(packed, protowire.EncodeZigZag(v-previous))
		previous = v
	}
	return m.bytes(field, packed)
}
