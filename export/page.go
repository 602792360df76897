package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/basemap"
	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

const title = "Delivery districts"

// separator stands between the figures over the map.
const separator = "  ·  "

// page words the summary for the report.
func (s *source) page(drawn *scene.Scene) report.Page {
	sum := s.summary
	p := s.basicPage(drawn)
	p.Title = title
	p.Subtitle = words.Count(sum.Customers, "customer") + " " + s.depotsAndDeadline()
	p.Districts = s.districts()
	p.Unserved = s.unserved()
	p.Headlines = s.headlines()
	p.Travel = sum.Travel.Note
	p.Notes = sum.Notes
	if sum.Vehicles > 1 {
		after := func(minutes float64) string { return words.Duration(time.Duration(minutes * float64(time.Minute))) }
		earliest, median := after(sum.FinishMin.Earliest), after(sum.FinishMin.Median)
		p.Spread = fmt.Sprintf("The earliest takes %s and the median %s.", earliest, median)
	}
	return p
}

// basicPage has what the reports of a plan and of a design share.
func (s *source) basicPage(drawn *scene.Scene) report.Page {
	p := report.Page{Scene: drawn, StartTime: s.StartTime, Version: s.Version}
	counts := countReasons(s.Unserved)
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		name := strings.ReplaceAll(string(reason), "_", " ")
		p.Reasons = append(p.Reasons, report.Fact{Name: name, Value: words.Int(counts[reason])})
	}
	for _, setting := range s.settings(&s.Problem) {
		p.Settings = append(p.Settings, report.Fact{Name: setting.Key, Value: setting.Value})
	}
	for _, input := range s.Inputs {
		p.Inputs = append(p.Inputs, report.Fact{Name: input.Role, Value: input.Path, Remark: input.SHA256})
	}
	return p
}

func (s *source) depotsAndDeadline() string {
	text := "from " + words.Count(len(s.Problem.Depots), "depot") + ", within " + words.Duration(s.Problem.Deadline)
	if s.StartTime != nil {
		text += " of " + s.when(0)
	}
	return text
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
	if f := s.Flex; f != nil {
		add("With their own driver", words.Percent(f.AtHome), words.Count(len(f.Handovers), "stop")+" handed over", false)
	}
	if sum.Misplaced > 0 {
		add("In gaps and overlaps", words.Int(sum.Misplaced), "each served by one district", true)
	}
	return append(facts, s.optionalHeadlines(sum.Vehicles, sum.Imbalance, "Customers moved")...)
}

// optionalHeadlines returns those that a setting brings, to a plan or a design alike.
func (s *source) optionalHeadlines(vehicles int, imbalance *float64, moved string) (facts []report.Fact) {
	if c := s.Changes; c != nil {
		remark := fmt.Sprintf("%s, %d retired", words.Count(len(c.New), "new district"), len(c.Retired))
		facts = append(facts, report.Fact{Name: moved, Value: words.Int(c.Moved), Remark: remark})
	}
	if imbalance != nil {
		facts = append(facts, report.Fact{Name: "Working times", Value: "±" + words.Percent(*imbalance),
			Remark: "from their mean", Alert: *imbalance > s.Problem.Balance})
	}
	if s.MaxVehicles > 0 {
		remark, short := "enough", vehicles-s.MaxVehicles
		if s.EarliestDeadline > 0 {
			remark = "earliest deadline " + s.when(s.EarliestDeadline)
		} else if short > 0 {
			remark = words.Int(short) + " too few"
		}
		fleet := words.Int(s.MaxVehicles)
		facts = append(facts, report.Fact{Name: "Fleet at hand", Value: fleet, Remark: remark, Alert: short > 0})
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
	if s.Flex != nil {
		parts = append(parts, words.Int(len(s.Flex.Handovers))+" handed over")
	}
	parts = append(parts, words.Number(sum.DistanceKm, 0)+" km", "cost "+words.Number(sum.Cost, 0))
	parts = append(parts, "deadline "+s.when(s.Problem.Deadline))
	note := s.mapNote(sum.Travel)
	return mapimage.Map{Scene: drawn, Title: title, Subtitle: strings.Join(parts, separator), Note: note}
}

// mapNote says what a map's lines mean, and gives a base map its credit unless the roads have.
func (s *source) mapNote(travel Travel) string {
	if s.BaseMap != nil && s.Problem.Roads == nil {
		return travel.Note + " " + basemap.Credit
	}
	return travel.Note
}

// when gives a time by the clock if the start is known.
func (s *source) when(after time.Duration) string {
	if s.StartTime != nil {
		return words.Clock(*s.StartTime + after)
	}
	return words.Duration(after)
}
