package layout_test

import (
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// The depot is south of a long lake, which the rings would cross.
func TestRingsKeepToOneShoreOfALake(t *testing.T) {
	w := newWorld(europe, 8)
	land := region(t, geo.Polygon{w.box(-4000, -500, 4000, 8000)[0], w.box(-3800, 3500, 3800, 4700)[0]})
	p := layout.NewProblem(customers(900, func(int) geo.LonLat {
		for {
			if at := w.at(8000*w.Float64()-4000, 8000*w.Float64()); land.Contains(at) {
				return at
			}
		}
	}), w.at(0, 0), 3*time.Hour)
	p.Region, p.Effort = land, 0
	inPieces := func(plan *layout.Plan) int {
		return len(slices.DeleteFunc(plan.Districts, func(d layout.District) bool { return d.Shape.Pieces == 1 }))
	}
	plain := solve(t, p)
	if !hasNote(plain.Notes, "separate pieces") {
		t.Errorf("no note names the districts in pieces: %q", plain.Notes)
	}
	p.Effort = 0.2
	if before, after := inPieces(plain), inPieces(solve(t, p)); after > before/2 {
		t.Errorf("%d districts are in pieces as the rings are cut, and still %d after the search", before, after)
	}
}
