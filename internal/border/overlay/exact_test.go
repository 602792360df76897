package overlay

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// nearlyOnALine returns points so near a line of world size that floats cannot
// tell their side.
func nearlyOnALine(random *rand.Rand) (points [4]point) {
	step := point{1 + random.Int64N(1e5), random.Int64N(1e5) - 5e4}
	for i := range points {
		k := random.Int64N(2e6) - 1e6
		points[i] = point{k*step.x + random.Int64N(2), k*step.y + random.Int64N(2)}
	}
	return points
}

func bigCross(a, b point) *big.Int {
	left, right := big.NewInt(a.x), big.NewInt(a.y)
	return left.Sub(left.Mul(left, big.NewInt(b.y)), right.Mul(right, big.NewInt(b.x)))
}

func TestPredicatesAgreeWithBigIntegers(t *testing.T) {
	random, crossings := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 40000 {
		p := nearlyOnALine(random)
		if i%2 == 0 { // small numbers make ties
			for j := range p {
				p[j] = point{random.Int64N(7) - 3, random.Int64N(7) - 3}
			}
		}
		a, b, c, d := p[0], p[1], p[2], p[3]
		if got, want := side(a, b, c), bigCross(b.minus(a), c.minus(a)).Sign(); got != want {
			t.Fatalf("side%v = %d, want %d", p, got, want)
		}
		got, ok := crossing(a, b, c, d)
		if !ok {
			continue
		}
		crossings++
		along := new(big.Rat).SetFrac(bigCross(c.minus(a), d.minus(c)), bigCross(b.minus(a), d.minus(c)))
		round := func(from, to int64) int64 {
			x := new(big.Rat).Mul(along, big.NewRat(to-from, 1))
			x.Add(x, big.NewRat(2*from+1, 2))
			return new(big.Int).Div(x.Num(), x.Denom()).Int64()
		}
		if want := (point{round(a.x, b.x), round(a.y, b.y)}); got != want {
			t.Fatalf("crossing%v = %v, want %v", p, got, want)
		}
		if !meetsPixel(a, b, got) || !meetsPixel(c, d, got) {
			t.Fatalf("%v do not both meet the pixel of their crossing, %v", p, got)
		}
	}
	if crossings < 2000 {
		t.Errorf("only %d crossings were tried", crossings)
	}
}

func TestPixelOwnsOneCorner(t *testing.T) {
	for corner, c := range map[string]struct {
		a, b, pixel point
		want        bool
	}{
		"south-west": {point{0, 1}, point{1, 0}, point{1, 1}, true},
		"north-east": {point{0, 1}, point{1, 0}, point{0, 0}, false},
		"south-east": {point{0, 0}, point{1, 1}, point{0, 1}, false},
		"north-west": {point{0, 0}, point{1, 1}, point{1, 0}, false},
	} {
		if got := meetsPixel(c.a, c.b, c.pixel); got != c.want {
			t.Errorf("a line through the %s corner: got %t, want %t", corner, got, c.want)
		}
	}
}
