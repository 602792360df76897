// Package driven writes what learn found: the timing, a table of the routes, a map layer, a page and a summary.
package driven

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/learn"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/sheet"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// No name is that of a plan's file, so that both can share a folder.
const tableFile, summaryFile, pageFile, stopLayer = "driven.csv", "driven.json", "driven.html", "stop_times"

// FileNames lists the files that can be read as input.
func FileNames(isFitted bool) []string {
	names := []string{tableFile, summaryFile, stopLayer + ".geojson"}
	if isFitted {
		names = append(names, timing.FileName)
	}
	return names
}

// Report is a result, with where it came from.
type Report struct {
	*learn.Result
	Inputs []export.Input
	// Version is the program's. Credit, unless empty, must be shown with the figures.
	Version, Credit string
}

// Files returns all that is written.
func (r *Report) Files() []files.File {
	list := append(files.ForLayers(r.stopTimes()),
		files.New(tableFile, r.routes(), sheet.WriteCSV),
		files.New(pageFile, r, writePage),
		files.New(summaryFile, r.Summary(), writeSummary))
	if r.IsFitted {
		list = append(list, files.New(timing.FileName, r.Timing, timing.Write))
	}
	return list
}

// Summary is the content of driven.json. Its fields are those of [learn.Result].
type Summary struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version,omitempty"`
	IsFitted      bool   `json:"fitted"`
	Rows          int    `json:"records"`
	timing.Source
	Legs        int          `json:"legs"`
	SetAside    learn.Counts `json:"set_aside"`
	Punctuality float64      `json:"punctuality"`
	OnTime      float64      `json:"on_time"`
	Error       float64      `json:"error"`
	Drift       *learn.Drift `json:"drift,omitempty"`

	Credit   string            `json:"credit,omitempty"`
	Inputs   []export.Input    `json:"inputs"`
	Warnings []warning.Warning `json:"warnings"`
}

// Summary is for programs.
func (r *Report) Summary() Summary {
	return Summary{
		FormatVersion: export.FormatVersion, Version: r.Version, IsFitted: r.IsFitted, Rows: r.Rows, Source: r.Kept,
		Legs: r.Legs, SetAside: r.SetAside, Punctuality: r.Punctuality, OnTime: r.OnTime(), Error: r.Error, Drift: r.Drift,
		Credit: r.Credit, Inputs: append([]export.Input{}, r.Inputs...), // [] in JSON, never null
		Warnings: append([]warning.Warning{}, r.Warnings...),
	}
}

func writeSummary(w io.Writer, s Summary) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(s)
}

const minuteDecimals = 2

func (r *Report) routes() layer.Layer {
	type R = learn.Driven
	return layer.Fill(layer.Layer{}, slices.Values(r.Routes), func(R) orb.Geometry { return nil },
		layer.TextColumn("route", "", func(d R) string { return d.Route }),
		layer.TextColumn("date", "", func(d R) string { return d.Date }),
		layer.IntegerColumn("stops", "", func(d R) int { return d.Stops }),
		layer.RealColumn("actual_min", "", minuteDecimals, func(d R) float64 { return d.Actual }),
		layer.RealColumn("expected_min", "", minuteDecimals, func(d R) float64 { return d.Expected }),
		layer.RealColumn("allowed_min", "", minuteDecimals, func(d R) float64 { return d.Allowed }),
		layer.RealColumn("set_aside_min", "", minuteDecimals, func(d R) float64 { return d.SetAside }))
}

// slowness runs from blue to red in Cynthia Brewer's scheme, which suits colour-blind readers. The ends are open.
var slowness = []layer.Class{
	class(-1e9, 0.6, "under 60% of the mean", 0x4575b4),
	class(0.6, 0.85, "60% to 85%", 0x91bfdb),
	class(0.85, 1.15, "about the mean", 0xffffbf),
	class(1.15, 1.5, "115% to 150%", 0xfc8d59),
	class(1.5, 1e9, "over 150%", 0xd73027),
}

func class(from, to float64, label string, colour uint32) layer.Class {
	return layer.Class{From: from, To: to, Label: label, Colour: layer.Fade(layer.RGB(colour), 0.75)}
}

// slownessOf is a cell's stop time over the timing's mean. A few imagined stops that take what is expected
// there keep one long wait from colouring a cell.
func (r *Report) slownessOf(c learn.Cell) float64 {
	const imagined = 5
	stops := float64(c.Stops)
	return (stops*c.Actual + imagined*c.Expected) / (stops + imagined) / r.Timing.MeanStopMinutes()
}

func (r *Report) stopTimes() layer.Layer {
	type R = learn.Cell
	square := func(c R) orb.Geometry {
		return orb.Bound{Min: c.Within(0, 0).Orb(), Max: c.Within(1, 1).Orb()}.ToPolygon()
	}
	return layer.Fill(
		layer.Layer{Name: stopLayer, Title: "Stop times", Geometry: layer.Polygon,
			Style: layer.Style{By: "slowness", Graduated: true, Classes: slowness},
			About: "How long stops took in each square, by the delivery records."},
		slices.Values(r.Cells), square,
		layer.IntegerColumn("stops", "Stops", func(c R) int { return c.Stops }),
		layer.RealColumn("actual_min", "Mean stop (min)", minuteDecimals, func(c R) float64 { return c.Actual }),
		layer.RealColumn("expected_min", "Expected (min)", minuteDecimals, func(c R) float64 { return c.Expected }),
		layer.RealColumn("slowness", "Over the mean stop", minuteDecimals, r.slownessOf))
}
