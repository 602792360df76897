package geo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// extentAlong returns how far the points reach in a direction.
func extentAlong(points []XY, angle float64) float64 {
	sin, cos := math.Sincos(angle)
	extent := math.Inf(-1)
	for _, p := range points {
		extent = max(extent, p.X*cos+p.Y*sin)
	}
	return extent
}

func TestHullHoldsEveryPointInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	// Each shape gives a point within a unit of the origin. It is then turned, enlarged and moved.
	for name, shape := range map[string]func() (x, y float64){
		"one point":  func() (x, y float64) { return 1, 1 },
		"two points": func() (x, y float64) { return float64(random.IntN(2)), 0 },
		"line":       func() (x, y float64) { return 2*random.Float64() - 1, 0 },
		"two lines":  func() (x, y float64) { return random.Float64(), float64(random.IntN(2)) },
		"circle":     func() (x, y float64) { return math.Sincos(2 * math.Pi * random.Float64()) },
		"lattice":    func() (x, y float64) { return float64(random.IntN(8)) / 8, float64(random.IntN(8)) / 8 },
		"square":     func() (x, y float64) { return random.Float64(), random.Float64() },
	} {
		t.Run(name, func(t *testing.T) {
			for turn := range 200 {
				sin, cos := math.Sincos(math.Pi * float64(turn) / 50)
				points := make([]XY, 1+random.IntN(150))
				for i := range points {
					x, y := shape()
					points[i] = XY{3e3 + 1e4*(x*cos-y*sin), 1e4 * (x*sin + y*cos)}
				}
				corners := convexHull(slices.Clone(points))
				for angle := 0.0; angle < 2*math.Pi; angle += 0.05 {
					if got, want := extentAlong(corners, angle), extentAlong(points, angle); math.Abs(got-want) > 1e-3 {
						t.Fatalf("turn %d: at %.2f radians the corners reach %g m, want %g", turn, angle, got, want)
					}
				}
				slices.Reverse(points)
				if again := convexHull(points); !slices.Equal(again, corners) {
					t.Fatalf("turn %d: in reverse order got %v, want %v", turn, again, corners)
				}
			}
		})
	}
}

func TestHullOfARowKeepsItsPadding(t *testing.T) {
	const padding = 100
	for turn := range 40 {
		sin, cos := math.Sincos(math.Pi * float64(turn) / 20)
		plane := NewPlane(LonLat{4, 51})
		var row []LonLat
		for step := -60.0; step <= 60; step++ {
			row = append(row, plane.LonLat(XY{20 * step * cos, 20 * step * sin}))
		}
		region, err := Hull(row, padding)
		if err != nil {
			t.Fatalf("turn %d: %v", turn, err)
		}
		got, want := float64(region.Polygons().Area())*1e6, 2400*2*padding+math.Pi*padding*padding
		if math.Abs(got/want-1) > 0.005 {
			t.Errorf("turn %d: got %.0f m², want %.0f", turn, got, want)
		}
	}
}

func TestHullOfAnExactLineIsItsEnds(t *testing.T) {
	var points []XY
	for x := 1.0; x <= 100; x++ {
		points = append(points, XY{x, x + 28}) // up to 128, so that rounding moves none
	}
	got := convexHull(points)
	if len(got) != 2 || !slices.Contains(got, XY{1, 29}) || !slices.Contains(got, XY{100, 128}) {
		t.Errorf("got %v, want {1 29} and {100 128}", got)
	}
}
