package stored

import (
	"reflect"
	"strings"
	"testing"
)

const twoStops = `{"type":"FeatureCollection","name":"stops","features":[
{"type":"Feature","properties":{"customer_id":"a","district_id":"R1","route_id":"R1a","sequence":2,"demand":1.0},` +
	`"geometry":{"type":"Point","coordinates":[4.7,50.88]}},
{"type":"Feature","properties":{"customer_id":"b","district_id":"R1","route_id":"R1a","sequence":1,"demand":1.0},` +
	`"geometry":{"type":"Point","coordinates":[-4.0,0.5]}}
]}
`

func TestScanningAgreesWithDecoding(t *testing.T) {
	scanned, ok := scanStops(strings.NewReader(twoStops))
	decoded, err := decodeStops(strings.NewReader(twoStops))
	if !ok || err != nil || len(scanned[routeKey{"R1", "R1a"}]) != 2 || !reflect.DeepEqual(scanned, decoded) {
		t.Errorf("scanning gives %v, %t and decoding %v, %v", scanned, ok, decoded, err)
	}
}

func FuzzStops(f *testing.F) {
	f.Add(twoStops)
	f.Add(strings.Replace(twoStops, "4.7", "NaN", 1))
	f.Add(`{"features":[{"geometry":null}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		scanned, _ := scanStops(strings.NewReader(text))
		decoded, _ := decodeStops(strings.NewReader(text))
		for _, all := range []visits{scanned, decoded} {
			for _, route := range all {
				for _, v := range route {
					if !v.at.Valid() {
						t.Errorf("read a stop at %v", v.at)
					}
				}
			}
		}
	})
}
