package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// The plot's place in the chart's 560 × 220 box.
const plotLeft, plotWidth, plotBase, plotHeight = 20, 510, 180, 145

// chart is a histogram of finishing times.
type chart struct {
	Bars     []bar
	Ticks    []tick
	Deadline tick
	Caption  string
}

type bar struct {
	X, Y, Width, Height, Middle float64
	Count                       string
	Late                        bool
	Title                       string
}

type tick struct {
	X     float64
	Label string
}

// finishChart bins back from the deadline, so that no bar holds both late and
// timely routes.
func finishChart(plan *layout.Plan) chart {
	deadline := plan.Problem.Deadline
	end := max(deadline, plan.Totals().Finish, time.Second)
	width := roundStep(end / 24)
	// Bar k ends k widths after the deadline.
	barOf := func(t time.Duration) int { return int(math.Ceil(float64(t-deadline) / float64(width))) }
	first, last := barOf(1), barOf(end)
	counts := make([]int, last-first+1)
	var tallest, late, routes int
	for _, d := range plan.Districts {
		for _, r := range d.Routes {
			finish := r.Finish.Truncate(time.Second) // a rounding error is not lateness
			k := max(first, barOf(finish)) - first
			counts[k]++
			tallest = max(tallest, counts[k])
			routes++
			if finish > deadline {
				late++
			}
		}
	}
	end = deadline + time.Duration(last)*width
	x := func(t time.Duration) float64 { return layer.Round(plotLeft+plotWidth*float64(t)/float64(end), 1) }

	c := chart{Deadline: tick{x(deadline), words.Duration(deadline)}}
	c.Caption = "Every route finishes its last delivery by the deadline."
	if late > 0 {
		c.Caption = fmt.Sprintf("Late: %s of %s.", words.Int(late), words.Count(routes, "route"))
	}
	for i, n := range counts {
		if n == 0 {
			continue
		}
		to := deadline + time.Duration(first+i)*width
		from := max(0, to-width)
		height := max(3, math.Ceil(plotHeight*float64(n)/float64(tallest)))
		c.Bars = append(c.Bars, bar{
			X: x(from), Width: layer.Round(max(1, x(to)-x(from)-1.5), 1), Middle: x((from + to) / 2),
			Y: plotBase - height, Height: height, Count: shortCount(n), Late: to > deadline,
			Title: words.Count(n, "route") + " between " + words.Duration(from) + " and " + words.Duration(to),
		})
	}
	for t := time.Duration(0); t <= end; t += roundStep(end / 5) {
		c.Ticks = append(c.Ticks, tick{x(t), words.Duration(t)})
	}
	return c
}

// shortCount writes a count in the width of a bar.
func shortCount(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return words.Number(float64(n)/1000, 0) + "k"
}

// roundStep returns the least round length of time that is at least d.
func roundStep(d time.Duration) time.Duration {
	for _, unit := range []time.Duration{time.Second, time.Minute} {
		for _, n := range []time.Duration{1, 2, 5, 10, 15, 30} {
			if n*unit >= d {
				return n * unit
			}
		}
	}
	return (d + time.Hour - 1).Truncate(time.Hour)
}

// comparison sets one of the formulas' figures beside the routed one.
type comparison struct{ Name, Estimate, Routed, Difference string }

func compare(plan *layout.Plan) []comparison {
	totals := plan.Totals()
	row := func(name string, estimate, routed float64, decimals, routedDecimals int) comparison {
		c := comparison{name, "–", words.Number(routed, routedDecimals), "–"}
		if estimate > 0 {
			c.Estimate = words.Number(estimate, decimals)
			c.Difference = strings.Replace(fmt.Sprintf("%+.1f%%", 100*(routed/estimate-1)), "-", "−", 1)
		}
		return c
	}
	stops := float64(max(1, totals.Stops))
	return []comparison{
		row("Vehicles", plan.Estimate.Vehicles, float64(totals.Vehicles), 1, 0),
		row("Cost", plan.Estimate.Cost, totals.Cost, 0, 0),
		row("Cost per stop", plan.Estimate.Cost/stops, totals.Cost/stops, 2, 2),
	}
}
