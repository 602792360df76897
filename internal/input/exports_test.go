package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// orders is a table with these further columns, and a row for each part of rows between bars.
func orders(header, rows string) string {
	text := "id,lon,lat," + header + "\n"
	for i, row := range strings.Split(rows, "|") {
		text += fmt.Sprintf("c%d,4.7%02d,50.81,%s\n", i, i, row)
	}
	return text
}

func mustPipe(t *testing.T, text string, o CustomerOptions) *Customers {
	t.Helper()
	c, err := readPiped(text, o)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return c
}

func TestTheDayOfDeliveryIsPreferred(t *testing.T) {
	const early, late = "2026-03-01", "2026-03-02"
	for _, header := range []string{
		"Date,Delivery Date", "Datum,Liefertermin", "date,Requested delivery date", "Fecha,Fecha de entrega",
		"Created at,Fulfilled at", "order_date,delivered_on", "Scheduled date,Delivered at", "Besteldatum,Afleverdatum",
		"Date,ETA", "Date,Shipping Date", "Created,Scheduled for", "Data,Data dostawy", "Order Date,Due Date",
		"last_delivery,date", "Invoice date,deliveryDateTime",
	} {
		got := mustPipe(t, orders(header, early+","+late), CustomerOptions{Days: ManyDays})
		if describeDates(got) != late {
			t.Errorf("%s: got %s, want the second column", header, describeDates(got))
		}
		other, taken, _ := strings.Cut(header, ",")
		wantNote(t, got.Warnings, fmt.Sprintf("taken from %q, and not from %q", taken, other))
	}
	for header, rows := range map[string]string{
		"date,delivery_date":         late + "," + early + "|" + late + ",|" + late + ",",
		"date,Delivery cost per day": late + ",1.5",
		"date,due_date":              late + "," + early,
		"date,Payment required":      late + "," + early,
		"date,delivery_zip":          late + ",46083",
		"date,delivery_time":         late + ",10-12",
	} {
		if got := mustPipe(t, orders(header, rows), CustomerOptions{Days: ManyDays}); got.Dates[0].Day() != 2 {
			t.Errorf("%s: got %s, want the first column", header, describeDates(got))
		}
	}
}

func TestDaysWithoutAYearOrInAnotherZone(t *testing.T) {
	for _, c := range []struct{ rows, zone, want, note string }{
		{"06-12 09:42:00|06-13 10:00:00", "", "2026-06-12 2026-06-13", "without a year"},
		{"1.3.|2.3.", "", "2026-03-01 2026-03-02", "without a year"},
		{"30 Dec|Fri 2 Jan", "", "2025-12-30 2026-01-02", "end in 2026"},
		{"28/02|29/02", "", "2024-02-28 2024-02-29", "end in 2024"},
		{"2 Mar|3 Mar 2031", "", "2031-03-02 2031-03-03", "end in 2031"},
		{"2026-03-03T01:15:00Z", "", "2026-03-03", "UTC...time_zone"},
		{"2026-03-03 01:15:00+00", "", "2026-03-03", "UTC...time_zone"},
		{"2026-03-03T00:00:00Z|2026-03-03T01:15:00+01:00", "", "2026-03-03 2026-03-03", ""},
		{"2026-03-03T01:15:00.000Z|2026-03-03 01:15|1772500500", "America/Denver", "2026-03-02 2026-03-03 2026-03-02", ""},
		{"2026-03-01T22:30:00Z|2026-07-01 22:30 UTC", "Europe/Paris", "2026-03-01 2026-07-02", ""},
		{"3/13/2026 11:30 PM -0500", "Europe/Paris", "2026-03-14", ""},
		{"20260303T011500Z|Tue Mar 03 2026 01:15:00 GMT+0000 (UTC)", "America/Denver", "2026-03-02 2026-03-02", ""},
		{"2026-03-03T00:00:00Z", "America/Denver", "2026-03-02", "midnights"},
	} {
		got := mustPipe(t, orders("date", c.rows), CustomerOptions{Days: ManyDays, TimeZone: c.zone})
		if describeDates(got) != c.want {
			t.Errorf("%s: got %s, want %s", c.rows, describeDates(got), c.want)
		}
		wantNote(t, got.Warnings, c.note)
	}
	named := mustPipe(t, orders("date_gmt", "2026-03-03 01:15"), CustomerOptions{Days: ManyDays, TimeZone: "America/Lima"})
	if got := describeDates(named); got != "2026-03-02" {
		t.Errorf("a column that is named for its zone gives %s", got)
	}
	wantNote(t, mustPipe(t, orders("when", "06/13|06/14"), CustomerOptions{Days: ManyDays}).Warnings, "like a date")
	for _, zone := range []string{"Local", "Mars/Olympus"} {
		_, err := readPiped(orders("date", "2026-03-02"), CustomerOptions{TimeZone: zone})
		wantError(t, err, "time_zone..."+zone)
	}
}

