package learn

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// The rules for gaps, in minutes. docs/timing.md states them. They are wide, since the slow stops that a
// tighter rule would cut off are what makes routes late.
const (
	// A pause takes so many times as long as expected. It is over that by leastPause, and by so many times
	// the excess that a tenth of all legs pass: in minutes, and as a share, since long stops vary by more.
	pauseRatio, leastPause, pauseExcesses = 3, 20, 4
	// A scan is out of order if it leaves a drive of at least leastDrive under this share of its time.
	leastDrive, quickestShare = 10, 0.25
)

// pauseRule is those limits for one set of records.
type pauseRule struct{ least, ratio float64 }

func (p pauseRule) holds(gap float64, e forecast) bool {
	return gap > p.ratio*e.total() && gap-e.total() > p.least
}

// judgeGaps sets aside the legs whose gaps are far too long or too short for a drive and a stop.
func (h *history) judgeGaps(expected []forecast) {
	var excesses, shares []float64
	for i := range h.legs {
		l := &h.legs[i]
		if l.flaw == Pause || l.flaw == OutOfOrder {
			l.flaw = ""
		}
		if l.flaw == "" {
			excesses = append(excesses, l.gap-expected[i].total())
			shares = append(shares, l.gap/max(expected[i].total(), leastStop)-1)
		}
	}
	if len(excesses) == 0 {
		return
	}
	h.pause = pauseRule{
		least: max(leastPause, pauseExcesses*usualExcess(excesses)),
		ratio: max(pauseRatio, 1+pauseExcesses*usualExcess(shares)),
	}
	for i := range h.legs {
		l, e := &h.legs[i], expected[i]
		switch {
		case l.flaw != "":
		case h.pause.holds(l.gap, e):
			l.flaw = Pause
		case e.drive >= leastDrive && l.gap+clockStep.Minutes() < quickestShare*e.drive:
			l.flaw = OutOfOrder
		}
	}
	h.keepSlowAddresses()
}

// usualExcess is what a tenth of the legs pass. Where more than those are pauses, the quartile still shows the others.
func usualExcess(excesses []float64) float64 {
	slices.Sort(excesses)
	return min(stat.Quantile(0.9, stat.Empirical, excesses, nil), 4*stat.Quantile(0.75, stat.Empirical, excesses, nil))
}

// keepSlowAddresses takes back the pauses at a spot that has one on most visits, since that is its stop time.
func (h *history) keepSlowAddresses() {
	const fewestVisits = 3
	type tally struct{ visits, pauses int }
	spots := map[timing.Cell]*tally{}
	spotOf := func(i int) timing.Cell { return timing.CellAt(h.scans[i].At, timing.SpotSize) }
	for i := range h.legs {
		if h.legs[i].flaw == Pause {
			spots[spotOf(i)] = &tally{}
		}
	}
	for i, l := range h.legs {
		if t := spots[spotOf(i)]; t != nil && l.flaw == Pause {
			t.visits++
			t.pauses++
		} else if t != nil && l.flaw == "" && !l.isFurther() {
			t.visits++
		}
	}
	for i := range h.legs {
		if l := &h.legs[i]; l.flaw == Pause {
			if t := spots[spotOf(i)]; t.pauses >= fewestVisits && 3*t.pauses >= 2*t.visits {
				l.flaw = ""
			}
		}
	}
}

// First legs show a drive from the depot at the start time if their minutes, less the stops, lie about a line
// through the origin: to within startSlack, or this share of their mean, besides the luck that any leg has.
const startSlack, startScatter = 10, 0.35

// leastPrompt is the share of routes that must have left without a pause.
const leastPrompt = 0.9

// judgeFirstLegs takes in the legs from the depot, if the routes did leave it at the start time. They are
// the only long drives in most records.
func (h *history) judgeFirstLegs(expected []forecast) {
	if !h.knowsStarts() {
		return
	}
	var firsts []int
	for _, r := range h.routes {
		if h.legs[r.first].flaw == unseen {
			firsts = append(firsts, r.first)
		}
	}
	// A few routes that left late are no reason to doubt the others.
	isLate := func(i int) bool { return h.pause.holds(h.legs[i].gap, expected[i]) }
	prompt := slices.DeleteFunc(slices.Clone(firsts), isLate)
	if float64(len(prompt)) >= leastPrompt*float64(len(firsts)) {
		firsts = prompt
	}
	var drives, took []float64
	for _, i := range firsts {
		drives = append(drives, expected[i].drive)
		took = append(took, h.legs[i].gap-expected[i].stop)
	}
	if len(firsts) == 0 {
		return
	}
	mean := stat.Mean(took, nil)
	delay, slope := stat.LinearRegression(drives, took, nil, false)
	var squares float64
	for i := range took {
		squares += square(took[i] - delay - slope*drives[i])
	}
	scatter := math.Sqrt(squares / float64(len(took)))
	allowed := max(startSlack, startScatter*mean) + h.scatter(expected)
	if slope > 0 && math.Abs(delay) <= startSlack && scatter <= allowed {
		for _, i := range firsts {
			h.legs[i].flaw = ""
		}
		return
	}
	h.warnings = append(h.warnings, warning.New("start_not_shown",
		"the records do not show routes leaving the depot at %s, so the drives from it are not used: "+
			"first stops are reached after %.0f min on average, and their drives would take %.0f min",
		words.Clock(*h.StartTime), mean, stat.Mean(drives, nil)))
}

// scatter is the root mean square of the minutes by which the sound legs miss their forecasts.
func (h *history) scatter(expected []forecast) float64 {
	var squares float64
	sound := h.soundLegs()
	for _, i := range sound {
		squares += square(h.legs[i].gap - expected[i].total())
	}
	return math.Sqrt(squares / float64(max(len(sound), 1)))
}
