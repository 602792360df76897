package terminal

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

// Site is where depots should go, and what was asked.
type Site struct {
	*whatif.Siting
	// Add and DepotCost are the options of those names.
	Add       int
	DepotCost *float64
	// HasDepotList says that the setting depots is set, which a command must then unset.
	HasDepotList bool
	// Dir is the output folder.
	Dir string
}

// Text names the best site, compares the options, and says how to plan from there.
func (s Site) Text() string {
	var b strings.Builder
	what := "The best site"
	if s.Add > 0 && s.Given != nil {
		what += " for one more depot"
	}
	fmt.Fprintf(&b, "%s is %s.\n\n%s\n", what, lonLat(s.Best), s.optionsTable())

	if n := s.Worthwhile; n != nil {
		verdict := words.Plural(*n, "new depot pays for itself", "new depots pay for themselves")
		switch *n {
		case 0:
			verdict = "no new depot pays for itself"
		case s.Add:
			verdict += ", and more might: raise --add"
		}
		fmt.Fprintf(&b, "At %s a day, %s.\n", words.Money(*s.DepotCost), verdict)
	}
	switch saving := s.Proposals[0].Saving; {
	case s.Add > 0 && len(s.Proposed()) > 0:
		fmt.Fprintf(&b, "Plan with --depot= --depots %s\n", depotsFlag(s.Given, s.Proposed()))
	case s.Add > 0:
	case saving != nil && *saving <= 0:
		b.WriteString("By the estimate, moving there saves nothing.\n")
	case s.HasDepotList:
		fmt.Fprintf(&b, "Plan from there with --depots= --depot=%s\n", lonLat(s.Best))
	default:
		fmt.Fprintf(&b, "Plan from there with --depot=%s\n", lonLat(s.Best))
	}
	if s.Credit != "" {
		b.WriteString(s.Credit + "\n")
	}
	fmt.Fprintf(&b, "Open %s and %s in QGIS.\n",
		filepath.Join(s.Dir, whatif.SurfaceLayer+".geojson"), filepath.Join(s.Dir, whatif.ProposedLayer+".geojson"))
	return b.String()
}

// optionsTable has a row for the given depots and for each proposal, and then
// the notes that those need.
func (s Site) optionsTable() string {
	rows := [][]string{{"Depots", "Vehicles", "Cost", "Unserved", "Total"}}
	hasSaving := s.Given != nil && s.Given.Impossible == ""
	if hasSaving {
		rows[0] = append(rows[0], "Saving")
	}
	if hasSaving && s.DepotCost != nil {
		rows[0] = append(rows[0], "Less the depots")
	}
	var notes strings.Builder
	hasExtraTrips := false
	line := func(label string, o whatif.Option) {
		row := []string{label, fleetSize(o.Vehicles), words.Money(o.Cost), words.Int(o.Unserved), words.Money(o.Total)}
		hasExtraTrips = hasExtraTrips || o.Total > o.Cost
		if o.Impossible != "" {
			row = []string{label, "-", "-", words.Int(o.Unserved)}
			fmt.Fprintf(&notes, "  %s: %s.\n", label, o.Impossible)
		}
		if o.Saving != nil {
			row = append(row, words.Money(*o.Saving))
		}
		if o.Saving != nil && s.DepotCost != nil {
			row = append(row, words.Money(*o.Saving-*s.DepotCost*float64(len(o.Depots))))
		}
		rows = append(rows, row)
	}
	if s.Given != nil {
		line("given", *s.Given)
	}
	for _, o := range s.Proposals {
		if s.Add == 0 {
			line("best site", o)
		} else {
			line(fmt.Sprintf("%d new", len(o.Depots)), o)
		}
	}
	if hasExtraTrips {
		notes.WriteString("  The total adds a trip of its own for each customer beyond reach.\n")
	}
	return words.Table(rows) + notes.String()
}

func lonLat(d whatif.Depot) string { return fmt.Sprintf("%.6f,%.6f", d.Lon, d.Lat) }

// depotsFlag writes the given and the new depots as a shell takes them.
func depotsFlag(given *whatif.Option, proposed []whatif.Depot) string {
	if given != nil {
		proposed = slices.Concat(given.Depots, proposed)
	}
	entries := make([]string, len(proposed))
	for i, d := range proposed {
		entries[i] = words.Printable(d.Name) + "=" + lonLat(d)
	}
	return "'" + strings.ReplaceAll(strings.Join(entries, ";"), "'", `'\''`) + "'"
}
