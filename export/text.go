package export

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Text sums up a plan that is written to dir, in the words that the command prints.
func Text(dir string, plan *layout.Plan, o Options) (string, error) {
	d, err := describePlan(plan, o)
	if err != nil {
		return "", err
	}
	return d.text(dir), nil
}

// DesignText is [Text] for standing districts.
func DesignText(dir string, design *layout.Design, o Options) (string, error) {
	d, err := describeDesign(design, o)
	if err != nil {
		return "", err
	}
	return d.text(dir), nil
}

func (d *description) text(dir string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", d.opening)
	for _, l := range d.lines {
		fmt.Fprintf(&b, "  %-10s%s\n", l.label, l.text)
	}
	for _, t := range d.tables {
		rows := [][]string{t.shortHeadings}
		for _, row := range t.Rows {
			rows = append(rows, []string{row.Name, row.Value, row.Beside})
		}
		fmt.Fprintf(&b, "\n%s:\n%s", t.shortTitle, words.Table(rows))
	}
	fmt.Fprintf(&b, "\nOpen %s in a browser, or %s in QGIS.\n%s\n",
		filepath.Join(dir, "report.html"), filepath.Join(dir, "plan.qgs"), d.closing(dir))
	return b.String()
}
