package timing

import (
	"iter"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// CheckTravel refuses a timing that was learned for the other way of travelling. Its stop times are
// what its own driving times left over, so neither holds without the other.
func (t *Timing) CheckTravel(isOnRoads bool) error {
	switch {
	case isOnRoads && t.RoadFactor == 0:
		return refusal.Of("timing", "it was learned without roads; run learn again with roads, or unset roads")
	case !isOnRoads && t.RoadFactor != 0:
		return refusal.Of("timing", "it was learned with roads; set roads, or run learn again without them")
	}
	return nil
}

// Misfits tells where some stops are unlike the records, so that they get the overall figures.
func (t *Timing) Misfits(stops iter.Seq[Stop]) (warnings []warning.Warning) {
	var all, far, ofNewKind, withKind, withDemand int
	var newKind string
	for s := range stops {
		all++
		if t.IsFar(s.At) {
			far++
		}
		if s.Demand != 1 {
			withDemand++
		}
		kind := Folded(s.Kind)
		if kind == "" {
			continue
		}
		withKind++
		if !t.KnowsKind(kind) {
			ofNewKind++
			if newKind == "" || kind < newKind {
				newKind = kind
			}
		}
	}
	if far > 0 {
		warnings = append(warnings, warning.New("timing_elsewhere",
			"%s of the %s far from where the timing was learned; its overall figures are used there, and may not hold",
			words.Int(far), words.Plural(all, "stop is", "stops are")))
	}
	if ofNewKind > 0 {
		warnings = append(warnings, warning.New("timing_unmatched",
			"%s a kind that the timing lacks, such as %q; the mean of all kinds is used",
			words.Plural(ofNewKind, "stop has", "stops have"), newKind))
	}
	if all > 0 && withKind == 0 && len(t.Kinds) > 1 {
		warnings = append(warnings, warning.New("timing_unmatched",
			"the timing has stop times by kind, but no stop has one, so only known addresses get theirs; "+
				"kind_column names the column"))
	}
	if all > 0 && withDemand == 0 && t.MinPerDemand > 0 {
		warnings = append(warnings, warning.New("timing_unmatched",
			"the timing's stop times grow with demand, which was %.3g on average, but every stop has a demand of 1; "+
				"demand_column names the column", t.LearnedFrom.MeanDemand))
	}
	return warnings
}
