package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// publishPlan ends any verb that makes a plan: it publishes the plan, prints the
// summary and, under strict, fails for what the plan leaves undone.
func (a *app) publishPlan(ctx context.Context, folder *publish.Folder, j *job, plan *layout.Plan) error {
	s := a.settings
	for _, note := range plan.Notes {
		a.log.warn(note)
	}
	var shortfalls []string
	if n := len(plan.Unserved); n > 0 {
		shortfalls = append(shortfalls, words.Plural(n, "customer is", "customers are")+" unserved")
		a.log.warn(shortfalls[0])
	}
	if passed := s.passedLimits(plan); passed != nil {
		over := strings.Join(passed, "; ")
		shortfalls = append(shortfalls, over)
		if later := j.options.EarliestDeadline; later > 0 {
			over += "; the earliest deadline that they can meet is " + words.Setting(later)
		}
		j.note(over)
		if j.noDeadline != "" {
			j.note("no deadline will do: " + j.noDeadline)
		}
	}

	err := a.replaceFiles(ctx, folder, j.options, func(staging string, o export.Options) error {
		return export.WriteFiles(ctx, staging, plan, o)
	})
	if err != nil {
		return err
	}

	summary := export.Summarise(plan, j.options)
	if n := len(summary.Overloaded); n > 0 {
		a.log.warn(words.Plural(n, "district is overloaded and has", "districts are overloaded and have") + " extra vehicles")
	}
	if n := summary.Misplaced; n > 0 {
		a.log.warn(words.Plural(n, "customer is", "customers are") + " in a gap or an overlap of the districts")
	}
	a.log.done("out", s.out, "vehicles", summary.Vehicles, "cost", summary.Cost,
		"served", summary.Served, "unserved", summary.Unserved)
	if err := a.print(summary, describe(plan, summary, s)); err != nil {
		return err
	}
	if s.strict && shortfalls != nil {
		return flaggedf("strict: %s. The plan was written", strings.Join(shortfalls, "; "))
	}
	return nil
}

func (s *settings) fleetShortfall(result string, vehicles int) string {
	const format = "the %s needs %s vehicles, and max_vehicles is %s"
	return fmt.Sprintf(format, result, words.Int(vehicles), words.Int(s.maxVehicles))
}

// print writes a verb's result to standard output, for a program or a person.
func (a *app) print(data any, text string) (err error) {
	switch {
	case a.settings.json:
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(data)
	case !a.settings.quiet:
		_, err = fmt.Fprint(a.stdout, text)
	}
	return err
}

// reasons gives the words for each reason, in the order of the summary.
var reasons = []struct {
	reason layout.Reason
	text   string
}{
	{layout.NoCoordinates, "without coordinates"},
	{layout.OutsideRegion, "outside the region"},
	{layout.OverCapacity, "with more demand than one vehicle carries"},
	{layout.NoRoad, "too far from a usable road"},
	{layout.BeyondDeadline, "too far to serve by the deadline"},
	{layout.BeyondWindow, "too far to reach within the window"},
	{layout.BeyondShift, "too far to serve within the shift"},
}

// describe sums up a plan for a dispatcher.
func describe(plan *layout.Plan, sum export.Summary, s *settings) string {
	var b strings.Builder
	row := rowsTo(&b)
	served := words.Int(sum.Served) + " of " + words.Count(sum.Customers, "customer")
	if sum.Unserved == 0 && sum.Served > 1 {
		served = "all " + words.Int(sum.Served) + " customers"
	}
	if s.districts == "" {
		fmt.Fprintf(&b, "Planned %s for %s.\n\n", words.Count(sum.Districts, "district"), served)
	} else {
		fmt.Fprintf(&b, "Routed %s in %s.\n\n", served, words.Count(sum.Districts, "given district"))
	}

	row("Vehicles", "%-13sformulas estimate %s; the lower bound is %s",
		words.Int(sum.Vehicles), words.Int(int(math.Round(sum.Estimate.Vehicles))), words.Int(sum.MinVehicles))
	describeTypes(row, plan)
	if over := sum.Vehicles - s.maxVehicles; s.maxVehicles > 0 && over > 0 {
		row("", "%s more than the %s at hand (max_vehicles)", words.Int(over), words.Int(s.maxVehicles))
	}
	if earliest := sum.EarliestDeadlineMin; earliest > 0 {
		found := words.Setting(time.Duration(earliest) * time.Minute)
		if s.startTime != nil {
			found += " (" + s.timeText(earliest) + ")"
		}
		if !s.autoDeadline() {
			found += "; --deadline auto plans for it"
		}
		row("", "the earliest deadline for %s is %s", words.Count(s.fleetSize(), "vehicle"), found)
	}
	premium := ""
	if s.districts != "" && sum.Estimate.Cost > 0 {
		share, way := sum.Cost/sum.Estimate.Cost-1, "more"
		if share < 0 {
			way = "less"
		}
		premium = fmt.Sprintf(" for districts drawn afresh; these cost %.1f%% %s", 100*math.Abs(share), way)
	}
	row("Cost", "%-13sformulas estimate %s%s", words.Money(sum.Cost), words.Money(sum.Estimate.Cost), premium)
	row("Distance", "%s km", words.Number(math.Round(sum.DistanceKm), 0))
	row("Finish", "%-13slatest; deadline %s, earliest %s, median %s", s.timeText(sum.FinishMin.Latest),
		s.timeText(sum.DeadlineMin), s.timeText(sum.FinishMin.Earliest), s.timeText(sum.FinishMin.Median))
	suggestLevelling(row, plan, s)
	describeBalance(row, sum.Imbalance)
	describeTravel(row, &plan.Problem)
	if n := plan.LongWalks; n > 0 {
		row("Walks", "%s over %.0f m from the kerb", words.Plural(n, "customer is", "customers are"), roads.Doorstep)
	}
	if c := sum.Changes; plan.Problem.Previous != nil {
		if served := c.Kept + c.Moved; served > 0 { // a design served none
			row("Moved", "%-13sof the %s that the previous plan served", words.Int(c.Moved), words.Count(served, "customer"))
		}
		describeNewAndRetired(row, c)
	}
	if f := plan.Flex; f != nil {
		row("At home", "%-13sof stops have their own driver; %s handed over, priced at %s each",
			words.Percent(f.AtHome), words.Int(len(f.Handovers)), words.Money(f.HandoverCost))
	}
	describeFixedBorders(row, plan, sum)
	describeInput(row, &plan.Problem, plan.Unserved, s)

	lists := "lists are in " + filepath.Join(s.out, "stops.csv")
	if s.writes("sheets") {
		lists = "sheets are in " + filepath.Join(s.out, "sheets.html")
	}
	fmt.Fprintf(&b, "\n%s\nThe drivers' %s", s.whatToOpen(), lists)
	if sum.Unserved > 0 {
		fmt.Fprintf(&b, ", and the unserved in %s", filepath.Join(s.out, "unserved.geojson"))
	}
	return b.String() + ".\n"
}

