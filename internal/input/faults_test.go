package input

import (
	"fmt"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// shops returns rows of id, lon and lat, each followed by the same further cells.
func shops(count int, further string) string {
	var rows strings.Builder
	for i := range count {
		fmt.Fprintf(&rows, "s%d,4.7%02d1,50.8%02d3%s\n", i, i, 7*i%100, further)
	}
	return rows.String()
}

func TestOneBadRowIsUnserved(t *testing.T) {
	const header = "id,lon,lat,demand,stop_time\n"
	for bad, detail := range map[string]string{
		"x,nan,50.8,1,3m":         `column "lon": "nan" is not a coordinate`,
		"x,4.7,not found,1,3m":    `"not found"`,
		"x,4.712.345,50.8,1,3m":   `"4.712.345"...decimal mark`,
		"x,4.7,50882211,1,3m":     `"50882211"...decimal mark`,
		"x,37.7,-122.4,1,3m":      `"-122.4"...swapped`,
		"x,50N,4E,1,3m":           "swapped",
		"x,4.7,50.8,#VALUE!,3m":   `column "demand": "#VALUE!" is not a number`,
		"x,4.7,50.8,-2,3m":        "negative",
		"x,4.7,50.8,1,soon":       `column "stop_time": "soon"`,
		"x,Smith,4.7,50.8,1,3m,a": "has 7 cells",
	} {
		got, err := readCustomers(write(t, "c.csv", header+bad+"\n"+shops(9, ",1,3m")), CustomerOptions{})
		if err != nil {
			t.Errorf("%s: %v", bad, err)
			continue
		}
		first := got.Rows[0]
		// A row is without coordinates only if those are what is wrong with it.
		isTrue := first.Unreadable == strings.Contains(bad, ",4.7,50.8,") && (first.Unreadable || first.NoCoordinates)
		if first.ID != "x" || !isTrue || !hasParts(first.LeftOut, detail) || got.Rows[1].NoCoordinates {
			t.Errorf("%s: got %+v, want the detail %s", bad, got.Rows[:2], detail)
		}
		if len(got.Warnings) != 1 || strings.Contains(first.LeftOut, "line") {
			t.Errorf("%s: got the notes %q and the detail %q", bad, got.Warnings, first.LeftOut)
		}
		wantNote(t, got.Warnings, "unserved: line 2..."+detail)

		_, err = readCustomers(write(t, "c.csv", header+strings.Repeat(bad+"\n", 4)+shops(9, ",1,3m")), CustomerOptions{})
		wantError(t, err, "line 2..."+detail+"...4 of the 13 rows")
	}
}

func TestOneBadGeometryIsUnserved(t *testing.T) {
	const want = "1 nowhere; 2 4.7 50.85; 3 4.7 50.85"
	good := `{"type":"Point","coordinates":[4.7,50.85]}`
	mark := func(at string) string {
		return "<Placemark><Point><coordinates>" + at + "</coordinates></Point></Placemark>"
	}
	runCustomerCases(t, "c.txt", []customerCase{
		{name: "pair", content: "id;location\n1;not found\n2;50.85, 4.7\n3;50.85, 4.7\n", want: want, note: `"not found"`},
		{name: "WKT", content: "g\nPOINT(nan nan)\nPOINT(4.7 50.85)\nPOINT(4.7 50.85)\n", want: want, note: "line 2"},
		{name: "GeoJSON", content: collection(`{"type":"Point","coordinates":[NaN,1]}`, good, good), want: want, note: "NaN"},
		{name: "KML", content: document(mark("nan,nan") + mark("4.7,50.85") + mark("4.7,50.85")), want: want, note: "nan"},
	})
}

func TestRowsThatGDALCannotConvertAreUnserved(t *testing.T) {
	testenv.Tool(t, "ogr2ogr")
	const good, bad = "430000,433000\n", "430000000000,433000\n"
	path := write(t, "c.csv", "x,y\n"+bad+strings.Repeat(good, 1500)+bad+good)
	got := mustCustomers(t, path, CustomerOptions{CRS: "EPSG:27700"})
	for i, row := range got.Rows {
		isInLeeds := geo.Distance(row.At, geo.LonLat{Lon: -1.55, Lat: 53.79}) < geo.Kilometre
		if isBad := i == 0 || i == 1501; row.NoCoordinates != isBad || isInLeeds == isBad {
			t.Fatalf("row %d: got %+v", i, row)
		}
	}
	wantNote(t, got.Warnings, "2 rows cannot be read...lines 2, 1503")
}

func TestTablesWithoutAHeader(t *testing.T) {
	const rows, want = "3,,50.85,4.7\n2,,50.9,4.8\n", "3 4.7 50.85; 2 4.8 50.9"
	numbered := CustomerOptions{IDColumn: "1", LonColumn: "4", LatColumn: "3"}
	runCustomerCases(t, "c.csv", []customerCase{
		{name: "refused", content: rows, fail: "no header...column 3 is 50.85, column 4 is 4.7"},
		{name: "values are no names", content: rows, options: CustomerOptions{LonColumn: "4.7", LatColumn: "50.85"},
			fail: "no header"},
		{name: "by number", content: rows, options: numbered, want: want},
		{name: "semicolons", content: "3;;50,85;4,7\n2;;50,9;4,8\n", options: numbered, want: want},
		{name: "title", content: "Monday\n" + rows, options: numbered, want: want, note: "starts at line 2"},
		{name: "a header after all", content: "a,,b,c\n" + rows, options: numbered, want: want},
		{name: "a title above it", content: "Monday,,,\na,,b,c\n" + rows, options: numbered, want: want, note: "line 2"},
		{name: "a header of numbers", content: "0,1,2\n3,50.85,4.7\n2,50.9,4.8\n", want: want,
			options: CustomerOptions{IDColumn: "0", LonColumn: "2", LatColumn: "1"}},
		{name: "first row bad", content: "1,,nan,nan\n" + rows, options: numbered,
			want: "1 nowhere; " + want, note: "line 1"},
		{name: "first row empty", content: "1,,,\n" + rows, options: numbered, want: "1 nowhere; " + want, note: "line 1"},
		{name: "one column", content: "3;50.85, 4.7\n2;50.9, 4.8\n", want: want,
			options: CustomerOptions{IDColumn: "1", GeometryColumn: "2"}},
		{name: "past the end", content: rows, options: CustomerOptions{LonColumn: "9", LatColumn: "3"}, fail: "lon_column"},
	})
}

func TestOrderLines(t *testing.T) {
	runCustomerCases(t, "c.csv", []customerCase{
		{name: "in any order", content: "id,lon,lat,demand\nA,,,3\nB,,,1\nA,4.7,50.8,2\n",
			want: "A#2 4.7 50.8 x3; B nowhere; A 4.7 50.8 x2", note: "line 2: no coordinates, so it shares"},
		{name: "by order number", content: "Order No,lon,lat\n7,4.7,50.8\n7,,\n",
			want: "1 4.7 50.8 Order No=7; 2 4.7 50.8 Order No=7", note: "shares"},
		{name: "two addresses", content: "id,lon,lat\nA,4.7,50.8\nA,4.8,50.8\nA,,\n",
			want: "A#2 4.7 50.8; A#3 4.8 50.8; A nowhere", note: "cannot be served"},
		{name: "their date", content: "id,lon,lat,date\nA,4.7,50.8,2026-03-02\nA,,,\nB,4.8,50.8,2026-03-03\n",
			options: CustomerOptions{Filter: "date=2026-03-02"},
			want:    "A 4.7 50.8 date=2026-03-02; A#2 4.7 50.8 date=", note: "shares"},
	})
}

func TestWarnings(t *testing.T) {
	plain := "id,lon,lat\n" + shops(20, "")
	with := func(names, cells string) string { return "id,lon,lat," + names + "\n" + shops(20, ","+cells) }
	atSpot := func(spot, address string) (rows string) {
		for i := range 6 {
			rows += fmt.Sprintf("p%d,%s%s\n", i, spot, strings.ReplaceAll(address, "N", fmt.Sprint(i+1)))
		}
		return rows
	}
	page := func(members string) string {
		return `{` + members + `,"features":[` + feature(`"id":1`, point) + `],"type":"FeatureCollection"}`
	}
	located := func(lon string) string { return collection(feature(`"lon":`+lon+`,"lat":50.85`, point)) }
	for _, c := range []struct {
		name, content, note string
		options             CustomerOptions
	}{
		{name: "clean", content: with("name,phone,floor,Load notes,window", "Shop,0123,2,fragile,")},
		{name: "duration", content: with("Dwell time", "20"), note: `"Dwell time"...duration...stop_time_unit`},
		{name: "duration with a unit", content: with("Dwell time", "20"), options: CustomerOptions{StopTimeUnit: "min"},
			note: `taken from "Dwell time"`},
		{name: "duration in minutes", content: with("service_minutes", "20"), note: `taken from "service_minutes"`},
		{name: "duration settled", content: with("Dwell time", "20"), options: CustomerOptions{StopTimeColumn: "none"}},
		{name: "window", content: with("tw_start,Time To", "08:00,09:00"), note: `"tw_start", "Time To"...window`},
		{name: "load", content: with("Weight (kg),pallets", "20,1"), note: `"Weight (kg)", "pallets"...demand_column`},
		{name: "load settled", content: with("Weight (kg),demand", "20,1")},

		{name: "second pair", content: with("delivery_lon,delivery_lat", "4.1,50.1"), note: `not from "delivery_lon"`},
		{name: "numbered pair", content: with("lon2,lat2", "4.1,50.1"), note: `not from "lon2" and "lat2"...lon_column`},
		{name: "second geometry", content: with("g", "POINT(4.1 50.1)"), note: `not from "g"...geometry_column`},
		{name: "second pair settled", content: with("lon2,lat2", "4.1,50.1"),
			options: CustomerOptions{LonColumn: "lon", LatColumn: "lat"}},
		{name: "attributes elsewhere", content: located("4.1"), note: `the layer's geometry, and not from "lon"`},
		{name: "attributes agree", content: located("4.7")},

		{name: "one spot", content: "id,lon,lat\n" + atSpot("4.71,50.8123", ""), note: "all 6 customers are on one spot"},
		{name: "round spot", content: plain + atSpot("4.7,50.8", ""), note: "6 rows (lines 22 to 27)...lon 4.7, lat 50.8"},
		{name: "lone spot", content: plain + atSpot("5.4321,51.1234", ""), note: "6 rows...geocoder"},
		{name: "many addresses", content: with("address", "1 Elm St") + atSpot("4.7123,50.8123", ",N Oak St"),
			note: "6 rows"},
		{name: "a tower", content: plain + atSpot("4.7123,50.8123", "")},
		{name: "its flats", content: with("address", "1 Elm St") + atSpot("5,51", ",9 Oak St Apt. N")},

		{name: "ArcGIS", content: page(`"exceededTransferLimit":true`), note: "incomplete"},
		{name: "ArcGIS whole", content: page(`"properties":{"exceededTransferLimit":false}`)},
		{name: "WFS", content: page(`"numberMatched": 250, "numberReturned": 1`), note: "incomplete...1 of the server's 250"},
		{name: "WFS whole", content: page(`"totalFeatures":1`)},
		{name: "OGC API", content: page(`"links":[{"rel":"next","href":"p2"}]`), note: "incomplete"},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantNote(t, mustCustomers(t, write(t, "c.txt", c.content), c.options).Warnings, c.note)
		})
	}
}

