package solve

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/warning"
)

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

// Imbalance is how far the furthest of some workloads is from their mean, as a share of it.
func Imbalance(seconds []float64) float64 {
	mean := 0.0
	for _, s := range seconds {
		mean += s / float64(len(seconds))
	}
	return max(slices.Max(seconds)-mean, mean-slices.Min(seconds)) / max(mean, 1e-9)
}

// depotImbalance is the [Imbalance] of districts that each work their depot's mean time.
func depotImbalance(usage []demand.Usage) float64 {
	var seconds []float64
	for _, u := range usage {
		for range int(u.Vehicles) {
			seconds = append(seconds, u.Seconds/u.Vehicles)
		}
	}
	return Imbalance(seconds)
}

// fewStops is the stops in a district below which one more or less upsets a usual balance.
const fewStops = 20

// judgeBalance finds the districts' [Imbalance]. If that is over the balance, a warning says how near
// it came, and the likely cause.
func (d *Drawing) judgeBalance(crews []Crew, balance float64, name func(k int) (id string, depot int32)) {
	var seconds []float64
	for _, c := range crews {
		seconds = append(seconds, c.Seconds)
	}
	if d.Imbalance = Imbalance(seconds); d.Imbalance <= balance {
		return
	}
	least, most := slices.Index(seconds, slices.Min(seconds)), slices.Index(seconds, slices.Max(seconds))
	leastID, leastDepot := name(least)
	mostID, mostDepot := name(most)
	why := "no border that was tried evens them further; try borders: fitted, or more effort"
	switch {
	case leastDepot != mostDepot:
		why = "they belong to different depots, and each depot has a whole number of districts for its nearest customers"
	case min(crews[least].Stops, crews[most].Stops) < fewStops:
		why = fmt.Sprintf("they have only %.0f and %.0f stops, so one stop or one long drive makes that difference",
			crews[least].Stops, crews[most].Stops)
	}
	d.Warnings = append(d.Warnings, warning.New("balance_not_met",
		"the balance of %.4g%% is not met: working times are within %.1f%% of their mean, from %s in %s to %s in %s; %s",
		100*balance, 100*d.Imbalance, demand.Minutes(seconds[least]), leastID, demand.Minutes(seconds[most]), mostID, why))
}
