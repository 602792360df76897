package standing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// History is the orders of many days.
type History struct {
	// Work is from [demand.Pool].
	Work     *demand.Work
	Calendar Calendar
	// Density is in stops a day.
	Density   *density.Grid
	Allowance prepare.Allowance
}

// dayLoad is one district's work on one day, as one route through all of it. Where it has early and late
// vehicles, that is the wave with the greatest need.
type dayLoad struct {
	route.Totals
	LineHaul geo.Metres
	Orders   int
	// windowNeed is for the vehicle that it was routed for.
	windowNeed float64
	otherWaves []dayLoad
}

// Need is the vehicles that the load fills.
func (l *dayLoad) Need(v *route.Evaluator) float64 {
	return max(v.Need(&l.Totals, l.LineHaul), l.windowNeed)
}

// Replayed is a district's days.
type Replayed struct {
	// loads has an entry for each day of the calendar; those not asked for are empty.
	loads []dayLoad
	// crew is the vehicles that it takes to span its windows: one for each wave.
	crew int
	// Type is that of its vehicles.
	Type      route.Type
	Strategy  approx.Strategy
	allowance prepare.Allowance
}

// replay routes some days in districts, given the district of each location and each district's
// depot. A location with a negative district is left out. Each route gets so many kicks for each stop.
func (h *History) replay(
	ctx context.Context, districtOf []int32, depots []travel.Depot, days []int, kicks float64,
) ([]Replayed, error) {
	members := make([][]int32, len(depots))
	for i, k := range districtOf {
		if k >= 0 {
			members[k] = append(members[k], int32(i))
		}
	}
	isWanted := make([]bool, len(h.Calendar.Days))
	for _, day := range days {
		isWanted[day] = true
	}
	model := h.Work.Model(h.Work.Locations, h.Work.Vehicle.Spec(), h.Work.Travel.Pace())
	replayed := make([]Replayed, len(depots))
	parallel.For(len(depots), func(k int) {
		replayed[k] = Replayed{
			loads: make([]dayLoad, len(h.Calendar.Days)), crew: 1, Strategy: approx.Single, allowance: h.Allowance,
		}
		if len(members[k]) == 0 || ctx.Err() != nil {
			return
		}
		replayed[k].Strategy = h.strategy(model, members[k])
		in, byDay := h.instance(members[k], depots[k], isWanted, replayed[k].Strategy)
		replayed[k].route(in, byDay, kicks)
	})
	giveTypes(replayed, h.Work.Vehicle)
	return replayed, ctx.Err()
}

// route routes each wave of each day.
func (r *Replayed) route(in *route.Instance, byDay []dayStops, kicks float64) {
	waves, waveOf := in.Waves(in.All()), make([]int, len(in.Stops))
	for i, wave := range waves {
		for _, stop := range wave {
			waveOf[stop] = i
		}
	}
	r.crew = len(waves)
	router := route.NewRouter(in)
	for day, d := range byDay {
		var loads []dayLoad
		for i := range waves {
			stops := slices.DeleteFunc(slices.Clone(d.stops), func(stop int32) bool { return waveOf[stop] != i })
			if len(stops) > 0 {
				duty := router.Quickest(stops, kicks)
				loads = append(loads, dayLoad{duty.Totals, in.LineHaul(stops), d.orders, in.WindowNeed(duty.Stops), nil})
			}
		}
		slices.SortStableFunc(loads, func(a, b dayLoad) int {
			return cmp.Compare(b.Need(&in.Evaluator), a.Need(&in.Evaluator))
		})
		if len(loads) > 0 {
			r.loads[day] = loads[0]
			r.loads[day].otherWaves = loads[1:]
		}
	}
}

// strategy is the paper's at a district's centre (Equation 13).
func (h *History) strategy(model approx.Model, locations []int32) approx.Strategy {
	near, far := math.Inf(1), 0.0
	for _, i := range locations {
		near, far = min(near, h.Work.Locations[i].Out), max(far, h.Work.Locations[i].Out)
	}
	rho := geo.Metres((near + far) / 2 / h.Work.Travel.Pace().SecondsPerMetre())
	return model.District(rho, h.Density.At(h.Work.Locations[locations[len(locations)/2]].Anchor)).Strategy
}

// dayStops is one day's part of an instance.
type dayStops struct {
	stops  []int32
	orders int
}

