package export_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

func cut(area orb.MultiPolygon, shops []orb.Point, depot orb.Point) (_ *geojson.FeatureCollection, err error) {
	problem := layout.NewProblem(layout.CustomersAt(shops), geo.FromPoint(depot), time.Hour)
	problem.Region, err = geo.NewRegion(geo.FromMultiPolygon(area))
	if err != nil {
		return nil, err
	}
	plan, err := layout.Solve(context.Background(), problem)
	if err != nil {
		return nil, err
	}
	return export.Layer(plan, "districts", export.Options{})
}

func ExampleLayer() {
	area := orb.MultiPolygon{{{{4.68, 50.87}, {4.72, 50.87}, {4.72, 50.89}, {4.68, 50.89}, {4.68, 50.87}}}}
	shops := []orb.Point{{4.69, 50.875}, {4.71, 50.875}, {4.71, 50.885}}
	districts, err := cut(area, shops, orb.Point{4.70, 50.88})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range districts.Features {
		fmt.Println(d.Properties["stops"], "stops in a", d.Geometry.GeoJSONType(), "within", d.Geometry.Bound())
	}
	// Output: 3 stops in a MultiPolygon within {[4.68 50.87] [4.72 50.89]}
}
