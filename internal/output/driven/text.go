package driven

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// fact is a line of the text, and a card of the page.
type fact struct {
	Name, Value, Remark string
	IsAlert             bool
}

func (r *Report) opening() string {
	basis := fmt.Sprintf("%s of %s, on %s and %s", words.Int(r.Kept.Deliveries), words.Count(r.Rows, "record"),
		words.Count(r.Kept.Routes, "route"), words.Count(r.Kept.Days, "day"))
	if r.IsFitted {
		return "Learned times from " + basis + "."
	}
	return "Compared the timing with " + basis + "."
}

func (r *Report) facts() []fact {
	promise := words.Percent(r.Punctuality)
	if !r.IsFitted {
		verdict := "none shown"
		if r.Drift.HasDrifted {
			verdict = "drifted"
		}
		return []fact{
			{"Drift", verdict, r.Drift.String(), r.Drift.HasDrifted},
			{"On time", words.Percent(r.OnTime()), "of routes kept their allowance; punctuality is " + promise, false},
			{"Error", words.Percent(r.Error), "of a route's time, on average", false},
		}
	}
	t := r.Timing
	driving := fact{Name: "Driving", Value: words.Number(t.SpeedKmh, 1) + " km/h"}
	driving.Remark = "with a detour of " + words.Exact(t.Detour)
	if t.RoadFactor > 0 {
		driving = fact{Name: "Driving", Value: "× " + words.Number(t.RoadFactor, 2), Remark: "on the times of the roads"}
	}
	if !r.UsesStarts {
		driving.Remark += ", from the drives between stops alone"
	}
	reserve := func(minutes float64) string {
		return words.Number(100*(t.Spread.Allowed(minutes, r.Punctuality)/minutes-1), 0) + "%"
	}
	return []fact{
		driving,
		{Name: "Stop", Value: words.Number(t.MeanStopMinutes(), 1) + " min", Remark: "on average" + r.stopDetails()},
		{Name: "Error", Value: words.Percent(r.Error), Remark: "of a route's time, on routes held out of the fit"},
		{Name: "Reserve", Value: reserve(240),
			Remark: "on a route of 4 h, and " + reserve(60) + " on one of 1 h, for " + promise + " to be on time"},
	}
}

// stopDetails names the commonest kinds, and the part that goes by demand.
func (r *Report) stopDetails() (text string) {
	const mostKinds = 3
	t := r.Timing
	kinds := slices.Clone(t.Kinds)
	slices.SortStableFunc(kinds, func(a, b timing.Kind) int { return cmp.Compare(b.Deliveries, a.Deliveries) })
	separator := "; "
	for _, k := range kinds[:min(len(kinds), mostKinds)] {
		text += separator + words.Printable(k.Name) + " " + words.Number(k.Factor*t.MeanStopMinutes(), 1)
		separator = ", "
	}
	if t.MinPerDemand > 0 {
		text += fmt.Sprintf("; %.2g min for each unit of demand", t.MinPerDemand)
	}
	return text
}

// Text sums up a report that is written to dir, for a terminal.
func (r *Report) Text(dir string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", r.opening())
	for _, f := range r.facts() {
		fmt.Fprintf(&b, "  %-10s%-13s%s\n", f.Name, f.Value, f.Remark)
	}
	label := "Set aside"
	for _, phrase := range r.SetAside.Phrases() {
		fmt.Fprintf(&b, "  %-10s%s\n", label, phrase)
		label = ""
	}
	fmt.Fprintf(&b, "\nOpen %s in a browser. Each route is in %s.\n",
		filepath.Join(dir, pageFile), filepath.Join(dir, tableFile))
	if r.IsFitted {
		fmt.Fprintf(&b, "Plan with --timing %s.\n", filepath.Join(dir, timing.FileName))
	}
	if r.Credit != "" {
		fmt.Fprintln(&b, r.Credit)
	}
	return b.String()
}
