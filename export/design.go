package export

import (
	"errors"
	"math"
	"path/filepath"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

func describeDesign(design *layout.Design, o Options) (*description, error) {
	if design == nil {
		return nil, errors.New("there is no design to write")
	}
	d := &description{source: designSource(design, o), title: "Standing districts", isStanding: true}
	if err := o.check(d.Plan); err != nil {
		return nil, err
	}
	sum := d.designSummary(design)
	d.summary = summaryFile(sum)
	basis := "the stops expected in each area"
	if sum.Days > 0 {
		basis = words.Count(sum.Orders, "order") + " on " + words.Count(sum.Days, "day")
	}
	d.subtitle = "Designed on " + basis + ", " + d.depotsAndDeadline()
	d.opening = "Designed " + words.Count(sum.Districts, "standing district") + " from " + basis + "."
	d.caption = []string{
		words.Count(sum.Vehicles, "vehicle"),
		"on time on " + words.Percent(sum.OnTime) + " of days",
		words.Number(sum.MeanStops, 0) + " stops a day",
		"cost " + words.Number(sum.MeanCost, 0) + " a day",
	}
	d.addDesignLayers(design.Districts)
	d.addDesignHeadlines(&sum)
	d.addDesignText(&sum)
	if len(sum.Promises) > 0 {
		d.tables = append(d.tables, promisesTable(&sum))
	}
	if len(sum.Weekdays) > 1 {
		d.tables = append(d.tables, weekdaysTable(&sum))
	}
	return d, nil
}

func (d *description) addDesignLayers(districts []layout.StandingDistrict) {
	d.districtLayer, d.unservedLayer = d.standingDistricts(districts), d.unserved()
	d.unservedLayer.Title = "Unserved orders"
	d.unservedLayer.About = "The past orders that no vehicle could serve, each with the reason."
	d.sheets = []layer.Layer{d.districtLayer}
	d.csvs = []layer.Layer{d.districtLayer}
	d.stackLayers(d.density("Stops a day per km²", "The smoothed density of a mean day's stops on land."))
}

func (d *description) addDesignHeadlines(sum *DesignSummary) {
	d.addHeadline("Vehicles", words.Int(sum.Vehicles), "in "+words.Count(sum.Districts, "district"), false)
	forecast := "forecast on simulated days"
	if sum.HeldOut > 0 {
		forecast = "forecast on " + words.Count(sum.HeldOut, "unseen day")
	}
	d.addHeadline("Days on time", words.Percent(sum.OnTime), forecast, false)
	unserved := "on a mean day"
	if sum.Unserved > 0 {
		unserved = words.Count(sum.Unserved, "past order") + " unserved"
	}
	d.addHeadline("Stops a day", words.Number(sum.MeanStops, 0), unserved, sum.Unserved > 0)
	perStop := words.Money(sum.MeanCost / max(1, sum.MeanStops))
	d.addHeadline("Cost a day", words.Number(sum.MeanCost, 0), perStop+" a stop, with extra vehicles", false)
	d.addHeadline("Distance a day", words.Number(sum.MeanDistanceKm, 0)+" km", "with the drives home", false)
	d.addOptionalHeadlines("Daily stops moved")
}

// addDesignText sums up standing districts for whoever signs them off.
func (d *description) addDesignText(sum *DesignSummary) {
	judgedOn := "days drawn from the density"
	if sum.HeldOut > 0 {
		judgedOn = words.Count(sum.HeldOut, "day") + " that the design was not fitted to"
	}
	d.addLine("Vehicles", words.Int(sum.Vehicles))
	d.addFigure("On time", words.Percent(sum.OnTime), "of days, forecast on "+judgedOn)
	d.addLine("Deadline", words.Time(d.StartTime, sum.DeadlineMin))
	d.addFigure("Stops", words.Number(sum.MeanStops, 0), "a day")
	d.addFigure("Cost", words.Money(sum.MeanCost), "a day, with the extra vehicles of busy days")
	d.addFigure("Distance", words.Number(math.Round(sum.MeanDistanceKm), 0)+" km", "a day")
	d.addReserve()
	d.addBalanceAndTravel()
	if c := d.Changes; c != nil && d.Problem.Previous != nil {
		d.addFigure("Moved", words.Int(c.Moved), "of "+words.Count(c.Kept+c.Moved, "stop")+" a day")
		d.addNewAndRetired()
	}
	d.addUnservedAndRepairs()
	d.closing = func(dir string) string {
		return "Each night, run route with --districts " + filepath.Join(dir, stored.DistrictsFile) + "."
	}
}

func promisesTable(sum *DesignSummary) table {
	t := table{shortTitle: "What the promise costs, by estimate"}
	t.Title = "What the promise costs"
	t.Caption = "Smaller districts are on time on more days, and take more vehicles. " +
		"These are estimates, and a day’s cost includes the extra vehicles of busy days."
	t.Headings = []string{"Days on time", "Vehicles", "Cost a day"}
	t.shortHeadings = []string{"On time", "Vehicles", "Cost a day"}
	for _, p := range sum.Promises {
		row := report.BarRow{
			Name: words.Percent(p.OnTime), Length: float64(p.Vehicles),
			Value: words.Int(p.Vehicles), Beside: words.Number(p.Cost, 0),
		}
		if p.OnTime == sum.Promised {
			row.Mark = "asked for"
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func weekdaysTable(sum *DesignSummary) table {
	t := table{shortTitle: "The busiest weekdays"}
	t.Title = t.shortTitle
	t.Caption = "A mean day of each kind in the history. The busy ones are when extra vehicles are most needed."
	t.Headings = []string{"Weekday", "Stops a day", "Districts on time"}
	t.shortHeadings = []string{"Weekday", "Stops a day", "On time"}
	for _, w := range sum.Weekdays {
		t.Rows = append(t.Rows, report.BarRow{
			Name: w.Name, Length: w.MeanStops, Value: words.Number(w.MeanStops, 0), Beside: words.Percent(w.OnTime),
		})
	}
	return t
}
