package standing

import (
	"math"
	"slices"
	"sort"

	"github.com/geodistrict/geodistrict/internal/route"
)

// The forecast works with the root of a district's need for vehicles. Counts that vary by chance
// are then close to normal, with a spread that stays the same as the district grows.

// spread describes the root of one district's need over the fitted days.
type spread struct{ mean, deviation float64 }

// forecast says how likely each district is to be on time on a new day.
type forecast struct {
	districts []spread
	// errors is how far the held-out days were from those means, in those deviations, sorted.
	errors []float64
	// The normal distribution that fits the errors.
	shift, scale float64
}

const (
	// priorDays is the weight of all districts' variance against one's own, which few days fix badly.
	priorDays = 15
	// priorErrors is the weight of a standard normal in fitting one to the errors, and smoothErrors
	// that of the fitted one against the errors themselves, whose tail is noisy.
	priorErrors, smoothErrors = 40, 200
	// leastDeviation keeps a district whose days are all alike from dividing by zero.
	leastDeviation = 1e-3
)

func newForecast(replayed []Replayed, c *Calendar, v *route.Evaluator) *forecast {
	fitted := c.with(Fitted)
	n := float64(len(fitted))
	f := &forecast{districts: make([]spread, len(replayed))}
	own, byChance := make([]float64, len(replayed)), make([]float64, len(replayed))
	byRoad := make([]float64, len(replayed)) // the variance that driving adds to that of the orders
	var dispersion, count float64
	for k, r := range replayed {
		roots, stops := make([]float64, len(fitted)), 0.0
		for i, day := range fitted {
			root, deviation := r.onRoad(day, v)
			roots[i] = root
			byRoad[k] += deviation * deviation / n
			stops += float64(r.loads[day].Orders) / n
		}
		f.districts[k].mean, own[k] = meanAndVariance(roots)
		if f.districts[k].mean > 0 {
			// A Poisson count of N has a variance of N.
			byChance[k] = f.districts[k].mean * f.districts[k].mean / (4 * stops)
			dispersion += own[k] / byChance[k]
			count++
		}
	}
	for k, r := range replayed {
		d := &f.districts[k]
		variance := (n*own[k] + priorDays*byChance[k]*dispersion/max(count, 1)) / (n + priorDays)
		d.deviation = max(math.Sqrt(variance), leastDeviation)
		for _, day := range c.with(HeldOut) {
			if d.mean > 0 {
				root, _ := r.onRoad(day, v)
				f.errors = append(f.errors, (root-d.mean)/d.deviation)
			}
		}
		if byRoad[k] > 0 {
			d.deviation = math.Sqrt(d.deviation*d.deviation + byRoad[k])
		}
	}
	slices.Sort(f.errors)
	mean, variance := meanAndVariance(f.errors)
	weight := float64(len(f.errors)) / float64(len(f.errors)+priorErrors)
	f.shift = weight * mean
	f.scale = math.Sqrt(weight*variance + (1-weight)*(1+1/n))
	return f
}

// below is the chance that a new day is no more than so many deviations above the mean.
func (f *forecast) below(deviations float64) float64 {
	normal := math.Erfc((f.shift-deviations)/f.scale/math.Sqrt2) / 2
	seen := float64(sort.SearchFloat64s(f.errors, deviations))
	return (seen + smoothErrors*normal) / float64(len(f.errors)+smoothErrors)
}

// margin is the inverse of below.
func (f *forecast) margin(onTime float64) float64 {
	const steps, widest = 1 << 16, 20.0
	at := func(step int) float64 { return widest * (2*float64(step)/steps - 1) }
	return at(sort.Search(steps, func(step int) bool { return f.below(at(step)) >= onTime }))
}

// volumeDrift is the standard deviation, as a share, by which the coming months' mean volume is taken to
// differ from the history's. No held-out day can show it, and it makes every district late together.
const volumeDrift = 0.02

// reserve is the share of further districts that keep a promise through that drift.
func reserve(onTime float64) float64 { return volumeDrift * max(math.Sqrt2*math.Erfinv(2*onTime-1), 0) }

// headroom is the deviations by which district k's mean is under what its vehicles can do.
func (f *forecast) headroom(k, vehicles int) float64 {
	return (math.Sqrt(float64(vehicles)) - f.districts[k].mean) / f.districts[k].deviation
}

// size is the number of one-vehicle districts that district k's work would make, each with the margin.
func (f *forecast) size(k int, margin float64) float64 {
	d := f.districts[k]
	// Where single orders fill a vehicle no margin is enough, so it takes two thirds at most.
	room := max(1-margin*d.deviation, 1.0/3)
	return d.mean * d.mean / (room * room)
}

// needed is the size of all districts together, for a share of days on time.
func (f *forecast) needed(onTime float64) (size float64) {
	margin := f.margin(onTime)
	for k := range f.districts {
		size += f.size(k, margin)
	}
	return size
}
