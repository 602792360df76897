package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

const problemsFile, recordsFile = "problems.geojson", "on_time.geojson"

func (a *app) checkCommand() *cobra.Command {
	return a.withSettings(&cobra.Command{
		Use:   "check --districts FILE",
		Short: "Audit given districts, and put each problem on the map",
		Long: `Check finds invalid polygons, gaps, overlaps, land outside the region, repeated
ids, customers in no district, and districts that their vehicles cannot finish in
time. It adds problems.geojson to the output folder, leaves any plan there as it
is, and exits with status 3 if it found anything.

If the customers have several dates, it routes each day, and gives each district's
share of days on time, also as on_time.geojson.`,
		Example: `  geodistrict check --config plan.yaml --districts out/reviewed.geojson
  geodistrict check --config plan.yaml --districts zones.geojson --customers history.csv
  geodistrict check --config plan.yaml --districts postcodes.shp --district-field postcode`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.check(cmd.Context()) },
	})
}

func (a *app) check(ctx context.Context) error {
	s := a.settings
	if err := a.validateForCheck(); err != nil {
		return badInput(err)
	}
	s.customerOptions.Days = input.AnyDays
	folder, j, err := a.openForDistricts(ctx, problemsFile, "problem_areas.geojson", recordsFile)
	if err != nil {
		return err
	}
	defer folder.Close()

	if s.flagged["on_time"] && !j.hasHistory() {
		return badInputf("on_time means nothing unless customers has several dates; date_column names their column")
	}
	faults, err := interruptible(ctx, func() ([]layout.Fault, error) { return j.audit(ctx, s) })
	if err != nil {
		return s.withFileName(err)
	}
	err = a.addFiles(ctx, folder, func(staging string) error { return j.writeFindings(ctx, staging, faults, s) })
	if err != nil {
		return err
	}
	a.log.done("out", s.out, "districts", len(j.zones), "problems", len(faults))
	if err := a.print(j.findings(faults), j.describeFaults(faults, s)); err != nil || len(faults) == 0 {
		return err
	}
	return flaggedf("found %s; see %s", words.Count(len(faults), "problem"), filepath.Join(s.out, problemsFile))
}

func (j *job) hasHistory() bool { return j.history.Dates != nil }

func (j *job) writeFindings(ctx context.Context, dir string, faults []layout.Fault, s *settings) error {
	if err := export.WriteFaultFiles(ctx, dir, faults); err != nil {
		return err
	}
	if j.hasHistory() {
		return export.WriteRecordFiles(ctx, dir, j.zones, j.records)
	}
	// An earlier check's layer would be taken for this one's.
	if publish.Intact(s.out, recordsFile) {
		return export.WriteRecordFiles(ctx, dir, nil, nil)
	}
	return nil
}

// checkZones holds the districts to one day, or to each day of a history.
func (j *job) checkZones(ctx context.Context, problem layout.Problem, s *settings) (faults []layout.Fault, err error) {
	if !j.hasHistory() {
		return layout.Check(ctx, problem, j.zones)
	}
	faults, j.records, err = layout.CheckHistory(ctx, problem, j.history, j.zones, s.onTime)
	return faults, err
}

// audit checks the districts. Without a region they are held to the land that they
// were planned on, or else to their own outer edge.
func (j *job) audit(ctx context.Context, s *settings) ([]layout.Fault, error) {
	planned := j.originalPlan != nil && j.originalPlan.Settings["districts"] == ""
	hadRegion := planned && (j.originalPlan.Settings["region"] != "" || j.originalPlan.IsDesign())
	if j.problem.Region == nil && hadRegion {
		j.problem.Region = stored.ReadRegion(filepath.Dir(s.districts))
	}
	// The same customers have the same hull.
	if j.problem.Region != nil || planned && !hadRegion && j.hasSameCustomers(s) {
		return j.checkZones(ctx, j.problem, s)
	}
	j.note("no region is set, so the districts' outer edge is taken as right, " +
		"and every hole in them, even a lake, as a gap")
	enclosed, err := enclosure(j.zones)
	if err != nil {
		return nil, badInputf("districts: %w", err)
	}
	// In a region around everything, a customer beyond the edge is in no district.
	var around []geo.LonLat
	for _, polygon := range enclosed.Polygons() {
		around = append(around, polygon[0]...)
	}
	isStray := map[int]bool{}
	for _, stray := range layout.Strays(j.problem) {
		isStray[stray.Customer] = true
	}
	for i, c := range j.problem.Customers {
		if !c.NoCoordinates && !isStray[i] {
			around = append(around, c.At)
		}
	}
	const margin = 500 // metres; any will do that keeps the hull off the districts
	problem := j.problem
	problem.Region, err = geo.Hull(around, margin)
	if err != nil {
		return nil, badInput(err)
	}
	faults, err := j.checkZones(ctx, problem, s)
	return slices.DeleteFunc(faults, func(f layout.Fault) bool {
		return f.Kind == layout.LandOutsideRegion || f.Kind == layout.Gap && !enclosed.Contains(f.At)
	}), err
}

