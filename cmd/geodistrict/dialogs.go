package main

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/qgisplugin"
)

// dialog is how the QGIS plugin shows a verb. Its settings come from the table.
type dialog struct {
	verb, title, help string
	validate          func(*app) error
	// common are the keys above Advanced, in order. The first few are required.
	common   string
	required int
}

const dialogHints = "\nLayers may be in any coordinate system. Click … beside Depot to pick it on the map. " +
	"Durations, speeds and lengths carry a unit: 90m, 1h30m, 30km/h, 250m.\n" +
	"The result is loaded as a group of layers, which the next run to the same folder refreshes. " +
	"Rest the pointer on a setting to see what it does."

var dialogs = []dialog{
	{
		verb: "plan", title: "Plan districts and routes", validate: (*app).validateForPlan,
		help:   "Cuts the region into districts, each the work of one vehicle, with a route that meets the deadline.",
		common: "customers region depot deadline speed stop_time capacity demand_column format", required: 1,
	},
	{
		verb: "design", title: "Design standing districts", validate: (*app).validateForDesign,
		help: "Draws districts for customers who change from day to day, from past orders with their dates. " +
			"Each is sized so that its own vehicle is enough on most days.",
		common: "customers date_column region depot deadline on_time district_count speed stop_time",
	},
	{
		verb: "route", title: "Route in given districts", validate: (*app).validateForRoute,
		help:   "Routes today's customers inside districts that were planned, edited or drawn elsewhere. No border moves.",
		common: "customers districts district_field region depot deadline speed stop_time flex format", required: 2,
	},
	{
		verb: "check", title: "Check given districts", validate: (*app).validateForCheck,
		help: "Finds gaps, overlaps, invalid polygons, customers in no district, and districts that cannot be " +
			"finished in time. With customers on several dates, it shows how often each district is on time.",
		common: "customers districts district_field region depot deadline speed stop_time", required: 2,
	},
	{
		verb: "learn", title: "Learn times from delivery records", validate: (*app).validateForLearn,
		help: "Fits driving and stop times to past deliveries, and writes timing.json for the Timing of the other " +
			"algorithms. Given a Timing, it says whether that still holds. Both map where stops are slow.",
		common: "records time_column route_column kind_column timing", required: 1,
	},
}

// notInDialogs are the keys whose work QGIS or the plugin does.
var notInDialogs = strings.Fields("delimiter decimal encoding strict quiet json log_format progress")

// labels replace those that a key would make.
var labels = map[string]string{
	"out": "Output folder", "config": "Settings file", "id_column": "Customer id field",
	"format": "Sheets and other formats", "depot": "Depot, unless you list Depots",
	"district_field": "District id field", "flex": "Let neighbours share stops", "on_time": "Days on time",
	"previous": "Previous output folder", "roads": "Roads (.osm.pbf)", "crs": "Coordinate system of a table",
	"timing":  "Timing (timing.json)",
	"ogr2ogr": "GDAL's ogr2ogr", "deadline": "Deadline, such as 3h",
}

func plugin() qgisplugin.Plugin {
	p := qgisplugin.Plugin{Version: programVersion()}
	for _, d := range dialogs {
		p.Algorithms = append(p.Algorithms, qgisplugin.Algorithm{
			Verb: d.verb, Title: d.title, Help: d.help + dialogHints, Parameters: d.parameters(),
		})
	}
	return p
}

func (d dialog) parameters() (parameters []qgisplugin.Parameter) {
	common := strings.Fields(d.common)
	all := append(d.settings(), configSetting)
	for _, s := range all {
		if slices.Contains(notInDialogs, s.key) || strings.HasSuffix(s.key, "_layer") {
			continue
		}
		p := newParameter(s, all)
		p.Required = slices.Contains(common[:d.required], s.key)
		p.Advanced = !slices.Contains(common, s.key) && p.Widget != qgisplugin.Output
		parameters = append(parameters, p)
	}
	rank := func(p qgisplugin.Parameter) int { return slices.Index(append(common, p.Key), p.Key) }
	slices.SortStableFunc(parameters, func(a, b qgisplugin.Parameter) int { return rank(a) - rank(b) })
	return parameters
}

// settings returns those that the verb has a use for: it forgets the others when all are set.
func (d dialog) settings() []setting {
	s := newSettings()
	for _, one := range s.all() {
		s.Given[one.key] = "set"
	}
	s.flex, s.problem.SoftBorders = true, true
	s.problem.DistrictCount = 1
	_ = d.validate(&app{settings: s, log: newLogger(io.Discard)}) // so many settings cannot agree
	return slices.DeleteFunc(s.all(), func(one setting) bool { return s.Given[one.key] == "" })
}

// pointsKey names the layer whose fields the columns are.
func pointsKey(all []setting) string {
	if slices.ContainsFunc(all, func(s setting) bool { return s.key == "records" }) {
		return "records"
	}
	return "customers"
}

func newParameter(s setting, all []setting) qgisplugin.Parameter {
	name := strings.NewReplacer("_column", " field", "_", " ").Replace(s.key)
	p := qgisplugin.Parameter{
		Key: s.key, Label: cmp.Or(labels[s.key], strings.ToUpper(name[:1])+name[1:]),
		Help: s.help + ".", Widget: qgisplugin.Text, Default: s.def, Choices: s.choices(),
	}
	isLayer := slices.ContainsFunc(all, func(other setting) bool { return other.key == s.key+"_layer" })
	switch {
	case s.key == "out":
		p.Widget, p.Default = qgisplugin.Output, ""
	case s.key == "customers", s.key == "records":
		p.Widget, p.Help = qgisplugin.Points, "Points, or a table with columns of coordinates."
	case isLayer:
		p.Widget = qgisplugin.Polygons
	case strings.HasSuffix(s.key, "_column"):
		p.Widget, p.Parent = qgisplugin.Field, pointsKey(all)
	case strings.HasSuffix(s.key, "_field"):
		p.Widget, p.Parent = qgisplugin.Field, cmp.Or(s.needs, "districts")
	case s.kind == kindFormats:
		p.Widget = qgisplugin.Choices
		p.Default = ""
		p.Choices = formats[1:] // the first is always written
	case p.Choices != nil:
		p.Widget = qgisplugin.Choice
	case s.kind == kindSwitch:
		p.Widget = qgisplugin.Switch
	case s.kind == kindPosition:
		p.Widget, p.Help = qgisplugin.Position, "Where vehicles start. Required, unless Depots is set."
	case s.kind == kindFile || s.kind == kindProgram:
		p.Widget = qgisplugin.File
	case s.kind == kindFolder:
		p.Widget = qgisplugin.Folder
	default:
		p.Help += " Written as " + string(s.kind) + "."
	}
	return p
}
