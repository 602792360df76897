package input

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const (
	clean = "id,lon,lat\n007,4.7,50.85\n8,-4.25,50.9\n"
	both  = "007 4.7 50.85; 8 -4.25 50.9"
)

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestTableLayouts(t *testing.T) {
	with := strings.ReplaceAll
	runCustomerCases(t, "c.csv", []customerCase{
		{name: "clean", content: clean, want: both},
		{name: "semicolons", content: with(clean, ",", ";"), want: both},
		{name: "tabs", content: with(clean, ",", "\t"), want: both},
		{name: "bars", content: with(clean, ",", "|"), want: both},
		{name: "spaces by setting", content: with(clean, ",", " "), options: CustomerOptions{Delimiter: "space"}, want: both},
		{name: "padded", content: with(clean, ",", " , "), want: both},
		{name: "CRLF", content: with(clean, "\n", "\r\n"), want: both},
		{name: "CR", content: with(clean, "\n", "\r"), want: both},
		{name: "CRCRLF", content: with(clean, "\n", "\r\r\n"), want: both},
		{name: "no last line end", content: strings.TrimSpace(clean), want: both},
		{name: "empty rows", content: "\n" + with(clean, "\n", "\n,,\n  \n"), want: both},
		{name: "empty last column", content: with(clean, "\n", ",\n"), want: both},
		{name: "sep line", content: "sep=~\r\n" + with(clean, ",", "~"), want: both},
		{
			name: "title", content: "Deliveries; Monday, North\n# exported\n\n" + clean,
			want: both, note: "the header is line 4",
		},
		{name: "totals", content: clean + "Total,0.45,101.75\n", want: both, note: "line 4 is a row of totals"},
		{name: "decimal commas", content: "id;lon;lat\n007;4,7;50,85\n8;-4,25;50,900\n", want: both},
		{name: "quoted decimal commas", content: "id,lon,lat\n007,\"4,7\",\"50,85\"\n8, \"-4,25\" ,\"50,9\"\n", want: both},
		{
			name: "unquoted decimal commas", content: "id,lon,lat\n007,4,7,50,85\n8,-4,25,50,9\n",
			want: both, note: "2 rows were put together",
		},
		{name: "guarded zeros", content: with(clean, "007", `="007"`), want: both},
		{name: "bracketed names", content: with(clean, "id,lon,lat", "[id],[lon],[lat]"), want: both},
		{name: "gzip", content: gzipped(clean), want: both},
		{
			name:    "zip",
			content: zipped(t, map[string]string{"a/c.csv": clean, "readme.txt": "x", "__MACOSX/._c.csv": "x"}),
			want:    both,
		},
		{
			name: "quotes", content: "lon,lat,a,b,c\n1.5,2,\"x, \"\"y\"\"\",5\" disc,\"Joe\" Pizza\n",
			want: `1 1.5 2 a=x, "y" b=5" disc c="Joe" Pizza`,
		},
		{
			name: "line end in quotes", content: "lon,lat,a\n1.5,2,\"x\ny\"\n,,z\n",
			want: "1 1.5 2 a=x\ny; 2 nowhere a=z", note: "from line 2...line 4: no coordinates",
		},
		{name: "nameless column", content: ",lon,lat\n0,1.5,2\n", want: "1 1.5 2 column_1=0"},
		{name: "short rows", content: "lon,lat,a\n1.5,2\n3,4", want: "1 1.5 2 a=; 2 3 4 a="},
		{name: "same name twice", content: "lon,lat,a,a\n1.5,2,x,y\n", want: "1 1.5 2 a=x a=y"},

		{name: "empty", content: " \n", fail: "c.csv: the file is empty"},
		{name: "header only", content: "id,lon,lat\n", fail: "holds no customers"},
		{name: "no header", content: "1,4.7,50.8\n2,4.6,50.9\n", fail: "no header...column 2 is 4.7"},
		{
			name: "extra cell", content: "name,lon,lat\nSmith, J,4.7,50.8\n",
			fail: "line 2: has 4 cells where the header has 3...delimiter",
		},
		{name: "open quote", content: "name,lon,lat\n\"A,1,2\nB,3,4\n", fail: "line 2: a quote opens here"},
		{name: "quote closed rows later", content: "name,lon,lat\n\"A,1,2\n\"B\",3,4\n", fail: "line 2: a quote opens here"},
		{name: "cut in a row", content: clean + "9,4.", fail: "line 4...cut short"},
		{name: "cut gzip", content: gzipped(clean)[:30], fail: "cut short"},
		{name: "zero bytes", content: clean + "\x00\x00", fail: "line 4: holds a zero byte"},
		{name: "web page", content: "<!DOCTYPE html><html>", fail: "web page"},
		{name: "bad delimiter", content: clean, options: CustomerOptions{Delimiter: "tabs"}, fail: "setting delimiter"},
	})
}

