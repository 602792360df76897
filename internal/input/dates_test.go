package input

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// history writes a table with one order on each of the dates.
func history(t *testing.T, column string, dates ...string) string {
	t.Helper()
	var text strings.Builder
	fmt.Fprintf(&text, "id;lon;lat;%s\n", column)
	for i, date := range dates {
		fmt.Fprintf(&text, "c%d;4.7%d;50.8;%s\n", i, i, date)
	}
	return write(t, "orders.csv", text.String())
}

func describeDates(c *Customers) string {
	var days []string
	for _, date := range c.Dates {
		days = append(days, date.Format(time.DateOnly))
	}
	return strings.Join(days, " ")
}

func TestSpellingsOfADate(t *testing.T) {
	for _, cell := range []string{
		"2026-03-02", "2026/3/2", "2026.03.02", "2026-03-02 08:15", "2026-03-02T23:59:59.5-08:00", "2026-03-02T00:00:00Z",
		"2026-03-02 08:15:00 +0100", "2026-03-02+01:00", "20260302", "20260302T081500Z", "20260302081500", "20260302.0",
		"2.3.2026", "02.03.26", "2. 3. 2026", "02.03.2026 8:15", "08:15 2.3.2026", "2 Mar 2026", "2-Mar-26",
		"March 2nd, 2026 8:15 PM", "Monday, 2 March 2026", "Mon Mar 2 08:15:00 CET 2026", "02MAR2026:08:15:00",
		"Mon, 02 Mar 2026 08:15:00 GMT", "2. März 2026", "2 de marzo de 2026", "2026-Mar-02", "2026年3月2日",
		"46083", "46083.75", "1772409600", "1772409600000", "/Date(1772409600000)/",
	} {
		got, err := readCustomers(history(t, "date", cell), CustomerOptions{Days: ManyDays})
		if err != nil {
			t.Errorf("%s: %v", cell, err)
		} else if describeDates(got) != "2026-03-02" {
			t.Errorf("%s: got %s, want 2026-03-02", cell, describeDates(got))
		}
	}
}

func TestTypedDates(t *testing.T) {
	const attributes = `"lon":4.7,"lat":50.85,"date":"2026-03-02","at":"2026-03-02T23:30:00Z"`
	source := write(t, "c.geojson", feature(attributes, point))
	for _, name := range []string{"c.shp", "c.gpkg", "c.xlsx", "c.ods"} {
		path := filepath.Join(t.TempDir(), name)
		ogr2ogr(t, path, source)
		for _, column := range []string{"", "at"} {
			got := describeDates(mustCustomers(t, path, CustomerOptions{Days: ManyDays, DateColumn: column}))
			if got != "2026-03-02" {
				t.Errorf("%s, column %q: got %s, want 2026-03-02", name, column, got)
			}
		}
	}
}

func TestHistories(t *testing.T) {
	for _, c := range []struct {
		name, column, dates string
		options             CustomerOptions
		want, note, fail    string
	}{
		{name: "day first", dates: "03/04/2026 13/04/2026", want: "2026-04-03 2026-04-13"},
		{name: "month first", dates: "03/04/2026 03/14/2026", want: "2026-03-04 2026-03-14"},
		{name: "year first", dates: "26-03-02 26-03-09", want: "2026-03-02 2026-03-09"},
		{name: "short years", dates: "12/03/26 13/03/26", want: "2026-03-12 2026-03-13"},
		{name: "open", dates: "04/04/2026 03/04/2026",
			fail: `line 3..."03/04/2026" could be 3 April or 4 March...date_order`},
		{name: "set", dates: "03/04/2026", options: CustomerOptions{DateOrder: "mdy"}, want: "2026-03-04"},
		{name: "bad setting", dates: "03/04/2026", options: CustomerOptions{DateOrder: "us"}, fail: "date_order"},
		{name: "both", dates: "13/04/2026 04/14/2026", fail: `"13/04/2026" has the day first...line 3...date_order`},
		{name: "one bad", dates: "2026-03-02 2026-02-30 2026-03-03", want: "2026-03-02 2026-03-03",
			note: "line 3...left out"},
		{name: "all bad", dates: "soon later", fail: `"soon" is not a date`},
		{name: "usual name", column: "Lieferdatum", dates: "2.3.2026", want: "2026-03-02"},
		{name: "other name", column: "when", dates: "2.3.2026", want: "2026-03-02", note: `taken from "when"`},
		{name: "postcodes", column: "zip", dates: "46083 46084"},
		{name: "none", dates: "2.3.2026", options: CustomerOptions{DateColumn: "none"}},
		{name: "missing", dates: "2.3.2026", options: CustomerOptions{DateColumn: "day"}, fail: `date_column is "day"`},
		{name: "rivals", column: "order_date;delivery_date", dates: "1.3.2026;2.3.2026", want: "2026-03-02",
			note: `taken from "delivery_date"`},
		{name: "equal rivals", column: "packed;signed", dates: "1.3.2026;2.3.2026", fail: "set date_column"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.column == "" {
				c.column = "date"
			}
			c.options.Days = ManyDays
			got, err := readCustomers(history(t, c.column, strings.Fields(c.dates)...), c.options)
			if c.fail != "" {
				wantError(t, err, c.fail)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if describeDates(got) != c.want || got.Dates != nil && len(got.Dates) != len(got.Rows) {
				t.Errorf("got %s for %d rows, want %s", describeDates(got), len(got.Rows), c.want)
			}
			wantNote(t, got.Warnings, c.note)
		})
	}
}

