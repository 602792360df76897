package standing

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Draft is districts with their borders, and how the history goes in them. Their stops are the
// points that stand for the history.
type Draft struct {
	territory.Partition
	Tiles tiling.Tiling

	// These have an entry for each district. DistrictOnTime is the forecast.
	Districts      []territory.District
	Replayed       []Replayed
	Records        []Record
	Vehicles       []int
	DistrictOnTime []float64

	// OnTime is the mean forecast, and Imbalance that of the mean working times.
	OnTime, Imbalance float64

	history *History
	vehicle *route.Vehicle
	// days are those that were replayed.
	days []int
	// districtOf is the district of each of the history's locations.
	districtOf []int32
	depots     []travel.Depot
	forecast   *forecast
}

// farBelow is the deviations by which a fresh district may fall short of the margin. Against a
// promise of 95% that is a forecast of about 84%.
const farBelow = 0.65

// shortfall is how far a district may fall short before it gets another vehicle, or is redrawn. An
// earlier one is allowed three standard errors, since both histories only estimate its mean.
func (d *designer) shortfall() float64 {
	switch {
	case d.Count > 0:
		return math.Inf(1)
	case len(d.Zoning.Zones) > 0:
		return max(farBelow, 3*math.Sqrt(2/float64(d.Calendar.Count(Fitted))))
	}
	return farBelow
}

// evaluate fills in a draft that has its districts and tiles.
func (d *designer) evaluate(draft *Draft) (_ *Draft, err error) {
	locator := tiling.NewLocator(draft.Tiles.Districts)
	draft.districtOf = make([]int32, len(d.Work.Locations))
	parallel.Each(len(draft.districtOf), func(i int) {
		draft.districtOf[i], _ = locator.Nearest(d.Work.Locations[i].Anchor)
	})
	draft.depots = make([]travel.Depot, len(draft.Districts))
	for k, district := range draft.Districts {
		draft.depots[k] = d.Work.Travel.Depots()[d.Zoning.DepotOf(district)]
	}
	draft.history = &d.History
	draft.days = d.Calendar.with(Fitted, HeldOut)
	draft.Replayed, err = d.replay(d.ctx, draft.districtOf, draft.depots, draft.days, d.kicks(d.Options.Effort))
	if err != nil {
		return nil, err
	}
	draft.judge(d.Work.Vehicle, d.OnTime, d.shortfall())
	return draft, nil
}

// judge makes the forecast for a vehicle. A district gets more vehicles until it is short of the
// promise's margin by no more than so many deviations.
func (d *Draft) judge(v *route.Vehicle, onTime, shortfall float64) {
	n := len(d.Districts)
	d.vehicle = v
	d.forecast = newForecast(d.Replayed, &d.history.Calendar, v)
	d.Vehicles = slices.Repeat([]int{1}, n)
	d.Records, d.DistrictOnTime = make([]Record, n), make([]float64, n)
	d.OnTime = 0
	margin := d.forecast.margin(onTime)
	for k := range d.Districts {
		for d.forecast.headroom(k, d.Vehicles[k]) < margin-shortfall {
			d.Vehicles[k]++
		}
		d.Records[k] = d.Replayed[k].record(d.days, v, d.Vehicles[k])
		d.DistrictOnTime[k] = d.forecast.below(d.forecast.headroom(k, d.Vehicles[k]))
		d.OnTime += d.DistrictOnTime[k] / float64(n)
	}
	var finishes []float64
	for _, r := range d.Records {
		finishes = append(finishes, r.MeanFinish)
	}
	d.Imbalance = partition.Imbalance(finishes)
}

// misses reports whether the forecast is under the promise by more than two histories of the same
// demand would differ: two standard errors, and at least two points.
func (d *Draft) misses(onTime float64) bool {
	standardError := math.Sqrt(onTime * (1 - onTime) / float64(max(len(d.forecast.errors), 1)))
	return d.OnTime < onTime-max(2*standardError, 0.02)
}

// warnings say where the draft is not as was asked.
func (d *Draft) warnings(onTime float64) []warning.Warning {
	if !d.misses(onTime) {
		return d.Notes
	}
	return append(d.Notes, warning.New("promise_missed",
		"these districts are forecast to be on time on %.1f%% of days, and on_time is %.4g%%", 100*d.OnTime, 100*onTime))
}

