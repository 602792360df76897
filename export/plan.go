package export

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

func describePlan(plan *layout.Plan, o Options) (*description, error) {
	if err := o.check(plan); err != nil {
		return nil, err
	}
	d := &description{source: planSource(plan, o), title: "Delivery districts"}
	sum := d.planSummary()
	d.summary = summaryFile(sum)
	d.subtitle = words.Count(sum.Customers, "customer") + " " + d.depotsAndDeadline()
	d.addPlanLayers()
	d.addPlanHeadlines(&sum)
	d.addPlanCaption(&sum)
	d.addPlanText(&sum)
	return d, nil
}

// maxWorkbookRows keeps the workbook to a size that people open, and that takes
// under a second to write.
const maxWorkbookRows = 200_000

func (d *description) addPlanLayers() {
	stops, routes := d.stops(), d.routes()
	d.districtLayer, d.unservedLayer = d.districts(), d.unserved()
	d.csvs = []layer.Layer{stops, d.districtLayer}
	if len(d.Problem.Customers) <= maxWorkbookRows {
		d.sheets = []layer.Layer{stops, routes, d.districtLayer, d.unservedLayer}
	}
	var routed []layer.Layer
	if d.Flex != nil {
		routed = append(routed, d.handovers())
	}
	routed = append(routed, stops, routes)
	if len(d.Misplaced) > 0 {
		routed = append(routed, d.misplaced())
	}
	d.stackLayers(d.density("Customers per km²", "The smoothed density of customers on land."), routed...)
}

func (d *description) addPlanHeadlines(sum *Summary) {
	districts := "in " + words.Count(sum.Districts, "district")
	if len(sum.Overloaded) > 0 {
		districts += ", " + words.Int(len(sum.Overloaded)) + " overloaded"
	}
	d.addHeadline("Vehicles", words.Int(sum.Vehicles), districts, len(sum.Overloaded) > 0)
	served := "all customers"
	if sum.Unserved > 0 {
		served = words.Int(sum.Unserved) + " unserved"
	}
	d.addHeadline("Served", words.Int(sum.Served), served, sum.Unserved > 0)
	d.addHeadline("Cost", words.Number(sum.Cost, 0), words.Money(sum.Cost/float64(max(1, sum.Served)))+" a stop", false)
	d.addHeadline("Distance", words.Number(sum.DistanceKm, 0)+" km", "with the drives home", false)
	finish := d.totals.Finish.Truncate(time.Second) // a rounding error is not lateness
	d.addHeadline("Latest finish", d.when(finish), "deadline "+d.when(d.Problem.Deadline), finish > d.Problem.Deadline)
	if f := d.Flex; f != nil {
		handedOver := words.Count(len(f.Handovers), "stop") + " handed over"
		d.addHeadline("With their own driver", words.Percent(f.AtHome), handedOver, false)
	}
	if sum.Misplaced > 0 {
		d.addHeadline("In gaps and overlaps", words.Int(sum.Misplaced), "each served by one district", true)
	}
	d.addOptionalHeadlines("Customers moved")
	if sum.Vehicles > 1 {
		after := func(minutes float64) string { return words.Duration(time.Duration(minutes * float64(time.Minute))) }
		earliest, median := after(sum.FinishMin.Earliest), after(sum.FinishMin.Median)
		d.spread = fmt.Sprintf("The earliest takes %s and the median %s.", earliest, median)
	}
}

func (d *description) addPlanCaption(sum *Summary) {
	d.caption = []string{words.Count(sum.Vehicles, "vehicle"), words.Count(sum.Served, "stop")}
	if sum.Unserved > 0 {
		d.caption = append(d.caption, words.Int(sum.Unserved)+" unserved")
	}
	if d.Flex != nil {
		d.caption = append(d.caption, words.Int(len(d.Flex.Handovers))+" handed over")
	}
	d.caption = append(d.caption, words.Number(sum.DistanceKm, 0)+" km", "cost "+words.Number(sum.Cost, 0))
}

// addPlanText sums up a plan for a dispatcher.
func (d *description) addPlanText(sum *Summary) {
	served := words.Int(sum.Served) + " of " + words.Count(sum.Customers, "customer")
	if sum.Unserved == 0 && sum.Served > 1 {
		served = "all " + words.Int(sum.Served) + " customers"
	}
	d.opening = fmt.Sprintf("Planned %s for %s.", words.Count(sum.Districts, "district"), served)
	if d.IsGiven {
		d.opening = fmt.Sprintf("Routed %s in %s.", served, words.Count(sum.Districts, "given district"))
	}

	d.addFleet(sum)
	d.addCost(sum)
	d.addLine("Distance", words.Number(math.Round(sum.DistanceKm), 0)+" km")
	at := func(minutes float64) string { return words.Time(d.StartTime, minutes) }
	d.addFigure("Finish", at(sum.FinishMin.Latest), fmt.Sprintf("latest; deadline %s, earliest %s, median %s",
		at(sum.DeadlineMin), at(sum.FinishMin.Earliest), at(sum.FinishMin.Median)))
	if d.isWorthLevelling() {
		d.addLine("", fmt.Sprintf("the work is uneven; --district-count %d levels it", sum.Districts))
	}
	d.addReserve()
	d.addBalanceAndTravel()
	if n := d.LongWalks; n > 0 {
		walkers := words.Plural(n, "customer is", "customers are")
		d.addLine("Walks", fmt.Sprintf("%s over %.0f m from the kerb", walkers, roads.Doorstep))
	}
	if c := d.Changes; c != nil && d.Problem.Previous != nil {
		if served := c.Kept + c.Moved; served > 0 { // a design served none
			d.addFigure("Moved", words.Int(c.Moved), "of the "+words.Count(served, "customer")+" that the previous plan served")
		}
		d.addNewAndRetired()
	}
	if f := d.Flex; f != nil {
		const format = "of stops have their own driver; %s handed over, priced at %s each"
		remark := fmt.Sprintf(format, words.Int(len(f.Handovers)), words.Money(f.HandoverCost))
		d.addFigure("At home", words.Percent(f.AtHome), remark)
	}
	d.addFixedBorders(sum)
	d.addUnservedAndRepairs()
	d.closing = d.whereTheListsAre
}