func TestDatesAndFilters(t *testing.T) {
	const twoDays = "id,lon,lat,Order Date\nA,4.7,50.8,3/2/2026 8:15\nA,4.8,50.9,3/13/2026 9:00\n"
	const first, second = "A 4.7 50.8 Order Date=3/2/2026 8:15", "A 4.8 50.9 Order Date=3/13/2026 9:00"
	const open = "id,lon,lat,date\nA,4.7,50.8,03/04/2026\nB,4.8,50.9,04/04/2026\n"
	runCustomerCases(t, "c.csv", []customerCase{
		{name: "ids repeat across days", content: twoDays, options: CustomerOptions{Days: AnyDays},
			want: first + "; " + second},
		{name: "but not on one", content: "id,lon,lat,day\nA,4,50,46083\nA,5,50,46084\nA,6,50,46084\n",
			options: CustomerOptions{Days: ManyDays}, note: "line 4: an id is repeated",
			want: "A 4 50 day=46083; A 5 50 day=46084; A#2 6 50 day=46084"},
		{name: "several dates for one day", content: open, note: `2 dates...customers_filter...date=04/04/2026`,
			want: "A 4.7 50.8 date=03/04/2026; B 4.8 50.9 date=04/04/2026"},
		{name: "one open date", content: "id,lon,lat,date\nA,4.7,50.8,03/04/2026\n", options: CustomerOptions{Days: AnyDays},
			want: "A 4.7 50.8 date=03/04/2026"},
		{name: "dates of another kind", content: "id,lon,lat,joined\nA,4,50,2020-01-01\nB,5,50,2021-01-01\n",
			want: "A 4 50 joined=2020-01-01; B 5 50 joined=2021-01-01"},
		{name: "a day", content: twoDays, options: CustomerOptions{Filter: "date=2026-03-02"}, want: first},
		{name: "the other days", content: twoDays, options: CustomerOptions{Filter: "order_date!=20260302"}, want: second},
		{name: "no such day", content: twoDays, options: CustomerOptions{Filter: "date=2026-02-03"},
			fail: `no row has the Order Date "2026-02-03"; the values are "2026-03-02", "2026-03-13"`},
		{name: "an open day", content: open, options: CustomerOptions{Filter: "date=2026-04-03"}, fail: "date_order"},
		{name: "as it is spelt", content: open, options: CustomerOptions{Filter: "date=03/04/2026"},
			want: "A 4.7 50.8 date=03/04/2026"},
		{name: "any column", content: "id,lon,lat,zip\nA,4,50,46083\nB,oops,50,46084\n",
			options: CustomerOptions{Filter: "ZIP=46083"}, want: "A 4 50 zip=46083"},
		{name: "no such column", content: open, options: CustomerOptions{Filter: "van=1"}, fail: `customers_filter..."van"`},
	})
}

func TestExpectedStops(t *testing.T) {
	const square = `;POLYGON((4 50,5 50,5 51,4 50))` + "\n"
	for _, c := range []struct{ first, field, want, fail string }{
		{first: "12,5", field: "Stops", want: "[12.5 0]"},
		{first: "12", field: "orders", fail: `area_stops_field: there is no attribute "orders"..."stops"`},
		{first: "many", field: "stops", fail: `feature 2 ("3000"), attribute "stops": "many" is not a number`},
		{first: "-1", field: "stops", fail: "negative"},
		{first: "", field: "stops", fail: "write 0 for none"},
		{first: "0", field: "stops", fail: "is 0 in every area"},
	} {
		path := write(t, "areas.csv", "zip;stops;wkt\n3000;"+c.first+square+"3001;0"+square)
		areas, err := ReadAreas(path, AreaOptions{Role: "areas"})
		if err != nil {
			t.Fatal(err)
		}
		stops, err := areas.ExpectedStops(c.field, "zip", "")
		if c.fail != "" {
			wantError(t, err, c.fail)
		} else if fmt.Sprint(stops) != c.want {
			t.Errorf("got %v and %v, want %s", stops, err, c.want)
		}
	}
}
