package search

import (
	"maps"
	"math"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// estimate adds up a district without routing it: the line haul to its nearest unit, and each
// unit's own work and driving.
func (w *wholeUnits) estimate(units []int32) (t route.Totals) {
	out, back := math.Inf(1), math.Inf(1)
	for _, i := range units {
		t.Add(&w.in.Stops[i])
		u := &w.units[i]
		t.Drive += u.local
		// Comparisons, since min on floats takes four times as long.
		if u.key != 0 && u.out < out {
			out = u.out
		}
		if u.key != 0 && u.back < back {
			back = u.back
		}
	}
	if !math.IsInf(out, 1) {
		t.Drive += out
		t.Back = back
	}
	return t
}

// calibrate shares a district's driving among its units, by the legs to and from their stops, so
// that its estimate is its real drive.
func (w *wholeUnits) calibrate(d *rings.District) {
	for _, i := range d.Stops {
		w.units[i].local = 0
	}
	lineHaul := w.estimate(d.Stops).Drive
	var drive, legs float64
	for _, r := range d.Days {
		drive += r.Drive / float64(w.Days)
		for i := 1; i < len(r.Stops); i++ {
			leg := w.Stops.Leg(r.Stops[i-1], r.Stops[i])
			w.units[w.Unit[r.Stops[i-1]]].local += leg / 2
			w.units[w.Unit[r.Stops[i]]].local += leg / 2
			legs += leg
		}
	}
	for _, i := range d.Stops {
		if legs > 0 {
			w.units[i].local *= max(drive-lineHaul, 0) / legs
		}
	}
}

// totals is what the objective sees of a district, given its estimate and its routes.
func (w *wholeUnits) totals(estimate route.Totals, days []route.Route) route.Totals {
	if w.isEstimating {
		return estimate
	}
	if !w.IsStanding {
		return days[0].Totals
	}
	estimate.Drive, estimate.Back = 0, 0
	for i := range days {
		estimate.Drive += days[i].Drive / float64(w.Days)
		estimate.Back += days[i].Back / float64(w.Days)
	}
	return estimate
}

// reroute returns the routes of district k for the units that it has now, starting from those that
// it had. A plan's route that changes gets so many kicks for each stop.
func (w *wholeUnits) reroute(r *route.Router, k int32, units []int32, kicks float64) []route.Route {
	days := make([]route.Route, w.Days)
	copy(days, w.districts[k].Days)
	for day := range days {
		isChanged := w.amend(r, k, units, day, days[day].Stops)
		if isChanged {
			days[day] = w.polished(r, kicks)
		} else {
			days[day].Totals = w.Stops.Total(days[day].Stops)
		}
	}
	return days
}

// amend gives the router a day's stops of district k: those of an old route in their order, and the
// others where they cost least. It reports whether that differs from the old route.
func (w *wholeUnits) amend(r *route.Router, k int32, units []int32, day int, old []int32) (isChanged bool) {
	r.Reset(w.timeWeight(), 0)
	isAfterGap := false
	for _, stop := range old {
		isKept := w.member[w.Unit[stop]].district == k
		if isKept {
			r.Append(stop, isAfterGap)
			w.isOnRoute[stop] = true
		}
		isAfterGap = !isKept
		isChanged = isChanged || !isKept
	}
	for _, i := range units {
		for _, stop := range w.units[i].stops[day] {
			if !w.isOnRoute[stop] {
				r.Insert(stop)
				isChanged = true
			}
			w.isOnRoute[stop] = false
		}
	}
	return isChanged
}

// polished returns the router's route. The days of standing districts get no kicks, which would only
// favour the districts at hand over those that are tried.
func (w *wholeUnits) polished(r *route.Router, kicksPerStop float64) (polished route.Route) {
	if r.Len == 0 {
		return polished
	}
	if w.IsStanding {
		kicksPerStop = 0
	}
	r.Polish(int(kicksPerStop * float64(r.Len)))
	polished.Stops = make([]int32, 0, r.Len)
	r.Store(&polished)
	return polished
}

// routeMemo holds the routes of the sets of units that were tried, by the sum of their keys. As a
// search cools, it tries the same few again and again.
type routeMemo map[uint64][]route.Route

// absorb takes in other memos. It starts afresh when it holds mostRemembered stops.
func (m routeMemo) absorb(others []routeMemo) {
	stops := 0
	for _, days := range m {
		for i := range days {
			stops += len(days[i].Stops)
		}
	}
	if stops > mostRemembered {
		clear(m)
	}
	for _, other := range others {
		maps.Copy(m, other)
	}
}

func (w *wholeUnits) keyOf(units []int32) (key uint64) {
	for _, i := range units {
		key += w.units[i].key
	}
	return key
}
