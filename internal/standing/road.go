package standing

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/route"
)

// onRoad returns the root of a day's need for vehicles as it is expected on the road, and the standard
// deviation that the road adds. A day that its load fills, and not its time, gets none.
func (r *Replayed) onRoad(day int, v *route.Evaluator) (root, deviation float64) {
	load, a := &r.loads[day], r.allowance
	if a.Deviation == 0 {
		return math.Sqrt(load.Need(v)), 0
	}
	expected := 1 / (1 + a.Reserve)
	// The slope is taken below the planned pace, since a far district may be out of reach above it.
	quick := min(expected, 1/(1+a.Deviation))
	slope := (load.rootAt(v, 1) - load.rootAt(v, quick)) / (1 - quick)
	return load.rootAt(v, expected), slope * expected * a.Deviation
}

// rootAt is the root of the need, if drives and stops take pace times as long as planned.
func (l *dayLoad) rootAt(v *route.Evaluator, pace float64) float64 {
	return math.Sqrt(max(prepare.NeedAt(v, l.Totals, l.LineHaul, pace), pace*l.windowNeed))
}

// daysOnTime is on how many of some days so many vehicles are expected to be enough.
func (r *Replayed) daysOnTime(days []int, v *route.Evaluator, vehicles int) (onTime float64) {
	for _, day := range days {
		root, deviation := r.onRoad(day, v)
		headroom := math.Sqrt(float64(vehicles)) - root
		if deviation > 0 {
			onTime += math.Erfc(-headroom/deviation/math.Sqrt2) / 2
		} else if headroom >= 0 {
			onTime++
		}
	}
	return onTime
}

// ReserveVehicles estimates how many of the vehicles are there for the road, and not for the swing in orders.
func (d *Draft) ReserveVehicles(onTime float64) int {
	replayed := make([]Replayed, len(d.Replayed))
	for k, r := range d.Replayed {
		pace := 1 / (1 + r.allowance.Reserve)
		replayed[k].loads = make([]dayLoad, len(r.loads))
		for day, load := range r.loads {
			replayed[k].loads[day].windowNeed = math.Pow(load.rootAt(d.vehicle, pace), 2)
			replayed[k].loads[day].Orders = load.Orders
		}
	}
	without := newForecast(replayed, &d.history.Calendar, d.vehicle).needed(onTime)
	saved := float64(d.TotalVehicles()) * (1 - without/d.forecast.needed(onTime))
	return int(max(math.Round(saved), 0))
}
