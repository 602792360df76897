package standing

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/solve"
)

// target is what sizes a design's districts: the promise, or a set number of them.
type target struct {
	// count gives each territory its number of districts, with a share to spare.
	count func(m *territory.Map, spare float64) error
	// needs is the Size that each of a draft's districts turns out to have.
	needs func(draft *Draft) []float64
	// score has no Miss if a draft is as was asked, and on time on so many days.
	score func(draft *Draft, onTime float64) rank.Score
	// shortfall is the deviations by which a district may fall short of the promise's margin before it
	// gets another vehicle, or is redrawn.
	shortfall float64
	// mostSize is the limit on a district's Size, and unitBalance how even districts of whole units should be.
	mostSize, unitBalance float64
}

func (d *designer) newTarget() target {
	if count := d.Limits.Districts; count > 0 {
		return d.setNumber(count)
	}
	return d.promise()
}

// promise sizes every district to the same margin.
func (d *designer) promise() target {
	// Districts may be a little too large while free borders even them out. Whole units come no closer without
	// ragged shapes.
	t := target{shortfall: farBelow, mostSize: 1.1, unitBalance: 0.03}
	if len(d.Zoning.Zones) > 0 {
		// An earlier district is allowed three standard errors, since both histories only estimate its mean.
		t.shortfall = max(farBelow, 3*math.Sqrt(2/float64(d.history.Calendar.Count(Fitted))))
	}
	t.count = func(m *territory.Map, spare float64) error {
		for _, t := range m.Territories {
			size := t.Instance.TotalSize()
			// Rounding a small fleet up is reserve enough.
			count := max(math.Ceil(size*(1+spare)), math.Floor(size*(1+reserve(d.onTime))))
			if m.Units != nil {
				count = max(count, math.Ceil(float64(len(t.UnitGraph.Members))/float64(m.Units.Most)))
			}
			t.Count = min(int(count), len(t.Locations))
		}
		return nil
	}
	t.needs = func(draft *Draft) []float64 {
		needs, margin := make([]float64, len(draft.Districts)), draft.forecast.margin(d.onTime)
		for k := range needs {
			needs[k] = max(draft.forecast.size(k, margin), 1e-3)
		}
		return needs
	}
	t.score = func(draft *Draft, onTime float64) rank.Score {
		// A second vehicle in a district counts double, since its drivers have no land of their own. The
		// worst district's forecast, being under 1, only breaks ties.
		vehicles := float64(draft.TotalVehicles() + draft.totalCrews() - len(draft.Districts))
		return rank.Score{Miss: max(onTime-draft.OnTime, 0), Cost: vehicles - slices.Min(draft.DistrictOnTime)/2}
	}
	return t
}

// setNumber has so many districts finish together. The balance alone sizes them.
func (d *designer) setNumber(count int) target {
	t := target{shortfall: math.Inf(1), mostSize: float64(count + 1), unitBalance: d.options.Balance}
	t.count = func(m *territory.Map, _ float64) error { return territory.Apportion(m.Territories, count) }
	t.needs = func(draft *Draft) []float64 {
		var shifts []solve.Shift
		for _, r := range draft.Records {
			shifts = append(shifts, solve.Shift{Seconds: r.MeanFinish, LineHaul: r.MeanLineHaul})
		}
		return solve.EvenSizes(shifts)
	}
	t.score = func(draft *Draft, _ float64) rank.Score {
		return rank.Score{Miss: max(draft.Imbalance-d.options.Balance, 0), Cost: draft.Imbalance}
	}
	return t
}