func TestColumnsThatMatterAreNamed(t *testing.T) {
	for _, c := range []struct{ header, rows, filter, note string }{
		{"Financial Status", "paid|refunded|partially_refunded|voided", "", "2 of the 4...Status!=refunded,voided'"},
		{"Bemerkung", "|Storniert|", "", "Bemerkung!=Storniert"},
		{"state", "wc-failed|wc-completed", "", "state!=wc-failed"},
		{"is_cancelled", "false|TRUE", "", "is_cancelled=false"},
		{"Cancelled at", "|2026-03-02 10:00", "", "'Cancelled at='"},
		{"status", "open|cancelled|refunded", "status!=cancelled", "status!=cancelled...status!=refunded"},
		{"status", "open|cancelled", "status=cancelled", ""},
		{"status", "open|not cancelled", "", ""},
		{"status", "open|open", "status!=cancelled", `no row has the status "cancelled"`},
		{"Delivery run", "AM|PM|AM|PM", "", "a run or a round...'Delivery run=AM'"},
		{"route_km", "1|2|1|2", "", ""},
		{"Bis,Von", "10:00,08:00|2pm,noon", "", "--window-start-column Von --window-end-column Bis"},
		{"Wunschzeit", "08:00-10:00|", "", "--window-column Wunschzeit"},
		{"Lieferzeit", "8-10|10-12", "", "--window-column Lieferzeit"},
		{"Void", "N|Y", "", "Void=N"},
		{"sizes", "8-10|10-12", "", ""},
		{"Order No,demand,qty", "A,1,2|B,1,2", "", `the demand is taken from "demand", and not from "qty"`},
	} {
		wantNote(t, mustPipe(t, orders(c.header, c.rows), CustomerOptions{Filter: c.filter}).Warnings, c.note)
	}
}

func TestAnOrderNumberIsNamedIfRowsAreNumbered(t *testing.T) {
	got := mustPipe(t, "lon,lat,Order No\n4.7,50.8,A\n4.8,50.8,B\n", CustomerOptions{})
	wantNote(t, got.Warnings, `"Order No" is like an id...id_column`)
}

func TestOrderLinesAreNamed(t *testing.T) {
	for _, header := range []string{
		"Belegnr,lon,lat,Artikel", "Name,lon,lat,Lineitem sku", "id,lon,lat,x1", "Doc No,lon,lat,x1",
	} {
		text := header + "\nA,4.7,50.8,1\nA,4.7,50.8,2\nA,4.7,50.8,3\nB,4.8,50.8,1\n"
		wantNote(t, mustPipe(t, text, CustomerOptions{}).Warnings, "2 of the 4 rows...extra_stop_time")
	}
	const flats = "id,lon,lat\nA,4.7,50.8\nB,4.7,50.8\nC,4.7,50.8\nD,4.8,50.8\n"
	wantNote(t, mustPipe(t, flats, CustomerOptions{}).Warnings, "")
}

func TestFiltersAddUpInAnyOrder(t *testing.T) {
	text := orders("van,date", "1,3/4 09:00|2,3/4 10:00|1,4/4 09:00|3,4/4 09:00")
	for _, filter := range []string{"van!=2,3\ndate=3/4", "date=3/4\nvan!=3\nvan=1"} {
		got := mustPipe(t, text, CustomerOptions{Filter: filter})
		dropped := 0
		for _, d := range got.Reading.Dropped {
			dropped += d.Rows
		}
		if len(got.Rows) != 1 || got.Rows[0].ID != "c0" || got.Reading.Rows != 4 || dropped != 3 {
			t.Errorf("%q: got %s, with the account %+v", filter, describe(got), got.Reading)
		}
	}
}

