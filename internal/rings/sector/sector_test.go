package sector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Angles run to the right and radii upward.
//
//	+---+-------+
//	|   |   b   |
//	| a +---+   |
//	|       |   |
//	+-------+---+
var (
	a = Shape{{0, 1, 10, 30}, {1, 2, 10, 20}}
	b = Shape{{1, 2, 20, 30}, {2, 3, 10, 30}}
)

func TestWallsAreFoundOnce(t *testing.T) {
	want := []Wall{{false, 20, 1, 2, 0, 1}, {true, 1, 20, 30, 0, 1}, {true, 2, 10, 20, 0, 1}}
	if got := Walls([]Shape{a, b}); !slices.Equal(got, want) {
		t.Errorf("Walls = %v", got)
	}
	isUnwanted := func(w Wall) bool { return !slices.Contains(want, w) }
	if got := Between(a, b, nil); len(got) != 3 || slices.ContainsFunc(got, isUnwanted) {
		t.Errorf("Between = %v", got)
	}
	halves := []Shape{{{0, 1, 0, 5}}, {{1, Turn, 0, 5}}}
	if got := Walls(halves); !slices.Equal(got, []Wall{{true, 0, 0, 5, 1, 0}, {true, 1, 0, 5, 0, 1}}) {
		t.Errorf("across the seam, Walls = %v", got)
	}
}

func TestRedivideMovesExactlyTheBox(t *testing.T) {
	rng, valid := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		box := Slab{From: float64(rng.IntN(7)) / 2, Inner: float64(5 * rng.IntN(7))}
		box.To, box.Outer = box.From+float64(1+rng.IntN(6))/2, box.Inner+float64(5+5*rng.IntN(6))
		recut := rng.IntN(2) == 0
		newA, newB, ok := Redivide(a, b, box, recut, nil, nil)
		if !ok {
			continue
		}
		valid++
		for range 50 {
			p := Point{4 * rng.Float64(), 40 * rng.Float64()}
			isLand := a.Holds(p) || b.Holds(p)
			wantA := isLand && box.Holds(p) || a.Holds(p) && !recut
			if newA.Holds(p) != wantA || newB.Holds(p) != (isLand && !wantA) {
				t.Fatalf("box %v, recut %v: %v is misplaced in %v and %v", box, recut, p, newA, newB)
			}
		}
	}
	if _, _, ok := Redivide(a, b, Slab{2, 2.5, 22, 25}, false, nil, nil); ok || valid < 1000 {
		t.Errorf("an island of a inside b is allowed: %v; %d boxes were", ok, valid)
	}
}

func TestPenaltyRanksShapes(t *testing.T) {
	last := math.Inf(-1)
	for i, s := range []Shape{
		{{0, 0.1, 8000, 10000}},
		{{0, 0.05, 8000, 10000}, {0.05, 0.1, 8000, 9900}},   // a small step
		{{0, 0.05, 8000, 10000}, {0.05, 0.1, 8000, 9000}},   // an L
		{{0, 0.005, 8000, 10000}, {0.005, 0.1, 8000, 9000}}, // a hairline arm
		{{0, 0.002, 8000, 10000}},                           // a sliver
	} {
		penalty := s.Penalty(Slab{0, s[len(s)-1].To, 8000, 10000}, 10)
		if penalty <= last || (penalty == 0) != (i == 0) {
			t.Errorf("%v has a penalty of %v, after %v", s, penalty, last)
		}
		last = penalty
	}
}
