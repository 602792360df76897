package mesh

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// mustRefit draws without the fallback of Refit, which would hide a fault.
func mustRefit(
	t testing.TB, m *Mesh, before []geo.MultiPolygon, owner []int32, owners int, reach geo.MultiPolygon,
) tiling.Tiling {
	t.Helper()
	got, err := m.refit(before, owner, owners, reach)
	audit(t, m, owner, got, err)
	return got
}

type plan struct {
	*Mesh
	tiling.Tiling
	owner  []int32
	owners int
}

func firstNight(t *testing.T, w world, r *rand.Rand) (p plan) {
	t.Helper()
	p.Mesh = w.mesh(t, w.archipelago(r), towns(1000, r))
	p.owner, p.owners = growOwners(p.Mesh, 25, r)
	p.Tiling = mustFit(t, p.Mesh, p.owner, p.owners, nil)
	return p
}

func TestRefitMovesOnlyWhatItMust(t *testing.T) {
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 7))
			p := firstNight(t, places[seed%len(places)], r)
			if got := mustRefit(t, p.Mesh, p.Districts, p.owner, p.owners, nil); !reflect.DeepEqual(got, p.Tiling) {
				t.Fatal("the same sites changed the tiling")
			}

			owner := slices.Clone(p.owner)
			moveSites(p.Mesh, owner, 1, r)
			near := map[int32]bool{}
			for i := range owner {
				if owner[i] != p.owner[i] {
					for _, k := range slices.Concat(p.Neighbours[owner[i]], p.Neighbours[p.owner[i]], []int32{owner[i], p.owner[i]}) {
						near[k] = true
					}
				}
			}
			got := mustRefit(t, p.Mesh, p.Districts, owner, p.owners, nil)
			for k := range int32(p.owners) {
				if !near[k] && !reflect.DeepEqual(got.Districts[k], p.Districts[k]) {
					t.Errorf("district %d changed, though far from the site that moved", k)
				}
			}
		})
	}
}

func TestThirtyNightsDoNotDecay(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 8))
	p := firstNight(t, places[0], r)
	for range 30 {
		p.Mesh, p.owner = nextNight(p.Mesh, p.owner, p.Districts, 0.05, r)
		p.Tiling = mustRefit(t, p.Mesh, p.Districts, p.owner, p.owners, nil)
	}
	got, fresh := statsOf(p.Mesh, p.Tiling), statsOf(p.Mesh, mustFit(t, p.Mesh, p.owner, p.owners, nil))
	if 4*len(got.segments) > 5*len(fresh.segments) || got.metres > 1.1*fresh.metres || got.spikes > fresh.spikes+2 {
		t.Errorf("%d segments of %.0f m with %d spikes, want about a fresh fit's %d of %.0f m with %d",
			len(got.segments)/2, got.metres, got.spikes, len(fresh.segments)/2, fresh.metres, fresh.spikes)
	}
}

func TestRefitFromOtherShapes(t *testing.T) {
	for seed := range seeds / 2 {
		r, w := rand.New(rand.NewPCG(uint64(seed), 9)), places[seed%len(places)]
		p := firstNight(t, w, r)
		edited, blobs := slices.Clone(p.Districts), make([]geo.MultiPolygon, p.owners+5)
		edited[0] = nil
		edited[1] = slices.Concat(edited[1], edited[3])
		edited[2] = geo.MultiPolygon{{w.ring(point{}, point{900, 900}, point{900, 0}, point{0, 900})}}
		for k := range blobs {
			blobs[k] = geo.MultiPolygon{{w.blob(scatter(r, 4000), 1500, 0.3, r)}}
		}
		for name, before := range map[string][]geo.MultiPolygon{
			"nothing":        nil,
			"new districts":  p.Districts[:p.owners/2],
			"edited":         edited,
			"overlapping":    blobs,
			"another region": firstNight(t, w, r).Districts,
		} {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				got := statsOf(p.Mesh, mustRefit(t, p.Mesh, before, p.owner, p.owners, nil))
				fresh := statsOf(p.Mesh, p.Tiling)
				if len(got.segments) > 3*len(fresh.segments)/2 {
					t.Errorf("got %d segments, want at most 1.5 times the %d of a fresh fit",
						len(got.segments)/2, len(fresh.segments)/2)
				}
			})
		}
	}
}

func TestNewSiteOnTheOldBorder(t *testing.T) {
	w := places[0]
	before := []geo.MultiPolygon{{{w.rectangle(-1000, -500, 0, 500)}}, {{w.rectangle(0, -500, 1000, 500)}}}
	for side := range int32(2) {
		m := w.mesh(t, []geo.Polygon{{w.rectangle(-1000, -500, 1000, 500)}}, []point{{-400, 0}, {400, 0}, {0, 100}})
		for s := range statsOf(m, mustRefit(t, m, before, []int32{0, 1, side}, 2, nil)).segments {
			if s.distance2(m.at(2)) < 10*10 {
				t.Errorf("the border %v is within 10 m of the new site of district %d", s, side)
			}
		}
	}
}
