package export

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// FormatVersion numbers the layout of an output folder. It rises only when a
// name goes or changes its meaning, not when one is added.
const FormatVersion = stored.FormatVersion

// Summary is the content of summary.json.
type Summary struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version,omitempty"`

	Customers int `json:"customers"`
	Served    int `json:"served"`
	Unserved  int `json:"unserved"`
	// UnservedByReason holds only the reasons that occur.
	UnservedByReason map[layout.Reason]int `json:"unserved_by_reason"`

	Districts int `json:"districts"`
	Vehicles  int `json:"vehicles"`
	// MinVehicles is the lower bound of [layout.Plan].
	MinVehicles int     `json:"min_vehicles"`
	Load        float64 `json:"load"`
	DistanceKm  float64 `json:"distance_km"`
	Cost        float64 `json:"cost"`
	DeadlineMin float64 `json:"deadline_min"`
	// FinishMin is when the routes finish their last deliveries.
	FinishMin Spread   `json:"finish_min"`
	Estimate  Estimate `json:"estimate"`
	Travel    Travel   `json:"travel"`
	Reserve   Reserve  `json:"reserve"`

	// MaxVehicles and EarliestDeadlineMin are those of the options.
	MaxVehicles         int     `json:"max_vehicles,omitempty"`
	EarliestDeadlineMin float64 `json:"earliest_deadline_min,omitempty"`

	// Changes is nil unless there was a previous plan.
	Changes *Changes `json:"changes,omitempty"`
	// Overloaded lists the districts that have extra vehicles because their borders could not move.
	Overloaded []string `json:"overloaded,omitempty"`
	// Misplaced counts the served customers in a gap or an overlap of given districts.
	Misplaced int `json:"misplaced,omitempty"`
	// LongWalks counts the served customers who are over 50 m from where the van stops.
	LongWalks int `json:"long_walks,omitempty"`
	// Imbalance is nil unless the number of districts was set. It is then [layout.Plan.Imbalance].
	Imbalance *float64 `json:"imbalance,omitempty"`
	// These are nil unless the plan is from [layout.RouteFlex]. AtHome is the share of the stops that their own
	// district's vehicles serve, and HandedOver counts those on another district's route.
	AtHome       *float64 `json:"at_home,omitempty"`
	HandedOver   *int     `json:"handed_over,omitempty"`
	HandoverCost *float64 `json:"handover_cost,omitempty"`

	Settings map[string]string `json:"settings"`
	Inputs   []Input           `json:"inputs"`
	Notes    []string          `json:"notes"`
	// Warnings has the notes with their codes, and the other warnings of [layout.Plan].
	Warnings []layout.Warning `json:"warnings"`
}

// Spread sums up times, in minutes from the start of distribution.
type Spread struct {
	Earliest float64 `json:"earliest"`
	Median   float64 `json:"median"`
	Mean     float64 `json:"mean"`
	Latest   float64 `json:"latest"`
}

// Estimate is what the paper's formulas expect. They give averages, so the
// fleet is not a whole number.
type Estimate struct {
	Vehicles float64 `json:"vehicles"`
	Cost     float64 `json:"cost"`
}

// Changes is how a plan differs from the previous one.
type Changes struct {
	// Of the customers at spots that were served before, Kept are in the same
	// district and Moved in another.
	Kept  int `json:"kept_customers"`
	Moved int `json:"moved_customers"`
	// New and Retired are ids of districts.
	New     []string `json:"new_districts"`
	Retired []string `json:"retired_districts"`
}

// Travel says how distances and times were worked out.
type Travel struct {
	// Model is "straight_line" or "roads".
	Model string `json:"model"`
	// Note says what that means for a reader of the map.
	Note string `json:"note"`
}

// Summarise returns the summary that [Write] stores.
func Summarise(plan *layout.Plan, o Options) Summary { return planSource(plan, o).planSummary() }

func (s *source) planSummary() Summary {
	plan, totals := s.Plan, s.totals
	sum := Summary{
		FormatVersion:    FormatVersion,
		Version:          s.Version,
		Customers:        len(plan.Problem.Customers),
		Served:           totals.Stops,
		Unserved:         len(plan.Unserved),
		UnservedByReason: countReasons(plan.Unserved),
		Districts:        len(plan.Districts),
		Vehicles:         totals.Vehicles,
		MinVehicles:      plan.MinVehicles,
		Load:             layer.Round(totals.Load, loadDecimals),
		DistanceKm:       layer.Round(totals.Distance.Km(), kmDecimals),
		Cost:             layer.Round(totals.Cost, costDecimals),
		DeadlineMin:      layer.Round(plan.Problem.Deadline.Minutes(), minuteDecimals),
		FinishMin:        finishes(plan),
		Estimate:         Estimate{layer.Round(plan.Estimate.Vehicles, 1), layer.Round(plan.Estimate.Cost, costDecimals)},
		Travel:           s.travel,
		Reserve:          s.reserve(),
		Settings:         s.settingsByKey(&plan.Problem),
		Inputs:           append([]Input{}, s.Inputs...), // [] in JSON, never null
		Notes:            s.notes(),
		Warnings:         s.warnings(),
		LongWalks:        plan.LongWalks,
		Misplaced:        len(plan.Misplaced),
		Changes:          summariseChanges(plan.Changes),
		Imbalance:        s.imbalance(),

		MaxVehicles:         s.MaxVehicles,
		EarliestDeadlineMin: layer.Round(s.Options.EarliestDeadline.Minutes(), minuteDecimals),
	}
	if f := plan.Flex; f != nil {
		sum.AtHome = new(layer.Round(f.AtHome, shareDecimals))
		sum.HandedOver = new(len(f.Handovers))
		sum.HandoverCost = new(layer.Round(f.HandoverCost, costDecimals))
	}
	for _, d := range plan.Districts {
		if d.Overloaded {
			sum.Overloaded = append(sum.Overloaded, d.ID)
		}
	}
	return sum
}

