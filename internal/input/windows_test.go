package input

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

func readPiped(text string, o CustomerOptions) (*Customers, error) {
	o.Stdin = strings.NewReader(text)
	return readCustomers("-", o)
}

func TestWindowsCountFromTheStartOfTheRun(t *testing.T) {
	for _, c := range []struct {
		name, header, cells string
		startHour           time.Duration
		want                string
	}{
		{"two columns", "window_start,window_end", "08:00,10:30", 5, "3h0m0s 5h30m0s"},
		{"no start", "window_start,window_end", ",07:00:30", 5, "0s 2h0m30s"},
		{"no end", "Earliest,Latest", "2 PM,", 5, "9h0m0s <nil>"},
		{"with dates", "TW Start,TW End", "2026-03-02T08:00:00,2026-03-02 09:00", 5, "3h0m0s 4h0m0s"},
		{"one column", "Time Window", "08:00–10:30", 5, "3h0m0s 5h30m0s"},
		{"hours", "slot", "1-3pm", 5, "8h0m0s 10h0m0s"},
		{"across noon", "slot", "11 to 1pm", 5, "6h0m0s 8h0m0s"},
		{"open already", "window", "04:00-24:00", 5, "0s 19h0m0s"},
		{"just missed", "window", "03:00-04:00", 5, "0s -1h0m0s"},
		{"past midnight", "window", "23:00-02:00", 22, "1h0m0s 4h0m0s"},
		{"since last night", "window", "23:00-06:00", 5, "0s 1h0m0s"},
		{"after midnight", "window", "01:00-03:00", 22, "3h0m0s 5h0m0s"},
		{"from after midnight", "window", "01:00-", 22, "3h0m0s <nil>"},
		{"a usual name with other content", "ready_time", "912", 5, "0s <nil>"},
		{"backwards", "window", "10:00-08:00", 5, "the window ends at 08:00, before it starts at 10:00"},
		{"not a time", "window_end", "8.5", 5, "is not a time of day"},
		{"another zone", "window_end", "2026-03-02T08:00:00Z", 5, "0s 3h0m0s"},
	} {
		o := CustomerOptions{StartTime: new(c.startHour * time.Hour)}
		customers, err := readPiped("id,lon,lat,"+c.header+"\na,4.7,50.9,"+c.cells+"\n", o)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(customers.Rows[0].WindowStart, customers.Rows[0].WindowEnd)
		}
		if got != c.want && (err == nil || !strings.Contains(got, c.want)) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestWithoutAStartTimeWindowsPassThroughWithAWarning(t *testing.T) {
	c, err := readPiped("id,lon,lat,window_end\na,4.7,50.9,07:00\n", CustomerOptions{})
	if err != nil {
		t.Fatal(err)
	}
	isWarned := len(c.Warnings) == 1 && strings.Contains(c.Warnings[0].Text, "start_time")
	if c.Rows[0].WindowEnd != nil || len(c.Columns) != 1 || !isWarned {
		t.Errorf("got %+v, want no window, its column, and one note on start_time", c)
	}
}

func TestLoadsAndPinsComeFromTheColumnsNamed(t *testing.T) {
	const text = "id;lon;lat;Volume;Weight (kg);Round\na;4,7;50,9;0,25;12; R01-02\n"
	c, err := readPiped(text, CustomerOptions{LoadColumns: []string{"weight", "volume"}, PinColumn: "round"})
	if err != nil {
		t.Fatal(err)
	}
	if row := c.Rows[0]; row.Loads != (layout.Loads{12, 0.25}) || row.Pin != "R01-02" || len(c.Warnings) > 0 {
		t.Errorf("got %+v with the notes %q", row, c.Warnings)
	}
	_, err = readPiped(text, CustomerOptions{LoadColumns: []string{"pallets"}})
	if err == nil || !strings.Contains(err.Error(), `capacities names "pallets"`) {
		t.Errorf("got %v, want an error that names pallets", err)
	}
}
