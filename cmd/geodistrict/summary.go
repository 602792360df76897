package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// deliver ends any verb that makes a plan: it publishes the plan, prints the
// summary and, under strict, fails for what the plan leaves undone.
func (a *app) deliver(ctx context.Context, folder *publish.Folder, j *job, plan *layout.Plan) error {
	s := a.settings
	for _, note := range plan.Notes {
		a.log.warn(note)
	}
	var shortfalls []string
	if n := len(plan.Unserved); n > 0 {
		shortfalls = append(shortfalls, counted(n, "customer is", "customers are")+" unserved")
		a.log.warn(shortfalls[0])
	}
	if s.overFleet(plan) {
		over := fmt.Sprintf("the plan needs %s vehicles, and max_vehicles is %s", thousands(plan.Totals().Vehicles), thousands(s.maxVehicles))
		shortfalls = append(shortfalls, over)
		if later := j.options.EarliestDeadline; later > 0 {
			over += "; the earliest deadline that they can meet is " + asSetting(later)
		}
		if j.note(over); j.noDeadline != "" {
			j.note("no deadline will do: " + j.noDeadline)
		}
	}

	a.log.progress("writing", 0)
	err := folder.Replace(ctx, func(staging string) error { return export.WriteFiles(ctx, staging, plan, j.options) })
	if err != nil {
		return err
	}
	a.warnOfKept(folder)

	summary := export.Summarise(plan, j.options)
	if n := len(summary.Overloaded); n > 0 {
		a.log.warn(counted(n, "district is overloaded and has", "districts are overloaded and have") + " extra vehicles")
	}
	if n := summary.Misplaced; n > 0 {
		a.log.warn(counted(n, "customer is", "customers are") + " in a gap or an overlap of the districts")
	}
	a.log.done("out", s.out, "vehicles", summary.Vehicles, "cost", summary.Cost, "served", summary.Served, "unserved", summary.Unserved)
	if err := a.print(summary, describe(plan, summary, s)); err != nil {
		return err
	}
	if s.strict && shortfalls != nil {
		return statusError{errors.New("strict: " + strings.Join(shortfalls, "; ") + ". The plan was written"), exitFlagged}
	}
	return nil
}

// print writes a verb's result to standard output, for a program or a person.
func (a *app) print(data any, words string) (err error) {
	switch {
	case a.settings.json:
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(data)
	case !a.settings.quiet:
		_, err = fmt.Fprint(a.stdout, words)
	}
	return err
}

// reasons gives the words for each reason, in the order of the summary.
var reasons = []struct {
	reason layout.Reason
	words  string
}{
	{layout.NoCoordinates, "without coordinates"},
	{layout.OutsideRegion, "outside the region"},
	{layout.OverCapacity, "with more demand than one vehicle carries"},
	{layout.NoRoad, "too far from a road"},
	{layout.BeyondDeadline, "too far to serve by the deadline"},
}

