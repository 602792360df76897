package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Undone lists what the plan leaves undone: customers who are unserved, and limits on vehicles that it passes.
func (p *Plan) Undone() []Warning { return append(p.unservedCount(), p.passedLimits()...) }

// Undone is as for a [Plan].
func (d *Design) Undone() []Warning {
	return slices.Concat(d.unservedCount(), d.passedMaxVehicles(), d.passedCounts())
}

// addVerdicts adds the warnings that follow from the finished plan, for the problem as it was asked.
func (p *Plan) addVerdicts(asked Problem) {
	p.setWarnings(slices.Concat(
		strayWarnings(asked), asked.timingWarnings(), p.passedLimits(), p.Warnings, p.unservedCount(), p.overloadedCount()))
}

// addVerdictsOnZones adds those of a plan in given districts.
func (p *Plan) addVerdictsOnZones() {
	p.IsGiven = true
	p.setWarnings(slices.Concat(p.Warnings, p.misplacedCount(), zonesElsewhere(p.Misplaced, p.Totals().Stops)))
}

func (d *Design) addVerdicts(asked Problem) {
	warnings := append(strayWarnings(asked), asked.timingWarnings()...)
	for _, w := range d.passedMaxVehicles() {
		w.Text += "; district_count fits a design to the fleet"
		warnings = append(warnings, w)
	}
	warnings = append(warnings, d.passedCounts()...)
	d.Warnings = slices.Concat(warnings, d.Warnings, d.unservedCount())
	d.Notes = notesOf(d.Warnings)
}

func (p *Plan) setWarnings(warnings []Warning) {
	p.Warnings = warnings
	p.Notes = notesOf(warnings)
}

// notesOf leaves out the warnings that only count what a result lists.
func notesOf(warnings []Warning) []string {
	isCount := func(w Warning) bool {
		return w.Code == "customers_unserved" || w.Code == "customers_misplaced" || w.Code == "districts_overloaded"
	}
	return warning.Texts(slices.DeleteFunc(slices.Clone(warnings), isCount))
}

// countWarning says what holds for n things, unless there are none.
func countWarning(code warning.Code, n int, one, many, rest string) []Warning {
	if n == 0 {
		return nil
	}
	return []Warning{warning.New(code, "%s %s", words.Plural(n, one, many), rest)}
}

func (p *Plan) unservedCount() []Warning {
	return countWarning("customers_unserved", len(p.Unserved), "customer is", "customers are", "unserved")
}

func (d *Design) unservedCount() []Warning {
	return countWarning("customers_unserved", len(d.Unserved), "past order", "past orders", "could not have been served")
}

func (p *Plan) misplacedCount() []Warning {
	return countWarning("customers_misplaced", len(p.Misplaced),
		"customer is", "customers are", "in a gap or an overlap of the districts")
}

func (p *Plan) overloadedCount() []Warning {
	overloaded := 0
	for _, d := range p.Districts {
		if d.Overloaded {
			overloaded++
		}
	}
	return countWarning("districts_overloaded", overloaded,
		"district is overloaded and has", "districts are overloaded and have", "extra vehicles")
}

// zonesElsewhere warns where every customer is so far from the districts that those may be of another place.
func zonesElsewhere(misplaced []Misplaced, stops int) []Warning {
	const maxGap = 50 * geo.Kilometre // wider than any true gap between districts
	if len(misplaced) == 0 || len(misplaced) < stops {
		return nil
	}
	nearest := slices.MinFunc(misplaced, func(a, b Misplaced) int { return cmp.Compare(a.Distance, b.Distance) })
	if nearest.Distance <= maxGap {
		return nil
	}
	return []Warning{warning.New("districts_elsewhere",
		"no customer is within %.0f km of any district; see whether it is the right file, "+
			"and whether its longitude and latitude are swapped", math.Floor(nearest.Distance.Km()))}
}

// passedLimits names, in one warning, each limit on vehicles that the plan passes.
func (p *Plan) passedLimits() []Warning {
	byType, byDepot := map[string]int{}, map[int]int{}
	for _, d := range p.Districts {
		byDepot[d.Depot] += d.Totals().Vehicles
		for _, r := range d.Routes {
			if r.Trip <= 1 {
				byType[r.VehicleType]++
			}
		}
	}
	passed := slices.Concat(
		p.Problem.overMaxVehicles("plan", p.Totals().Vehicles),
		p.Problem.overTypeCounts("plan", byType),
		p.Problem.overDepotLimits("plan", byDepot))
	if len(passed) == 0 {
		return nil
	}
	return []Warning{fleetExceeded("%s; %s", strings.Join(warning.Texts(passed), "; "), p.fleetVerdict())}
}

// fleetVerdict calls the fleet too small only where the lower bound proves that, which on roads it does not.
func (p *Plan) fleetVerdict() string {
	if fleet := p.Problem.FleetSize(); p.Problem.Roads == nil && fleet > 0 && p.MinVehicles > fleet {
		return "the fleet is too small, since no plan can do with fewer than " + words.Int(p.MinVehicles)
	}
	return "no plan within the limits was found, though one may exist"
}

func (d *Design) passedMaxVehicles() []Warning {
	vehicles := 0
	for _, district := range d.Districts {
		vehicles += district.Vehicles
	}
	return d.Problem.overMaxVehicles("design", vehicles)
}

// passedCounts names the limits of types and depots that the design passes.
func (d *Design) passedCounts() []Warning {
	byType, byDepot := map[string]int{}, map[int]int{}
	for _, district := range d.Districts {
		byType[district.VehicleType] += district.Vehicles
		byDepot[district.Depot] += district.Vehicles
	}
	if len(d.Problem.Fleet) == 1 {
		byType[d.Problem.Fleet[0].Name] = byType[""]
	}
	return append(d.Problem.overTypeCounts("design", byType), d.Problem.overDepotLimits("design", byDepot)...)
}

func fleetExceeded(format string, args ...any) Warning {
	return warning.New("fleet_exceeded", format, args...)
}

func (p *Problem) overMaxVehicles(result string, vehicles int) []Warning {
	if p.MaxVehicles == 0 || vehicles <= p.MaxVehicles {
		return nil
	}
	return []Warning{fleetExceeded("the %s needs %s vehicles, and max_vehicles is %s",
		result, words.Int(vehicles), words.Int(p.MaxVehicles))}
}

func (p *Problem) overTypeCounts(result string, byType map[string]int) (passed []Warning) {
	for _, t := range p.Fleet {
		if t.Count > 0 && byType[t.Name] > t.Count {
			passed = append(passed, fleetExceeded("the %s needs %s of the type %s, and the fleet has %s",
				result, words.Int(byType[t.Name]), words.Printable(t.Name), words.Int(t.Count)))
		}
	}
	return passed
}

func (p *Problem) overDepotLimits(result string, byDepot map[int]int) (passed []Warning) {
	for k, d := range p.Depots {
		if d.MaxVehicles > 0 && byDepot[k] > d.MaxVehicles {
			passed = append(passed, fleetExceeded("the %s needs %s vehicles at %s, whose max_vehicles is %s",
				result, words.Int(byDepot[k]), words.Printable(d.Name), words.Int(d.MaxVehicles)))
		}
	}
	return passed
}
