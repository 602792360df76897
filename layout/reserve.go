package layout

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/route/timetable"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/standing"
)

// Reserve is the time that a result keeps in hand, for [Problem.Punctuality] or [Problem.Reserve].
type Reserve struct {
	// Share is how much longer than expected every drive and stop may take, with all limits kept.
	Share float64
	// Vehicles estimates how many of the vehicles are there only for that.
	Vehicles int
}

// addReserve turns a plan in stretched times into one in expected times.
func (p *Plan) addReserve(asked Problem, d *solve.Drawn) {
	p.Problem.takeOverallTimes()
	stretch := asked.stretch()
	if stretch == 1 {
		return
	}
	if asked.Deadline == 0 && !asked.HasWindows() && asked.LoadingRate == 0 {
		p.Problem.Deadline = asked.deadlineFor(p.Problem.Deadline)
		asked.Deadline = p.Problem.Deadline
	}
	p.Reserve = Reserve{Share: asked.stretch() - 1}
	if asked.DistrictCount == 0 {
		p.Reserve.Vehicles = reserveVehicles(d, stretch)
	}
	for _, district := range p.Districts {
		for i := range district.Routes {
			district.Routes[i].unstretch(stretch, asked.Customers)
		}
	}
	mentionReserve(p.Unserved, stretch)
}

func (d *Design) addReserve(asked Problem, o *standing.Outcome, onTime float64) {
	d.Problem.takeOverallTimes()
	stretch := asked.stretch()
	if asked.Timing == nil && stretch == 1 {
		return
	}
	d.Reserve = Reserve{Share: d.Problem.stretch() - 1}
	if asked.DistrictCount == 0 {
		d.Reserve.Vehicles = o.ReserveVehicles(onTime)
	}
	for i := range d.Districts {
		d.Districts[i].MeanFinish = unstretched(d.Districts[i].MeanFinish, stretch)
	}
	mentionReserve(d.Unserved, stretch)
}

func unstretched(d time.Duration, stretch float64) time.Duration {
	return time.Duration(float64(d) / stretch)
}

// unstretch runs the clock through a route again. It leaves as planned, so it may wait longer for a window.
func (r *Route) unstretch(stretch float64, customers []Customer) {
	planned, expected := r.Depart, r.Depart
	// advance takes the end of some work as planned, and returns when that is expected.
	advance := func(to time.Duration) time.Duration {
		expected += unstretched(to-planned, stretch)
		planned = to
		return expected
	}
	for i := range r.Stops {
		s := &r.Stops[i]
		s.Arrival = advance(s.Arrival)
		planned += s.Wait
		s.Wait = max(customers[s.Customer].WindowStart-s.Arrival, 0)
		expected += s.Wait
	}
	r.Finish = advance(r.Finish)
	r.Return = advance(r.Return)
}

// mentionReserve explains the stretched times in the details of those who are too far.
func mentionReserve(unserved []Unserved, stretch float64) []Unserved {
	for i, u := range unserved {
		if stretch > 1 && (u.Reason == BeyondDeadline || u.Reason == BeyondWindow || u.Reason == BeyondShift) {
			unserved[i].Detail += "; these times allow for the reserve"
		}
	}
	return unserved
}

// reserveVehicles estimates what the stretch costs from how much of its vehicle each duty would fill without it.
// Planning again would tell better, but would take twice as long.
func reserveVehicles(d *solve.Drawn, stretch float64) int {
	var saved, extra, with, without, vehicles float64
	for _, duties := range d.Duties {
		var own, needed float64
		for _, duty := range duties {
			need := needAt(d.Work.Vehicle, duty, 1/stretch)
			with += needAt(d.Work.Vehicle, duty, 1)
			without += need
			needed += need
			own++
		}
		vehicles += own
		extra += max(own-1, 0)
		saved += max(own-math.Ceil(needed), 0)
	}
	pooled := vehicles * (1 - without/max(with, math.SmallestNonzeroFloat64))
	// Behind given borders, only a district's extra vehicles can be saved, even if neighbours share the work.
	switch {
	case !d.IsGiven:
		saved = pooled
	case d.IsSoft():
		saved = min(pooled, extra)
	}
	return int(min(math.Round(saved), max(vehicles-1, 0)))
}

func needAt(v *route.Evaluator, duty *timetable.Duty, pace float64) float64 {
	first := duty.Trips[0]
	lineHaul := v.Metres((first.Arrivals[0].At - first.Depart).Seconds())
	return prepare.NeedAt(v, duty.Totals, lineHaul, pace)
}

// reserveByFormulas applies the formulas again, to a day that is longer by the stretch.
func reserveByFormulas(p *prepare.Problem, vehicles float64) Reserve {
	reserve := Reserve{Share: p.Allowance.Reserve}
	if reserve.Share == 0 {
		return reserve
	}
	work, spec := *p.Work, p.Vehicle
	spec.Deadline = route.Duration((1 + reserve.Share) * spec.Deadline.Seconds())
	work.Vehicle = new(route.NewEvaluator(spec, p.Travel.Pace().Speed))
	work.LoadingRate /= route.LoadingRate(1 + reserve.Share)
	reserve.Vehicles = int(max(math.Round(vehicles-estimate.Forecast(&work, p.Density).Vehicles), 0))
	return reserve
}