func TestCutInTheLastCoordinate(t *testing.T) {
	content := "lon,lat\n" + strings.Repeat("4.7001,50.8001\n", 30) + "4.7001,50."
	got, err := readCustomers(write(t, "c.csv", content), CustomerOptions{})
	if err != nil {
		t.Fatal(err)
	}
	wantNote(t, got.Warnings, `"lat" is shorter...cut short`)
}

// Each record must come out the same wherever the edge of the read buffer falls in it.
func TestRecordsAcrossBuffers(t *testing.T) {
	const record, rows = "\"a\"\"\r\nb\" ,1.5,2\r\n", 20_000
	for shift := range len(record) {
		content := "name,lon,lat" + strings.Repeat(" ", shift) + "\r\n" + strings.Repeat(record, rows) + "c,,\r\n"
		got, err := readCustomers("-", CustomerOptions{Stdin: strings.NewReader(content)})
		if err != nil {
			t.Fatal(err)
		}
		names := slices.Compact(got.Columns[0].Values)
		if len(got.Rows) != rows+1 || !slices.Equal(names, []string{"a\"\r\nb", "c"}) {
			t.Fatalf("shift %d: got %d rows named %q", shift, len(got.Rows), names)
		}
		wantNote(t, got.Warnings, "standard input: line 40002: no coordinates")
	}
}

func TestCharacterSets(t *testing.T) {
	const (
		text = "Längengrad;Breitengrad;Ort\n6,5;50,5;Köln Süd\n"
		want = "1 6.5 50.5 Ort=Köln Süd"
	)
	runCustomerCases(t, "c.txt", []customerCase{
		{name: "byte-order mark", content: "\ufeff" + text, want: want},
		{name: "UTF-16", content: utf16(text, unicode.LittleEndian, unicode.UseBOM), want: want},
		{name: "UTF-16 big-endian", content: utf16(text, unicode.BigEndian, unicode.UseBOM), want: want},
		{name: "UTF-16 unmarked", content: utf16(text, unicode.LittleEndian, unicode.IgnoreBOM), want: want},
		{
			name: "Windows", content: "L\xe4ngengrad;Breitengrad;Ort\n6,5;50,5;K\xf6ln S\xfcd\n",
			want: want, note: "windows-1252...set encoding",
		},
		{name: "DOS", content: "L\x84ngengrad;Breitengrad;Ort\n6,5;50,5;K\x94ln S\x81d\n", want: want, note: "cp850"},
		{name: "Mac", content: "L\x8angengrad;Breitengrad;Ort\r6,5;50,5;K\x9aln S\x9fd\r", want: want, note: "macintosh"},
		{
			name: "Windows quotes", content: "lon,lat,a\n1,2,\x93x\x94 \x96 5\x80\n",
			want: "1 1 2 a=“x” – 5€", note: "windows-1252",
		},
		{name: "one stray byte", content: strings.Replace(text, "ö", "\xf6", 1), want: want, note: "windows-1252"},
		{name: "setting leaves UTF-8 alone", content: text, options: CustomerOptions{Encoding: "cp1250"}, want: want},
		{name: "Cyrillic", content: "lon,lat,a\n1,2,\xcc\xee\xf1\xea\xe2\xe0\n", fail: "set encoding"},
		{
			name: "Cyrillic by setting", content: "lon,lat,a\n1,2,\xcc\xee\xf1\xea\xe2\xe0\n",
			options: CustomerOptions{Encoding: "windows-1251"}, want: "1 1 2 a=Москва",
		},
		{name: "unknown", content: text, options: CustomerOptions{Encoding: "klingon"}, fail: "setting encoding"},
	})
}