func countReasons(unserved []layout.Unserved) map[layout.Reason]int {
	counts := map[layout.Reason]int{}
	for _, u := range unserved {
		counts[u.Reason]++
	}
	return counts
}

func summariseChanges(c *layout.Changes) *Changes {
	if c == nil {
		return nil
	}
	return &Changes{c.Kept, c.Moved, append([]string{}, c.New...), append([]string{}, c.Retired...)}
}

func summaryFile[S Summary | DesignSummary](summary S) files.File {
	return files.New(stored.SummaryFile, summary, func(w io.Writer, s S) error {
		e := json.NewEncoder(w)
		e.SetIndent("", "  ")
		e.SetEscapeHTML(false)
		return e.Encode(s)
	})
}

func finishes(plan *layout.Plan) Spread {
	var times []float64
	var sum float64
	for r := range routesOf(plan) {
		times = append(times, r.Finish.Minutes())
		sum += r.Finish.Minutes()
	}
	n := len(times)
	if n == 0 {
		return Spread{}
	}
	slices.Sort(times)
	round := func(minutes float64) float64 { return layer.Round(minutes, minuteDecimals) }
	median := (times[(n-1)/2] + times[n/2]) / 2
	return Spread{round(times[0]), round(median), round(sum / float64(n)), round(times[n-1])}
}

// roadCredit is what the Open Database Licence asks of anything made from the roads.
const roadCredit = "Roads © OpenStreetMap contributors."

func travel(p *layout.Problem, hasRoutes bool) Travel {
	onRoads := "Times and distances follow the roads. "
	straight := "Distance is the straight line × " + number(p.Detour) + "."
	if hasRoutes {
		onRoads = "Lines, times and distances follow the roads. "
		straight = "Lines show the visiting order only, not streets. " + straight
	}
	if p.Roads != nil {
		return Travel{Model: "roads", Note: onRoads + roadCredit}
	}
	return Travel{Model: "straight_line", Note: straight}
}

func (o Options) settingsByKey(p *layout.Problem) map[string]string {
	byKey := map[string]string{}
	for _, setting := range o.settings(p) {
		byKey[setting.Key] = setting.Value
	}
	return byKey
}

func (o Options) settings(p *layout.Problem) []Setting {
	if o.Settings != nil {
		return o.Settings
	}
	settings := []Setting{
		{"deadline", words.Setting(p.Deadline)},
		{"stop_time", words.Setting(p.StopTime)},
		{"fixed_cost", number(p.FixedCost)},
		{"cost_per_km", number(p.CostPerKm)},
		{"tolerance", number(float64(p.Tolerance)) + "m"},
		{"borders", string(p.Borders)},
		{"polish", strconv.FormatBool(p.Polish)},
		{"effort", number(p.Effort)},
	}
	if p.Roads == nil {
		speed := number(float64(p.Speed/geo.KmPerHour)) + "km/h"
		settings = append(settings, Setting{"speed", speed}, Setting{"detour", number(p.Detour)})
	}
	if p.Reserve > 0 {
		settings = append(settings, Setting{"reserve", number(100*p.Reserve) + "%"})
	}
	if p.ExtraStopTime != nil {
		settings = append(settings, Setting{"extra_stop_time", words.Setting(*p.ExtraStopTime)})
	}
	if p.Capacity > 0 {
		settings = append(settings, Setting{"capacity", number(p.Capacity)})
	}
	if p.LoadingRate > 0 {
		settings = append(settings, Setting{"loading_rate", number(p.LoadingRate)})
	}
	if p.DistrictCount > 0 {
		balance := "off"
		if !math.IsInf(p.Balance, 1) {
			balance = number(100*p.Balance) + "%"
		}
		settings = append(settings, Setting{"district_count", strconv.Itoa(p.DistrictCount)}, Setting{"balance", balance})
	}
	return settings
}

// number drops the noise that a change of unit leaves in the last digits.
func number(x float64) string { return words.Exact(layer.Round(x, 9)) }
