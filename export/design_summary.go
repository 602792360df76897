package export

import (
	"time"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// DesignSummary is the content of a design's summary.json. Shares are from 0 to 1. A
// field means what that of the same name does in [layout.Design] or [Summary].
type DesignSummary struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version,omitempty"`
	// Kind is "design". A plan's summary has none.
	Kind string `json:"kind"`

	Districts int `json:"districts"`
	Vehicles  int `json:"vehicles"`
	// OnTime is the forecast, and Promised is the share of days that was asked for, if known.
	OnTime   float64 `json:"on_time"`
	Promised float64 `json:"promised_on_time,omitempty"`

	Days             int                   `json:"days"`
	HeldOut          int                   `json:"held_out_days"`
	Orders           int                   `json:"orders"`
	Unserved         int                   `json:"unserved"`
	UnservedByReason map[layout.Reason]int `json:"unserved_by_reason"`

	MeanStops      float64 `json:"mean_stops"`
	MeanDistanceKm float64 `json:"mean_distance_km"`
	MeanCost       float64 `json:"mean_cost"`
	DeadlineMin    float64 `json:"deadline_min"`
	Travel         Travel  `json:"travel"`
	Reserve        Reserve `json:"reserve"`

	Promises  []Promise  `json:"promises"`
	Weekdays  []Weekday  `json:"weekdays"`
	FreakDays []FreakDay `json:"freak_days"`
	Trend     float64    `json:"trend"`

	Imbalance   *float64 `json:"imbalance,omitempty"`
	MaxVehicles int      `json:"max_vehicles,omitempty"`
	// Changes counts stops a day in place of customers.
	Changes *Changes `json:"changes,omitempty"`

	Settings map[string]string `json:"settings"`
	Inputs   []Input           `json:"inputs"`
	Notes    []string          `json:"notes"`
	Warnings []layout.Warning  `json:"warnings"`
}

// Promise is the fleet, and the cost of a day, that a share of days on time would take.
type Promise struct {
	OnTime   float64 `json:"on_time"`
	Vehicles int     `json:"vehicles"`
	Cost     float64 `json:"cost"`
}

// Weekday is how busy a day of the week was, and the share of districts on time on it.
type Weekday struct {
	// Name is in English, such as "Monday".
	Name      string  `json:"weekday"`
	MeanStops float64 `json:"mean_stops"`
	OnTime    float64 `json:"on_time"`
}

// FreakDay is a day that was left out, for being far busier or quieter than the others.
type FreakDay struct {
	// Date is written as 2026-03-02.
	Date  string `json:"date"`
	Stops int    `json:"stops"`
}

// SummariseDesign returns the summary that [WriteDesign] stores.
func SummariseDesign(design *layout.Design, o Options) DesignSummary {
	return designSource(design, o).designSummary(design)
}

func (s *source) designSummary(design *layout.Design) DesignSummary {
	sum := DesignSummary{
		FormatVersion:    FormatVersion,
		Version:          s.Version,
		Kind:             stored.DesignKind,
		Districts:        len(design.Districts),
		Vehicles:         s.totals.Vehicles,
		OnTime:           layer.Round(design.OnTime, shareDecimals),
		Promised:         s.OnTime,
		Days:             design.Days,
		HeldOut:          design.HeldOut,
		Orders:           len(design.Problem.Customers),
		Unserved:         len(design.Unserved),
		UnservedByReason: countReasons(design.Unserved),
		MeanStops:        layer.Round(design.MeanStops, meanDecimals),
		MeanDistanceKm:   layer.Round(design.MeanDistance.Km(), kmDecimals),
		MeanCost:         layer.Round(design.MeanCost, costDecimals),
		DeadlineMin:      layer.Round(design.Problem.Deadline.Minutes(), minuteDecimals),
		Travel:           s.travel,
		Reserve:          s.reserve(),
		Promises:         []Promise{}, // [] in JSON, never null
		Weekdays:         []Weekday{},
		FreakDays:        []FreakDay{},
		Trend:            layer.Round(design.Trend, shareDecimals),
		Imbalance:        s.imbalance(),
		MaxVehicles:      s.MaxVehicles,
		Changes:          summariseChanges(s.Changes),
		Settings:         s.settingsByKey(&design.Problem),
		Inputs:           append([]Input{}, s.Inputs...),
		Notes:            s.notes(),
		Warnings:         s.warnings(),
	}
	for _, p := range design.Promises {
		sum.Promises = append(sum.Promises, Promise{p.OnTime, p.Vehicles, layer.Round(p.Cost, costDecimals)})
	}
	for _, w := range design.Weekdays {
		stops, onTime := layer.Round(w.MeanStops, meanDecimals), layer.Round(w.OnTime, shareDecimals)
		sum.Weekdays = append(sum.Weekdays, Weekday{w.Weekday.String(), stops, onTime})
	}
	for _, day := range design.FreakDays {
		sum.FreakDays = append(sum.FreakDays, FreakDay{day.Date.Format(time.DateOnly), day.Stops})
	}
	return sum
}