func (d *description) addFleet(sum *Summary) {
	d.addFigure("Vehicles", words.Int(sum.Vehicles), fmt.Sprintf("formulas estimate %s; the lower bound is %s",
		words.Int(int(math.Round(sum.Estimate.Vehicles))), words.Int(sum.MinVehicles)))
	byType := map[string]int{}
	for r := range routesOf(d.Plan) {
		byType[r.VehicleType]++
	}
	for _, t := range d.Problem.Fleet {
		used := words.Int(byType[t.Name])
		if t.Count > 0 {
			used += " of " + words.Int(t.Count)
		}
		d.addFigure("", used, words.Printable(t.Name))
	}
	if over := sum.Vehicles - d.MaxVehicles; d.MaxVehicles > 0 && over > 0 {
		d.addLine("", fmt.Sprintf("%s more than the %s at hand (max_vehicles)", words.Int(over), words.Int(d.MaxVehicles)))
	}
	earliest := d.Options.EarliestDeadline
	if earliest == 0 {
		return
	}
	found := words.Setting(earliest)
	if d.StartTime != nil {
		found += " (" + d.when(earliest) + ")"
	}
	if !d.hasEarliestDeadline() {
		found += "; --deadline auto plans for it"
	}
	fleet := words.Count(cmp.Or(d.Problem.FleetSize(), d.MaxVehicles), "vehicle")
	d.addLine("", "the earliest deadline for "+fleet+" is "+found)
}

func (s *source) hasEarliestDeadline() bool { return s.Options.EarliestDeadline == s.Problem.Deadline }

func (d *description) addCost(sum *Summary) {
	remark := "formulas estimate " + words.Money(sum.Estimate.Cost)
	// Where the formulas leave out a limit, the difference says nothing of the districts.
	p := &d.Problem
	isComparable := !p.HasWindows() && p.Shift == 0 && len(p.Fleet)+len(p.Capacities) == 0
	if d.IsGiven && sum.Estimate.Cost > 0 && isComparable {
		share, way := sum.Cost/sum.Estimate.Cost-1, "more"
		if share < 0 {
			way = "less"
		}
		remark += fmt.Sprintf(" for districts drawn afresh; these cost %.1f%% %s", 100*math.Abs(share), way)
	}
	d.addFigure("Cost", words.Money(sum.Cost), remark)
}

// isWorthLevelling reports whether a fresh plan's shortest day is under half of its longest. Where
// the types differ, or a district has several vehicles, the times cannot be level.
func (s *source) isWorthLevelling() bool {
	p := &s.Problem
	if p.DistrictCount > 0 || p.Previous != nil || s.IsGiven || s.hasEarliestDeadline() || len(p.Fleet) > 1 {
		return false
	}
	shortest, longest := math.Inf(1), 0.0
	for _, d := range s.Districts {
		if len(d.Routes) != 1 {
			return false
		}
		working := (d.Routes[0].Finish - d.Routes[0].Depart).Seconds()
		shortest, longest = min(shortest, working), max(longest, working)
	}
	return shortest < longest/2
}

// addFixedBorders tells what came of districts that were given or locked.
func (d *description) addFixedBorders(sum *Summary) {
	var idle, inGaps, inOverlaps []string
	for _, district := range d.Districts {
		if len(district.Routes) == 0 {
			idle = append(idle, district.ID)
		}
	}
	for _, m := range d.Misplaced {
		if id := d.Problem.Customers[m.Customer].ID; len(m.Holders) == 0 {
			inGaps = append(inGaps, id)
		} else {
			inOverlaps = append(inOverlaps, id)
		}
	}
	list := func(label string, ids []string, one, many string) {
		if len(ids) > 0 {
			d.addLine(label, countedIDs(ids, one, many))
		}
	}
	list("Overload", sum.Overloaded, "district has extra vehicles", "districts have extra vehicles")
	if d.Flex == nil {
		list("Idle", idle, "district has no customer today", "districts have no customer today")
	} else {
		list("Idle", idle, "district sends no vehicle today", "districts send no vehicle today")
	}
	list("Gaps", inGaps, "customer in no district goes to the nearest", "customers in no district go to the nearest")
	list("Overlaps", inOverlaps, "customer in several districts goes to one", "customers in several districts go to one")
}

func (s *source) whereTheListsAre(dir string) string {
	text := "The drivers' lists are in " + filepath.Join(dir, "stops.csv")
	if s.Sheets {
		text = "The drivers' sheets are in " + filepath.Join(dir, "sheets.html")
	}
	if len(s.Unserved) > 0 {
		text += ", and the unserved in " + filepath.Join(dir, "unserved.geojson")
	}
	return text + "."
}
