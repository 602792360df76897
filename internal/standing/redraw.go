package standing

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/partition"
)

// tolerated is the share of the usual shortfall that a district may have and stay as it is, on each
// attempt. A later one is made only if the promise is still missed.
var tolerated = [...]float64{1, 1, 0.5, 0, 0, 0}

// Districts are merged once their vehicles are under leastUse full, until only keptSpare is left.
const leastUse, keptSpare = 0.85, 0.03

// redraw changes only those of the earlier districts that have drifted, and their neighbours.
func (d *designer) redraw() (*Draft, error) {
	o := d.searchOptions(nil)
	given := partition.Given(sized(d.points, d.sizes, 1), d.Zoning, o)
	districts := partition.List(given, d.Zoning)
	areas := d.Zoning.Earlier(districts).Areas[:len(districts)]
	draft, err := d.evaluate(&Draft{Partition: given, Districts: districts, Tiles: border.Given(given.Land, areas, nil)})
	if err != nil {
		return nil, err
	}

	memory := *d.Memory
	memory.Depots = slices.Clone(memory.Depots)
	for i := range memory.Depots {
		memory.Depots[i].FreshSpare = keptSpare
	}
	earlier := partition.Earlier{Zoning: d.Zoning, Memory: &memory, RepairOnly: !d.isOversized(draft)}
	// The baseline has a compactness penalty of its own.
	o.Effort, o.Compactness = max(d.Options.Effort, 0.25), compactness/4
	if d.Count > 0 {
		o.Counts, o.Balance = []int{d.Count}, min(d.Options.Balance/2, 1)
		earlier.RepairOnly = d.isGood(draft)
	}

	for attempt, share := range tolerated {
		d.Options.Progress("redrawing what has drifted", float64(attempt)/float64(len(tolerated)))
		d.resize(draft, d.driftedSizes(draft, share*d.shortfall()))
		limit := 1.0
		if d.Count > 0 {
			limit = 5 // the balance alone sizes them
		}
		p, err := partition.Adapt(d.ctx, sized(d.points, d.sizes, limit), earlier, o)
		if err != nil {
			return nil, err
		}
		draft, err = d.try(p)
		if err != nil {
			return nil, err
		}
		if d.isGood(draft) && d.Count > 0 || d.Count == 0 && !draft.misses(d.OnTime) && !d.hasGained(draft) {
			break
		}
	}
	return draft, nil
}

// isOversized reports whether the volume has fallen far enough to save vehicles.
func (d *designer) isOversized(draft *Draft) bool {
	districts := float64(len(draft.Districts))
	// A fresh design may have had to leave room, which is no fall.
	least := leastUse * cmp.Or(d.Memory.DesignUse, 1)
	return draft.forecast.needed(d.OnTime) < min(least*districts, (districts-1)/(1+keptSpare))
}

// hasGained reports whether a district that could be redrawn has been given another vehicle.
func (d *designer) hasGained(draft *Draft) bool {
	for k, district := range draft.Districts {
		if draft.Vehicles[k] > d.vehiclesBefore(district.Zone) && !d.Zoning.IsLocked(district.Zone) {
			return true
		}
	}
	return false
}

func (d *designer) vehiclesBefore(zone int32) int {
	if zone < 0 {
		return 1
	}
	return max(d.Zoning.Zones[zone].Vehicles, 1)
}

// driftedSizes is measuredSizes, but a district whose headroom is short of the margin by no more than
// so many deviations counts as just full.
func (d *designer) driftedSizes(draft *Draft, shortfall float64) []float64 {
	sizes := d.measuredSizes(draft)
	if d.Count > 0 {
		return sizes
	}
	least := draft.forecast.margin(d.OnTime) - shortfall
	for k, district := range draft.Districts {
		if draft.forecast.headroom(k, d.vehiclesBefore(district.Zone)) >= least {
			sizes[k] = min(sizes[k], 0.999)
		}
	}
	return sizes
}
