package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Reading is what was made of a file of customers.
type Reading struct {
	Columns []ColumnRead `json:"columns"`
	// Rows counts those of the file, and Dropped those of them that are in no output.
	Rows    int           `json:"rows"`
	Dropped []RowsDropped `json:"dropped"`
	// Days counts the other rows by their date, in ISO 8601.
	Days map[string]int `json:"days"`
}

// ColumnRead is a column that has a role, such as demand, and its first value.
type ColumnRead struct {
	Role   string `json:"role"`
	Column string `json:"column"`
	Sample string `json:"sample"`
}

// RowsDropped counts the rows that were left out for one reason.
type RowsDropped struct {
	Reason string `json:"reason"`
	Rows   int    `json:"rows"`
}

// DryRun is a [Reading] and what became of its rows.
type DryRun struct {
	Reading
	// Kept counts the rows that are neither dropped nor unserved.
	Kept             int                   `json:"kept"`
	UnservedByReason map[layout.Reason]int `json:"unserved_by_reason"`
	Inputs           []Input               `json:"inputs"`
	Warnings         []layout.Warning      `json:"warnings"`
}

// NewDryRun gives the account of the files in the options. Its lists are never nil.
func NewDryRun(s layout.Screening, o Options) DryRun {
	d := DryRun{
		Reading: o.Reading, Kept: o.Reading.Rows - len(s.Unserved), UnservedByReason: countReasons(s.Unserved),
		Inputs: append([]Input{}, o.Inputs...), Warnings: append(append([]layout.Warning{}, o.Warnings...), s.Warnings...),
	}
	d.Columns = append([]ColumnRead{}, d.Columns...)
	d.Dropped = append([]RowsDropped{}, d.Dropped...)
	for _, dropped := range d.Dropped {
		d.Kept -= dropped.Rows
	}
	return d
}

// Text is the account for a terminal.
func (d DryRun) Text() string {
	var b strings.Builder
	b.WriteString("This was a dry run, and nothing was written.\n\n")
	for _, file := range d.Inputs {
		fmt.Fprintf(&b, "  %-14s%s\n", file.Role, words.Printable(file.Path))
	}
	b.WriteString("\n")
	for _, fact := range d.facts() {
		fmt.Fprintf(&b, "  %-14s%s\n", fact.Name, words.Printable(fact.Value))
	}
	return b.String()
}

// facts are the account's lines, for a terminal and the report alike.
func (d DryRun) facts() (facts []report.Fact) {
	if d.Rows == 0 {
		return nil
	}
	add := func(name, format string, args ...any) {
		facts = append(facts, report.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
	}
	for _, c := range d.Columns {
		if c.Sample == "" {
			add(c.Role, "%s", c.Column)
		} else {
			add(c.Role, "%s, such as %.50q", c.Column, c.Sample)
		}
	}
	add("Rows", "%s read, %s kept", words.Int(d.Rows), words.Int(d.Kept))
	for _, dropped := range d.Dropped {
		add("Dropped", "%s: %s", words.Int(dropped.Rows), dropped.Reason)
	}
	for _, r := range reasons {
		if rows := d.UnservedByReason[r.reason]; rows > 0 {
			add("Unserved", "%s %s", words.Int(rows), r.text)
		}
	}
	if len(d.Days) > 0 {
		dates, orders := slices.Sorted(maps.Keys(d.Days)), slices.Collect(maps.Values(d.Days))
		add("Days", "%s; the busiest has %s", words.Int(len(dates)), words.Count(slices.Max(orders), "order"))
		facts = append(facts, d.weeks(dates)...)
	}
	return facts
}

// weeks has a line for each of the last few weeks, under the date of its first order.
func (d DryRun) weeks(dates []string) (weeks []report.Fact) {
	const mostWeeks = 10 // which fit a screen
	var monday time.Time
	for _, text := range dates {
		date, _ := time.Parse(time.DateOnly, text) // as the reader wrote it
		if own := date.AddDate(0, 0, -(int(date.Weekday())+6)%7); !own.Equal(monday) {
			monday = own
			weeks = append(weeks, report.Fact{Name: text})
		}
		week := &weeks[len(weeks)-1]
		week.Value = strings.TrimPrefix(fmt.Sprintf("%s, %s %d", week.Value, date.Format("Mon"), d.Days[text]), ", ")
	}
	if earlier := len(weeks) - mostWeeks; earlier > 0 {
		more := report.Fact{Name: dates[0], Value: words.Count(earlier, "week") + ", whose days --dry-run --json lists"}
		return append([]report.Fact{more}, weeks[earlier:]...)
	}
	return weeks
}