func TestAnIncompleteDownloadThroughGDAL(t *testing.T) {
	testenv.Tool(t, "ogr2ogr")
	path := write(t, "c.json", `{"geometryType":"esriGeometryPoint","spatialReference":{"wkid":4326},`+
		`"fields":[{"name":"n","type":"esriFieldTypeInteger"}],`+
		`"features":[{"attributes":{"n":1},"geometry":{"x":4.7,"y":50.8}}],"exceededTransferLimit":true}`)
	wantNote(t, mustCustomers(t, path, CustomerOptions{}).Warnings, "incomplete")
}

func TestADecimalMarkIsOnlyForText(t *testing.T) {
	features := collection(feature(`"demand":1.234`, point), feature(`"demand":"2,5"`, point),
		feature(`"demand":"1.200"`, point))
	runCustomerCases(t, "c.json", []customerCase{
		{name: "GeoJSON", content: features, want: "1 4.7 50.85 x1.234; 2 4.7 50.85 x2.5; 3 4.7 50.85 x1200"},
	})
	source := write(t, "c.geojson", collection(feature(`"demand":1.234`, point)))
	for _, name := range []string{"c.gpkg", "c.shp"} {
		path := t.TempDir() + "/" + name
		ogr2ogr(t, path, source)
		got := mustCustomers(t, path, CustomerOptions{Decimal: "comma"}).Rows[0]
		if got.Demand != 1.234 {
			t.Errorf("%s: got the demand %v, want 1.234", name, got.Demand)
		}
	}
}

