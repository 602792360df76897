package standing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Calendar is the days of a history.
type Calendar struct {
	// Days are in order, and DayOf is each order's index among them.
	Days  []Day
	DayOf []int32
}

// Day is one day of a history.
type Day struct {
	Date  time.Time
	Stops int
	Role  Role
	// isNearlyEmpty marks a freak day that has only a few stray orders.
	isNearlyEmpty bool
}

// Role says what a design does with a day.
type Role int

const (
	// Fitted days shape the districts.
	Fitted Role = iota
	// HeldOut days size no district by itself. They give the margin and the forecast, which ranks the drafts.
	HeldOut
	// Freak days are too unlike the others to plan for.
	Freak
	// Unused days are those of a long history beyond mostDays.
	Unused
)

const (
	// fewestDays is the shortest history of which a third can be held out. A design from a
	// shorter one uses days that are drawn from its density.
	fewestDays = 9
	// mostDays fix a district's mean to about a hundredth; more would only take longer.
	mostDays = 90
	// A freak day is further from the usual volume than freakSpreads standard deviations,
	// and than the share freakShare of it.
	freakSpreads, freakShare = 4, 0.5
	// A nearly empty day has less than emptyShare of the day on which the median order lies. Where such
	// days hold more than strayShare of the orders, they are the usual ones.
	emptyShare, strayShare = 1.0 / 6, 1.0 / 3
)

// NewCalendar groups so many orders by their dates. Without dates they are all of one day.
func NewCalendar(dates []time.Time, orders int) Calendar {
	c := Calendar{DayOf: make([]int32, orders)}
	if dates == nil {
		c.Days = []Day{{Stops: orders}}
		return c
	}
	dayOf := func(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC) }
	stops := map[time.Time]int{}
	for _, date := range dates {
		stops[dayOf(date)]++
	}
	for date, count := range stops {
		c.Days = append(c.Days, Day{Date: date, Stops: count})
	}
	slices.SortFunc(c.Days, func(a, b Day) int { return a.Date.Compare(b.Date) })
	for i, date := range dates {
		day, _ := slices.BinarySearchFunc(c.Days, dayOf(date), func(d Day, t time.Time) int { return d.Date.Compare(t) })
		c.DayOf[i] = int32(day)
	}
	c.markNearlyEmpty()
	c.markFreaks()
	c.holdOut()
	return c
}

// markNearlyEmpty sets aside the days of a few stray orders. Any design is on time on them, so they
// would flatter its promise, and where they are many the real days would look like freaks.
func (c *Calendar) markNearlyEmpty() {
	bySize := slices.SortedFunc(slices.Values(c.Days), func(a, b Day) int { return cmp.Compare(a.Stops, b.Stops) })
	typical := 0
	for i, orders := 0, 0; 2*orders < len(c.DayOf); i++ {
		typical = bySize[i].Stops
		orders += typical
	}
	empty := slices.DeleteFunc(c.with(Fitted), func(day int) bool {
		return float64(c.Days[day].Stops) >= emptyShare*float64(typical)
	})
	if c.shareOf(empty) > strayShare {
		return
	}
	for _, day := range empty {
		c.Days[day].Role, c.Days[day].isNearlyEmpty = Freak, true
	}
}

// shareOf is the share of the orders that lie on some days.
func (c *Calendar) shareOf(days []int) float64 {
	orders := 0
	for _, day := range days {
		orders += c.Days[day].Stops
	}
	return float64(orders) / float64(len(c.DayOf))
}

