package pbf_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

func decode(file []byte) (e roadtest.Extract, err error) {
	f, err := pbf.Open(bytes.NewReader(file))
	if err != nil {
		return e, err
	}
	blocks, err := pbf.Decode(context.Background(), f, f.Blocks, func(b *pbf.Block) (e roadtest.Extract) {
		clone := func(tags pbf.Tags) pbf.Tags { return append(pbf.Tags(nil), tags...) }
		b.Nodes(func(n pbf.Node) {
			e.Nodes = append(e.Nodes, pbf.Node{ID: n.ID, At: n.At, Tags: clone(n.Tags)})
		})
		b.Ways(func(w pbf.Way) {
			e.Ways = append(e.Ways, pbf.Way{ID: w.ID, Nodes: slices.Clone(w.Nodes), Tags: clone(w.Tags)})
		})
		b.Relations(func(r pbf.Relation) {
			e.Relations = append(e.Relations, pbf.Relation{ID: r.ID, Members: slices.Clone(r.Members), Tags: clone(r.Tags)})
		})
		return e
	})
	e.Bounds = f.Bounds
	for _, b := range blocks {
		e.Nodes = append(e.Nodes, b.Nodes...)
		e.Ways = append(e.Ways, b.Ways...)
		e.Relations = append(e.Relations, b.Relations...)
	}
	return e, err
}

func example() roadtest.Extract {
	e := roadtest.Extract{
		Bounds: &orb.Bound{Min: orb.Point{-2, -4}, Max: orb.Point{1, 3}},
		Nodes: []pbf.Node{
			{ID: -7, At: geo.LonLat{Lon: -1.5, Lat: 2.25}},
			{ID: 1 << 40, At: geo.LonLat{Lon: 0.1234567, Lat: -3}, Tags: roadtest.Tags("barrier=gate, name=Tür")},
			{ID: 3, At: geo.LonLat{}},
		},
		Ways: []pbf.Way{{ID: -1, Nodes: []int64{3, 1 << 40, -7}, Tags: roadtest.Tags("highway=service")}},
	}
	e.Restrict("restriction=no_u_turn", -1, 3, -1)
	return e
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	for _, raw := range []bool{false, true} {
		e := example()
		e.Raw = raw
		if got, err := decode(e.PBF()); err != nil || !reflect.DeepEqual(got, example()) {
			t.Errorf("raw %v: %+v, %v", raw, got, err)
		}
	}
}

// frame wraps short content as an uncompressed block.
func frame(kind, content string) string {
	header := field(1, kind) + "\x18" + string(rune(len(content)+2))
	return "\x00\x00\x00" + string(rune(len(header))) + header + field(1, content)
}

func field(number byte, content string) string {
	return string([]byte{number<<3 | 2, byte(len(content))}) + content
}

func TestPlainNodesWithTheirOwnGranularityAndOffset(t *testing.T) {
	const node = "\x08\x0a" + "\x10\x01\x18\x02" + "\x40\x04\x48\x05" // id 5, an unpacked tag, lat 2, lon -3
	const scale = "\x88\x01\xe8\x07" + "\x98\x01\x64"                 // granularity 1000, lat_offset 100
	block := field(1, field(1, "")+field(1, "k")+field(1, "v")) + field(2, field(1, node)) + scale
	got, err := decode([]byte(frame("OSMHeader", "") + frame("Other", "skipped") + frame("OSMData", block)))
	want := []pbf.Node{{ID: 5, At: geo.LonLat{Lon: -3e-6, Lat: 2.1e-6}, Tags: roadtest.Tags("k=v")}}
	if err != nil || !reflect.DeepEqual(got.Nodes, want) {
		t.Errorf("%+v, %v", got.Nodes, err)
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"":                                 "PBF file: it is empty",
		"id,lon,lat\n1,2,3\n":              "not an OpenStreetMap PBF file",
		"\x00\x00\x00\x00\x00\x00":         "not an OpenStreetMap PBF file",
		"<?xml version='1.0'?><osm></osm>": "osmium cat",
		"<!DOCTYPE html><title>404":        "web page",
		frame("OSMHeader", field(4, "HistoricalInformation")):                 `needs the feature "HistoricalInformation"`,
		strings.Replace(frame("OSMHeader", "z"), "\x0a\x01z", "\x3a\x01z", 1): "not compressed with zlib",
	} {
		if _, err := decode([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", file, err, want)
		}
	}
}

func TestEveryCutInsideABlockIsNoticed(t *testing.T) {
	e := example()
	file, unnoticed := e.PBF(), 0
	for size := 5; size < len(file); size++ {
		if _, err := decode(file[:size]); err == nil {
			unnoticed++
		} else if !errors.Is(err, pbf.ErrTruncated) {
			t.Errorf("cut to %d bytes: %v", size, err)
		}
	}
	// The format has no mark for its end, so a cut between two blocks leaves a sound file.
	if unnoticed != 3 {
		t.Errorf("%d cuts went unnoticed", unnoticed)
	}
}

func TestDamageToCompressedDataIsNoticed(t *testing.T) {
	e := example()
	for back := 1; back < 40; back++ {
		file := e.PBF()
		file[len(file)-back] ^= 0xff
		if got, err := decode(file); !errors.Is(err, pbf.ErrDamaged) && !reflect.DeepEqual(got, e) {
			t.Errorf("%d bytes from the end: %v", back, err)
		}
	}
}

func TestMalformedContentIsDamage(t *testing.T) {
	table := field(1, field(1, ""))
	for name, block := range map[string]string{
		"a field longer than its block": "\x12\x7f",
		"a string past the table":       table + field(2, field(3, "\x08\x01"+field(2, "\x05")+field(3, "\x05"))),
		"a key without a value":         table + field(2, field(3, "\x08\x01"+field(2, "\x00"))),
		"a way without an id":           table + field(2, field(3, "")),
		"a node without a position":     table + field(2, field(2, field(1, "\x02"))),
		"a member without a role":       table + field(2, field(4, "\x08\x01"+field(9, "\x02"))),
		"a number without its end":      table + field(2, field(3, "\x08\x01"+field(8, "\x80"))),
	} {
		_, err := decode([]byte(frame("OSMHeader", "") + frame("OSMData", block)))
		if !errors.Is(err, pbf.ErrDamaged) || !strings.Contains(err.Error(), "at byte 34") {
			t.Errorf("%s: error %v, want damage at byte 34", name, err)
		}
	}
}

func TestJoinedFilesAreReadWholeAndStateNoBox(t *testing.T) {
	e := example()
	got, err := decode(slices.Repeat(e.PBF(), 2))
	if err != nil || got.Bounds != nil || len(got.Nodes) != 2*len(e.Nodes) {
		t.Errorf("box %v, %d nodes, error %v", got.Bounds, len(got.Nodes), err)
	}
}

func FuzzDecode(f *testing.F) {
	e := example()
	f.Add(e.PBF())
	e.Raw = true
	f.Add(e.PBF())
	f.Fuzz(func(t *testing.T, file []byte) {
		_, err := decode(file)
		named := func(kind error) bool { return errors.Is(err, kind) }
		kinds := []error{pbf.ErrNotPBF, pbf.ErrTruncated, pbf.ErrDamaged, pbf.ErrUnsupported}
		if err != nil && !slices.ContainsFunc(kinds, named) {
			t.Errorf("the error does not say what is wrong with the file: %v", err)
		}
	})
}
