package hubs

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// allPairs is Floyd and Warshall's algorithm.
func allPairs(g *Graph) [][]Cost {
	costs := make([][]Cost, g.Vertices())
	for v := range costs {
		for range costs {
			costs[v] = append(costs[v], Unreached)
		}
		costs[v][v] = 0
		for _, a := range g.From(int32(v)) {
			costs[v][a.To] = min(costs[v][a.To], a.Cost)
		}
	}
	for via := range costs {
		for a := range costs {
			for b := range costs {
				costs[a][b] = min(costs[a][b], costs[a][via]+costs[via][b])
			}
		}
	}
	return costs
}

// randomGraph has loops, parallel and free arcs, many ties, unreachable parts, and for odd seeds huge costs.
func randomGraph(seed uint64, from, to, arcs int32, costLimit int) *Graph {
	return NewGraph(from, func(add func(int32, Arc)) {
		rng := rand.New(rand.NewPCG(seed, uint64(arcs)))
		for i := range arcs {
			cost := Cost(rng.IntN(costLimit))
			if seed%2 == 1 && rng.IntN(5) == 0 {
				cost += 1 << 57
			}
			add(i%from, Arc{Cost: cost, To: rng.Int32N(to)})
		}
	})
}

func TestOraclesAndComponentsAgreeWithAllPairs(t *testing.T) {
	const vertices, places = 60, 25
	for seed := range uint64(30) {
		costLimit := []int{2, 5, 1000}[seed%3]
		g := randomGraph(seed, vertices, vertices, vertices+6*int32(seed), costLimit)
		exits := randomGraph(seed, places, vertices, 40, costLimit)
		entries := randomGraph(seed, places, vertices, 45, costLimit)
		costs, h := allPairs(g), contract(t.Context(), g, math.MaxInt64)
		for name, oracle := range map[string]Oracle{
			"whole labels": newLabels(t.Context(), h, exits, entries, vertices),
			"short labels": newLabels(t.Context(), h, exits, entries, 3),
			"whole rows":   newNearestRows(g, exits, entries, places),
			"short rows":   newNearestRows(g, exits, entries, 8),
		} {
			parallel.For(3*places*places, func(i int) {
				from, to, bound := int32(i%places), int32(i/places%places), []Cost{Cost(costLimit), Unreached}[i%2]
				want := bound
				for _, exit := range exits.From(from) {
					for _, entry := range entries.From(to) {
						want = min(want, exit.Cost+costs[exit.To][entry.To]+entry.Cost)
					}
				}
				limit := []Cost{Unreached, Cost(costLimit), 2 * Cost(costLimit)}[i/(places*places)]
				if got := oracle.Between(from, to, bound, limit); got != want && (got != Unreached || want <= limit) {
					t.Errorf("seed %d, %s: %d to %d costs %d, want %d", seed, name, from, to, got, want)
				}
			})
		}
		component := g.Components(g.Reversed())
		for a := range costs {
			for b := range costs {
				if joined := max(costs[a][b], costs[b][a]) < Unreached; joined != (component[a] == component[b]) {
					t.Fatalf("seed %d: %d and %d are in components %d and %d", seed, a, b, component[a], component[b])
				}
			}
		}
	}
}

func TestOnlyAGraphWithoutMainRoadsGetsNoHierarchy(t *testing.T) {
	const side = 150
	grid := func(crossings int32) *Graph {
		return NewGraph(side*side, func(add func(int32, Arc)) {
			rng := rand.New(rand.NewPCG(1, 1))
			join := func(a, b int32) {
				cost := Cost(10_000 + rng.IntN(100))
				add(a, Arc{Cost: cost, To: b})
				add(b, Arc{Cost: cost, To: a})
			}
			for v := range int32(side * side) {
				if v%side > 0 {
					join(v, v-1)
				}
				if v >= side && v%side%crossings == 0 {
					join(v, v-side)
				}
			}
		})
	}
	places := randomGraph(1, 10, side*side, 10, 1)
	for crossings, want := range map[int32]bool{1: true, 30: false} {
		oracle, err := NewOracle(t.Context(), grid(crossings), places, places)
		if _, noHierarchy := oracle.(*nearestRows); err != nil || noHierarchy != want {
			t.Errorf("with a cross street every %d: %T, %v", crossings, oracle, err)
		}
	}
}
