package layout

import (
	"fmt"
	"time"

	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/partition"
)

// withBalance adds to a plan what a set number of districts calls for: how even they are, and the
// deadline that they meet if none was given.
func withBalance(plan *Plan, r routed) *Plan {
	var works []partition.Work
	for _, d := range plan.Districts {
		totals := d.Totals()
		work := partition.Work{ID: d.ID, Depot: d.Depot, Seconds: totals.Finish.Seconds(), Stops: float64(totals.Stops)}
		if r.work.Vehicle.HasWindows() {
			work.Seconds = d.busiest().Seconds()
		}
		works = append(works, work)
	}
	var notes []string
	plan.Imbalance, notes = partition.JudgeBalance(works, plan.Problem.Balance)
	plan.Notes = append(plan.Notes, notes...)
	if totals := plan.Totals(); totals.Vehicles > len(plan.Districts) {
		plan.Notes = append(plan.Notes, fmt.Sprintf("district_count is %d, but those districts need %d vehicles to meet "+
			"the deadline and the capacity", len(plan.Districts), totals.Vehicles))
	}
	if plan.Problem.Deadline == 0 {
		plan.Problem.Deadline = plan.Totals().Finish.Truncate(time.Minute) + time.Minute
		work := *r.work
		work.Vehicle = plan.Problem.vehicle(r.travel.Pace().Speed)
		r.work = &work
		plan.Estimate, plan.MinVehicles = r.outlook().Estimate, estimate.MinVehicles(r.work)
	}
	return plan
}

// busiest is the longest that one of a district's routes spends on its deliveries, without waiting.
func (d District) busiest() (most time.Duration) {
	for _, r := range d.Routes {
		busy := r.Finish - r.Depart
		for _, s := range r.Stops {
			busy -= s.Wait
		}
		most = max(most, busy)
	}
	return most
}
