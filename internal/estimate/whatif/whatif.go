// Package whatif compares what the formulas expect as one setting changes, in the
// way of the paper's Discussion. It writes the comparison as tables and a chart.
package whatif

import (
	"context"
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Outcome is the estimate of one problem, rounded as it is written.
type Outcome struct {
	// Value is that of the setting that varies, as the user wrote it.
	Value       string  `json:"value,omitempty"`
	Customers   int     `json:"customers"`
	Served      int     `json:"served"`
	Unserved    int     `json:"unserved"`
	Vehicles    float64 `json:"vehicles"`
	Cost        float64 `json:"cost"`
	CostPerStop float64 `json:"cost_per_stop"`
	// Reserve and ReserveVehicles are the fields of [layout.Reserve].
	Reserve         float64 `json:"reserve,omitempty"`
	ReserveVehicles int     `json:"reserve_vehicles,omitempty"`
	// Planned is nil unless the planner was run too.
	Planned *Planned `json:"planned,omitempty"`
	// Impossible says why nobody is served, and is otherwise empty.
	Impossible string `json:"impossible,omitempty"`
	// Rings go from the outside in.
	Rings []Ring `json:"rings"`
	// Curve goes from the depot outward.
	Curve []Point `json:"-"`
}

// Planned is the fleet and the cost of a routed plan.
type Planned struct {
	Vehicles int     `json:"vehicles"`
	Cost     float64 `json:"cost"`
}

// Ring is a row of the paper's Table 2. See [approx.Ring].
type Ring struct {
	OuterKm     float64         `json:"outer_km"`
	InnerKm     float64         `json:"inner_km"`
	Stops       float64         `json:"stops"`
	AreaKm2     float64         `json:"area_km2"`
	Districts   float64         `json:"districts"`
	Strategy    approx.Strategy `json:"strategy"`
	CostPerStop float64         `json:"cost_per_stop"`
	Core        bool            `json:"core"`
}

// Point is the shipment size and the cost at one distance, as in Figure 6.
type Point struct{ Km, Stops, CostPerStop float64 }

// Decimals are far finer than the formulas' accuracy.
const decimals, moneyDecimals = 4, 2

func round(x float64) float64 { return layer.Round(x, decimals) }

func newOutcome(rings []approx.Ring, customers, served int, e layout.Estimate) Outcome {
	o := Outcome{
		Customers: customers, Served: served, Unserved: customers - served,
		Vehicles: layer.Round(e.Vehicles, moneyDecimals), Cost: layer.Round(e.Cost, moneyDecimals),
		CostPerStop: round(e.Cost / float64(max(served, 1))), Rings: []Ring{},
	}
	for _, r := range rings {
		o.Rings = append(o.Rings, Ring{
			round(r.Outer.Km()), round(r.Inner.Km()), round(r.Stops), round(float64(r.Area)), round(r.Districts),
			r.Strategy, round(r.Cost / (r.Districts * r.Stops)), r.Core,
		})
	}
	return o
}

// impossible is the outcome of a problem in which nobody can be served.
func impossible(customers int, why string) Outcome {
	o := newOutcome(nil, customers, 0, layout.Estimate{})
	o.Impossible = why
	return o
}

// Forecast estimates a problem with real customers.
func Forecast(ctx context.Context, problem layout.Problem) (Outcome, error) {
	outlook, err := layout.Forecast(ctx, problem)
	if err != nil {
		return Outcome{}, err
	}
	customers := len(problem.Customers)
	o := newOutcome(outlook.Rings, customers, customers-len(outlook.Unserved), outlook.Estimate)
	o.Reserve, o.ReserveVehicles = round(outlook.Reserve.Share), outlook.Reserve.Vehicles
	for i := range o.Rings {
		r := o.Rings[len(o.Rings)-1-i]
		o.Curve = append(o.Curve, Point{round((r.InnerKm + r.OuterKm) / 2), r.Stops, r.CostPerStop})
	}
	return o, nil
}

// Disc is the paper's example: customers of demand 1, spread evenly around the depot.
type Disc struct {
	Radius  geo.Metres
	Density geo.PerKm2
}

// Customers returns how many it holds.
func (d Disc) Customers() int {
	return int(math.Round(min(math.Pi*d.Radius.Km()*d.Radius.Km()*float64(d.Density), 1e18)))
}

// curveSteps shows the jump at ρ_c as a step.
const curveSteps = 100

// Forecast estimates the disc with a problem's vehicles and deadline.
func (d Disc) Forecast(p layout.Problem) (Outcome, error) {
	if d.Customers() == 0 {
		return Outcome{}, &layout.InputError{Reason: "radius and density make a disc with no customer on it"}
	}
	if p.Capacity > 0 && p.Capacity < 1 {
		return Outcome{}, &layout.InputError{Reason: "capacity is below 1, the demand of each customer on a disc"}
	}
	p.Deadline = time.Duration(float64(p.Deadline) / (1 + p.Reserve))
	m := approx.Model{
		Deadline: p.Deadline, StopTime: p.StopTime, Speed: p.Speed, Detour: p.Detour,
		FixedCost: p.FixedCost, CostPerKm: p.CostPerKm, MaxStops: math.Floor(p.Capacity),
	}
	rings, err := m.Rings(d.Radius, d.Density)
	if err != nil {
		return Outcome{}, &layout.InputError{Reason: err.Error()}
	}
	var total layout.Estimate
	for _, r := range rings {
		total.Vehicles += r.Districts
		total.Cost += r.Cost
	}
	reached := Disc{rings[0].Outer, d.Density}
	o := newOutcome(rings, d.Customers(), reached.Customers(), total)
	for i := range curveSteps + 1 {
		rho := reached.Radius * geo.Metres(i) / curveSteps
		at := m.District(rho, d.Density)
		o.Curve = append(o.Curve, Point{round(rho.Km()), round(at.Stops), round(at.CostPerStop)})
	}
	return o, nil
}

// Study is the outcome for each value of one setting.
type Study struct {
	Setting  string    `json:"setting"`
	Outcomes []Outcome `json:"values"`
	// Credit, unless empty, must be shown with the figures.
	Credit string `json:"credit,omitempty"`
}

// writeTotals writes a CSV row for each value. What is not known is left empty.
func writeTotals(w io.Writer, s Study) error {
	rows := [][]string{{s.Setting, "customers", "served", "unserved", "vehicles", "cost", "cost_per_stop",
		"planned_vehicles", "planned_cost"}}
	for _, o := range s.Outcomes {
		row := []string{o.Value, strconv.Itoa(o.Customers), strconv.Itoa(o.Served), strconv.Itoa(o.Unserved)}
		if o.Impossible == "" {
			row = append(row, words.Exact(o.Vehicles), words.Exact(o.Cost), words.Exact(o.CostPerStop))
		}
		if o.Planned != nil {
			row = append(row, strconv.Itoa(o.Planned.Vehicles), words.Exact(o.Planned.Cost))
		}
		rows = append(rows, append(row, make([]string, len(rows[0])-len(row))...))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// writeCurves writes a CSV row for each point of the chart's lines.
func writeCurves(w io.Writer, s Study) error {
	rows := [][]string{{s.Setting, "distance_km", "stops", "cost_per_stop"}}
	for _, o := range s.Outcomes {
		for _, p := range o.Curve {
			rows = append(rows, []string{o.Value, words.Exact(p.Km), words.Exact(p.Stops), words.Exact(p.CostPerStop)})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
