package standing

import (
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Draft is districts with their borders, and how the history goes in them. Their stops are the
// points that stand for the history.
type Draft struct {
	solve.Sketch

	// These have an entry for each district. Crews is its vehicles in each wave, and DistrictOnTime the forecast.
	Replayed       []Replayed
	Records        []Record
	Crews          []int
	DistrictOnTime []float64

	// OnTime is the mean forecast, and Imbalance that of the mean working times.
	OnTime, Imbalance float64

	problem *prepare.Problem
	history *History
	vehicle *route.Evaluator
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

// evaluate replays the history in some districts.
func (d *designer) evaluate(sketch solve.Sketch) (_ *Draft, err error) {
	draft := &Draft{Sketch: sketch}
	locator := tiling.NewLocator(draft.Tiles.Districts)
	draft.districtOf = make([]int32, len(d.Work.Locations))
	parallel.Each(len(draft.districtOf), func(i int) {
		draft.districtOf[i], _ = locator.Nearest(d.Work.Locations[i].Anchor)
	})
	draft.depots = make([]travel.Depot, len(draft.Districts))
	for k, district := range draft.Districts {
		draft.depots[k] = d.Work.Travel.Depots()[d.Zoning.DepotOf(district)]
	}
	draft.problem, draft.history = d.Problem, &d.history
	draft.days = d.history.Calendar.with(Fitted, HeldOut)
	kicks := d.history.kicks(d.options.Effort)
	draft.Replayed, err = d.history.replay(d.ctx, draft.districtOf, draft.depots, draft.days, kicks)
	if err != nil {
		return nil, err
	}
	draft.judge(d.Work.Vehicle, d.onTime, d.target.shortfall)
	return draft, nil
}

// judge makes the forecast for a vehicle. A district gets more vehicles until it is short of the
// promise's margin by no more than so many deviations.
func (d *Draft) judge(v *route.Evaluator, onTime, shortfall float64) {
	n := len(d.Districts)
	d.vehicle = v
	d.forecast = newForecast(d.Replayed, &d.history.Calendar, v)
	d.Crews = slices.Repeat([]int{1}, n)
	d.Records, d.DistrictOnTime = make([]Record, n), make([]float64, n)
	d.OnTime = 0
	margin := d.forecast.margin(onTime)
	for k := range d.Districts {
		for d.forecast.headroom(k, d.Crews[k]) < margin-shortfall {
			d.Crews[k]++
		}
		d.Records[k] = d.Replayed[k].record(d.days, v, d.Crews[k])
		d.DistrictOnTime[k] = d.forecast.below(d.forecast.headroom(k, d.Crews[k]))
		d.OnTime += d.DistrictOnTime[k] / float64(n)
	}
	var finishes []float64
	for _, r := range d.Records {
		finishes = append(finishes, r.MeanFinish)
	}
	d.Imbalance = solve.Imbalance(finishes)
}

// leastOnTime is under a promise by as much as two histories of the same demand would differ: two standard
// errors, and at least two points.
func (d *Draft) leastOnTime(onTime float64) float64 {
	standardError := math.Sqrt(onTime * (1 - onTime) / float64(max(len(d.forecast.errors), 1)))
	return onTime - max(2*standardError, 0.02)
}

// Vehicles is district k's own.
func (d *Draft) Vehicles(k int) int { return d.Crews[k] * d.Replayed[k].crew }

// TotalVehicles is the districts' own.
func (d *Draft) TotalVehicles() (total int) {
	for k := range d.Districts {
		total += d.Vehicles(k)
	}
	return total
}

func (d *Draft) totalCrews() (total int) {
	for _, n := range d.Crews {
		total += n
	}
	return total
}

// setDeadline judges the draft by the earliest deadline, in whole minutes, at which it keeps the
// promise, and returns that. Where no deadline does, it is half as much again as the latest finish.
func (d *Draft) setDeadline(ctx context.Context, onTime, effort float64) (_ time.Duration, err error) {
	work, longest := *d.history.Work, 0.0
	for _, r := range d.Replayed {
		for _, day := range d.days {
			longest = max(longest, work.Vehicle.Finish(&r.loads[day].Totals))
		}
	}
	opening := work.LastOpening()
	earliest := int(max(work.Farthest(), opening)/60) + 1
	spec, history := work.Vehicle.Spec(), *d.history
	history.Work = &work
	try := func(extra int) bool {
		spec.Deadline = time.Duration(earliest+extra) * time.Minute
		work.Vehicle = new(route.NewEvaluator(spec, work.Travel.Pace().Speed))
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
