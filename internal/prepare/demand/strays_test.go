package demand

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func TestFindStrays(t *testing.T) {
	type places = []geo.LonLat
	random := rand.New(rand.NewPCG(3, 4))
	scatter := func(count int, lon, lat, width float64) (all places) {
		for range count {
			all = append(all, geo.LonLat{Lon: lon + width*(random.Float64()-0.5), Lat: lat + width*(random.Float64()-0.5)})
		}
		return all
	}
	depot, kansas, centre := geo.LonLat{Lon: 4.7, Lat: 50.9}, geo.LonLat{Lon: -97, Lat: 38}, geo.LonLat{Lon: 6, Lat: 51.5}
	town := scatter(30, depot.Lon, depot.Lat, 0.1)
	for _, c := range []struct {
		name          string
		real, strays  places
		cause         string
		furtherDepots places
	}{
		{name: "Kansas", strays: places{kansas}, cause: "geocoder"},
		{name: "swapped", strays: scatter(12, 50.9, 4.7, 0.05), cause: "swapped"},
		{name: "sign", strays: places{{Lon: -4.7, Lat: 50.9}}, cause: "minus sign"},
		{name: "decimal mark", strays: places{{Lon: 47, Lat: 50.9}}, cause: "decimal mark"},
		{name: "most rows on one centre", strays: slices.Repeat(places{centre}, 50), cause: "50 rows share"},
		{name: "a town of the same name", strays: scatter(3, -97, 38, 0.02), cause: "same name"},
		{name: "a village", real: scatter(3, 7, 51, 0.02)},
		{name: "a village and a stray", real: scatter(3, 7, 51, 0.02), strays: places{kansas}, cause: "geocoder"},
		{name: "a farm within reach", real: places{{Lon: 5.3, Lat: 50.9}}},
		{name: "thinning out", real: places{{Lon: 5.2, Lat: 51}, {Lon: 6, Lat: 51}, {Lon: 8, Lat: 51}}},
		{name: "a second city", real: scatter(15, 13.4, 52.5, 0.1)},
		{name: "the outback", real: scatter(20, 15, 45, 8)},
		{name: "beside another depot", real: places{centre}, furtherDepots: places{{Lon: 6.1, Lat: 51.5}}},
	} {
		got := FindStrays(slices.Concat(c.strays, town, c.real), append(c.furtherDepots, depot), 50*geo.Kilometre)
		for _, at := range c.strays {
			if !strings.Contains(got[at], c.cause) {
				t.Errorf("%s: %v has the cause %q, want %q", c.name, at, got[at], c.cause)
			}
		}
		for at, cause := range got {
			if !slices.Contains(c.strays, at) {
				t.Errorf("%s: %v is taken for a stray: %s", c.name, at, cause)
			}
		}
	}

	fiji := slices.Concat(scatter(10, 179.95, -17, 0.05), scatter(9, -179.95, -17, 0.05))
	if got := FindStrays(fiji, nil, 50*geo.Kilometre); len(got) > 0 {
		t.Errorf("across the antimeridian: got %v", got)
	}
}
