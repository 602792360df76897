package delaunay

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func generate(n int, point func(i float64) (x, y float64)) []geo.XY {
	points := make([]geo.XY, n)
	for i := range points {
		points[i].X, points[i].Y = point(float64(i))
	}
	return points
}

func clustered(n int) []geo.XY {
	r := rand.New(rand.NewPCG(1, 2))
	towns := generate(50, func(float64) (x, y float64) { return r.Float64() * 1e5, r.Float64() * 1e5 })
	return generate(n, func(float64) (x, y float64) {
		k := r.IntN(len(towns))
		spread := 10 * math.Pow(1.15, float64(k))
		return towns[k].X + spread*r.NormFloat64(), towns[k].Y + spread*r.NormFloat64()
	})
}

func grid(side int, step, origin float64) []geo.XY {
	return generate(side*side, func(i float64) (x, y float64) {
		return origin + step*math.Mod(i, float64(side)), origin + step*math.Floor(i/float64(side))
	})
}

// determinant is exact: the orientation of three points, or the circle test of four.
func determinant(points ...geo.XY) int {
	exact := func(x float64) *big.Float { return new(big.Float).SetPrec(2000).SetFloat64(x) }
	mul := func(a, b *big.Float) *big.Float { return exact(0).Mul(a, b) }
	last := points[len(points)-1]
	var x, y []*big.Float
	for _, p := range points[:len(points)-1] {
		x = append(x, exact(0).Sub(exact(p.X), exact(last.X)))
		y = append(y, exact(0).Sub(exact(p.Y), exact(last.Y)))
	}
	cross := func(i, j int) *big.Float { return exact(0).Sub(mul(x[i], y[j]), mul(x[j], y[i])) }
	if len(x) == 2 {
		return cross(0, 1).Sign()
	}
	sum := exact(0)
	for i := range x {
		sum.Add(sum, mul(exact(0).Add(mul(x[i], x[i]), mul(y[i], y[i])), cross((i+1)%3, (i+2)%3)))
	}
	return sum.Sign()
}

func TestTriangulationIsDelaunay(t *testing.T) {
	for name, points := range map[string][]geo.XY{
		"none":         nil,
		"one":          {{X: 3, Y: 4}},
		"two":          {{}, {X: 0.001}},
		"one spot":     make([]geo.XY, 50),
		"level line":   generate(200, func(i float64) (x, y float64) { return i, 7 }),
		"rounded line": generate(200, func(i float64) (x, y float64) { return 0.1 * i, 0.3 * i }),
		"circle":       generate(200, func(i float64) (x, y float64) { return math.Sincos(i * math.Pi / 100) }),
		"grid":         grid(20, 1, 0),
		"millimetres":  grid(20, 0.001, 1e6),
		"grid twice":   append(grid(10, 0.1, 5), grid(10, 0.1, 5)...),
		"clustered":    clustered(2000),
	} {
		t.Run(name, func(t *testing.T) {
			tri, first := New(points, 0), map[geo.XY]int32{}
			for i, p := range points {
				if _, seen := first[p]; !seen {
					first[p] = int32(i)
				}
				if got := tri.Origin[tri.Leaving[i]]; got != first[p] {
					t.Fatalf("the edge from point %d starts at %d, want %d", i, got, first[p])
				}
			}
			if got, want := len(tri.Origin)/3, 2*len(first)+1; got != want {
				t.Fatalf("%d triangles, want %d", got, want)
			}
			for e := range int32(len(tri.Origin)) {
				checkEdge(t, tri, e)
			}
		})
	}
}

func checkEdge(t *testing.T, tri *Triangulation, e int32) {
	t.Helper()
	at := func(e int32) geo.XY { return tri.Points[tri.Origin[e]] }
	a, b, c := at(e), at(Next(e)), at(Prev(e))
	if determinant(a, b, c) <= 0 {
		t.Fatalf("triangle %v %v %v is not counter-clockwise", a, b, c)
	}
	o := tri.Centre(e)
	if ra, rb := math.Hypot(a.X-o.X, a.Y-o.Y), math.Hypot(b.X-o.X, b.Y-o.Y); !(math.Abs(ra-rb) <= 1e-9*(1+ra)) {
		t.Fatalf("centre %v is %g from %v and %g from %v, want the same", o, ra, a, rb, b)
	}
	f := tri.Twin[e]
	if f == None {
		return
	}
	if tri.Twin[f] != e || at(f) != b || at(Next(f)) != a {
		t.Fatalf("half-edges %d and %d are not twins", e, f)
	}
	if d := at(Prev(f)); determinant(a, b, c, d) > 0 {
		t.Fatalf("%v is in the circle of %v %v %v", d, a, b, c)
	}
}

func TestHilbertOrderStepsBetweenNeighbours(t *testing.T) {
	points := grid(16, 1, 0)
	order := HilbertOrder(points)
	for k := 1; k < len(order); k++ {
		if p, q := points[order[k-1]], points[order[k]]; math.Hypot(p.X-q.X, p.Y-q.Y) != 1 {
			t.Fatalf("step %d jumps from %v to %v, want a step of 1", k, p, q)
		}
	}
}

// A far point squeezes the grid into cells whose keys differ only in their lowest bits.
func TestHilbertOrderTellsNearPointsApart(t *testing.T) {
	points := append(grid(16, 1, 0), geo.XY{X: math.MaxUint32})
	Permute(points, HilbertOrder(points))
	for k := 1; k < 256; k++ {
		if p, q := points[k-1], points[k]; math.Hypot(p.X-q.X, p.Y-q.Y) != 1 {
			t.Fatalf("step %d jumps from %v to %v, want a step of 1", k, p, q)
		}
	}
}

func BenchmarkMillion(b *testing.B) {
	for name, points := range map[string][]geo.XY{
		"clustered": clustered(1e6),
		"grid":      grid(1000, 0.1, 0),
		"line":      generate(1e6, func(i float64) (x, y float64) { return 0.1 * i, 0.3 * i }),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				New(points, 0)
			}
		})
	}
}
