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
)

const title = "Delivery districts"

// page words the summary for the report.
func (s *source) page(drawn *scene.Scene) report.Page {
	sum := s.summary
	served := "all customers"
	if sum.Unserved > 0 {
		served = whole(sum.Unserved) + " unserved"
	}
	finish := s.Totals().Finish.Truncate(time.Second) // a rounding error is not lateness
	p := report.Page{
		Scene: drawn, Districts: s.districts(), Unserved: s.unserved(), StartTime: s.StartTime,
		Title: title, Travel: sum.Travel.Note, Notes: sum.Notes, Version: s.Version,
		Subtitle: fmt.Sprintf("%s from %s, within %s", report.Count(sum.Customers, "customer"),
			report.Count(len(s.Problem.Depots), "depot"), report.Duration(s.Problem.Deadline)),
		Headlines: []report.Fact{
			{Name: "Vehicles", Value: whole(sum.Vehicles), Remark: "in " + report.Count(sum.Districts, "district")},
			{Name: "Served", Value: whole(sum.Served), Remark: served, Alert: sum.Unserved > 0},
			{Name: "Cost", Value: report.Number(sum.Cost, 0), Remark: report.Number(sum.Cost/float64(max(1, sum.Served)), 2) + " a stop"},
			{Name: "Distance", Value: report.Number(sum.DistanceKm, 0) + " km", Remark: "with the drives home"},
			{Name: "Latest finish", Value: s.when(finish), Remark: "deadline " + s.when(s.Problem.Deadline), Alert: finish > s.Problem.Deadline},
		},
	}
	if c := sum.Changes; c != nil {
		p.Headlines = append(p.Headlines, report.Fact{Name: "Customers moved", Value: whole(c.Moved),
			Remark: fmt.Sprintf("%s, %d retired", report.Count(len(c.New), "new district"), len(c.Retired))})
	}
	if n := len(sum.Overloaded); n > 0 {
		p.Headlines[0].Remark, p.Headlines[0].Alert = p.Headlines[0].Remark+", "+whole(n)+" overloaded", true
	}
	if n := sum.Misplaced; n > 0 {
		p.Headlines = append(p.Headlines, report.Fact{Name: "In gaps and overlaps", Value: whole(n), Remark: "each served by one district", Alert: true})
	}
	if s.MaxVehicles > 0 {
		fleet := report.Fact{Name: "Fleet at hand", Value: whole(s.MaxVehicles), Remark: "enough", Alert: sum.Vehicles > s.MaxVehicles}
		if s.EarliestDeadline > 0 {
			fleet.Remark = "earliest deadline " + s.when(s.EarliestDeadline)
		} else if fleet.Alert {
			fleet.Remark = whole(sum.Vehicles-s.MaxVehicles) + " too few"
		}
		p.Headlines = append(p.Headlines, fleet)
	}
	if sum.Vehicles > 1 {
		after := func(minutes float64) string { return report.Duration(time.Duration(minutes * float64(time.Minute))) }
		p.Spread = fmt.Sprintf("The earliest takes %s and the median %s.", after(sum.FinishMin.Earliest), after(sum.FinishMin.Median))
	}
	if s.StartTime != nil {
		p.Subtitle += " of " + s.when(0)
	}
	for _, reason := range slices.Sorted(maps.Keys(sum.UnservedByReason)) {
		p.Reasons = append(p.Reasons, report.Fact{Name: strings.ReplaceAll(string(reason), "_", " "), Value: whole(sum.UnservedByReason[reason])})
	}
	for _, setting := range s.settings(&s.Problem) {
		p.Settings = append(p.Settings, report.Fact{Name: setting.Key, Value: setting.Value})
	}
	for _, input := range s.Inputs {
		p.Inputs = append(p.Inputs, report.Fact{Name: input.Role, Value: input.Path, Remark: input.SHA256})
	}
	return p
}

// caption words the summary for the picture.
func (s *source) caption() mapimage.Caption {
	sum := s.summary
	parts := []string{report.Count(sum.Vehicles, "vehicle"), report.Count(sum.Served, "stop")}
	if sum.Unserved > 0 {
		parts = append(parts, whole(sum.Unserved)+" unserved")
	}
	parts = append(parts, report.Number(sum.DistanceKm, 0)+" km", "cost "+report.Number(sum.Cost, 0), "deadline "+s.when(s.Problem.Deadline))
	return mapimage.Caption{Title: title, Subtitle: strings.Join(parts, "  ·  "), Note: sum.Travel.Note}
}

// when gives a time by the clock if the start is known.
func (s *source) when(after time.Duration) string {
	if s.StartTime != nil {
		return clock(*s.StartTime, after)
	}
	return report.Duration(after)
}

func whole(n int) string { return report.Number(float64(n), 0) }
