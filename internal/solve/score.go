package solve

import (
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route/timetable"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// score is that of some divisions together.
func (s solver) score(divisions ...*territory.Division) (score rank.Score) {
	var workloads []float64
	for _, d := range divisions {
		for _, t := range rings.Duties(d.Vehicles()) {
			score.Excess += d.Instance.Excess(t)
			if d.Count > 0 {
				workloads = append(workloads, d.Instance.Workload(t))
			}
		}
		score.Shortfall += s.shortfall(d)
		score.Cost += s.drivenCost(d)
	}
	if workloads != nil {
		// Districts that pass their limits get more vehicles, so the balance comes first.
		score.Excess, score.Miss = 0, max(Imbalance(workloads)-s.Balance, 0)
	}
	return score
}

// shortfall is the vehicles that a division uses beyond its depot's, or beyond the counts of their types.
func (solver) shortfall(d *territory.Division) float64 {
	duties := rings.Duties(d.Vehicles())
	return max(float64(len(duties))-d.MaxVehicles, d.Instance.Shortfall(duties))
}

// drivenCost goes by the routes' true lengths, which on roads are not quite what the search counts.
func (s solver) drivenCost(d *territory.Division) (sum float64) {
	costs := make([]float64, len(d.Vehicles()))
	parallel.For(len(costs), func(k int) {
		if duty := d.Vehicles()[k].Duty; len(duty.Stops) > 0 {
			for _, trip := range timetable.Drive(s.Work, d.Driven().From(duty.Depot), duty).Trips {
				costs[k] += d.Instance.CostOver(d.Instance.TypeFor(&duty.Totals), trip.Distance)
			}
		}
	})
	for _, cost := range costs {
		sum += cost
	}
	return sum
}
