package site

import (
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// MostClusters is enough that the error of clustering is far below the formulas' own error.
const MostClusters = 600

// Table holds what each cluster costs from each position.
type Table struct {
	clusters []estimate.Cluster
	// rows has a row for each position.
	rows [][]service
	// kept are the first positions, which are depots already.
	kept []int
}

// service is one cluster's distance and cost from one position.
type service struct {
	rho, cost float32
	isServed  bool
}

// NewTable prices the clusters from so many positions, of which the first kept
// are depots that stay. distance is as in [estimate.Stop].
func NewTable(
	ctx context.Context, clusters []estimate.Cluster, kept, positions int, distance func(position, cluster int) geo.Metres,
) (*Table, error) {
	t := &Table{clusters: clusters, rows: make([][]service, positions)}
	for i := range kept {
		t.kept = append(t.kept, i)
	}
	parallel.For(positions, func(i int) {
		if ctx.Err() != nil {
			return
		}
		t.rows[i] = make([]service, len(clusters))
		for k := range clusters {
			rho := distance(i, k)
			cost, isServed := clusters[k].Cost(rho)
			t.rows[i][k] = service{float32(rho), float32(cost), isServed}
		}
	})
	return t, ctx.Err()
}

// nearestOf returns each cluster's service from the nearest of the depots.
func (t *Table) nearestOf(depots []int) []service {
	services := slices.Repeat([]service{{rho: float32(math.Inf(1))}}, len(t.clusters))
	for _, depot := range depots {
		for k, s := range t.rows[depot] {
			services[k] = nearer(services[k], s)
		}
	}
	return services
}

func nearer(a, b service) service {
	if b.rho < a.rho {
		return b
	}
	return a
}

// total is the cost of all clusters once a position is added to some services.
func (t *Table) total(services []service, position int) (cost float64) {
	for k, o := range t.rows[position] {
		cost += float64(nearer(services[k], o).cost)
	}
	return cost
}

// Surface returns, for each position, the cost with a depot there beside those
// that are kept, and how many customers are then out of reach.
func (t *Table) Surface() (costs []float64, unserved []int) {
	services := t.nearestOf(t.kept)
	costs, unserved = make([]float64, len(t.rows)), make([]int, len(t.rows))
	for i, row := range t.rows {
		costs[i] = t.total(services, i)
		for k, o := range row {
			if !nearer(services[k], o).isServed {
				unserved[i] += t.clusters[k].Customers
			}
		}
	}
	return costs, unserved
}

// best returns the position that is best added to some others, and the cost then.
// It is -1 if none is free.
func (t *Table) best(others []int, farEnough func(a, b int) bool) (position int, cost float64) {
	depots := slices.Concat(t.kept, others)
	services := t.nearestOf(depots)
	costs := make([]float64, len(t.rows))
	parallel.Each(len(costs), func(i int) { costs[i] = t.total(services, i) })
	position, cost = -1, math.Inf(1)
	for i := len(t.kept); i < len(costs); i++ {
		if costs[i] < cost && !slices.ContainsFunc(depots, func(d int) bool { return !farEnough(d, i) }) {
			position, cost = i, costs[i]
		}
	}
	return position, cost
}

// maxSweeps bounds the work. Moving depots in turn settles long before.
const maxSweeps = 12

// Choose returns the best positions for one more depot, for two, and so on up to
// most, or until no position is left that is far enough from the others. Each set starts
// from the one before and the best addition to it. Then each depot in turn moves
// to the best position for the rest, until none gains (Teitz and Bart's interchange).
func (t *Table) Choose(ctx context.Context, most int, farEnough func(a, b int) bool) (sets [][]int, err error) {
	var chosen []int
	for range most {
		added, cost := t.best(chosen, farEnough)
		if added < 0 {
			break
		}
		chosen = append(chosen, added)
		n := len(chosen)
		for turn, settled := 0, 1; settled < n && turn < maxSweeps*n; turn++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			settled++
			others := slices.Delete(slices.Clone(chosen), turn%n, turn%n+1)
			to, after := t.best(others, farEnough)
			if after < cost {
				chosen[turn%n] = to
				cost = after
				settled = 1
			}
		}
		sets = append(sets, slices.Clone(chosen))
	}
	return sets, nil
}
