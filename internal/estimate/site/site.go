// Package site chooses positions for depots by the formulas' cost: the paper's
// "optimal location of additional depots".
//
// Customers are priced in clusters, from each of a few thousand positions, so the
// search takes as long for a million of them as for a thousand. Each cluster goes
// to its nearest depot, as in a plan.
package site

import (
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// MostClusters is enough that their blur is far below the formulas' own error.
const MostClusters = 600

// Table holds what each cluster costs from each position.
type Table struct {
	clusters []estimate.Cluster
	// rows has a row for each position. The first kept of them are depots already.
	rows [][]offer
	kept int
}

// offer is one cluster's service from one position.
type offer struct {
	rho, cost float32
	isServed  bool
}

// NewTable prices the clusters from so many positions, of which the first kept
// are depots that stay. distance is as in [estimate.Stop].
func NewTable(ctx context.Context, clusters []estimate.Cluster, kept, positions int, distance func(position, cluster int) geo.Metres) (*Table, error) {
	t := &Table{clusters, make([][]offer, positions), kept}
	parallel.For(positions, func(i int) {
		if ctx.Err() != nil {
			return
		}
		t.rows[i] = make([]offer, len(clusters))
		for k := range clusters {
			rho := distance(i, k)
			cost, isServed := clusters[k].Cost(rho)
			t.rows[i][k] = offer{float32(rho), float32(cost), isServed}
		}
	})
	return t, ctx.Err()
}

// beside returns each cluster's offer from the nearest of the kept depots and some more.
func (t *Table) beside(more []int) []offer {
	offers := slices.Repeat([]offer{{rho: float32(math.Inf(1))}}, len(t.clusters))
	for _, row := range slices.Concat(t.rows[:t.kept], pick(t.rows, more)) {
		for k, o := range row {
			offers[k] = nearer(offers[k], o)
		}
	}
	return offers
}

func pick(rows [][]offer, positions []int) (picked [][]offer) {
	for _, i := range positions {
		picked = append(picked, rows[i])
	}
	return picked
}

func nearer(a, b offer) offer {
	if b.rho < a.rho {
		return b
	}
	return a
}

// total is the cost of all clusters once a position is added to some offers.
func (t *Table) total(offers []offer, position int) (cost float64) {
	for k, o := range t.rows[position] {
		cost += float64(nearer(offers[k], o).cost)
	}
	return cost
}

// Surface returns, for each position, the cost with a depot there beside those
// that are kept, and how many customers are then out of reach.
func (t *Table) Surface() (costs []float64, unserved []int) {
	offers := t.beside(nil)
	costs, unserved = make([]float64, len(t.rows)), make([]int, len(t.rows))
	for i, row := range t.rows {
		costs[i] = t.total(offers, i)
		for k, o := range row {
			if !nearer(offers[k], o).isServed {
				unserved[i] += t.clusters[k].Customers
			}
		}
	}
	return costs, unserved
}

// best returns the position that is best added to some others, and the cost then.
// It is -1 if none is free.
func (t *Table) best(others []int, isClear func(a, b int) bool) (position int, cost float64) {
	offers, costs := t.beside(others), make([]float64, len(t.rows))
	parallel.Each(len(costs), func(i int) { costs[i] = t.total(offers, i) })
	position, cost = -1, math.Inf(1)
	depots := slices.Clone(others)
	for i := range t.kept {
		depots = append(depots, i)
	}
	for i := t.kept; i < len(costs); i++ {
		if costs[i] < cost && !slices.ContainsFunc(depots, func(d int) bool { return !isClear(d, i) }) {
			position, cost = i, costs[i]
		}
	}
	return position, cost
}

// mostSweeps bounds the work. Moving depots in turn settles long before.
const mostSweeps = 12

// Choose returns the best positions for one more depot, for two, and so on up to
// most, or until no position is left that is clear of the others. Each set starts
// from the one before and the best addition to it. Then each depot in turn moves
// to the best position for the rest, until none gains (Teitz and Bart's interchange).
func (t *Table) Choose(ctx context.Context, most int, isClear func(a, b int) bool) (sets [][]int, err error) {
	var chosen []int
	for range most {
		added, cost := t.best(chosen, isClear)
		if added < 0 {
			break
		}
		chosen = append(chosen, added)
		n := len(chosen)
		for turn, settled := 0, 1; settled < n && turn < mostSweeps*n; turn++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			settled++
			if to, after := t.best(slices.Delete(slices.Clone(chosen), turn%n, turn%n+1), isClear); after < cost {
				chosen[turn%n], cost, settled = to, after, 1
			}
		}
		sets = append(sets, slices.Clone(chosen))
	}
	return sets, nil
}
