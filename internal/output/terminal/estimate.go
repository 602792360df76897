package terminal

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

// Estimate is what the formulas give. Its JSON is for programs.
type Estimate struct {
	whatif.Outcome
	Credit string `json:"credit,omitempty"`
	// Radius, unless 0, is that of the disc which stands in for the customers.
	Radius      geo.Metres `json:"-"`
	MaxVehicles int        `json:"-"`
}

// Text lays the rings out like the paper's Table 2.
func (e Estimate) Text() string {
	var b strings.Builder
	if e.Radius > 0 {
		fmt.Fprintf(&b, "A disc of radius %g km with %s.\n\n", e.Radius.Km(), words.Count(e.Customers, "customer"))
	} else {
		fmt.Fprintf(&b, "The mean district by distance, for %s.\n\n", words.Count(e.Served, "customer"))
	}
	rows := [][]string{{"Outer km", "Inner km", "Centre km", "Stops", "Area km²", "Districts", "Strategy", "Cost a stop"}}
	for _, r := range e.Rings {
		strategy := string(r.Strategy)
		if r.Core {
			strategy += "*"
		}
		twoPlaces := func(x float64) string { return fmt.Sprintf("%.2f", x) }
		rows = append(rows, []string{
			twoPlaces(r.OuterKm), twoPlaces(r.InnerKm), twoPlaces((r.OuterKm + r.InnerKm) / 2),
			fmt.Sprintf("%.1f", r.Stops), twoPlaces(r.AreaKm2), fmt.Sprintf("%.1f", r.Districts),
			strategy, words.Money(r.CostPerStop),
		})
	}
	b.WriteString(words.Table(rows))
	if slices.ContainsFunc(e.Rings, func(r whatif.Ring) bool { return r.Core }) {
		b.WriteString("  * Too small for a ring: the districts around it reach in to the depot.\n")
	}
	fmt.Fprintf(&b, "\n  Vehicles  %s", fleetSize(e.Vehicles))
	if e.MaxVehicles > 0 && e.Vehicles > float64(e.MaxVehicles) {
		fmt.Fprintf(&b, ", more than the %s at hand (max_vehicles)", words.Int(e.MaxVehicles))
	}
	fmt.Fprintf(&b, "\n  Cost      %s, or %s a stop\n", words.Money(e.Cost), words.Money(e.CostPerStop))
	if e.Reserve > 0 {
		fmt.Fprintf(&b, "  Reserve   %s, which costs about %s\n",
			words.Percent(e.Reserve), words.Count(e.ReserveVehicles, "vehicle"))
	}
	if e.Unserved > 0 {
		fmt.Fprintf(&b, "  Unserved  %s of %s, who are not in these figures\n",
			words.Int(e.Unserved), words.Int(e.Customers))
	}
	if e.Credit != "" {
		fmt.Fprintf(&b, "\n%s\n", e.Credit)
	}
	return b.String()
}

// fleetSize writes a number of vehicles, which on a disc is not whole.
func fleetSize(vehicles float64) string {
	if vehicles == math.Trunc(vehicles) {
		return words.Int(int(vehicles))
	}
	return fmt.Sprintf("%.1f", vehicles)
}

// Study compares the values of a setting, and names its files. If exact, each value was planned too.
func Study(study whatif.Study, exact bool, chartPath, tablePath string) string {
	rows := [][]string{{study.Setting, "Served", "Unserved", "Vehicles", "Cost", "Cost a stop"}}
	if exact {
		rows[0] = append(rows[0], "Planned vehicles", "Planned cost")
	}
	var notes strings.Builder
	for _, o := range study.Outcomes {
		row := []string{o.Value, words.Int(o.Served), words.Int(o.Unserved)}
		if o.Impossible == "" {
			row = append(row, fleetSize(o.Vehicles), words.Money(o.Cost), words.Money(o.CostPerStop))
		} else {
			fmt.Fprintf(&notes, "With %s %s, %s.\n", study.Setting, o.Value, o.Impossible)
		}
		if o.Planned != nil {
			row = append(row, words.Int(o.Planned.Vehicles), words.Money(o.Planned.Cost))
		}
		rows = append(rows, row)
	}
	if slices.ContainsFunc(study.Outcomes, func(o whatif.Outcome) bool { return o.Unserved > 0 }) {
		notes.WriteString("The figures leave out the unserved.\n")
	}
	if study.Credit != "" {
		notes.WriteString(study.Credit + "\n")
	}
	return fmt.Sprintf("%s\n%sThe chart is %s, and the table %s.\n",
		words.Table(rows), notes.String(), chartPath, tablePath)
}
