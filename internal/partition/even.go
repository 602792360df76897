package partition

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/allot"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Apportion shares so many districts among the territories by the Size of their stops, at least
// one to each and at most one for each stop.
func Apportion(territories []*territory.Territory, count int) ([]int, error) {
	if count < len(territories) {
		return nil, refuseCount(count, fmt.Sprintf("%d depots have customers, and each needs a district", len(territories)))
	}
	sizes := make([]float64, len(territories))
	for i, t := range territories {
		sizes[i] = t.Instance.TotalSize()
	}
	places, allowed := make([]float64, len(territories)), make([]float64, len(territories))
	total := 0
	for i, t := range territories {
		places[i] = float64(len(t.Locations))
		allowed[i] = min(places[i], t.MaxRoutes)
		total += len(t.Locations)
	}
	if total < count {
		return nil, refuseCount(count, fmt.Sprintf("the customers are at only %d places", total))
	}
	counts := allot.Seats(slices.Repeat([]int{1}, len(territories)), sizes, allowed, count)
	// The count comes before the depots' limits.
	counts = allot.Seats(counts, sizes, places, count)
	return counts, nil
}

// Shift is a district's working time, and the part of it that goes on getting there.
type Shift struct{ Seconds, LineHaul float64 }

// EvenSizes returns each district's work as a share of what it would have if all finished together.
func EvenSizes(shifts []Shift) []float64 {
	sizes := make([]float64, len(shifts))
	early, late := 0.0, 1.0
	for _, s := range shifts {
		late = max(late, s.Seconds)
	}
	for range 40 {
		together, total := (early+late)/2, 0.0
		for k, s := range shifts {
			// A district that is too remote to finish with the others is held to double.
			work := max(s.Seconds-s.LineHaul, 1)
			sizes[k] = work / max(together-s.LineHaul, work/2)
			total += sizes[k]
		}
		if total > float64(len(shifts)) {
			early = together
		} else {
			late = together
		}
	}
	return sizes
}

// Imbalance is how far the furthest of some working times is from their mean, as a share of it.
func Imbalance(seconds []float64) float64 {
	mean := 0.0
	for _, s := range seconds {
		mean += s / float64(len(seconds))
	}
	return max(slices.Max(seconds)-mean, mean-slices.Min(seconds)) / max(mean, 1)
}

// DepotImbalance is the [Imbalance] of districts that each work their depot's mean time.
func DepotImbalance(usage []demand.Usage) float64 {
	var seconds []float64
	for _, u := range usage {
		for range int(u.Vehicles) {
			seconds = append(seconds, u.Seconds/u.Vehicles)
		}
	}
	return Imbalance(seconds)
}

func imbalanceOf(p territory.Partition) float64 {
	var seconds []float64
	for _, d := range p.Divisions {
		for _, district := range d.Districts {
			seconds = append(seconds, district.Finish())
		}
	}
	return Imbalance(seconds)
}

// evenCuts is how often rings are cut, routed, and cut again to the times that the routes took.
// The search does the rest.
const evenCuts = 4

// cutEven returns so many ring districts of about the same size.
func cutEven(t *territory.Territory, count int, sizes sizeRule) (districts []rings.District) {
	in := t.Instance
	var pattern rings.Pattern
	for cut := range evenCuts {
		if cut > 0 {
			in = rings.Resize(in, districts, sizes(t.Instance, districts))
		}
		// Once the first routes have corrected the sizes, the pattern stays.
		if cut < 2 {
			pattern = rings.NewPattern(in, count, false)
		}
		districts = routeAfresh(t.Instance, pattern.Cut(in, t.Rim))
		t.Instance.Schedule(rings.Routes(districts))
	}
	return districts
}

// sizeRule gives routed districts the sizes that they turn out to have. Their mean is 1.
type sizeRule func(in *route.Instance, districts []rings.District) []float64

func byWorkingTime(in *route.Instance, districts []rings.District) []float64 {
	shifts := make([]Shift, len(districts))
	for k, d := range districts {
		shifts[k] = Shift{d.Finish(), in.LineHaul(d.Stops)}
	}
	return EvenSizes(shifts)
}

// byWindows gives more vehicles to the places whose windows are hard to meet. No move of the search
// takes a vehicle across the map.
func byWindows(in *route.Instance, districts []rings.District) []float64 {
	sizes, mean := make([]float64, len(districts)), 0.0
	for k, d := range districts {
		sizes[k] = in.WindowNeed(d.Stops)
		mean += sizes[k] / float64(len(districts))
	}
	for k := range sizes {
		sizes[k] /= mean
	}
	return sizes
}

// routeAfresh gives each district a route through its stops.
func routeAfresh(in *route.Instance, districts []rings.District) []rings.District {
	newRouter := func() *route.Router { return route.NewRouter(in) }
	parallel.With(len(districts), newRouter, func(r *route.Router, k int) {
		stops := districts[k].Stops
		districts[k].Route = route.Route{}
		r.Amend(&districts[k].Route, stops)
	})
	return districts
}

// Free lets the borders of a territory's districts leave their arcs and radials, and keeps their
// number and balance. The districts need no routes.
func Free(
	ctx context.Context, m *territory.Map, t *territory.Territory, districts []rings.District, o Options,
) ([]rings.District, error) {
	return cutter{ctx, m, o}.fit(t, routeAfresh(t.Instance, rings.Copy(districts, nil)), fittedBudget, "fitting borders")
}

// aim gives a search the goal of the options.
func (c cutter) aim(s *search.Search) *search.Search {
	if c.Counts != nil {
		s.KeepEven(c.Balance)
	}
	return s
}

// Work is a district's working time.
type Work struct {
	ID             string
	Depot          int
	Seconds, Stops float64
}

// fewStops is the stops in a district below which one more or less upsets a usual balance.
const fewStops = 20

// JudgeBalance returns the districts' [Imbalance]. If that is over the balance, a note says how near
// it came, and the likely cause.
func JudgeBalance(districts []Work, balance float64) (imbalance float64, notes []warning.Warning) {
	var seconds []float64
	for _, d := range districts {
		seconds = append(seconds, d.Seconds)
	}
	imbalance = Imbalance(seconds)
	if imbalance <= balance {
		return imbalance, nil
	}
	byTime := func(a, b Work) int { return cmp.Compare(a.Seconds, b.Seconds) }
	least, most := slices.MinFunc(districts, byTime), slices.MaxFunc(districts, byTime)
	why := "no border that was tried evens them further; try borders: fitted, or more effort"
	switch {
	case least.Depot != most.Depot:
		why = "they belong to different depots, and each depot has a whole number of districts for its nearest customers"
	case min(least.Stops, most.Stops) < fewStops:
		why = fmt.Sprintf("they have only %.0f and %.0f stops, so one stop or one long drive makes that difference",
			least.Stops, most.Stops)
	}
	return imbalance, []warning.Warning{warning.New("balance_not_met",
		"the balance of %.4g%% is not met: working times are within %.1f%% of their mean, from %s in %s to %s in %s; %s",
		100*balance, 100*imbalance, demand.Minutes(least.Seconds), least.ID, demand.Minutes(most.Seconds), most.ID, why)}
}

func refuseCount(count int, why string) error {
	return refusal.New("district_count is %d, but %s", count, why)
}
