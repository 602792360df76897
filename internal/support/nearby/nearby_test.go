package nearby

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func TestHilbertCurveStepsToANeighbour(t *testing.T) {
	var cells [256][2]float64
	for x := range uint32(16) {
		for y := range uint32(16) {
			cells[HilbertKey(x, y)] = [2]float64{float64(x), float64(y)}
		}
	}
	for i, c := range cells[1:] {
		if math.Abs(c[0]-cells[i][0])+math.Abs(c[1]-cells[i][1]) != 1 {
			t.Fatalf("step %d goes from %v to %v", i, cells[i], c)
		}
	}
}

func TestTreeAgreesWithTryingEveryPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() geo.XY { return geo.XY{X: rng.Float64(), Y: rng.Float64()} }
	for _, n := range []int{1, 2, leafSize + 1, 200} {
		points := make([]geo.XY, n)
		for i := range points {
			points[i] = draw()
		}
		tree := NewTree(points)
		for i, p := range points {
			distances := []float64{math.Inf(1), math.Inf(1)}
			for _, q := range points {
				distances = append(distances, ToSegment(q, p, p))
			}
			slices.Sort(distances)
			if first, second := tree.Nearest(i); first != distances[1] || second != distances[2] {
				t.Fatalf("the nearest to %v are at %v and %v, want %v", p, first, second, distances[1:3])
			}
			a, b := draw(), draw()
			want := slices.ContainsFunc(points, func(q geo.XY) bool { return ToSegment(q, a, b) < 0.003 })
			if tree.AnyNear(a, b, 0.003) != want {
				t.Fatalf("AnyNear(%v, %v) is not %v", a, b, want)
			}
		}
	}
}
