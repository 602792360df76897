package standing

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// tolerated is the share of the usual shortfall that a district may have and stay as it is, after each
// cut. The first cut is the earlier districts as they are.
var tolerated = [...]float64{1, 1, 0.5, 0, 0, 0, 0}

// Districts are merged once their vehicles are under leastUse full, until only keptSpare is left.
const leastUse, keptSpare = 0.85, 0.03

// redrawing returns the function that makes each cut of a design from an earlier one. It changes only the
// districts that have drifted, and their neighbours.
func (d *designer) redrawing() func(int, *measured) (measured, error) {
	memory := d.Memory
	memory.Depots = slices.Clone(memory.Depots)
	for i := range memory.Depots {
		memory.Depots[i].FreshSpare = keptSpare
	}
	earlier, hasCount := solve.Earlier{Zoning: &d.Zoning, Memory: &memory}, d.Limits.Districts > 0
	o := d.options
	o.Effort, o.Balance = max(o.Effort, 0.25), min(o.Balance/2, 1)
	o.Compactness *= tuning.PointCompactness / 4 // an earlier plan brings a price on ragged borders of its own
	o.Progress = func(string, float64) {}
	return func(n int, _ *measured) (_ measured, err error) {
		d.options.Progress("redrawing what has drifted", float64(n)/float64(len(tolerated)))
		m := d.sized(1)
		if hasCount {
			m = d.sized(d.target.mostSize)
			err = d.target.count(m, 0)
		}
		var draft *Draft
		if err == nil && n == 0 {
			draft, err = d.asBefore(m, o)
		} else if err == nil {
			draft, err = d.draft(m, solve.After(earlier), o)
		}
		if err != nil {
			return measured{}, err
		}
		score := d.target.score(draft, draft.leastOnTime(d.onTime))
		if n == 0 {
			earlier.RepairOnly = hasCount && score.Miss == 0 || !hasCount && !d.isOversized(draft)
		}
		needs := d.driftedNeeds(draft, tolerated[n]*d.target.shortfall)
		return measure(draft, needs, score, score.Miss == 0 && !d.hasGained(draft)), nil
	}
}

// asBefore replays the history in the earlier districts.
func (d *designer) asBefore(m *territory.Map, o solve.Options) (*Draft, error) {
	parts, err := solve.Divide(d.ctx, m, solve.Given(&d.Zoning), o)
	if err != nil {
		return nil, err
	}
	districts := solve.List(parts, &d.Zoning)
	areas := d.Zoning.Earlier(districts).Areas[:len(districts)]
	return d.evaluate(solve.Sketch{Partition: parts, Districts: districts, Tiles: border.Given(d.Land, areas, nil)})
}

// isOversized reports whether the volume has fallen far enough to save vehicles.
func (d *designer) isOversized(draft *Draft) bool {
	districts := float64(len(draft.Districts))
	// A fresh design may have had to leave room, which is no fall.
	least := leastUse * cmp.Or(d.Memory.DesignUse, 1)
	return draft.forecast.needed(d.onTime) < min(least*districts, (districts-1)/(1+keptSpare))
}

// hasGained reports whether a district that could be redrawn has been given another vehicle.
func (d *designer) hasGained(draft *Draft) bool {
	for k, district := range draft.Districts {
		if draft.Crews[k] > d.crewsBefore(draft, k) && !d.Zoning.IsLocked(district.Zone) {
			return true
		}
	}
	return false
}

func (d *designer) crewsBefore(draft *Draft, k int) int {
	zone := draft.Districts[k].Zone
	if zone < 0 {
		return 1
	}
	return max(d.Zoning.Zones[zone].Vehicles/draft.Replayed[k].crew, 1)
}

// driftedNeeds counts a district as just full if its headroom is short of the margin by no more than so
// many deviations.
func (d *designer) driftedNeeds(draft *Draft, shortfall float64) []float64 {
	needs, least := d.target.needs(draft), draft.forecast.margin(d.onTime)-shortfall
	for k := range draft.Districts {
		if d.Limits.Districts == 0 && draft.forecast.headroom(k, d.crewsBefore(draft, k)) >= least {
			needs[k] = min(needs[k], 0.999)
		}
	}
	return needs
}
