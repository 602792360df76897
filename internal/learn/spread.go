package learn

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// trial is the minutes of a route's sound legs, against a forecast.
type trial struct {
	date             string
	actual, expected float64
	// luck estimates the variance that single legs add to the route.
	luck float64
}

func (t trial) excess() float64 { return t.actual - t.expected }

func square(x float64) float64 { return x * x }

// trials leaves out the routes that have no sound leg.
func (h *history) trials(routes []route, expected []forecast) (trials []trial) {
	for _, r := range routes {
		t, legs := trial{date: r.date}, 0.0
		for i := r.first; i < r.end; i++ {
			if h.legs[i].flaw == "" {
				t.actual += h.legs[i].gap
				t.expected += expected[i].total()
				legs++
			}
		}
		if t.expected == 0 {
			continue
		}
		for i := r.first; i < r.end; i++ {
			if h.legs[i].flaw == "" {
				atOwnPace := expected[i].total() * t.actual / t.expected
				t.luck += square(h.legs[i].gap-atOwnPace) * legs / max(legs-1, 1)
			}
		}
		trials = append(trials, t)
	}
	return trials
}

// folds is how many parts the routes are held out in. Each is a span of time, since a day's routes share its weather.
const folds = 10

// holdOut tries each route against a model that was fitted without it.
func (d *design) holdOut(whole *model) []trial {
	n := min(folds, len(d.routes))
	parts := make([][]trial, n)
	expected := make([]forecast, len(d.legs))
	parallel.For(n, func(fold int) {
		from, to := fold*len(d.routes)/n, (fold+1)*len(d.routes)/n
		legs := make([]int32, 0, len(d.legs))
		for _, r := range slices.Concat(d.routes[:from], d.routes[to:]) {
			for i := r.first; i < r.end; i++ {
				if d.legs[i].flaw == "" {
					legs = append(legs, int32(i))
				}
			}
		}
		if len(legs) == 0 {
			return
		}
		m := d.fit(legs, whole)
		for _, r := range d.routes[from:to] {
			for i := r.first; i < r.end; i++ {
				expected[i] = d.forecast(m, i)
			}
		}
		parts[fold] = d.trials(d.routes[from:to], expected)
	})
	return slices.Concat(parts...)
}

const (
	// assumedSpread is about that of couriers' routes. It weighs as assumedRoutes do, and as assumedDays do
	// where all the routes are of so few days that they may have shared their weather.
	assumedSpread, assumedRoutes, assumedDays = 0.2, 3, 0.25
	// normalRoutes is the weight of the normal distribution against the routes that lie beyond a quantile.
	normalRoutes = 3
)

// spread finds how far trials stray, and how much of that evens out on a long route.
func (h *history) spread(trials []trial) timing.Spread {
	var minutes, luck, shared float64
	dates := map[string]bool{}
	for _, t := range trials {
		minutes += t.expected
		luck += t.luck
		dates[t.date] = true
	}
	luck /= max(minutes, 1)
	for _, t := range trials {
		shared += (square(t.excess()) - luck*t.expected) / t.expected / minutes
	}
	assumed := max(assumedRoutes/(assumedRoutes+float64(len(trials))), assumedDays/(assumedDays+float64(len(dates))))
	shared = (1-assumed)*max(shared, 0) + assumed*assumedSpread*assumedSpread
	s := timing.Spread{WholeRoute: max(round(math.Sqrt(shared)), 0.001), OneHour: round(math.Sqrt(luck / 60))}

	errors := make([]float64, len(trials))
	for i, t := range trials {
		errors[i] = t.excess() / s.Deviation(t.expected)
	}
	slices.Sort(errors)
	// The days may have been calmer than most. One standard error more keeps the promise for most sets of records.
	doubt := 1 + 1/math.Sqrt(2*float64(max(len(dates), 1)))
	last := math.Inf(-1)
	for _, share := range []float64{timing.LeastPunctuality, 0.8, 0.9, 0.95, 0.98, 0.99, timing.MostPunctuality} {
		deviations := timing.Normal(share)
		if beyond := (1 - share) * float64(len(errors)); beyond > 0 {
			// A tail that rests on few routes, or on few days, gives way to the normal one.
			seen := stat.Quantile(share, stat.Empirical, errors, nil)
			weight := beyond / (beyond + normalRoutes) * float64(len(dates)) / float64(len(dates)+1)
			deviations += weight * (seen - deviations)
		}
		last = max(last, min(round(doubt*deviations), mostFactor))
		s.Quantiles = append(s.Quantiles, timing.Quantile{Share: share, Deviations: last})
	}
	return s
}

// meanError is the minutes by which trials miss, as a share of those that they took.
func meanError(trials []trial) float64 {
	var missed, took float64
	for _, t := range trials {
		missed += math.Abs(t.excess())
		took += t.actual
	}
	return round(missed / max(took, leastStop))
}