// instance has a stop for each of a district's locations on each wanted day that it orders.
func (h *History) instance(
	locations []int32, depot travel.Depot, isWanted []bool, strategy approx.Strategy,
) (*route.Instance, []dayStops) {
	w, dayOf := h.Work, h.Calendar.DayOf
	in := &route.Instance{Evaluator: *w.Vehicle, Legs: w.Travel.Legs()}
	plane, detour := geo.NewPlane(depot.At), w.Travel.Pace().Detour
	// The seam lies opposite the district, so that its strips do not cross it.
	middle := plane.XY(w.Locations[locations[len(locations)/2]].At)
	frame := sector.Frame{Seam: math.Atan2(middle.X, middle.Y) + math.Pi}

	byDay := make([]dayStops, len(isWanted))
	var orders []int32
	for _, i := range locations {
		l := &w.Locations[i]
		if l.Depot != depot.Index {
			l = new(w.From(depot.Index, *l))
		}
		at := plane.XY(l.At)

		orders = append(orders[:0], l.Orders...)
		slices.SortStableFunc(orders, func(a, b int32) int { return cmp.Compare(dayOf[a], dayOf[b]) })
		for rest := orders; len(rest) > 0; {
			day, count := dayOf[rest[0]], 1
			for count < len(rest) && dayOf[rest[count]] == day {
				count++
			}
			if isWanted[day] {
				stop := w.Stop(l, rest[:count])
				stop.X, stop.Y = at.X*detour, at.Y*detour
				byDay[day].stops = append(byDay[day].stops, int32(len(in.Stops)))
				byDay[day].orders += count
				in.Stops = append(in.Stops, stop)
				in.Polar = append(in.Polar, frame.Polar(at))
			}
			rest = rest[count:]
		}
	}
	in.Ideal = slices.Repeat([]route.Ideal{{Dual: strategy == approx.Dual}}, len(in.Stops))
	return in, byDay
}

// Record sums up a district's days.
type Record struct {
	Days, DaysOnTime int
	// MeanFinish and MeanLineHaul are in seconds, over the days with a stop.
	MeanStops, MeanFinish, MeanLineHaul float64
}

// record sums up some of the days, for a district with so many vehicles in each wave.
func (r *Replayed) record(days []int, v *route.Evaluator, vehicles int) Record {
	record := Record{Days: len(days), DaysOnTime: int(math.Round(r.daysOnTime(days, v, vehicles)))}
	working := 0.0
	for _, day := range days {
		load := &r.loads[day]
		if load.Orders > 0 {
			working++
			record.MeanStops += float64(load.Orders) / float64(len(days))
			lineHaul := v.Seconds(load.Type, load.LineHaul)
			record.MeanFinish += lineHaul + (v.Finish(&load.Totals)-lineHaul)/float64(vehicles)
			record.MeanLineHaul += lineHaul
		}
	}
	record.MeanFinish /= max(working, 1)
	record.MeanLineHaul /= max(working, 1)
	return record
}

// IsBelow reports whether a district is on time less often than the share onTime, by more than chance
// explains. So many districts that all keep the promise have a 5% chance that any is reported.
func (r Record) IsBelow(onTime float64, districts int) bool {
	logFactorial := func(n int) float64 {
		log, _ := math.Lgamma(float64(n + 1))
		return log
	}
	chance := 0.0 // of so few days on time, by the binomial distribution
	for days := range r.DaysOnTime + 1 {
		ways := logFactorial(r.Days) - logFactorial(days) - logFactorial(r.Days-days)
		chance += math.Exp(ways + float64(days)*math.Log(onTime) + float64(r.Days-days)*math.Log1p(-onTime))
	}
	return chance < 0.05/float64(districts)
}

// Review replays every day in given districts. It polishes as hard as a night's routing would.
func (h *History) Review(ctx context.Context, z previous.Zoning, effort float64) ([]Record, error) {
	zoneOf := make([]int32, len(h.Work.Locations))
	for i, l := range h.Work.Locations {
		zoneOf[i] = z.Of[l.Place]
	}
	var depots []travel.Depot
	for _, depot := range z.Depots {
		depots = append(depots, h.Work.Travel.Depots()[max(depot, 0)])
	}
	days := h.Calendar.with(Fitted, HeldOut, Freak, Unused)
	replayed, err := h.replay(ctx, zoneOf, depots, days, h.kicks(10*effort))
	records := make([]Record, len(replayed))
	for k := range replayed {
		records[k] = replayed[k].record(days, h.Work.Vehicle, max(z.Zones[k].Vehicles/replayed[k].crew, 1))
	}
	return records, err
}

// kicks is for each stop of a replay: 15,000 in all at an effort of 1.
func (h *History) kicks(effort float64) float64 {
	return min(effort*15_000/float64(len(h.Work.Orders)), 1)
}