// markFreaks compares each day with the median of its weekday, or of all days if that weekday is rare.
// Days that hold most of the orders between them are no freaks.
func (c *Calendar) markFreaks() {
	days := c.with(Fitted)
	if len(days) < 5 {
		return
	}
	var (
		all       []float64
		byWeekday [7][]float64
	)
	for _, day := range days {
		d := c.Days[day]
		all = append(all, float64(d.Stops))
		byWeekday[d.Date.Weekday()] = append(byWeekday[d.Date.Weekday()], float64(d.Stops))
	}
	usual := make([]float64, len(days))
	deviations := make([]float64, len(days))
	for i, day := range days {
		peers := byWeekday[c.Days[day].Date.Weekday()]
		if len(peers) < 3 {
			peers = all
		}
		usual[i] = median(peers)
		deviations[i] = math.Abs(all[i] - usual[i])
	}
	// The median deviation of a normal distribution is 0.675 of its standard deviation.
	spread := median(deviations) / 0.675
	var freaks []int
	for i, deviation := range deviations {
		if deviation > max(freakSpreads*max(spread, math.Sqrt(usual[i])), freakShare*usual[i]) {
			freaks = append(freaks, days[i])
		}
	}
	if c.shareOf(freaks)+c.shareOf(c.with(Freak)) > 0.5 {
		return
	}
	for _, day := range freaks {
		c.Days[day].Role = Freak
	}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// holdOut takes the middle one of every three days by volume, so that both parts have the same
// mix of quiet and busy days.
func (c *Calendar) holdOut() {
	usual := c.with(Fitted)
	if len(usual) < fewestDays {
		return
	}
	slices.SortStableFunc(usual, func(a, b int) int { return cmp.Compare(c.Days[a].Stops, c.Days[b].Stops) })
	for _, day := range usual {
		c.Days[day].Role = Unused
	}
	count := min(len(usual), mostDays)
	for i := range count {
		day := &c.Days[usual[(2*i+1)*len(usual)/(2*count)]]
		day.Role = Fitted
		if i%3 == 1 {
			day.Role = HeldOut
		}
	}
}

// with lists the days that have one of the roles.
func (c *Calendar) with(roles ...Role) (days []int) {
	for i, d := range c.Days {
		if slices.Contains(roles, d.Role) {
			days = append(days, i)
		}
	}
	return days
}

// Count is the number of days with a role.
func (c *Calendar) Count(role Role) int { return len(c.with(role)) }

// Freaks lists the days that are far busier or quieter than the others.
func (c *Calendar) Freaks() (days []Day) {
	for _, day := range c.with(Freak) {
		days = append(days, c.Days[day])
	}
	return days
}

// Trend is the growth of the daily stops in thirty days, as a share of their mean, by least squares
// within each weekday. It is 0 unless each weekday is seen three times on average, and the growth is
// over three standard errors and 2%.
func (c *Calendar) Trend() float64 {
	var times, stops [7][]float64
	for _, day := range c.with(Fitted, HeldOut, Unused) {
		d := c.Days[day]
		times[d.Date.Weekday()] = append(times[d.Date.Weekday()], d.Date.Sub(c.Days[0].Date).Hours()/24/30)
		stops[d.Date.Weekday()] = append(stops[d.Date.Weekday()], float64(d.Stops))
	}
	// The sums of squares and products are about each weekday's means.
	var days, weekdays, total, timeSquares, stopSquares, products float64
	for w := range times {
		meanTime, _ := meanAndVariance(times[w])
		meanStops, _ := meanAndVariance(stops[w])
		weekdays += float64(min(len(times[w]), 1))
		for i := range times[w] {
			t, s := times[w][i]-meanTime, stops[w][i]-meanStops
			days++
			total += stops[w][i]
			timeSquares += t * t
			stopSquares += s * s
			products += t * s
		}
	}
	if days < max(fewestDays, 3*weekdays) {
		return 0
	}
	slope := products / timeSquares
	squaredError := (stopSquares - slope*products) / timeSquares / (days - weekdays - 1)
	if slope*slope < 9*squaredError || math.Abs(slope) < 0.02*total/days {
		return 0
	}
	return slope / (total / days)
}

func meanAndVariance(values []float64) (mean, variance float64) {
	n := float64(len(values))
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		variance += (v - mean) * (v - mean) / max(n-1, 1)
	}
	return mean, variance
}

// warnings name what makes the history a weak ground for a promise.
func (c *Calendar) warnings(onTime float64) (warnings []warning.Warning) {
	if freaks := c.nameFreaks(false); freaks != "" {
		warnings = append(warnings, warning.New("freak_days",
			"freak days are left out of the design and its forecast: %s", freaks))
	}
	if empty := c.nameFreaks(true); empty != "" {
		warnings = append(warnings, warning.New("nearly_empty_days",
			"nearly empty days are left out of the design and its forecast: %s", empty))
	}
	if trend := c.Trend(); trend != 0 {
		warnings = append(warnings, warning.New("volume_trend",
			"volume has a trend of %+.0f%% in 30 days, and the districts are sized for the whole history; "+
				"design from the latest weeks alone, and review the design with check", 100*trend))
	}
	// A promise to fail on one day in so many needs at least that many to be seen.
	days, needed := len(c.Days)-c.Count(Freak), max(fewestDays, int(math.Round(1/(1-onTime))))
	switch {
	case days == 1:
		warnings = append(warnings, warning.New("short_history",
			"a history of one day is too short to support an on_time of %.4g%%, "+
				"which takes %d days; it is treated as a random draw from its density", 100*onTime, needed))
	case days < needed:
		warnings = append(warnings, warning.New("short_history",
			"a history of %d days is too short to support an on_time of %.4g%%, "+
				"which takes %d days", days, 100*onTime, needed))
	}
	return warnings
}

// nameFreaks names the first few of the freak days that are nearly empty, or of the others.
func (c *Calendar) nameFreaks(areNearlyEmpty bool) string {
	const mostNamed = 5
	freaks := slices.DeleteFunc(c.Freaks(), func(d Day) bool { return d.isNearlyEmpty != areNearlyEmpty })
	var names []string
	for _, day := range freaks[:min(len(freaks), mostNamed)] {
		names = append(names, fmt.Sprintf("%s (%s)", day.Date.Format(time.DateOnly), words.Count(day.Stops, "stop")))
	}
	if len(freaks) > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", len(freaks)-mostNamed))
	}
	return strings.Join(names, ", ")
}