// TotalVehicles is the districts' own.
func (d *Draft) TotalVehicles() (total int) {
	for _, n := range d.Vehicles {
		total += n
	}
	return total
}

func (d *Draft) shifts() (shifts []partition.Shift) {
	for _, r := range d.Records {
		shifts = append(shifts, partition.Shift{Seconds: r.MeanFinish, LineHaul: r.MeanLineHaul})
	}
	return shifts
}

// setDeadline judges the draft by the earliest deadline, in whole minutes, at which it keeps the
// promise, and returns that. Where no deadline does, it is half as much again as the latest finish.
func (d *Draft) setDeadline(ctx context.Context, onTime, effort float64) (_ time.Duration, err error) {
	work, longest := *d.history.Work, 0.0
	for _, r := range d.Replayed {
		for _, day := range d.days {
			longest = max(longest, r.loads[day].Finish())
		}
	}
	opening := work.LastOpening()
	earliest := int(max(work.Farthest(), opening)/60) + 1
	spec, history := work.Vehicle.Spec(), *d.history
	history.Work = &work
	try := func(extra int) bool {
		spec.Deadline = time.Duration(earliest+extra) * time.Minute
		work.Vehicle = new(route.NewVehicle(spec, work.Travel.Pace().Speed))
		if spec.HasWindows {
			// Waiting shows only as lateness, against the deadline that the days were routed for.
			d.Replayed, err = history.replay(ctx, d.districtOf, d.depots, d.days, history.kicks(effort))
		}
		d.judge(work.Vehicle, onTime, math.Inf(1))
		return d.OnTime >= onTime
	}
	try(sort.Search(max(int((opening+1.5*longest)/60)-earliest, 0), try))
	return spec.Deadline, err
}

// MeanDay is the distance and the cost of a day. Each vehicle beyond the first in a district is
// taken to add its line haul, out and back.
func (d *Draft) MeanDay() (distance geo.Metres, cost float64) {
	speed := float64(d.history.Work.Travel.Pace().Speed)
	days := float64(len(d.days))
	for _, r := range d.Replayed {
		for _, day := range d.days {
			load := &r.loads[day]
			if load.Orders == 0 {
				continue
			}
			// A vehicle for each order is always enough.
			vehicles := min(max(math.Ceil(load.Need(d.vehicle)), 1), float64(load.Orders))
			driven := geo.Metres((load.Drive + load.Back + (vehicles-1)*2*load.LineHaul) * speed)
			distance += driven / geo.Metres(days)
			cost += vehicles * d.vehicle.CostOver(driven/geo.Metres(vehicles)) / days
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
// for each that needs an extra one.
func (d *Draft) promises(asked float64) (promises []Promise) {
	needed := func(onTime float64) float64 {
		size := d.forecast.needed(onTime)
		return max(size, size*(1+reserve(onTime))-1)
	}
	has := float64(d.TotalVehicles())
	// The scale makes the estimate for the promise that was asked for round up to the fleet.
	scale := min(max(1, (has-0.99)/needed(asked)), (has-0.01)/needed(asked))
	lineHaul := 0.0
	for _, r := range d.Records {
		lineHaul += r.MeanLineHaul / float64(len(d.Records))
	}
	vehicleCost := d.vehicle.CostOver(geo.Metres(2 * lineHaul * float64(d.history.Work.Travel.Pace().Speed)))
	_, cost := d.MeanDay()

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
		promises = append(promises, Promise{onTime, int(vehicles), cost + more*vehicleCost})
	}
	return promises
}

// onTimeWith is the mean forecast if there were so many times as many districts.
func (d *Draft) onTimeWith(times float64) (onTime float64) {
	for k, s := range d.forecast.districts {
		headroom := (math.Sqrt(float64(d.Vehicles[k])) - s.mean/math.Sqrt(times)) / s.deviation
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
			r := d.Replayed[k].record(days, d.vehicle, d.Vehicles[k])
			w.MeanStops += r.MeanStops
			w.OnTime += float64(r.DaysOnTime) / float64(r.Days*len(d.Replayed))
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
