package export

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

// WriteFaultFiles writes what [layout.Check] found, even if that is nothing, as the
// styled layers problems and problem_areas. Like [WriteFiles], it writes straight
// into an existing folder and overwrites nothing.
func WriteFaultFiles(ctx context.Context, dir string, faults []layout.Fault) error {
	type R = layout.Fault
	columns := []layer.Column[R]{
		layer.TextColumn("kind", "Problem", func(f R) string { return string(f.Kind) }),
		layer.TextColumn("district_id", "Districts", func(f R) string { return strings.Join(f.Districts, ", ") }),
		layer.TextColumn("customer_id", "Customer", func(f R) string { return f.CustomerID }),
		areaColumn(func(f R) geo.Km2 { return f.Area.Area() }),
		layer.TextColumn("detail", "Detail", func(f R) string { return f.Detail }),
	}
	// Every fault is a point, since a sliver or a bad vertex cannot be seen as an
	// area. QGIS draws in order: the many customers go under the rest, and an invalid
	// polygon over the slivers that it causes.
	drawOrder := map[layout.FaultKind]int{layout.CustomerInNoZone: -1, layout.InvalidPolygon: 1}
	faults = slices.Clone(faults)
	slices.SortStableFunc(faults, func(a, b R) int { return drawOrder[a.Kind] - drawOrder[b.Kind] })
	points := layer.Fill(
		layer.Layer{Name: "problems", Title: "Problems", Geometry: layer.Point, Sparse: true,
			Style: faultStyle(layer.Symbol{Marker: layer.Circle, Size: 4.5, Outline: scene.Paper, Width: 0.3}, 1),
			About: "Each thing that is wrong with the districts, where it is."},
		slices.Values(faults),
		func(f R) orb.Geometry { return f.At.Orb() },
		columns...)
	areas := layer.Fill(
		layer.Layer{Name: "problem_areas", Title: "Land with problems", Geometry: layer.MultiPolygon, Sparse: true,
			Style: faultStyle(layer.Symbol{Outline: scene.Ink, Width: 0.35}, 0.4),
			About: "The land of each problem that has any."},
		slices.Values(slices.DeleteFunc(slices.Clone(faults), func(f R) bool { return len(f.Area) == 0 })),
		func(f R) orb.Geometry { return f.Area.Orb() },
		columns...)
	return files.CreateAll(ctx, dir, files.ForLayers(points, areas)...)
}

// WriteRecordFiles writes the records of [layout.CheckHistory], one for each of the zones,
// as the styled layer on_time. It writes as [WriteFaultFiles] does.
func WriteRecordFiles(ctx context.Context, dir string, zones []layout.Zone, records []layout.Record) error {
	if len(records) != len(zones) {
		return fmt.Errorf("there are %d records for %d zones", len(records), len(zones))
	}
	type R struct {
		layout.Record
		area geo.MultiPolygon
	}
	rows := make([]R, len(zones))
	for i, z := range zones {
		rows[i] = R{records[i], tiling.Repair(z.Area)}
	}
	onTime := layer.Fill(
		layer.Layer{Name: "on_time", Title: "Days on time", Geometry: layer.MultiPolygon, Sparse: true,
			Style: onTimeStyle(), About: "How often each district's own vehicles would have been enough."},
		slices.Values(rows),
		func(r R) orb.Geometry { return layer.Area(r.area) },
		layer.TextColumn("district_id", "District", func(r R) string { return r.ID }),
		layer.IntegerColumn("vehicles", "Vehicles", func(r R) int { return r.Vehicles }),
		layer.IntegerColumn("days", "Days", func(r R) int { return r.Days }),
		layer.IntegerColumn("days_late", "Days late", func(r R) int { return r.Days - r.DaysOnTime }),
		onTimeColumn(func(r R) float64 { return float64(r.DaysOnTime) / float64(max(1, r.Days)) }),
		layer.RealColumn("mean_stops", "Stops a day", meanDecimals, func(r R) float64 { return r.MeanStops }),
		minutesColumn("mean_finish_min", "Mean finish (min)", func(r R) time.Duration { return r.MeanFinish }))
	return files.CreateAll(ctx, dir, files.ForLayers(onTime)...)
}

// onTimeStyle runs from red to blue in Cynthia Brewer's scheme, which suits colour-blind readers.
func onTimeStyle() layer.Style {
	// QGIS puts a value on a break in the first class that holds it, so the best comes first.
	class := func(from, to float64, label string, colour uint32) layer.Class {
		return layer.Class{From: from, To: to, Label: label, Colour: layer.Fade(layer.RGB(colour), fillOpacity)}
	}
	style := districtStyle()
	style.By, style.Graduated = "on_time", true
	style.Classes = []layer.Class{
		class(0.95, 1, "95% of days or more", 0x91bfdb),
		class(0.9, 0.95, "90% to 95%", 0xe0f3f8),
		class(0.75, 0.9, "75% to 90%", 0xfee090),
		class(0.5, 0.75, "50% to 75%", 0xfc8d59),
		class(0, 0.5, "under 50%", 0xd73027),
	}
	return style
}

// faultStyle colours by kind, in Okabe and Ito's palette for colour-blind readers.
func faultStyle(symbol layer.Symbol, opacity float64) layer.Style {
	class := func(kind layout.FaultKind, label string, colour uint32) layer.Class {
		return layer.Class{Value: string(kind), Label: label, Colour: layer.Fade(layer.RGB(colour), opacity)}
	}
	symbol.Colour = layer.Fade(scene.Border, opacity)
	customer := class(layout.CustomerInNoZone, "Customer in no district", 0x000000)
	customer.Size = symbol.Size / 2.5
	return layer.Style{Symbol: symbol, By: "kind", Classes: []layer.Class{
		class(layout.InvalidPolygon, "Invalid polygon", 0xcc79a7),
		class(layout.Gap, "Gap", 0xd55e00),
		class(layout.Overlap, "Overlap", 0x0072b2),
		class(layout.LandOutsideRegion, "Land outside the region", 0x009e73),
		class(layout.RepeatedID, "Repeated id", 0x56b4e9),
		class(layout.OverloadedDistrict, "Overloaded district", 0xe69f00),
		class(layout.DistrictInPieces, "District in pieces", 0xf0e442),
		customer,
	}}
}
