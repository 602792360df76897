package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

func TestLinksAreSymmetricAndSpanEachMass(t *testing.T) {
	for seed, w := range places {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		m := w.mesh(t, w.archipelago(r), towns(2000, r))
		joined, masses := disjoint.New(len(m.anchors)), map[int32]bool{}
		trees := len(joined)
		for i := range int32(len(m.anchors)) {
			masses[m.Mass(i)] = true
			for _, link := range m.Links(i) {
				if !slices.Contains(m.Links(link.To), Link{i, link.Border, link.Land}) {
					t.Fatalf("link %+v from %d has no twin", link, i)
				}
				if !(link.Border >= 0 && link.Border < 30e3) || link.Land && m.Mass(i) != m.Mass(link.To) {
					t.Fatalf("link %+v from %d is impossible", link, i)
				}
				if link.Land && joined.Join(i, link.To) {
					trees--
				}
			}
		}
		// A site on a spit may see none of its neighbours.
		if trees > len(masses)+len(joined)/200 {
			t.Errorf("at %v the land links leave %d groups, want about one on each of %d masses", w.centre, trees, len(masses))
		}
	}
}

// Sites a and b, and the water between them:
//
//	+--------------+
//	|  a   ##   b  |
//	+--------------+
func TestLinkAcrossWater(t *testing.T) {
	w := places[0]
	for _, c := range []struct {
		name   string
		water  []geo.Ring
		border float32
		land   bool
	}{
		{"none", nil, 1000, true},
		{"pond", []geo.Ring{w.rectangle(-100, -100, 100, 100)}, 800, true},
		{"ditch at a's door", []geo.Ring{w.rectangle(-280, -60, -279, 60)}, 1000, true},
		{"river", []geo.Ring{w.rectangle(-100, -500, 100, 500)}, 0, false},
	} {
		land := append(geo.Polygon{w.rectangle(-1000, -500, 1000, 500)}, c.water...)
		m := w.mesh(t, []geo.Polygon{land}, []point{{-300, 0}, {300, 0}})
		if got := m.Links(0); len(got) != 1 || math.Abs(float64(got[0].Border-c.border)) > 0.1 || got[0].Land != c.land {
			t.Errorf("%s: got %+v, want border %g and land %t", c.name, got, c.border, c.land)
		}
	}
}

func TestDiagonalOfGridIsNoLandLink(t *testing.T) {
	w := places[0]
	m := w.mesh(t, []geo.Polygon{{w.rectangle(-500, -500, 500, 500)}}, []point{{0, 0}, {100, 0}, {100, 100}, {0, 100}})
	for i := range int32(4) {
		for _, link := range m.Links(i) {
			if side := (i+link.To)%2 == 1; link.Land != side {
				t.Errorf("link %+v from %d: want land %t", link, i, side)
			}
		}
	}
}

func TestRepeatedSiteIsLinkedOnlyToTheFirst(t *testing.T) {
	w := places[0]
	m := w.mesh(t, []geo.Polygon{{w.rectangle(-500, -500, 500, 500)}}, []point{{0, 0}, {100, 0}, {1e-8, 0}})
	if got, want := m.Links(2), []Link{{To: 0, Land: true}}; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
