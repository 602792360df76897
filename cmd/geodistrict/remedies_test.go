package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

var offeredFlag = regexp.MustCompile(`(--[a-z-]+) (?:'([^']*)'|([^\s,;]+))`)

// Each warning's remedy is typed as it stands, and must end that warning.
func TestRemediesWork(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the remedies are quoted for another shell")
	}
	for _, c := range []struct {
		verb, header, rows string
		code               warning.Code
		// setting stands in for a remedy that names a setting and leaves its value to the user.
		setting string
		kept    int
	}{
		{"plan", "Order Status", "open|Cancelled|refunded|open", "cancelled_rows", "", 2},
		{"plan", "status", `open|"cancelled, late"|void|open`, "cancelled_rows", "", 2},
		{"plan", "Cancelled at", "|2026-03-02 10:00||", "cancelled_rows", "", 3},
		{"plan", "Run", "1st|2nd|1st|2nd", "column_unused", "", 2},
		{"plan", "Parcels", "1|2", "column_unused", "demand_column=Parcels", 2},
		{"plan", "Minutes", "1|2", "column_unused", "stop_time_column=none", 2},
		{"plan", "date", "03/04/2026 09:00|04/04/2026 10:00", "several_dates", "", 1},
		{"plan", "Delivered at", "06-12 09:00|06-13 10:00", "several_dates", "", 1},
		{"plan", "Date,Delivery date", "2026-03-01,2026-03-02|2026-03-01,2026-03-03", "several_dates", "", 1},
		{"plan", "not after,not until", "10:00,08:00|Anytime,|12:00,10:00", "column_inferred", "window_end_column=none", 3},
		{"plan", "To,From", "10:00,08:00|12:00,10:00|,", "windows_unused", "", 3},
		{"plan", "Wanted time", "08:00-10:00|any|10:00-12:00", "windows_unused", "", 3},
		{"plan", "Lieferzeit", "9-11|2-4", "windows_unused", "", 2},
		{"plan", "Void", "N|Y|N", "cancelled_rows", "", 2},
		{"design", "when", "06/13|06/14", "column_unused", "date_column=when", 2},
		{"plan", "slot", "AM|PM", "windows_unused", "", 2},
		{"plan", "Order no", "A|A|A|A", "order_lines", "", 4},
		{"plan", "Order no,stop_time", "A,3m|A,3m|A,3m|A,3m", "order_lines", "", 4},
		{"design", "date", "2026-03-03T01:15:00Z|2026-03-04T01:15:00Z", "times_in_utc", "time_zone=Europe/Brussels", 2},
		{"design", "Date,Delivery date", "2026-03-01,2026-03-02", "column_inferred", "date_column=Date", 1},
	} {
		t.Run(c.header, func(t *testing.T) {
			t.Chdir(t.TempDir())
			text := "id,lon,lat," + c.header + "\n"
			for i, row := range strings.Split(c.rows, "|") {
				text += fmt.Sprintf("c%d,4.712,50.881,%s\n", i, row)
			}
			must(t, os.WriteFile("orders.csv", []byte(text), 0o600))
			args := strings.Fields(c.verb + " --customers orders.csv --depot 4.7,50.88 --start-time 08:00 --deadline 9h")
			hasCode := func(w layout.Warning) bool { return w.Code == c.code }
			before := runDry(t, args).Warnings
			at := slices.IndexFunc(before, hasCode)
			if at < 0 {
				t.Fatalf("got the warnings %q, want %s", before, c.code)
			}
			for _, flag := range offeredFlag.FindAllStringSubmatch(before[at].Text, -1) {
				args = append(args, flag[1], flag[2]+flag[3])
			}
			if key, _, isGiven := strings.Cut(c.setting, "="); isGiven && strings.Contains(before[at].Text, key) {
				args = append(args, "--"+c.setting)
			}
			if after := runDry(t, args); after.Kept != c.kept || slices.ContainsFunc(after.Warnings, hasCode) {
				t.Errorf("%q keeps %d rows, want %d, and warns %q", args, after.Kept, c.kept, after.Warnings)
			}
		})
	}
}

func runDry(t *testing.T, args []string) (account export.DryRun) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if run(t.Context(), slices.Concat(args, []string{"--dry-run", "--json"}), nil, &stdout, &stderr) != exitDone {
		t.Fatalf("%q: %s", args, &stderr)
	}
	must(t, json.Unmarshal(stdout.Bytes(), &account))
	return account
}
