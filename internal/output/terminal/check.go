package terminal

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// Check is an audit of given districts.
type Check struct {
	*layout.Audit
	Districts int
	// LacksStopOrder says that the districts may be a plan's, whose stops were not found beside them.
	LacksStopOrder bool
	// StartTime, unless nil, is when distribution starts, since midnight.
	StartTime *time.Duration
	// These are where the layers were written.
	ProblemsPath, RecordsPath string
}

// Findings is what check prints for programs.
type Findings struct {
	Districts int                      `json:"districts"`
	ByKind    map[layout.FaultKind]int `json:"problems_by_kind"`
	Problems  []Finding                `json:"problems"`
	// OnTime and Records are there only with a history.
	OnTime   *float64         `json:"on_time,omitempty"`
	Records  []Record         `json:"records,omitempty"`
	Inputs   []export.Input   `json:"inputs"`
	Notes    []string         `json:"notes"`
	Warnings []layout.Warning `json:"warnings"`
}

// Finding is a fault.
type Finding struct {
	Kind       layout.FaultKind `json:"kind"`
	Districts  []string         `json:"district_ids"`
	CustomerID string           `json:"customer_id,omitempty"`
	Lon        float64          `json:"lon"`
	Lat        float64          `json:"lat"`
	Detail     string           `json:"detail"`
}

// Findings adds the files that were read, and the warnings of reading them.
func (c Check) Findings(inputs []export.Input, warnings []layout.Warning) Findings {
	all := Findings{Districts: c.Districts, ByKind: map[layout.FaultKind]int{}, Inputs: inputs}
	// These are [] in JSON, never null.
	all.Problems = []Finding{}
	all.Warnings = append([]layout.Warning{}, slices.Concat(warnings, c.Warnings)...)
	all.Notes = append([]string{}, warning.Texts(all.Warnings)...)
	for _, f := range c.Faults {
		all.ByKind[f.Kind]++
		lon, lat := layer.Round(f.At.Lon, layer.CoordinateDecimals), layer.Round(f.At.Lat, layer.CoordinateDecimals)
		ids := append([]string{}, f.Districts...)
		all.Problems = append(all.Problems, Finding{f.Kind, ids, f.CustomerID, lon, lat, f.Detail})
	}
	if c.Records != nil {
		all.OnTime = new(layer.Round(shareOnTime(c.Records...), 4))
	}
	for _, r := range c.Records {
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

// Text lists the first few faults of each kind for a reviewer.
func (c Check) Text() string {
	checked := "Checked " + words.Count(c.Districts, "district")
	records := c.recordsText()
	if len(c.Faults) == 0 {
		return checked + " and found no problem.\n" + records
	}
	const maxListed = 5
	var b strings.Builder
	fmt.Fprintf(&b, "%s and found %s.\n%s", checked, words.Count(len(c.Faults), "problem"), records)
	for _, w := range faultNames {
		ofKind := slices.DeleteFunc(slices.Clone(c.Faults), func(f layout.Fault) bool { return f.Kind != w.kind })
		if len(ofKind) == 0 {
			continue
		}
		fmt.Fprintf(&b, "\n%s\n", words.Plural(len(ofKind), w.one, w.many))
		for _, f := range ofKind[:min(len(ofKind), maxListed)] {
			fmt.Fprintf(&b, "  at %.6f,%.6f  %s\n", f.At.Lon, f.At.Lat, words.Printable(f.Detail))
		}
		if len(ofKind) > maxListed {
			fmt.Fprintf(&b, "  and %s more\n", words.Int(len(ofKind)-maxListed))
		}
		if w.kind == layout.OverloadedDistrict && c.LacksStopOrder && c.Records == nil {
			b.WriteString("  No stops.geojson lies beside the districts. If they were planned, put theirs there:\n" +
				"  routes are tight, and an order found afresh may be late where the stored one is not.\n")
		}
	}
	fmt.Fprintf(&b, "\nDrag %s into QGIS to see them.\n", c.ProblemsPath)
	return b.String()
}
