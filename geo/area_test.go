package geo

import (
	"math"
	"testing"
)

func TestCompactnessOfASquareIsTheSameAcrossTheAntimeridian(t *testing.T) {
	box := func(west, east float64) Polygon {
		return Polygon{{{west, 0}, {east, 0}, {east, 0.02}, {west, 0.02}, {west, 0}}}
	}
	for _, square := range []MultiPolygon{{box(10, 10.02)}, {box(179.99, 180), box(-180, -179.99)}} {
		if got := square.Compactness(); math.Abs(got-math.Pi/4) > 1e-3 {
			t.Errorf("%v has a compactness of %.4f, want π/4", square, got)
		}
	}
}
