package timing

import (
	"math"
	"sort"
)

// The shares of routes that can be promised.
const (
	LeastPunctuality = 0.5
	MostPunctuality  = 0.999
)

// Spread is how real routes differ from their expected times. Both parts are standard deviations, as
// shares of the expected time.
type Spread struct {
	// WholeRoute is from delays that last all day, such as weather or a slow driver.
	WholeRoute float64 `json:"whole_route"`
	// OneHour is from the luck of single stops, on a route of an hour. It evens out on a longer one.
	OneHour float64 `json:"one_hour"`
	// Quantiles rise in both of their fields.
	Quantiles []Quantile `json:"quantiles"`
}

// Quantile says that a share of routes is no more than so many deviations over its expected time.
type Quantile struct {
	Share      float64 `json:"share"`
	Deviations float64 `json:"deviations"`
}

// Normal is the quantile of the standard normal distribution.
func Normal(share float64) float64 { return math.Sqrt2 * math.Erfinv(2*share-1) }

// Deviation is the standard deviation, in minutes, of a route that is expected to take so many.
func (s *Spread) Deviation(expected float64) float64 {
	return math.Sqrt(expected * (s.WholeRoute*s.WholeRoute*expected + s.OneHour*s.OneHour*60))
}

// deviations interpolates the quantiles on the scale on which those of a normal distribution are a line.
func (s *Spread) deviations(share float64) float64 {
	above := sort.Search(len(s.Quantiles)-1, func(i int) bool { return i > 0 && s.Quantiles[i].Share >= share })
	low, high := s.Quantiles[above-1], s.Quantiles[above]
	along := (Normal(share) - Normal(low.Share)) / (Normal(high.Share) - Normal(low.Share))
	return max(low.Deviations+along*(high.Deviations-low.Deviations), 0)
}

// Allowed is the minutes within which a share of the routes that are expected to take so many are done.
func (s *Spread) Allowed(expected, punctuality float64) float64 {
	return expected + s.deviations(punctuality)*s.Deviation(expected)
}

// Expected is the inverse of [Spread.Allowed].
func (s *Spread) Expected(allowed, punctuality float64) float64 {
	// The lesser root of (allowed - x)² = a x² + b x, in a form that holds where a is 1.
	squared := math.Pow(s.deviations(punctuality), 2)
	a := squared * s.WholeRoute * s.WholeRoute
	b := squared * s.OneHour * s.OneHour * 60
	root := math.Sqrt(b*b + 4*allowed*(b+a*allowed))
	return 2 * allowed * allowed / (2*allowed + b + root)
}