// describe sums up a plan for a dispatcher.
func describe(plan *layout.Plan, sum export.Summary, s *settings) string {
	var b strings.Builder
	row := func(label, format string, args ...any) {
		fmt.Fprintf(&b, "  %-10s%s\n", label, fmt.Sprintf(format, args...))
	}
	served := thousands(sum.Served) + " of " + counted(sum.Customers, "customer", "customers")
	if sum.Unserved == 0 && sum.Served > 1 {
		served = "all " + thousands(sum.Served) + " customers"
	}
	if s.districts == "" {
		fmt.Fprintf(&b, "Planned %s for %s.\n\n", counted(sum.Districts, "district", "districts"), served)
	} else {
		fmt.Fprintf(&b, "Routed %s in %s.\n\n", served, counted(sum.Districts, "given district", "given districts"))
	}

	row("Vehicles", "%-13sformulas estimate %s; no plan can use fewer than %s",
		thousands(sum.Vehicles), thousands(int(math.Round(sum.Estimate.Vehicles))), thousands(sum.MinVehicles))
	if over := sum.Vehicles - s.maxVehicles; s.maxVehicles > 0 && over > 0 {
		row("", "%s more than the %s at hand (max_vehicles)", thousands(over), thousands(s.maxVehicles))
	}
	if earliest := sum.EarliestDeadlineMin; earliest > 0 {
		found := asSetting(time.Duration(earliest) * time.Minute)
		if s.startTime != nil {
			found += " (" + s.moment(earliest) + ")"
		}
		if !s.autoDeadline() {
			found += "; --deadline auto plans for it"
		}
		row("", "the earliest deadline for %s is %s", counted(s.maxVehicles, "vehicle", "vehicles"), found)
	}
	premium := ""
	if s.districts != "" && sum.Estimate.Cost > 0 {
		share, way := sum.Cost/sum.Estimate.Cost-1, "more"
		if share < 0 {
			way = "less"
		}
		premium = fmt.Sprintf(" for districts drawn afresh; these cost %.1f%% %s", 100*math.Abs(share), way)
	}
	row("Cost", "%-13sformulas estimate %s%s", money(sum.Cost), money(sum.Estimate.Cost), premium)
	row("Distance", "%s km", thousands(int(math.Round(sum.DistanceKm))))
	row("Finish", "%-13slatest; deadline %s, earliest %s, median %s", s.moment(sum.FinishMin.Latest),
		s.moment(sum.DeadlineMin), s.moment(sum.FinishMin.Earliest), s.moment(sum.FinishMin.Median))
	if plan.Problem.Roads != nil {
		row("Travel", "on roads, %s", roads.Credit)
	}
	if plan.Problem.Previous != nil {
		describeChanges(row, sum.Changes)
	}
	describeFixedBorders(row, plan, sum)

	label := "Unserved"
	for _, r := range reasons {
		if n := sum.UnservedByReason[r.reason]; n > 0 {
			row(label, "%s %s: %s", thousands(n), r.words, some(unservedIDs(plan, r.reason)))
			label = ""
		}
	}
	if region := plan.Problem.Region; s.region != "" {
		label = "Repaired"
		for _, repair := range region.Repairs() {
			row(label, "%s", repair)
			label = ""
		}
	}

	fmt.Fprintf(&b, "\nOpen %s in a browser, or %s in QGIS.\nThe drivers' lists are in %s",
		filepath.Join(s.out, "report.html"), filepath.Join(s.out, "plan.qgs"), filepath.Join(s.out, "stops.csv"))
	if sum.Unserved > 0 {
		fmt.Fprintf(&b, ", and the unserved in %s", filepath.Join(s.out, "unserved.geojson"))
	}
	return b.String() + ".\n"
}

// rowWriter adds a line to the summary.
type rowWriter func(label, format string, args ...any)

func describeChanges(row rowWriter, c *export.Changes) {
	row("Moved", "%-13sof the %s that the previous plan served", thousands(c.Moved), counted(c.Kept+c.Moved, "customer", "customers"))
	row("New", "%s", countedIDs(c.New, "district", "districts"))
	row("Retired", "%s", countedIDs(c.Retired, "district", "districts"))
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
	for _, line := range []struct {
		label     string
		ids       []string
		one, many string
	}{
		{"Overload", sum.Overloaded, "district has extra vehicles", "districts have extra vehicles"},
		{"Idle", idle, "district has no customer today", "districts have no customer today"},
		{"Gaps", inGaps, "customer in no district goes to the nearest", "customers in no district go to the nearest"},
		{"Overlaps", inOverlaps, "customer in several districts goes to one", "customers in several districts go to one"},
	} {
		if len(line.ids) > 0 {
			row(line.label, "%s", countedIDs(line.ids, line.one, line.many))
		}
	}
}

func unservedIDs(plan *layout.Plan, reason layout.Reason) (ids []string) {
	for _, u := range plan.Unserved {
		if u.Reason == reason {
			ids = append(ids, plan.Problem.Customers[u.Customer].ID)
		}
	}
	return ids
}

func countedIDs(ids []string, one, many string) string {
	if len(ids) == 0 {
		return "none"
	}
	return counted(len(ids), one, many) + ": " + some(ids)
}

// some names the first few ids.
func some(ids []string) string {
	const most = 4
	var shown []string
	for _, id := range ids[:min(len(ids), most)] {
		shown = append(shown, printable(id))
	}
	if len(ids) > most {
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

// asSetting writes a duration as a setting takes it: 2h5m, where Go has 2h5m0s.
func asSetting(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}

// moment writes minutes from the start as a clock time, if the start is known.
func (s *settings) moment(minutes float64) string {
	if s.startTime != nil {
		m := int(math.Round(minutes + s.startTime.Minutes()))
		return fmt.Sprintf("%02d:%02d", m/60%24, m%60)
	}
	m := int(math.Round(minutes))
	if m < 60 {
		return fmt.Sprintf("%dm", m)
	}
	return fmt.Sprintf("%dh%02dm", m/60, m%60)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return thousands(n) + " " + many
}

func money(amount float64) string {
	whole, cents, _ := strings.Cut(strconv.FormatFloat(amount, 'f', 2, 64), ".")
	return grouped(whole) + "." + cents
}

func thousands(n int) string { return grouped(strconv.Itoa(n)) }

func grouped(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
