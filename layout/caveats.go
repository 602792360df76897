package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// ForecastWarnings tells what [Forecast] and [FindSites] leave out of a problem: its [Strays], and
// the limits that the formulas know nothing of.
func ForecastWarnings(problem Problem) []Warning {
	return slices.Concat(strayWarnings(problem), problem.timingWarnings(), limitsLeftOut(&problem))
}

func limitsLeftOut(p *Problem) []Warning {
	var leftOut []string
	for _, limit := range []struct {
		isSet bool
		name  string
	}{
		{p.HasWindows(), "the windows"},
		{p.Shift > 0, "shift"},
		{len(p.Capacities) > 0, "capacities"},
		{len(p.Fleet) > 0, "the counts in fleet, and all types but the largest"},
		{slices.ContainsFunc(p.Depots, func(d Depot) bool { return d.MaxVehicles > 0 }), "the depots' max_vehicles"},
	} {
		if limit.isSet {
			leftOut = append(leftOut, limit.name)
		}
	}
	if leftOut == nil {
		return nil
	}
	return []Warning{warning.New("limits_left_out",
		"the formulas leave out %s. A plan keeps to them, so its fleet may differ", strings.Join(leftOut, "; "))}
}

// strayWarnings names the customers whose positions are likely mistakes.
func strayWarnings(problem Problem) []Warning {
	strays := Strays(problem)
	if len(strays) == 0 {
		return nil
	}
	const mostDetails, mostIDs = 5, 12 // to stay on one line; the unserved layer has them all
	var details []string
	ids := map[string][]string{}
	named := 0
	for _, stray := range strays {
		id, known := fmt.Sprintf("%q", problem.Customers[stray.Customer].ID), ids[stray.Detail]
		switch {
		case known == nil && len(details) == mostDetails, len(known) == mostIDs:
			continue
		case known == nil:
			details = append(details, stray.Detail)
		}
		named++
		if !slices.Contains(known, id) { // as on several days of a history
			ids[stray.Detail] = append(known, id)
		}
	}
	for i, detail := range details {
		details[i] = fmt.Sprintf("%s (%s)", strings.Join(ids[detail], ", "), detail)
	}
	if named < len(strays) {
		details = append(details, fmt.Sprintf("and %s more", words.Int(len(strays)-named)))
	}
	return []Warning{warning.New("stray_rows",
		"%s left out: %s; correct the position or, if it is right, set a region that holds it",
		words.Plural(len(strays), "stray row is", "stray rows are"), strings.Join(details, ", "))}
}
