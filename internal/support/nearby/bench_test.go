package nearby

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

// BenchmarkTree times each call on a million points, in a town that thins out from its centre.
func BenchmarkTree(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	type keyed struct {
		key uint64
		at  geo.XY
	}
	town := make([]keyed, 1e6)
	for i := range town {
		at := geo.XY{X: 1e5 + 5e3*rng.NormFloat64(), Y: 1e5 + 5e3*rng.NormFloat64()}
		town[i] = keyed{HilbertKey(uint32(100*at.X), uint32(100*at.Y)), at}
	}
	slices.SortFunc(town, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	points := make([]geo.XY, len(town))
	for i, p := range town {
		points[i] = p.at
	}
	tree := NewTree(points)
	b.Run("NewTree", func(b *testing.B) {
		for b.Loop() {
			NewTree(points)
		}
	})
	b.Run("Nearest", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			tree.Nearest(i % len(points))
		}
	})
	b.Run("AnyNear", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			p := points[i%len(points)]
			tree.AnyNear(geo.XY{X: p.X + 5, Y: p.Y}, geo.XY{X: p.X + 25, Y: p.Y + 20}, 1)
		}
	})
}