func TestUsualColumnNames(t *testing.T) {
	for _, names := range []string{
		"lng;lat", "Longitude ;LATITUDE", "X;Y", "LAENGE;BREITE", "Längengrad [DG];Breitengrad [DG]",
		"Geogr. Länge;Geogr. Breite", "longitud;latitud", "Longitudine;Latitudine", "lengtegraad;breedtegraad",
		"Długość geograficzna;Szerokość geograficzna", "POINT_X;POINT_Y", "lon_wgs84;lat_wgs84", "Long (°);Lat (°)",
		"deliveryLng;deliveryLat", "X-Koordinate;Y-Koordinate", "ＬＯＮ;ＬＡＴ",
	} {
		got, err := readCustomers(write(t, "c.csv", names+"\n4,7;50,85\n"), CustomerOptions{})
		if err != nil || describe(got) != "1 4.7 50.85" {
			t.Errorf("%s: got %v, %v", names, got, err)
		}
	}
}

func TestPositions(t *testing.T) {
	const one = "1 4.7 50.85"
	utm := CustomerOptions{CRS: "EPSG:32631"}
	runCustomerCases(t, "c.csv", []customerCase{
		{
			name: "by settings", content: "a,b\n50.85,4.7\n",
			options: CustomerOptions{LonColumn: "B", LatColumn: "a"}, want: one,
		},
		{
			name: "settings mend a swap", content: "lon,lat\n50.85,4.7\n",
			options: CustomerOptions{LonColumn: "lat", LatColumn: "lon"}, want: one,
		},
		{
			name: "sides of a parcel", content: "Länge [cm],Breite [cm],x,y\n30,20,4.7,50.85\n",
			want: one + " Länge [cm]=30 Breite [cm]=20",
		},
		{
			name: "two pairs", content: "X,Y,lon,lat\n500000,0.5,4.7,50.85\n",
			want: one + " X=500000 Y=0.5", note: `from "lon" and "lat"`,
		},
		{
			name: "two pairs and crs", content: "X,Y,lon,lat\n500000,1105.3,4,5\n", options: utm,
			want: "1 3 0.009999996 lon=4 lat=5", note: `from "X" and "Y"`,
		},
		{name: "one column", content: "id,Location\n1,\"50.85, 4.7\"\n", want: one},
		{name: "one column alone", content: "coordinates\n50.85, 4.7\n", want: one},
		{name: "one column in semicolons", content: "id;lat, lon\n1;(50,85, 4,7)\n", want: one},
		{name: "one column, longitude first", content: "id;lon/lat\n1;4,7 50,85\n", want: one},
		{name: "one column with letters", content: "id;GPS\n1;4°42'E 50°51'0\"N\n", want: one},
		{
			name: "one column by setting", content: "id;where\n1;50.85,4.7\n",
			options: CustomerOptions{GeometryColumn: "where"}, want: one,
		},
		{name: "location is an address", content: "location,g\nHigh St,POINT (4.7 50.85)\n", want: one + " location=High St"},
		{
			name: "WKT under a title", content: "Shops\nid,shape\n2,\n1,point z(4.7 50.85 9)\n",
			want: "2 nowhere; " + one, note: "header is line 2",
		},
		{name: "EWKT", content: "id,g\n1,SRID=32631;POINT(500000 1105.3)\n", want: "1 3 0.009999996"},
		{name: "EWKB", content: "id,geom\n1,0101000020E6100000000000000000F83F0000000000000440\n", want: "1 1.5 2.5"},
		{name: "sexagesimal", content: "lon;lat\n4°42′0″E;N 50 51\n-0:30:36;33° 45,6' S\n", want: one + "; 2 -0.51 -33.76"},
		{name: "typographic minus", content: "lon,lat\n−4.7,５０.85\n", want: "1 -4.7 50.85"},
		{name: "0 to 360", content: "lon,lat\n181.5,-17\n180,-17\n", want: "1 -178.5 -17; 2 180 -17"},
		{
			name: "no coordinates", content: "id,lon,lat\na,,\nb,0,0.0\nc,NULL,#N/A\nd,4,\ne,0,51\n",
			want: "a nowhere; b nowhere; c nowhere; d nowhere; e 0 51", note: "line 2 and 3 more",
		},
		{name: "thousands in metres", content: "x;y\n500.000;1.105,3\n", options: utm, want: "1 3 0.009999996"},
		{
			name: "degrees among metres", content: "x,y\n500000,1105.3\n500000,1105.3\n4.7,50.8\n",
			options: CustomerOptions{CRS: "EPSG:3857"},
			want:    "1 4.4915764 0.009929079; 2 4.4915764 0.009929079; 3 4.2221e-05 0.000456344",
			note:    "line 4: the coordinates look like degrees",
		},
		{name: "degrees despite crs", content: clean, options: utm, want: both, note: "read as lon/lat"},

		{
			name: "two candidates", content: "from_lon,from_lat,to_lon,to_lat\n1,2,3,4\n",
			fail: `"from_lon" and "to_lon"...lon_column`,
		},
		{name: "no latitude", content: "lon,height\n1,2\n", fail: "no latitude...lat_column"},
		{
			name: "setting names no column", content: clean, options: CustomerOptions{LonColumn: "east"},
			fail: `lon_column is "east", but the columns are "id", "lon", "lat"`,
		},
		{name: "NaN", content: "lon,lat\nNaN,1\n", fail: `c.csv: line 2, column "lon": "NaN" is not a coordinate`},
		{name: "overflow", content: "lon,lat\n1,1e999\n", fail: `line 2, column "lat"`},
		{name: "61 minutes", content: "lon;lat\n4°61';50\n", fail: "not a coordinate"},
		{name: "O", content: "lon;lat\n4°42'O;50\n", fail: "write E or W"},
		{name: "letters swapped", content: "lon;lat\n50N;4E\n", fail: "swapped"},
		{name: "latitude past 90", content: "lon,lat\n37.7,-122.4\n", fail: "line 2...swapped...lon_column"},
		{name: "lost decimal mark", content: "lon,lat\n4.7,50.8\n4.712.345,50.8\n", fail: "line 3...decimal mark"},
		{name: "metres", content: "x,y\n612345,5634567\n", fail: "line 2: (612345, 5634567) is not in degrees...set crs"},
		{name: "small metres", content: "x [m],y [m]\n12.5,40.1\n", fail: "is a length...crs"},
		{name: "a grid of whole numbers", content: "x,y\n35,35\n41,49\n", fail: "whole numbers...crs"},
		{name: "northing first", content: "x,y\n5634567,612345\n", options: utm, fail: "line 2...EPSG:32631...swapped"},
		{name: "two SRIDs", content: "g\nSRID=4326;POINT(1 2)\nSRID=3857;POINT(1 2)\n", fail: "line 3...SRID is 3857"},
		{name: "bad crs", content: clean, options: CustomerOptions{CRS: "/etc/grid"}, fail: "setting crs"},
	})
}