func TestWindowsAsPeopleWriteThem(t *testing.T) {
	const whole, ends = "window", "window_start,window_end"
	for _, c := range []struct{ header, rows, zone, want, note string }{
		{whole, "Any time|ganztags|N/A|all day|9-10", "", "-|-|-|-|09:00-10:00", ""},
		{whole, "Whenever suits|sin preferencia|--|any morning|9-10", "", "-|-|-|bad|09:00-10:00", "any morning"},
		{whole, "Regular|Regular|9-10", "", "-|-|09:00-10:00", "set no limit"},
		{whole, "<12:00|>14:00|dalle 9 alle 11|930-1130", "", "-12:00|14:00-|09:00-11:00|09:30-11:30", ""},
		{whole, "9am-11am EST|Mon 2 Mar 09:00-11:00", "", "09:00-11:00|09:00-11:00", ""},
		{ends, "2 Mar 2026 09:00,2026-03-02T11:00:00+01:00[Europe/Paris]", "", "09:00-11:00", "offset"},
		{whole, "9-10|call first|10-11", "", "09:00-10:00|bad|10:00-11:00", "call first"},
		{whole, "9-10|11:00-09:00|10-11", "", "09:00-10:00|bad|10:00-11:00", "before it starts"},
		{whole, "00:00 - 00:00|0-0", "", "-|-", "database's blank"},
		{ends, "1899-12-30 00:00:00,1899-12-30 00:00:00|0,0|00:00,|09:00,00:00", "", "-|-|-|09:00-00:00", "blank"},
		{whole, "12-2|2-4|9-5|7-9|by 3|after 2", "", "12:00-14:00|14:00-16:00|09:00-17:00|-09:00|-15:00|14:00-", "am or pm"},
		{ends, "11:30,1:30|1:30,3:30", "", "11:30-13:30|13:30-15:30", "afternoon"},
		{ends, "5:00,7:00|14:00,16:00", "", "-07:00|14:00-16:00", ""},
		{whole, "05:00-07:00|10a-2p|between 9 and noon|9u30 tot 11u", "", "-07:00|10:00-14:00|09:00-12:00|09:30-11:00", ""},
		{whole, "Evening (5pm-7pm)|Mon 14:00-16:00|0930-1100", "", "17:00-19:00|14:00-16:00|09:30-11:00", ""},
		{whole, "Morning|PM|9-10", "", "-12:00|12:00-|09:00-10:00", "a morning is taken"},
		{whole, "2026-03-02T09:00:00-05:00/2026-03-02T11:00:00-05:00", "", "09:00-11:00", "offset"},
		{ends, "2026-03-02T09:00:00.000Z,2026-03-02T11:00:00.000Z", "", "09:00-11:00", "UTC...time_zone"},
		{ends, "2026-03-02T09:00Z,2026-03-02T11:00Z|2026-07-02T09:00Z,", "Europe/Rome", "10:00-12:00|11:00-", ""},
		{"date," + ends, "2026-07-02,09:00Z,11:00Z", "Europe/Rome", "11:00-13:00", ""},
	} {
		const start = 8 * time.Hour
		got := mustPipe(t, orders(c.header, c.rows), CustomerOptions{StartTime: new(start), TimeZone: c.zone})
		var windows []string
		for _, row := range got.Rows {
			text := "-"
			if row.WindowStart > 0 {
				text = clockText(start+row.WindowStart) + text
			}
			if row.WindowEnd != nil {
				text += clockText(start + *row.WindowEnd)
			}
			if row.Unreadable && !row.NoCoordinates {
				text = "bad"
			}
			windows = append(windows, text)
		}
		if all := strings.Join(windows, "|"); all != c.want {
			t.Errorf("%s: got %s, want %s", c.rows, all, c.want)
		}
		wantNote(t, got.Warnings, c.note)
	}
}

func TestRowsWithOnlyACodeArePlacedInItsArea(t *testing.T) {
	var problem layout.Problem
	for i, id := range []string{"01067", "SW1A", "3011"} {
		west := float64(i + 1)
		triangle := geo.Polygon{{{Lon: west, Lat: 50}, {Lon: west + 1, Lat: 50}, {Lon: west, Lat: 51}, {Lon: west, Lat: 50}}}
		problem.Areas = append(problem.Areas, layout.BaseArea{ID: id, Area: geo.MultiPolygon{triangle}})
	}
	read := func(rows []string) *Customers {
		text := "id;Billing Zip;Shipping Zip\n" + strings.Join(rows, "\n") + "\n"
		c, err := ReadCustomers(problem, "PLZ", "-", CustomerOptions{Stdin: strings.NewReader(text)})
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	rows := []string{"a;3011;1067", "b;3011;01067-1234", "c;3011;sw1a 1aa", "d;01067;3011 AB", "e;3011;99999"}
	got := read(rows)
	wantNote(t, got.Warnings, `"Shipping Zip"...estimates..."99999"...not from "Billing Zip"`)
	for row, west := range []float64{1, 1, 2, 3} {
		if at := got.Rows[row].At; at.Lon < west || at.Lat < 50 || at.Lon-west+at.Lat-50 > 1 {
			t.Errorf("%s is at %v, outside its area", rows[row], at)
		}
	}
	if got.Rows[0].At == got.Rows[1].At || !got.Rows[4].NoCoordinates {
		t.Errorf("got %+v, want two places in one area, and none for an unknown code", got.Rows)
	}
	unnamed := CustomerOptions{Stdin: strings.NewReader("id;kod\n3011;01067\n")}
	if c, err := ReadCustomers(problem, "PLZ", "-", unnamed); err != nil || c.Rows[0].At.Lon > 2 {
		t.Errorf("codes under an unknown name give %+v, %v", c, err)
	}
	slices.Reverse(rows)
	reversed := read(rows).Rows
	slices.Reverse(reversed)
	if !slices.Equal(reversed, got.Rows) {
		t.Errorf("the order of rows matters: %+v, then %+v", got.Rows, reversed)
	}
}
