package learn

import (
	"maps"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Drift is how the mean pace of later routes differs from a timing's.
type Drift struct {
	// Share is how much longer they took than expected. Chance explains up to Margin either way.
	Share      float64 `json:"share"`
	Margin     float64 `json:"margin"`
	HasDrifted bool    `json:"drifted"`
}

const (
	// leastDrift moves a promise of 95% by two or three points. Less is not worth a new timing.
	leastDrift = 0.03
	// confidence is for each side, so a timing that holds is doubted in about one check of fifty.
	confidence = 0.99
	// fewestDays can show their own variance.
	fewestDays = 5
)

// newDrift takes each day as one observation, since its routes share its weather.
func newDrift(trials []trial, spread timing.Spread, learnedDays int) *Drift {
	var all trial
	byDate := map[string]trial{}
	for _, one := range trials {
		day := byDate[one.date]
		byDate[one.date] = trial{actual: day.actual + one.actual, expected: day.expected + one.expected}
		all.actual += one.actual
		all.expected += one.expected
	}
	all.expected = max(all.expected, leastStop)
	ratio, days := all.actual/all.expected, float64(len(byDate))

	margin := timing.Normal(confidence) * spread.Deviation(all.expected/max(days, 1)) * math.Sqrt(days)
	if days >= fewestDays {
		var squares float64
		for _, date := range slices.Sorted(maps.Keys(byDate)) {
			squares += square(byDate[date].actual - ratio*byDate[date].expected)
		}
		student := distuv.StudentsT{Sigma: 1, Nu: days - 1}
		margin = student.Quantile(confidence) * math.Sqrt(squares*days/(days-1))
	}
	// The days that the timing was learned from had their luck too.
	margin *= math.Sqrt(1+days/float64(max(learnedDays, 1))) / all.expected
	d := &Drift{Share: round(ratio - 1), Margin: round(max(margin, leastDrift))}
	d.HasDrifted = math.Abs(d.Share) > d.Margin
	return d
}

// String gives the figures behind the verdict.
func (d *Drift) String() string {
	way := " longer"
	if d.Share < 0 {
		way = " less time"
	}
	return "routes took " + words.Percent(math.Abs(d.Share)) + way + " than expected, and up to " +
		words.Percent(d.Margin) + " is put down to chance"
}

func (d *Drift) warnings() []warning.Warning {
	if !d.HasDrifted {
		return nil
	}
	return []warning.Warning{warning.New("timing_drifted", "the timing has drifted: %s; learn it again", d)}
}

// recentWeeks hold enough days to fix the mean pace to a few per cent.
const recentWeeks = 6

// followRecentPace scales a model to the last weeks of a longer history, if those have drifted from the whole.
// The older records still say which stops are slow.
func (d *design) followRecentPace(m *model, spread timing.Spread) {
	last := d.scans[d.routes[len(d.routes)-1].first].Time
	since := last.AddDate(0, 0, -7*recentWeeks).Format(time.DateOnly)
	recent := slices.DeleteFunc(d.trials(d.routes, d.expected(m)), func(t trial) bool { return t.date <= since })
	if len(recent) < enoughRoutes {
		return
	}
	drift := newDrift(recent, spread, d.source().Days)
	if !drift.HasDrifted {
		return
	}
	m.scale(1 + drift.Share)
	d.warnings = append(d.warnings, warning.New("pace_changed",
		"the pace changed over the records, so the timing has that of their last %d weeks: there %s", recentWeeks, drift))
}
