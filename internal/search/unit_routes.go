package search

import (
	"maps"
	"math"
	"math/rand/v2"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// estimate adds up a district without routing it: the line haul to its nearest unit, and each
// unit's own work and driving.
func (w *wholeUnits) estimate(units []int32) (t route.Totals) {
	out, back := geo.Metres(math.Inf(1)), geo.Metres(math.Inf(1))
	for _, i := range units {
		t.Join(&w.Units[i].Work)
		u := &w.sampled[i]
		t.Drive += u.local
		// Comparisons, since min on floats takes four times as long.
		if u.key != 0 && u.out < out {
			out = u.out
		}
		if u.key != 0 && u.back < back {
			back = u.back
		}
	}
	if out < math.MaxFloat64 {
		t.Drive += out
		t.Back = back
	}
	return t
}

// calibrate shares a district's driving among its units, by the legs to and from their stops, so
// that its estimate is its real drive.
func (w *wholeUnits) calibrate(d *rings.District) {
	for _, i := range d.Areas {
		w.sampled[i].local = 0
	}
	lineHaul := w.estimate(d.Areas).Drive
	var drive, legs geo.Metres
	for _, r := range d.Days {
		drive += r.Drive / geo.Metres(w.Days)
		for i := 1; i < len(r.Stops); i++ {
			leg := w.Stops.Leg(r.Stops[i-1], r.Stops[i])
			w.sampled[w.Unit[r.Stops[i-1]]].local += leg / 2
			w.sampled[w.Unit[r.Stops[i]]].local += leg / 2
			legs += leg
		}
	}
	for _, i := range d.Areas {
		if legs > 0 {
			w.sampled[i].local *= max(drive-lineHaul, 0) / legs
		}
	}
}

// totals is what the objective sees of a district on a type of vehicle, given its estimate and its routes.
func (w *wholeUnits) totals(vehicle route.Type, estimate route.Totals, days []route.Duty) route.Totals {
	t := estimate
	switch {
	case w.isEstimating:
	case w.IsStanding:
		t.Drive, t.Back = 0, 0
		for i := range days {
			t.Drive += days[i].Drive / geo.Metres(w.Days)
			t.Back += days[i].Back / geo.Metres(w.Days)
		}
	default:
		t = days[0].Totals
	}
	t.Type = vehicle
	return t
}

// reroute returns the routes of district k for the units that it has now, starting from those that
// it had. A plan's route that changes gets so many kicks for each stop.
func (w *wholeUnits) reroute(r *route.Router, k int32, units []int32, kicks float64) []route.Duty {
	days := make([]route.Duty, w.Days)
	copy(days, w.districts[k].Days)
	for day := range days {
		isChanged := w.amend(r, k, units, day, days[day].Stops)
		if isChanged {
			days[day] = w.polished(r, kicks)
		} else {
			days[day].Totals = w.Stops.Total(route.AnyType, days[day].Stops)
		}
	}
	return days
}

// amend gives the router a day's stops of district k: those of an old route in their order, and the
// others where they cost least. It reports whether that differs from the old route.
func (w *wholeUnits) amend(r *route.Router, k int32, units []int32, day int, old []int32) (isChanged bool) {
	r.Reset(route.AnyType, w.timeWeight(), 0)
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
		for _, stop := range w.sampled[i].stops[day] {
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
func (w *wholeUnits) polished(r *route.Router, kicksPerStop float64) (polished route.Duty) {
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
type routeMemo map[uint64][]route.Duty

// absorb takes in other memos. It starts afresh when it holds mostRemembered stops.
func (m routeMemo) absorb(others []routeMemo) {
	const mostRemembered = 20e6 // at four bytes each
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
		key += w.sampled[i].key
	}
	return key
}

// sampledUnit is what the sample says of one.
type sampledUnit struct {
	// stops has those of each day, and meanStops is their mean number.
	stops     [][]int32
	meanStops float64
	// out and back are the mean drives to and from the stop that is nearest the depot, and local is
	// the unit's share of the driving among stops.
	out, back, local geo.Metres
	// key is random, so that a sum of keys names a set of units (Zobrist). It is 0 without a stop.
	key uint64
}

func sampleUnits(sample Sample, n int) []sampledUnit {
	units, rng := make([]sampledUnit, n), rand.New(rand.NewPCG(1, 1))
	for i := range units {
		units[i].stops = make([][]int32, sample.Days)
	}
	for stop, day := range sample.Day {
		if day == NoDay {
			continue
		}
		u := &units[sample.Unit[stop]]
		u.stops[day] = append(u.stops[day], int32(stop))
		u.meanStops += 1 / float64(sample.Days)
		u.key = rng.Uint64()
	}
	for i := range units {
		u, days := &units[i], geo.Metres(0)
		for _, stops := range u.stops {
			if len(stops) == 0 {
				continue
			}
			back := geo.Metres(math.Inf(1))
			for _, stop := range stops {
				back = min(back, sample.Stops.Stops[stop].Back)
			}
			days++
			u.out += (sample.Stops.LineHaul(stops) - u.out) / days
			u.back += (back - u.back) / days
		}
	}
	return units
}
