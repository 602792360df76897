package territory

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/allot"
)

// Apportion shares so many districts among the territories by the Size of their stops, at least
// one to each and at most one for each stop. It sets the Count of each.
func Apportion(territories []*Territory, count int) error {
	if count < len(territories) {
		return refuseCount(count, fmt.Sprintf("%d depots have customers, and each needs a district", len(territories)))
	}
	sizes := make([]float64, len(territories))
	for i, t := range territories {
		sizes[i] = t.Instance.TotalSize()
	}
	places, allowed := make([]float64, len(territories)), make([]float64, len(territories))
	total := 0
	for i, t := range territories {
		places[i] = float64(len(t.Locations))
		allowed[i] = min(places[i], t.MaxVehicles)
		total += len(t.Locations)
	}
	if total < count {
		return refuseCount(count, fmt.Sprintf("the customers are at only %d places", total))
	}
	counts := allot.Seats(slices.Repeat([]int{1}, len(territories)), sizes, allowed, count)
	// The count comes before the depots' limits.
	for i, seats := range allot.Seats(counts, sizes, places, count) {
		territories[i].Count = seats
	}
	return nil
}

func refuseCount(count int, why string) error {
	return refusal.New("district_count is %d, but %s", count, why)
}

// CheckCount refuses a territory that has fewer units with work than it must have districts.
func (m *Map) CheckCount(t *Territory) error {
	if m.Units == nil {
		return nil
	}
	hasWork := map[int32]bool{}
	for _, l := range t.Locations {
		hasWork[m.Units.Of[l.Place]] = true
	}
	if len(hasWork) >= t.Count {
		return nil
	}
	return refuseCount(m.Work.Limits.Districts, fmt.Sprintf(
		"the customers of %s are in fewer %s than the %d districts that it needs", t.Depot.Name, m.Units.Noun, t.Count))
}

// vehicleForCount has the deadline at which the stops' sizes add up to the number of districts.
func (m *Map) vehicleForCount() *route.Evaluator {
	spec := m.Work.Vehicle.Spec()
	spec = route.Spec{TypeSpec: route.TypeSpec{FixedCost: spec.FixedCost, CostPerKm: spec.CostPerKm}}
	var v route.Evaluator
	const tenDays = 10 * 24 * 60
	sort.Search(tenDays, func(minutes int) bool {
		spec.Deadline = time.Duration(minutes+1) * time.Minute
		v = route.NewEvaluator(spec, m.Work.Travel.Pace().Speed)
		size := 0.0
		for _, t := range m.Territories {
			for i, hop := range t.hops {
				size += v.Size(route.AnyType, &t.WorstCase.Stops[i], hop)
			}
		}
		return size <= float64(m.Work.Limits.Districts)
	})
	return &v
}
