package export

import (
	"fmt"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

const designTitle = "Standing districts"

// page words the summary for the report.
func (s *designSource) page(drawn *scene.Scene) report.Page {
	sum := s.summary
	basis := "the stops expected in each area"
	if sum.Days > 0 {
		basis = words.Count(sum.Orders, "order") + " on " + words.Count(sum.Days, "day")
	}
	p := s.land.basicPage(drawn)
	p.Standing = true
	p.Title = designTitle
	p.Subtitle = "Designed on " + basis + ", " + s.land.depotsAndDeadline()
	p.Districts = s.districts()
	p.Unserved = s.unserved()
	p.Headlines = s.headlines()
	p.Travel = sum.Travel.Note
	p.Notes = sum.Notes
	if len(sum.Promises) > 0 {
		p.Bars = append(p.Bars, s.promises())
	}
	if len(sum.Weekdays) > 1 {
		p.Bars = append(p.Bars, s.weekdays())
	}
	return p
}

// headlines returns the figures at the top of the report.
func (s *designSource) headlines() []report.Fact {
	sum := s.summary
	forecast := "forecast on simulated days"
	if sum.HeldOut > 0 {
		forecast = "forecast on " + words.Count(sum.HeldOut, "unseen day")
	}
	unserved := "on a mean day"
	if sum.Unserved > 0 {
		unserved = words.Count(sum.Unserved, "past order") + " unserved"
	}
	perStop := words.Money(sum.MeanCost/max(1, sum.MeanStops)) + " a stop"
	facts := []report.Fact{
		{Name: "Vehicles", Value: words.Int(sum.Vehicles), Remark: "in " + words.Count(sum.Districts, "district")},
		{Name: "Days on time", Value: words.Percent(sum.OnTime), Remark: forecast},
		{Name: "Stops a day", Value: words.Number(sum.MeanStops, 0), Remark: unserved, Alert: sum.Unserved > 0},
		{Name: "Cost a day", Value: words.Number(sum.MeanCost, 0), Remark: perStop + ", with extra vehicles"},
		{Name: "Distance a day", Value: words.Number(sum.MeanDistanceKm, 0) + " km", Remark: "with the drives home"},
	}
	return append(facts, s.land.optionalHeadlines(sum.Vehicles, sum.Imbalance, "Daily stops moved")...)
}

func (s *designSource) promises() report.BarTable {
	t := report.BarTable{
		Title: "What the promise costs",
		Caption: "Smaller districts are on time on more days, and take more vehicles. " +
			"These are estimates, and a day’s cost includes the extra vehicles of busy days.",
		Headings: []string{"Days on time", "Vehicles", "Cost a day"},
	}
	for _, p := range s.summary.Promises {
		row := report.BarRow{
			Name: words.Percent(p.OnTime), Length: float64(p.Vehicles),
			Value: words.Int(p.Vehicles), Beside: words.Number(p.Cost, 0),
		}
		if p.OnTime == s.summary.Promised {
			row.Mark = "asked for"
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (s *designSource) weekdays() report.BarTable {
	t := report.BarTable{
		Title:    "The busiest weekdays",
		Caption:  "A mean day of each kind in the history. The busy ones are when extra vehicles are most needed.",
		Headings: []string{"Weekday", "Stops a day", "Districts on time"},
	}
	for _, w := range s.summary.Weekdays {
		t.Rows = append(t.Rows, report.BarRow{
			Name: w.Name, Length: w.MeanStops, Value: words.Number(w.MeanStops, 0), Beside: words.Percent(w.OnTime),
		})
	}
	return t
}

// picture words the summary for map.png.
func (s *designSource) picture(drawn *scene.Scene) mapimage.Map {
	sum := s.summary
	parts := []string{
		words.Count(sum.Vehicles, "vehicle"),
		fmt.Sprintf("on time on %s of days", words.Percent(sum.OnTime)),
		words.Number(sum.MeanStops, 0) + " stops a day",
		"cost " + words.Number(sum.MeanCost, 0) + " a day",
		"deadline " + s.land.when(s.Problem.Deadline),
	}
	note := s.land.mapNote(sum.Travel)
	return mapimage.Map{Scene: drawn, Title: designTitle, Subtitle: strings.Join(parts, separator), Note: note}
}
