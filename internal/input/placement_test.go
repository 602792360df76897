package input

import (
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func TestCheckPlacement(t *testing.T) {
	around := func(p geo.LonLat) *geo.Region {
		w, s, e, n := p.Lon-0.1, p.Lat-0.1, p.Lon+0.1, p.Lat+0.1
		square := orb.Bound{Min: orb.Point{w, s}, Max: orb.Point{e, n}}.ToPolygon()
		region, err := geo.NewRegion(geo.FromMultiPolygon(orb.MultiPolygon{square}))
		if err != nil {
			t.Fatal(err)
		}
		return region
	}
	type places = []geo.LonLat
	var (
		leuven, brussels = geo.LonLat{Lon: 4.7, Lat: 50.9}, geo.LonLat{Lon: 4.35, Lat: 50.85}
		justOutside      = geo.LonLat{Lon: 4.7, Lat: 51.001}
		cairo, tokyo     = geo.LonLat{Lon: 31.25, Lat: 30.05}, geo.LonLat{Lon: 139.7, Lat: 35.7}
		enugu            = geo.LonLat{Lon: 6.7, Lat: 6.4}
	)
	for _, c := range []struct {
		name      string
		customers places
		depot     geo.LonLat
		region    *geo.Region
		fail      string
	}{
		{"right", places{leuven}, leuven, around(leuven), ""},
		{"depot outside", places{leuven}, brussels, around(leuven), ""},
		{"depot just across the diagonal", places{enugu}, swap(enugu), around(enugu), ""},
		{"half outside", places{leuven, brussels}, leuven, around(leuven), ""},
		{"within the tolerance", places{justOutside}, leuven, around(leuven), ""},
		{"no region", places{leuven}, brussels, nil, ""},
		{"nobody", nil, leuven, around(leuven), ""},
		{
			"most outside", places{leuven, brussels, brussels}, leuven, around(leuven),
			"most of the 3 customers lie outside the region...18 km",
		},
		{
			"customers swapped", places{swap(leuven)}, leuven, around(leuven),
			"the customers' longitude and latitude look swapped",
		},
		{"region swapped", places{leuven}, leuven, around(swap(leuven)), "swapped, either in the region"},
		{"depot swapped", places{leuven}, swap(brussels), around(leuven), "of the depot look swapped...lon 4.35, lat 50.85"},
		{"depot swapped near the diagonal", places{cairo}, swap(cairo), around(cairo), "of the depot look swapped"},
		{"depot swapped off the Earth", places{tokyo}, swap(tokyo), around(tokyo), "of the depot look swapped"},
		{"swapped without a region", places{leuven}, swap(brussels), nil, "swapped, in the depot or in the customers"},
	} {
		t.Run(c.name, func(t *testing.T) {
			rows := []layout.Customer{{NoCoordinates: true}, {NoCoordinates: true}}
			for _, p := range c.customers {
				rows = append(rows, layout.Customer{At: p})
			}
			problem := layout.NewProblem(rows, c.depot, 0)
			problem.Region = c.region
			err := CheckPlacement(problem, false)
			if c.fail != "" {
				wantError(t, err, c.fail)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}