func TestDemand(t *testing.T) {
	runCustomerCases(t, "c.csv", []customerCase{
		{
			name: "zero and empty", content: "lon,lat,Demand (kg)\n1,2,0\n1,2,\n",
			want: "1 1 2 x0; 2 1 2", note: "line 3: no demand is given",
		},
		{name: "another name", content: "lon,lat,Menge\n1,2,3\n", want: "1 1 2 x3", note: "demand_column"},
		{
			name: "none", content: "lon,lat,qty\n1,2,many\n", options: CustomerOptions{DemandColumn: "none"},
			want: "1 1 2 qty=many",
		},
		{
			name: "thousands", content: "lon;lat;demand\n1;2;1.234,5\n1;2;1.200\n1;2;2 500\n",
			want: "1 1 2 x1234.5; 2 1 2 x1200; 3 1 2 x2500",
		},
		{name: "mark of the coordinates", content: "lon;lat;demand\n1,5;2;1,200\n", want: "1 1.5 2 x1.2"},
		{name: "plain point", content: "lon,lat,demand\n1,2,1.125\n", want: "1 1 2 x1.125"},
		{
			name: "by setting", content: "lon;lat;demand\n1.5;2;1.200\n", options: CustomerOptions{Decimal: "comma"},
			want: "1 1.5 2 x1200",
		},
		{
			name: "ambiguous comma", content: "lon,lat,demand\n1.5,2,\"1,200\"\n",
			fail: `line 2, column "demand"...set decimal`,
		},
		{name: "ambiguous point", content: "lon;lat;demand\n1.5;2;1.200\n", fail: "set decimal"},
		{name: "negative", content: "lon,lat,demand\n1,2,-1\n", fail: "line 2...negative demand"},
		{name: "NaN", content: "lon,lat,demand\n1,2,NaN\n", fail: "line 2...not a number"},
	})
}

