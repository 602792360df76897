package shapefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func pack(order binary.ByteOrder, values ...any) (out []byte) {
	for _, v := range values {
		out, _ = binary.Append(out, order, v)
	}
	return out
}

// files returns a .shp file of the records and a .shx file of those listed.
func files(records [][]byte, listed ...int) (shp, shx []byte) {
	var entries [][]byte
	for i, r := range records {
		entries = append(entries, pack(be, int32((headerBytes+len(shp))/2), int32(len(r)/2)))
		shp = append(shp, pack(be, int32(i+1), int32(len(r)/2), r)...)
	}
	for _, i := range listed {
		shx = append(shx, entries[i]...)
	}
	headed := func(body []byte) []byte {
		return pack(be, []byte(Magic), [20]byte{}, int32((headerBytes+len(body))/2), [72]byte{}, body)
	}
	return headed(shp), headed(shx)
}

// dbase has a text of 3 bytes and a number of 6, in code page 1251.
func dbase(records ...string) []byte {
	field := func(name, kind, length byte) []byte { return []byte{0: name, 11: kind, 16: length, 31: 0} }
	out := pack(le, [4]byte{3}, int32(len(records)), int16(97), int16(10), [20]byte{17: 0xc9},
		field('a', 'C', 3), field('n', 'N', 6), byte(0x0d))
	for _, r := range records {
		out = append(out, r...)
	}
	return out
}

func square(x, side float64, clockwise bool) []orb.Point {
	ring := []orb.Point{{x, x}, {x + side, x}, {x + side, x + side}, {x, x + side}, {x, x}}
	if clockwise {
		slices.Reverse(ring)
	}
	return ring
}

var (
	pointZ = pack(le, int32(point+10), 1.0, 2.0, 3.0, 4.0)
	// A lake, an island in it, the land around both, and an islet wound the wrong way.
	land = pack(le, int32(polygon), [4]float64{}, int32(4), int32(20), []int32{0, 5, 10, 15},
		square(1, 8, false), square(2, 1, true), square(0, 10, true), square(20, 1, false))
)

func read(shp, shx, dbf []byte) (*dataset.Layer, error) {
	optional := func(data []byte) io.Reader {
		if len(data) == 0 {
			return nil
		}
		return bytes.NewReader(data)
	}
	return dataset.Build(func(b *dataset.Builder) error {
		return Read(b, bytes.NewReader(shp), optional(shx), optional(dbf))
	})
}

func TestEditedFile(t *testing.T) {
	shp, shx := files([][]byte{land, pack(le, int32(nullShape)), pointZ}, 2, 2, 1)
	l, err := read(shp, shx, dbase(" 007 7.000", "*old     1", " x  ******"))
	if err != nil {
		t.Fatal(err)
	}
	const want = `[[1 2] <nil>] ["a" "n"] ["007" "x"] ["7" ""] 1251`
	names := dataset.Names(l.Columns)
	got := fmt.Sprintf("%v %q %q %q %s", l.Geometries, names, l.Columns[0].Values, l.Columns[1].Values, l.Encoding)
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRingsAreNested(t *testing.T) {
	shp, _ := files([][]byte{land})
	l, err := read(shp, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	want := orb.MultiPolygon{{square(2, 1, true)}, {square(0, 10, true), square(1, 8, false)}, {square(20, 1, false)}}
	if got := l.Geometries[0]; !orb.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestIncompleteFilesAreRefused(t *testing.T) {
	shp, shx := files([][]byte{pointZ, land}, 0, 1)
	const record = " 007 7.000"
	dbf := dbase(record, record)
	refused := func(what string, shp, shx, dbf []byte) {
		if _, err := read(shp, shx, dbf); err == nil {
			t.Errorf("%s: no error with %d, %d and %d bytes", what, len(shp), len(shx), len(dbf))
		}
	}
	for n := 1; n < len(shp); n++ {
		refused("shapes", shp[:n], nil, nil)
		refused("index", shp, shx[:min(n, len(shx)-1)], dbf)
		refused("attributes", shp, shx, dbf[:min(n, len(dbf)-1)])
	}
	refused("too few records", shp, shx, dbase(record))
	refused("too many records", shp, shx, dbase(record, record, record))
}

func FuzzRead(f *testing.F) {
	shp, shx := files([][]byte{pointZ, land}, 1, 0)
	f.Add(shp, shx, dbase(" 007 7.000", "*old     1"))
	f.Add(shp, []byte{}, []byte{})
	f.Fuzz(func(t *testing.T, shp, shx, dbf []byte) {
		l, err := read(shp, shx, dbf)
		if err == nil && (len(l.Geometries) != l.Rows || len(l.Columns) > 0 && len(l.Columns[0].Values) != l.Rows) {
			t.Errorf("ragged: %+v", l)
		}
	})
}
