package tiling

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	ot "github.com/geodistrict/geodistrict/internal/border/overlay/overlaytest"
)

func TestAuditFindsEachKind(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 9, 1)})
	faults := l.Audit([]geo.MultiPolygon{
		{{ot.Box(-1, 0, 3, 1)}},
		{{ot.Box(1, 0, 4, 1)[1:]}},
		nil,
	}, geo.MultiPolygon{{ot.Box(7, 0, 9, 1)}})
	want := []Fault{
		{Kind: Invalid, Districts: []int32{1}, Rule: string(overlay.NotClosed), At: ot.At(4, 0)},
		{Kind: Gap, Districts: []int32{1}, OutOfReach: true, Area: geo.MultiPolygon{{ot.Box(4, 0, 7, 1)}}},
		{Kind: Overlap, Districts: []int32{0, 1}, Area: geo.MultiPolygon{{ot.Box(1, 0, 3, 1)}}},
		{Kind: OutsideRegion, Districts: []int32{0}, Area: geo.MultiPolygon{{ot.Box(-1, 0, 0, 1)}}},
	}
	for i := 1; i < min(len(faults), len(want)); i++ {
		want[i].Size, want[i].At = want[i].Area.Area(), faults[i].At
		if !ot.Covers(want[i].Area, faults[i].At) || math.Abs(faults[i].At.Lat-0.5) > 0.3 {
			t.Errorf("%v is not well inside %v", faults[i].At, want[i].Area)
		}
	}
	if !reflect.DeepEqual(faults, want) {
		t.Errorf("got  %v\nwant %v", faults, want)
	}
}

func TestAFaultAtTheEndOfASliverIsFound(t *testing.T) {
	l := newLand(t, geo.Polygon{ot.Box(0, 0, 1, 1)})
	nicked := ot.Ring(0, 2e-9, 0.99999, 2e-9, 1, 0.00001, 1, 1, 0, 1)
	faults := l.Audit([]geo.MultiPolygon{{{nicked}}}, nil)
	if len(faults) != 1 || geo.Distance(faults[0].At, ot.At(1, 0)) > 1 {
		t.Errorf("got %v, want one fault at the south-east corner", faults)
	}
}

// starTiling has a sliver beside the coast wherever a border meets it.
func starTiling(t *testing.T) (*Land, Tiling) {
	centre := ot.At(4, 51)
	l := newLand(t, geo.Polygon{star(centre)})
	return l, polarGrid(l, centre, 1500, 10, 7, scatter(l, 500)).cut(t, l)
}

func TestDeletingADistrictLeavesItsGap(t *testing.T) {
	l, tiling := starTiling(t)
	for k, area := range tiling.Districts {
		edited := slices.Clone(tiling.Districts)
		edited[k] = nil
		var size geo.Km2
		faults := l.Audit(edited, tiling.OutOfReach)
		for _, fault := range faults {
			size += fault.Size
			if fault.Kind != Gap || !ot.Covers(area, fault.At) {
				t.Fatalf("without %d got %v, want a gap in its place", k, fault)
			}
		}
		if len(faults) != len(area) || math.Abs(float64(size/area.Area())-1) > 1e-4 {
			t.Fatalf("without %d got %d gaps of %g km², want %d of %g", k, len(faults), size, len(area), area.Area())
		}
		got := Changes(tiling.Districts, edited)
		if len(got) != 1 || got[0].From != int32(k) || got[0].To != -1 || len(got[0].Area) != len(area) {
			t.Fatalf("without %d the changes are %v, want all of its land to go to nobody", k, got)
		}
	}
}

func TestMovingAVertexGivesOneFault(t *testing.T) {
	l, tiling := starTiling(t)
	// The corners of the innermost wedges, bar the depot, have a neighbour all round.
	k, _ := NewLocator(tiling.Districts).Nearest(translate(ot.At(4, 51), 50+10i))
	ring := tiling.Districts[k][0][0]
	i := slices.IndexFunc(ring, func(p geo.LonLat) bool {
		return p.Lat > 50.99999 && p.Lat < 51.00001 && p.Lon > 4.0005 && p.Lon < 4.0015
	})
	original := ring[i]
	for north, want := range map[complex128]FaultKind{1i: Gap, -1i: Overlap} {
		ring[i] = translate(original, north)
		faults := l.Audit(tiling.Districts, tiling.OutOfReach)
		if len(faults) != 1 || faults[0].Kind != want || len(faults[0].Districts) != 2 ||
			!slices.Contains(faults[0].Districts, k) {
			t.Fatalf("got %v, want one %s", faults, want)
		}
		// Two triangles, each a metre high on an eighth of the 150 m radial.
		if got := float64(faults[0].Size) * 1e6; math.Abs(got-18.75) > 0.1 {
			t.Errorf("the %s has %g m², want 18.75", want, got)
		}
	}
}