func TestStopTimes(t *testing.T) {
	for _, c := range []struct{ header, cell, unit, want, fail string }{
		{header: "stop_time", cell: "90s", want: "1m30s"},
		{header: "stop_time", cell: "1,5 Min.", want: "1m30s"},
		{header: "stop_time", cell: "1h 2m3s", want: "1h2m3s"},
		{header: "stop_time", cell: "00:03:00", want: "3m0s"},
		{header: "stop_time", cell: "0", want: "0s"},
		{header: "stop_time", cell: "", want: "<nil>"},
		{header: "stop_time", cell: "2", unit: "min", want: "2m0s"},
		{header: "Stop time [min]", cell: "2,5", want: "2m30s"},
		{header: "stop_time_s", cell: "45", want: "45s"},
		{header: "stop_time_min", cell: "45s", want: "45s"},
		{header: "service time in minutes", cell: "4", want: "4m0s"},
		{header: "stop_time", cell: "3", fail: "line 2...has no unit...stop_time_unit"},
		{header: "stop_time", cell: "03:00", fail: "hours and minutes or minutes and seconds"},
		{header: "stop_time", cell: "soon", fail: "not a duration"},
		{header: "stop_time_min", cell: "-1", fail: "negative"},
		{header: "stop_time_h", cell: "1e30", fail: "longer than a week"},
		{header: "stop_time_h", cell: "1", unit: "s", fail: "another unit"},
	} {
		path := write(t, "c.csv", "lon;lat;"+c.header+"\n1;2;"+c.cell+"\n")
		got, err := readCustomers(path, CustomerOptions{StopTimeUnit: c.unit})
		switch {
		case c.fail != "":
			wantError(t, err, c.fail)
		case err != nil:
			t.Errorf("%+v: %v", c, err)
		case fmt.Sprint(got.Rows[0].StopTime) != c.want:
			t.Errorf("%+v: got %v", c, got.Rows[0].StopTime)
		}
	}
}

func TestIDs(t *testing.T) {
	runCustomerCases(t, "c.csv", []customerCase{
		{name: "usual name", content: "lon,lat,Kunden-Nr.\n1,2,K1\n", want: "K1 1 2"},
		{name: "first column", content: "order_no,lon,lat\n9,1,2\n", want: "9 1 2 order_no=9", note: "id_column"},
		{
			name: "first column repeats", content: "house_no,lon,lat\n9,1,2\n9,3,4\n",
			want: "1 1 2 house_no=9; 2 3 4 house_no=9",
		},
		{
			name: "setting", content: "id,lon,lat,name\n9,1,2,A\n", options: CustomerOptions{IDColumn: "name"},
			want: "A 1 2 id=9",
		},
		{
			name: "repeated", content: "id,lon,lat\nA,5,5\nA#2,3,3\nA,1,1\n",
			want: "A#3 5 5; A#2 3 3; A 1 1", note: "line 4: an id is repeated",
		},
		{
			name: "empty", content: "id,lon,lat\n,5,5\n,1,1\n",
			want: "no-id#2 5 5; no-id 1 1", note: "line 2 and 1 more: the id is empty",
		},
	})
}

func TestIDsDoNotDependOnRowOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	rows := make([]string, 60)
	for i := range rows {
		id := pick("A", "A#2", "A#2#2", "B", "")
		rows[i] = strings.Join([]string{id, pick("1", "2", ""), "5", pick("1", "2"), pick("x", "y")}, ",")
	}
	var first []string
	for range 10 {
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		path := write(t, "c.csv", "id,lon,lat,demand,note\n"+strings.Join(rows, "\n"))
		got, err := readCustomers(path, CustomerOptions{})
		if err != nil {
			t.Fatal(err)
		}
		checkPromises(t, got)
		described := slices.Sorted(strings.SplitSeq(describe(got), "; "))
		if first == nil {
			first = described
		}
		if !slices.Equal(described, first) {
			t.Fatalf("got %q, and before %q", described, first)
		}
	}
}
