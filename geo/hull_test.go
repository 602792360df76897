package geo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// outside returns how far p is outside a convex, anticlockwise ring, or from a segment.
func outside(p XY, corners []XY) float64 {
	distance, inside := math.Inf(1), len(corners) > 2
	for i, a := range corners {
		b := corners[(i+1)%len(corners)]
		dx, dy := b.X-a.X, b.Y-a.Y
		inside = inside && dx*(p.Y-a.Y) > dy*(p.X-a.X)
		along := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy+1e-300), 0), 1)
		distance = min(distance, math.Hypot(a.X+along*dx-p.X, a.Y+along*dy-p.Y))
	}
	if inside {
		return 0
	}
	return distance
}

func TestHullHoldsEveryPointInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	// Each shape gives a point within a unit of the origin. It is then turned and enlarged.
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
					points[i] = XY{1e4 * (x*cos - y*sin), 1e4 * (x*sin + y*cos)}
				}
				corners := extremePoints(slices.Clone(points))
				for _, p := range points {
					if metres := outside(p, corners); metres > 1e-3 {
						t.Fatalf("turn %d: %v is %g m outside the hull, want under a millimetre", turn, p, metres)
					}
				}
				slices.Reverse(points)
				if again := extremePoints(points); !slices.Equal(again, corners) {
					t.Fatalf("turn %d: in reverse order got %v, want %v", turn, again, corners)
				}
			}
		})
	}
}