func (j *job) hasSameCustomers(s *settings) bool {
	var before, now []string
	for _, in := range j.originalPlan.Inputs {
		if in.Role == "customers" {
			before = append(before, in.SHA256)
		}
	}
	for _, in := range j.options.Inputs {
		if in.Role == "customers" {
			now = append(now, in.SHA256)
		}
	}
	sameRows := j.originalPlan.Settings["customers_filter"] == s.used["customers_filter"]
	return len(now) > 0 && slices.Equal(before, now) && sameRows
}

// enclosure returns the union of the zones with its holes filled.
func enclosure(zones []layout.Zone) (*geo.Region, error) {
	var polygons, shells []geo.Polygon
	for _, z := range zones {
		polygons = append(polygons, z.Area...)
	}
	union, err := geo.NewRegion(polygons)
	if err != nil {
		return nil, errors.Join(errors.New("they enclose no land"), err)
	}
	for _, polygon := range union.Polygons() {
		shells = append(shells, polygon[:1])
	}
	return geo.NewRegion(shells)
}

// findings is what check prints for programs.
type findings struct {
	Districts int                      `json:"districts"`
	ByKind    map[layout.FaultKind]int `json:"problems_by_kind"`
	Problems  []finding                `json:"problems"`
	// OnTime and Records are there only with a history.
	OnTime  *float64       `json:"on_time,omitempty"`
	Records []record       `json:"records,omitempty"`
	Inputs  []export.Input `json:"inputs"`
	Notes   []string       `json:"notes"`
}

type finding struct {
	Kind       layout.FaultKind `json:"kind"`
	Districts  []string         `json:"district_ids"`
	CustomerID string           `json:"customer_id,omitempty"`
	Lon        float64          `json:"lon"`
	Lat        float64          `json:"lat"`
	Detail     string           `json:"detail"`
}

func (j *job) findings(faults []layout.Fault) findings {
	all := findings{
		Districts: len(j.zones), ByKind: map[layout.FaultKind]int{}, Inputs: j.options.Inputs,
		Problems: []finding{}, Notes: append([]string{}, j.options.Notes...), // [] in JSON, never null
	}
	for _, f := range faults {
		all.ByKind[f.Kind]++
		lon, lat := layer.Round(f.At.Lon, layer.CoordinateDecimals), layer.Round(f.At.Lat, layer.CoordinateDecimals)
		ids := append([]string{}, f.Districts...)
		all.Problems = append(all.Problems, finding{f.Kind, ids, f.CustomerID, lon, lat, f.Detail})
	}
	if j.hasHistory() {
		all.OnTime = new(layer.Round(shareOnTime(j.records...), 4))
	}
	for _, r := range j.records {
		all.Records = append(all.Records, newRecord(r))
	}
	return all
}

// faultNames names each kind of fault, in the order of the list.
var faultNames = []struct {
	kind      layout.FaultKind
	one, many string
}{
	{layout.InvalidPolygon, "invalid polygon", "invalid polygons"},
	{layout.RepeatedID, "repeated id", "repeated ids"},
	{layout.Gap, "gap", "gaps"},
	{layout.Overlap, "overlap", "overlaps"},
	{layout.LandOutsideRegion, "piece of land outside the region", "pieces of land outside the region"},
	{layout.CustomerInNoZone, "customer in no district", "customers in no district"},
	{layout.DistrictInPieces, "piece apart from its district", "pieces apart from their districts"},
	{layout.OverloadedDistrict, "overloaded district", "overloaded districts"},
}

// describeFaults lists the first few faults of each kind for a reviewer.
func (j *job) describeFaults(faults []layout.Fault, s *settings) string {
	checked := "Checked " + words.Count(len(j.zones), "district")
	records := describeRecords(j.records, s)
	if len(faults) == 0 {
		return checked + " and found no problem.\n" + records
	}
	const maxListed = 5
	var b strings.Builder
	fmt.Fprintf(&b, "%s and found %s.\n%s", checked, words.Count(len(faults), "problem"), records)
	for _, w := range faultNames {
		ofKind := slices.DeleteFunc(slices.Clone(faults), func(f layout.Fault) bool { return f.Kind != w.kind })
		if len(ofKind) == 0 {
			continue
		}
		fmt.Fprintf(&b, "\n%s\n", words.Plural(len(ofKind), w.one, w.many))
		for _, f := range ofKind[:min(len(ofKind), maxListed)] {
			fmt.Fprintf(&b, "  at %.6f,%.6f  %s\n", f.At.Lon, f.At.Lat, printable(f.Detail))
		}
		if len(ofKind) > maxListed {
			fmt.Fprintf(&b, "  and %s more\n", words.Int(len(ofKind)-maxListed))
		}
		if w.kind == layout.OverloadedDistrict && !j.hasStopOrder && !j.hasHistory() && !j.originalPlan.IsDesign() {
			b.WriteString("  No stops.geojson lies beside the districts. If they were planned, put theirs there:\n" +
				"  routes are tight, and an order found afresh may be late where the stored one is not.\n")
		}
	}
	fmt.Fprintf(&b, "\nDrag %s into QGIS to see them.\n", filepath.Join(s.out, problemsFile))
	return b.String()
}