func TestTheUnitOfACodeComesFromItsDefinition(t *testing.T) {
	testenv.Tool(t, "ogr2ogr")
	tokyo := geo.LonLat{Lon: 139.69678, Lat: 35.70323} // of 139.7, 35.7 on the Tokyo datum, by PROJ
	for _, c := range []struct {
		code, content string
		want          geo.LonLat
	}{
		{"EPSG:4647", "x,y\n32500000,5538630.7\n", geo.LonLat{Lon: 9, Lat: 50}},
		{"EPSG:6668", "x,y\n139.7,35.7\n", geo.LonLat{Lon: 139.7, Lat: 35.7}},
		{"EPSG:4301", "x,y\n139.7,35.7\n", tokyo},
		{"EPSG:4301", `[{"lon":139.7,"lat":35.7}]`, tokyo},
		{"EPSG:4301", `{"type":"Point","coordinates":[139.7,35.7]}`, tokyo},
	} {
		got := mustCustomers(t, write(t, "c.txt", c.content), CustomerOptions{CRS: c.code}).Rows[0].At
		if geo.Distance(got, c.want) > 5 {
			t.Errorf("%s in %s: got %v, want %v", c.content, c.code, got, c.want)
		}
	}

	path := write(t, "c.csv", "x,y\n139.7,35.7\n")
	_, err := readCustomers(path, CustomerOptions{CRS: "EPSG:5132", Ogr2ogr: "absent"})
	wantError(t, err, "EPSG:5132 is not built in")

	packed := t.TempDir() + "/c.gpkg"
	ogr2ogr(t, "-t_srs", "EPSG:4647", packed, write(t, "c.geojson", point))
	got := mustCustomers(t, packed, CustomerOptions{Ogr2ogr: "absent"}).Rows[0].At
	if geo.Distance(got, geo.LonLat{Lon: 4.7, Lat: 50.85}) > near {
		t.Errorf("by the GeoPackage's own definition: got %v", got)
	}
}
