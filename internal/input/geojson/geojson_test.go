package geojson

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func read(text string) (*dataset.Layer, error) {
	return dataset.Build(func(b *dataset.Builder) error { return Read(b, strings.NewReader(text)) })
}

// FuzzRead checks that the edges of the buffer are of no account, and that a
// property has the value that encoding/json gives it.
func FuzzRead(f *testing.F) {
	f.Add(`{"type":"FeatureCollection","crs":{"properties":{"code":4326}},` +
		`"features":[{"id":1,"properties":{"a":[{"b":null}]},"geometry":null}]}`)
	f.Add(`{"type":"GeometryCollection","geometries":[{"coordinates":[[[[0,1e0,2],[1,"2"]]],[]],"type":"MultiPolygon"}]}`)
	f.Add(`"\ud83d\ude00\ud83d \u00e9\n"`)
	f.Add(`{"a":[1,-2.5e3,true,"\"\t"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		whole, err := read(text)
		slow := iotest.OneByteReader(strings.NewReader(text))
		piecemeal, _ := dataset.Build(func(b *dataset.Builder) error { return Read(b, slow) })
		if !reflect.DeepEqual(whole, piecemeal) || err == nil && len(whole.Geometries) != whole.Rows {
			t.Errorf("got %+v at once and %+v byte by byte", whole, piecemeal)
		}
		var want, got any
		if json.Unmarshal([]byte(text), &want) != nil || !utf8.ValidString(text) {
			return
		}
		l, err := read(`{"type":"Feature","properties":{"p":[` + text + `]}}`)
		if errors.Is(err, dataset.ErrNesting) {
			return
		}
		if err == nil {
			err = json.Unmarshal([]byte(l.Columns[0].Values[0]), &got)
		}
		if err != nil || !reflect.DeepEqual(got, []any{want}) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	})
}

func TestOtherJSONIsLeftToGDAL(t *testing.T) {
	for _, text := range []string{
		`{"type":"Topology","objects":{},"arcs":[]}`, `{"geometryType":"esriGeometryPoint","features":[]}`,
	} {
		if _, err := read(text); !errors.Is(err, dataset.ErrNeedsGDAL) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
