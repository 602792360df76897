package geo_test

import (
	"fmt"

	"github.com/geodistrict/geodistrict/geo"
)

var (
	leuven   = geo.LonLat{Lon: 4.70, Lat: 50.88}
	brussels = geo.LonLat{Lon: 4.35, Lat: 50.85}
	square   = geo.Polygon{{
		{Lon: 4.6, Lat: 50.8}, {Lon: 4.8, Lat: 50.8}, {Lon: 4.8, Lat: 50.9}, {Lon: 4.6, Lat: 50.9}, {Lon: 4.6, Lat: 50.8},
	}}
)

func ExampleDistance() {
	fmt.Printf("%.1f km\n", geo.Distance(leuven, brussels).Km())
	// Output: 24.9 km
}

func ExampleNewPlane() {
	plane := geo.NewPlane(leuven)
	p := plane.XY(brussels)
	fmt.Printf("%.0f m east, %.0f m north\n", p.X, p.Y)
	fmt.Printf("%.2f\n", plane.LonLat(p))
	// Output:
	// -24648 m east, -3279 m north
	// {4.35 50.85}
}

func ExampleNewRegion() {
	unclosed := geo.Polygon{square[0][1:]}
	region, err := geo.NewRegion([]geo.Polygon{unclosed})
	if err != nil {
		panic(err)
	}
	fmt.Println(region.Contains(leuven), region.Contains(brussels))
	fmt.Println(region.Repairs()[0])
	// Output:
	// true false
	// in polygon 1 a ring is not closed at 4.800000, 50.800000; its ends were joined
}

func ExampleRegion_Nearest() {
	region, err := geo.NewRegion([]geo.Polygon{square})
	if err != nil {
		panic(err)
	}
	p, distance := region.Nearest(brussels)
	fmt.Printf("%.2f, %.1f km away\n", p, distance.Km())
	// Output: {4.60 50.85}, 17.6 km away
}

func ExampleHull() {
	region, err := geo.Hull([]geo.LonLat{leuven, brussels}, 1*geo.Kilometre)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.0f km²\n", region.Polygons().Area())
	// Output: 53 km²
}

func ExampleMultiPolygon_Area() {
	fmt.Printf("%.0f km²\n", geo.MultiPolygon{square}.Area())
	// Output: 157 km²
}