func TestChanges(t *testing.T) {
	before := []geo.MultiPolygon{{{ot.Box(0, 0, 2, 1)}}, {{ot.Box(2, 0, 4, 1)}}}
	after := []geo.MultiPolygon{{{ot.Box(0, 0, 3, 1)}}, nil, {{ot.Box(3, 0, 5, 1)}}}
	want := []Change{
		{-1, 2, geo.MultiPolygon{{ot.Box(4, 0, 5, 1)}}},
		{1, 0, geo.MultiPolygon{{ot.Box(2, 0, 3, 1)}}},
		{1, 2, geo.MultiPolygon{{ot.Box(3, 0, 4, 1)}}},
	}
	if got := Changes(before, after); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	rounded := []geo.MultiPolygon{{{ot.Box(0, 0, 2+3e-9, 1)}}, {{ot.Box(2+3e-9, -3e-9, 4, 1)}}}
	if got := append(Changes(before, before), Changes(before, rounded)...); got != nil {
		t.Errorf("got %v, want no change", got)
	}
}

func TestLocator(t *testing.T) {
	locator := NewLocator([]geo.MultiPolygon{
		{{ot.Box(0, 0, 1, 1)}},
		{{ot.Box(1, 0, 3, 1)}, {ot.Box(2, 0, 3, 1)}},
		{{ot.Ring(2, 0, 4, 1, 4, 0, 2, 1)}},
	})
	for p, want := range map[geo.LonLat][]int32{
		ot.At(0.5, 0.5): {0}, ot.At(1, 0.5): {0}, ot.At(0, 0.5): {0}, ot.At(0, 1): {0}, ot.At(1.5, 1): {1},
		ot.At(2.5, 0.5): {1, 2}, ot.At(3.9, 0.5): {2}, ot.At(3.1, 0.9): nil, ot.At(math.NaN(), 0): nil,
	} {
		if got := locator.Holders(p); !slices.Equal(got, want) {
			t.Errorf("%v is held by %v, want %v", p, got, want)
		}
	}
	p := ot.At(3.1, 0.9)
	if k, metres := locator.Nearest(p); k != 1 || math.Abs(float64(metres-geo.Distance(p, ot.At(3, 0.9)))) > 1e-3 {
		t.Errorf("got area %d at %g m, want 1 at 11 km", k, metres)
	}
	if k, _ := NewLocator(nil).Nearest(p); k != -1 {
		t.Errorf("got %d among no areas, want -1", k)
	}
}

func TestNeighbours(t *testing.T) {
	got := Neighbours([]geo.MultiPolygon{
		{{ot.Box(0, 0, 1, 1)}},
		{{ot.Ring(1, 0, 2, 0, 2, 1, 1, 1, 1.000005, 0.5)}}, // across a narrow gap from 0
		{{ot.Box(1.5, 0.2, 1.7, 0.4)}},                     // inside 1
		{{ot.Box(2, 1, 3, 2)}},                             // at a corner of 1
		{{ot.Box(0, -1, 0.5, 0)}},                          // along half a side of 0
	})
	if want := [][]int32{{1, 4}, {0, 2}, {1}, nil, {0}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	_, tiling := starTiling(t)
	if got := Neighbours(tiling.Districts); !reflect.DeepEqual(got, tiling.Neighbours) {
		t.Errorf("got %v, but the cut gave %v", got, tiling.Neighbours)
	}
}

func TestRepair(t *testing.T) {
	want := geo.MultiPolygon{{ot.Ring(0, 0, 1, 1, 0, 2)}, {ot.Ring(1, 1, 2, 0, 2, 2)}}
	if got := Repair(geo.MultiPolygon{{ot.Ring(0, 0, 2, 2, 2, 0, 0, 2)}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	_, tiling := starTiling(t)
	for _, area := range tiling.Districts {
		if got := Repair(area); !reflect.DeepEqual(got, area) {
			t.Fatalf("a valid area became %v", got)
		}
	}
}

func TestVet(t *testing.T) {
	_, tiling := starTiling(t)
	if err := Vet(tiling.Districts); err != nil {
		t.Error(err)
	}
	tangle := geo.Ring(ot.Scribble(rand.New(rand.NewPCG(1, 1)), ot.At(0, 0), 1, 4000))
	if Vet([]geo.MultiPolygon{{{tangle}}}) == nil {
		t.Error("a ring of 4,000 random points: got no error")
	}
}

func BenchmarkAudit(b *testing.B) {
	l, j := benchmarkJob(b, 25, 60, 10_000)
	tiling := j.cut(b, l)
	for b.Loop() {
		l.Audit(tiling.Districts, tiling.OutOfReach)
	}
}
