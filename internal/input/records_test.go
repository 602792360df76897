package input

import (
	"testing"
	"time"
)

func TestScanTimesAreReadHoweverTheyAreSpelt(t *testing.T) {
	const plain, east = "2026-03-14T14:05:00Z", "2026-03-14T14:05:00+01:00"
	for cell, want := range map[string]string{
		"2026-03-14 14:05:00": plain, "2026-03-14T14:05": plain, "2026-03-14T14:05:00.250Z": plain,
		"14.03.2026 14:05": plain, "3/14/2026 2:05 PM": plain, "14 Mar 2026 2:05:00 p.m.": plain,
		"14:05 14/03/2026": plain, "14MAR2026:14:05:00": plain, "Sat Mar 14 14:05:00 CET 2026": plain,
		"1773497100": plain, "1773497100000": plain, "46095.586805556": plain, "20260314140500": plain,
		"2026-03-14T14:05:00+01:00": east, "2026/03/14 14:05:00+01": east, "2026-03-14 14:05:00 +0100": east,
		"3/14/2026 12:05 AM": "2026-03-14T00:05:00Z", "2026-03-14T14:05:00-03:30": "2026-03-14T14:05:00-03:30",
	} {
		path := write(t, "r.csv", "route,time,lon,lat\nr,"+cell+",4.7,50.9\n")
		records, err := ReadRecords(path, CustomerOptions{})
		if err != nil {
			t.Errorf("%s: %v", cell, err)
		} else if got := records.Rows[0].Time.Format(time.RFC3339); got != want {
			t.Errorf("%s is read as %s, want %s", cell, got, want)
		}
	}
}

func TestRecordsWithOtherColumns(t *testing.T) {
	path := write(t, "r.csv", "Courier;Date;Completed at;Address type;Status;lon;lat\n"+
		"van\u00a01;14.03.2026;23:30Z;shop;done;4,7;50,9\n"+
		"van 1;14.03.2026;;house;done;;\n"+
		"van 1;14.03.2026;09:00;house;failed;4,7;50,9\n")
	records, err := ReadRecords(path, CustomerOptions{TimeZone: "Europe/Brussels", Filter: "status=done"})
	if err != nil {
		t.Fatal(err)
	}
	if len(records.Rows) != 2 || !records.IsByDriver {
		t.Fatalf("got %+v, want two rows by driver", records)
	}
	first, second := records.Rows[0], records.Rows[1]
	if first.Time.Format(time.DateTime) != "2026-03-15 00:30:00" || first.Kind != "shop" || first.Route != second.Route {
		t.Errorf("the first is %+v", first)
	}
	if !first.HasPosition || second.HasPosition || !second.Time.IsZero() {
		t.Errorf("the second is %+v", second)
	}
	wantNote(t, records.Warnings, `nothing is learned from "Status"..."Courier"..."Address type"..."Completed at"`)
}

func TestRecordsThatLeaveSomethingOpenAreRefused(t *testing.T) {
	for table, want := range map[string]string{
		"route,lon,lat\nr,4.7,50.9":                        "set time_column",
		"time,lon,lat\n2026-03-14 14:05,4.7,50.9":          "set route_column",
		"route,time,lon,lat\nr,2026-03-14,4.7,50.9":        "line 2...not a date with a time",
		"route,time,lon,lat\nr,2026-03-14 25:00,4.7,50.9":  "line 2...not a date with a time",
		"route,time,lon,lat\nr,2026/3/14 下午 2:05,4.7,50.9": "line 2...not a date with a time",
		"route,time,lon,lat\nr,14:05,4.7,50.9":             "line 2...has no date",
		"route,time,lon,lat\nr,03/04/2026 14:05,4.7,50.9":  "set date_order",
	} {
		_, err := ReadRecords(write(t, "r.csv", table+"\n"), CustomerOptions{})
		wantError(t, err, want)
	}
}
