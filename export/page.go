package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

const title = "Delivery districts"

// page words the summary for the report.
func (s *source) page(drawn *scene.Scene) report.Page {
	sum := s.summary
	p := report.Page{
		Scene: drawn, Districts: s.districts(), Unserved: s.unserved(), StartTime: s.StartTime,
		Title: title, Headlines: s.headlines(), Travel: sum.Travel.Note, Notes: sum.Notes, Version: s.Version,
		Subtitle: fmt.Sprintf("%s from %s, within %s", words.Count(sum.Customers, "customer"),
			words.Count(len(s.Problem.Depots), "depot"), words.Duration(s.Problem.Deadline)),
	}
	if s.StartTime != nil {
		p.Subtitle += " of " + s.when(0)
	}
	if sum.Vehicles > 1 {
		after := func(minutes float64) string { return words.Duration(time.Duration(minutes * float64(time.Minute))) }
		earliest, median := after(sum.FinishMin.Earliest), after(sum.FinishMin.Median)
		p.Spread = fmt.Sprintf("The earliest takes %s and the median %s.", earliest, median)
	}
	for _, reason := range slices.Sorted(maps.Keys(sum.UnservedByReason)) {
		name := strings.ReplaceAll(string(reason), "_", " ")
		p.Reasons = append(p.Reasons, report.Fact{Name: name, Value: words.Int(sum.UnservedByReason[reason])})
	}
	for _, setting := range s.settings(&s.Problem) {
		p.Settings = append(p.Settings, report.Fact{Name: setting.Key, Value: setting.Value})
	}
	for _, input := range s.Inputs {
		p.Inputs = append(p.Inputs, report.Fact{Name: input.Role, Value: input.Path, Remark: input.SHA256})
	}
	return p
}

// headlines returns the figures at the top of the report.
func (s *source) headlines() (facts []report.Fact) {
	add := func(name, value, remark string, alert bool) {
		facts = append(facts, report.Fact{Name: name, Value: value, Remark: remark, Alert: alert})
	}
	sum := s.summary
	districts := "in " + words.Count(sum.Districts, "district")
	if len(sum.Overloaded) > 0 {
		districts += ", " + words.Int(len(sum.Overloaded)) + " overloaded"
	}
	add("Vehicles", words.Int(sum.Vehicles), districts, len(sum.Overloaded) > 0)
	served := "all customers"
	if sum.Unserved > 0 {
		served = words.Int(sum.Unserved) + " unserved"
	}
	add("Served", words.Int(sum.Served), served, sum.Unserved > 0)
	add("Cost", words.Number(sum.Cost, 0), words.Money(sum.Cost/float64(max(1, sum.Served)))+" a stop", false)
	add("Distance", words.Number(sum.DistanceKm, 0)+" km", "with the drives home", false)
	finish := s.Totals().Finish.Truncate(time.Second) // a rounding error is not lateness
	add("Latest finish", s.when(finish), "deadline "+s.when(s.Problem.Deadline), finish > s.Problem.Deadline)
	if c := sum.Changes; c != nil {
		remark := fmt.Sprintf("%s, %d retired", words.Count(len(c.New), "new district"), len(c.Retired))
		add("Customers moved", words.Int(c.Moved), remark, false)
	}
	if sum.Misplaced > 0 {
		add("In gaps and overlaps", words.Int(sum.Misplaced), "each served by one district", true)
	}
	if s.MaxVehicles > 0 {
		remark, short := "enough", sum.Vehicles-s.MaxVehicles
		if s.EarliestDeadline > 0 {
			remark = "earliest deadline " + s.when(s.EarliestDeadline)
		} else if short > 0 {
			remark = words.Int(short) + " too few"
		}
		add("Fleet at hand", words.Int(s.MaxVehicles), remark, short > 0)
	}
	return facts
}

// picture words the summary for map.png.
func (s *source) picture(drawn *scene.Scene) mapimage.Map {
	sum := s.summary
	parts := []string{words.Count(sum.Vehicles, "vehicle"), words.Count(sum.Served, "stop")}
	if sum.Unserved > 0 {
		parts = append(parts, words.Int(sum.Unserved)+" unserved")
	}
	parts = append(parts, words.Number(sum.DistanceKm, 0)+" km", "cost "+words.Number(sum.Cost, 0))
	parts = append(parts, "deadline "+s.when(s.Problem.Deadline))
	return mapimage.Map{Scene: drawn, Title: title, Subtitle: strings.Join(parts, "  ·  "), Note: sum.Travel.Note}
}

// when gives a time by the clock if the start is known.
func (s *source) when(after time.Duration) string {
	if s.StartTime != nil {
		return words.Clock(*s.StartTime + after)
	}
	return words.Duration(after)
}
