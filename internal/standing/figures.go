package standing

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
)

// MeanDay is the distance and the cost of a day. Each vehicle beyond the first in a district is
// taken to add its line haul, out and back.
func (d *Draft) MeanDay() (distance geo.Metres, cost float64) {
	days := float64(len(d.days))
	for _, r := range d.Replayed {
		for _, day := range d.days {
			for _, load := range append([]dayLoad{r.loads[day]}, r.loads[day].otherWaves...) {
				if load.Orders == 0 {
					continue
				}
				// A vehicle for each order is always enough.
				vehicles := min(max(math.Ceil(load.Need(d.vehicle)), 1), float64(load.Orders))
				driven := load.Drive + load.Back + geo.Metres(vehicles-1)*2*load.LineHaul
				distance += driven / geo.Metres(days)
				cost += vehicles * d.vehicle.CostOver(r.Type, driven/geo.Metres(vehicles)) / days
			}
		}
	}
	return distance, cost
}

// Promise is what a share of days on time takes. It has the fields of layout.Promise.
type Promise struct {
	OnTime   float64
	Vehicles int
	Cost     float64
}

// promises estimates what other shares than the one asked for would take, by scaling each district
// to their margins. A day's cost changes by a vehicle and its line haul for each district more, and
// for each that needs an extra one, as far as they have orders.
func (d *Draft) promises(asked float64) (promises []Promise) {
	needed := func(onTime float64) float64 {
		size := d.forecast.needed(onTime)
		return max(size, size*(1+reserve(onTime))-1)
	}
	// Here the early and late vehicles of a crew count as one.
	has := float64(d.totalCrews())
	crew := float64(d.TotalVehicles()) / has
	// The scale makes the estimate for the promise that was asked for round up to the fleet.
	scale := min(max(1, (has-0.99)/needed(asked)), (has-0.01)/needed(asked))
	lineHaul := 0.0
	for _, r := range d.Records {
		lineHaul += r.MeanLineHaul / float64(len(d.Records))
	}
	vehicleCost := crew * d.vehicle.CostOver(route.AnyType, d.vehicle.Metres(2*lineHaul))
	_, cost := d.MeanDay()
	inUse, fewest := d.dailyUse()

	shares := []float64{0.5, 0.75, 0.9, 0.95, 0.99, asked}
	slices.Sort(shares)
	for _, onTime := range slices.Compact(shares) {
		vehicles := math.Ceil(scale * needed(onTime))
		// Rounding up leaves each district more room than was promised.
		kept := max(onTime, d.onTimeWith(vehicles/has))
		more := vehicles*(2-kept) - has*(2-d.OnTime)
		if vehicles == has {
			more = 0
		}
		// However few the districts, the day's work takes its vehicles, and each that goes out is paid for.
		least := min(cost, max(fewest, inUse*vehicles)*vehicleCost)
		daily := max(least, cost+more*inUse*vehicleCost)
		promises = append(promises, Promise{onTime, int(math.Round(crew * vehicles)), daily})
	}
	return promises
}

// dailyUse is the share of the districts that have orders on a day, and the fewest vehicles that could
// do a day's work, both on average.
func (d *Draft) dailyUse() (inUse, fewest float64) {
	days := float64(len(d.days))
	for _, day := range d.days {
		need := 0.0
		for _, r := range d.Replayed {
			if load := &r.loads[day]; load.Orders > 0 {
				inUse += 1 / days / float64(len(d.Replayed))
				need += load.Need(d.vehicle)
			}
		}
		fewest += math.Ceil(need) / days
	}
	return inUse, fewest
}

// onTimeWith is the mean forecast if there were so many times as many districts.
func (d *Draft) onTimeWith(times float64) (onTime float64) {
	for k, s := range d.forecast.districts {
		headroom := (math.Sqrt(float64(d.Crews[k])) - s.mean/math.Sqrt(times)) / s.deviation
		onTime += d.forecast.below(headroom) / float64(len(d.Districts))
	}
	return onTime
}

// Weekday is the days of a history that fall on one weekday. It has the fields of layout.WeekdayVolume.
type Weekday struct {
	Weekday   time.Weekday
	MeanStops float64
	OnTime    float64
}

// Weekdays lists those of a real history, the busiest first.
func (d *Draft) Weekdays() (weekdays []Weekday) {
	for weekday := range time.Weekday(7) {
		days := slices.DeleteFunc(slices.Clone(d.days), func(day int) bool {
			date := d.history.Calendar.Days[day].Date
			return date.IsZero() || date.Weekday() != weekday
		})
		if len(days) == 0 {
			continue
		}
		w := Weekday{Weekday: weekday}
		for k := range d.Replayed {
			r := d.Replayed[k].record(days, d.vehicle, d.Crews[k])
			w.MeanStops += r.MeanStops
			w.OnTime += d.Replayed[k].daysOnTime(days, d.vehicle, d.Crews[k]) / float64(r.Days*len(d.Replayed))
		}
		weekdays = append(weekdays, w)
	}
	slices.SortStableFunc(weekdays, func(a, b Weekday) int { return cmp.Compare(b.MeanStops, a.MeanStops) })
	return weekdays
}

// kept is the stops a day that stay in the zone that held them, and those that change district.
func (d *Draft) kept(zoneOf []int32) (kept, moved int) {
	for i, l := range d.history.Work.Locations {
		if d.Districts[d.districtOf[i]].Zone == zoneOf[l.Place] {
			kept += len(l.Orders)
		} else {
			moved += len(l.Orders)
		}
	}
	days := len(d.history.Calendar.Days)
	return (kept + days/2) / days, (moved + days/2) / days
}