func (s *settings) whatToOpen() string {
	return fmt.Sprintf("Open %s in a browser, or %s in QGIS.",
		filepath.Join(s.out, "report.html"), filepath.Join(s.out, "plan.qgs"))
}

// rowWriter adds a line to the summary.
type rowWriter func(label, format string, args ...any)

func rowsTo(b *strings.Builder) rowWriter {
	return func(label, format string, args ...any) {
		fmt.Fprintf(b, "  %-10s%s\n", label, fmt.Sprintf(format, args...))
	}
}

func describeBalance(row rowWriter, imbalance *float64) {
	if imbalance != nil {
		row("Balance", "%-13sis the furthest that a working time is from the mean", words.Percent(*imbalance))
	}
}

func describeTravel(row rowWriter, p *layout.Problem) {
	if p.Roads != nil {
		row("Travel", "on roads, %s", roads.Credit)
	}
}

func describeNewAndRetired(row rowWriter, c *export.Changes) {
	row("New", "%s", countedIDs(c.New, "district", "districts"))
	row("Retired", "%s", countedIDs(c.Retired, "district", "districts"))
}

// describeInput tells who could not be served, and what was repaired.
func describeInput(row rowWriter, p *layout.Problem, unserved []layout.Unserved, s *settings) {
	ids := map[layout.Reason][]string{}
	for _, u := range unserved {
		ids[u.Reason] = append(ids[u.Reason], p.Customers[u.Customer].ID)
	}
	label := "Unserved"
	for _, r := range reasons {
		if n := len(ids[r.reason]); n > 0 {
			row(label, "%s %s: %s", words.Int(n), r.text, firstIDs(ids[r.reason]))
			label = ""
		}
	}
	if s.region != "" {
		label = "Repaired"
		for _, repair := range p.Region.Repairs() {
			row(label, "%s", repair)
			label = ""
		}
	}
}

// describeFixedBorders tells what came of districts that were given or locked.
func describeFixedBorders(row rowWriter, plan *layout.Plan, sum export.Summary) {
	var idle, inGaps, inOverlaps []string
	for _, d := range plan.Districts {
		if len(d.Routes) == 0 {
			idle = append(idle, d.ID)
		}
	}
	for _, m := range plan.Misplaced {
		if id := plan.Problem.Customers[m.Customer].ID; len(m.Holders) == 0 {
			inGaps = append(inGaps, id)
		} else {
			inOverlaps = append(inOverlaps, id)
		}
	}
	list := func(label string, ids []string, one, many string) {
		if len(ids) > 0 {
			row(label, "%s", countedIDs(ids, one, many))
		}
	}
	list("Overload", sum.Overloaded, "district has extra vehicles", "districts have extra vehicles")
	if plan.Flex == nil {
		list("Idle", idle, "district has no customer today", "districts have no customer today")
	} else {
		list("Idle", idle, "district sends no vehicle today", "districts send no vehicle today")
	}
	list("Gaps", inGaps, "customer in no district goes to the nearest", "customers in no district go to the nearest")
	list("Overlaps", inOverlaps, "customer in several districts goes to one", "customers in several districts go to one")
}

func countedIDs(ids []string, one, many string) string {
	if len(ids) == 0 {
		return "none"
	}
	return words.Plural(len(ids), one, many) + ": " + firstIDs(ids)
}

// firstIDs names the first few ids.
func firstIDs(ids []string) string {
	const maxShown = 4
	var shown []string
	for _, id := range ids[:min(len(ids), maxShown)] {
		shown = append(shown, printable(id))
	}
	if len(ids) > maxShown {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}

// printable quotes the user's text where it could otherwise drive the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// timeText writes minutes from the start as a clock time, if the start is known.
func (s *settings) timeText(minutes float64) string {
	if s.startTime != nil {
		return words.Clock(*s.startTime + time.Duration(minutes*float64(time.Minute)))
	}
	m := int(math.Round(minutes))
	if m < 60 {
		return fmt.Sprintf("%dm", m)
	}
	return fmt.Sprintf("%dh%02dm", m/60, m%60)
}

// alignRight lays out a table under its first row. A short row is filled up with dashes.
func alignRight(rows [][]string) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t"+strings.Repeat("-\t", len(rows[0])-len(row)))
	}
	_ = w.Flush() // a Builder cannot fail
	return b.String()
}
