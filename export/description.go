package export

import (
	"fmt"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// description is all that is said of a plan or a design. The layers, summary.json, the report,
// the map and the text for a terminal are made from it, and know no more of which it is.
type description struct {
	*source
	title, subtitle string
	// isStanding is set for a design, which has no routes.
	isStanding bool
	summary    files.File

	// layers go from the top of the map down. Each is written in every format, appears in the
	// QGIS project and is returned by [Layer].
	layers []layer.Layer
	// The report lists the features of these two.
	districtLayer, unservedLayer layer.Layer
	// sheets make up the workbook, if there are any, and each of csvs is a file.
	sheets, csvs []layer.Layer

	// headlines stand at the top of the report, and caption over the map.
	headlines []report.Fact
	caption   []string
	// spread says how the finishing times lie.
	spread string
	tables []table

	// A terminal has the opening, the lines, the tables and the closing, which names files of the folder.
	opening string
	lines   []line
	closing func(dir string) string
}

// table is a few rows of figures. A terminal has its own, shorter words above them.
type table struct {
	report.BarTable
	shortTitle    string
	shortHeadings []string
}

// line is a row of the text. Without a label it continues the one above.
type line struct{ label, text string }

// stackLayers puts the layers that every result has around those of its routes.
func (d *description) stackLayers(density layer.Layer, routed ...layer.Layer) {
	d.layers = append([]layer.Layer{d.depot(), d.unservedLayer}, routed...)
	if d.Changes != nil {
		d.layers = append(d.layers, d.changes())
	}
	if d.Problem.Roads != nil && !d.isStanding {
		d.layers = append(d.layers, d.isochrones())
	}
	if len(d.Areas) > 0 {
		d.layers = append(d.layers, d.areas())
		d.csvs = append(d.csvs, d.areas())
	}
	d.layers = append(d.layers, density, d.districtLayer, d.outOfReach())
}

func (d *description) depotsAndDeadline() string {
	text := "from " + words.Count(len(d.Problem.Depots), "depot") + ", within " + words.Duration(d.Problem.Deadline)
	if d.StartTime != nil {
		text += " of " + d.when(0)
	}
	return text
}

func (d *description) addHeadline(name, value, remark string, alert bool) {
	d.headlines = append(d.headlines, report.Fact{Name: name, Value: value, Remark: remark, Alert: alert})
}

// addOptionalHeadlines adds those that a setting brings.
func (d *description) addOptionalHeadlines(moved string) {
	if c := d.Changes; c != nil {
		remark := fmt.Sprintf("%s, %d retired", words.Count(len(c.New), "new district"), len(c.Retired))
		d.addHeadline(moved, words.Int(c.Moved), remark, false)
	}
	if imbalance := d.imbalance(); imbalance != nil {
		d.addHeadline("Working times", "±"+words.Percent(*imbalance), "from their mean", *imbalance > d.Problem.Balance)
	}
	if d.MaxVehicles > 0 {
		remark, short := "enough", d.totals.Vehicles-d.MaxVehicles
		if earliest := d.Options.EarliestDeadline; earliest > 0 {
			remark = "earliest deadline " + d.when(earliest)
		} else if short > 0 {
			remark = words.Int(short) + " too few"
		}
		d.addHeadline("Fleet at hand", words.Int(d.MaxVehicles), remark, short > 0)
	}
}

func (d *description) addLine(label, text string) { d.lines = append(d.lines, line{label, text}) }

// addFigure adds a line whose remark stands in a column of its own.
func (d *description) addFigure(label, value, remark string) {
	d.addLine(label, fmt.Sprintf("%-13s%s", value, remark))
}

func (d *description) addBalanceAndTravel() {
	if imbalance := d.imbalance(); imbalance != nil {
		d.addFigure("Balance", words.Percent(*imbalance), "is the furthest that a working time is from the mean")
	}
	if d.Problem.Roads != nil {
		d.addLine("Travel", "on roads, "+roads.Credit)
	}
}

func (d *description) addNewAndRetired() {
	d.addLine("New", countedIDs(d.Changes.New, "district", "districts"))
	d.addLine("Retired", countedIDs(d.Changes.Retired, "district", "districts"))
}

// reasons gives the words for each reason, in the order of the summary.
var reasons = []struct {
	reason layout.Reason
	text   string
}{
	{layout.Unreadable, "with a cell that cannot be read"},
	{layout.NoCoordinates, "without coordinates"},
	{layout.OutsideRegion, "outside the region"},
	{layout.OverCapacity, "with more demand than one vehicle carries"},
	{layout.NoRoad, "too far from a usable road"},
	{layout.BeyondDeadline, "too far to serve by the deadline"},
	{layout.BeyondWindow, "too far to reach within the window"},
	{layout.BeyondShift, "too far to serve within the shift"},
}

// addUnservedAndRepairs tells who could not be served, and what was repaired in a region that was given.
func (d *description) addUnservedAndRepairs() {
	ids := map[layout.Reason][]string{}
	for _, u := range d.Unserved {
		ids[u.Reason] = append(ids[u.Reason], d.Problem.Customers[u.Customer].ID)
	}
	label := "Unserved"
	for _, r := range reasons {
		if n := len(ids[r.reason]); n > 0 {
			d.addLine(label, words.Int(n)+" "+r.text+": "+firstIDs(ids[r.reason]))
			label = ""
		}
	}
	if d.Problem.Region == nil || d.settingsByKey(&d.Problem)["region"] == "" {
		return
	}
	label = "Repaired"
	for _, repair := range d.Problem.Region.Repairs() {
		d.addLine(label, repair)
		label = ""
	}
}

func countedIDs(ids []string, one, many string) string {
	if len(ids) == 0 {
		return "none"
	}
	return words.Plural(len(ids), one, many) + ": " + firstIDs(ids)
}

// firstIDs names the first few ids.
func firstIDs(ids []string) string {
	const maxShown = 4
	var shown []string
	for _, id := range ids[:min(len(ids), maxShown)] {
		shown = append(shown, words.Printable(id))
	}
	if len(ids) > maxShown {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}
