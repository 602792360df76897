package input

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// checkPromises tests what the doc comments of Customers say.
func checkPromises(t *testing.T, c *Customers) {
	t.Helper()
	seen := map[string]bool{"": true}
	for _, r := range c.Rows {
		negativeStop := r.StopTime != nil && *r.StopTime < 0
		if seen[r.ID] || !utf8.ValidString(r.ID) || !r.At.Valid() || !(r.Demand >= 0) || negativeStop {
			t.Fatalf("bad row %+v", r)
		}
		seen[r.ID] = true
	}
	for _, column := range c.Columns {
		if len(column.Values) != len(c.Rows) || column.Name == "" {
			t.Fatalf("the column %q has %d values for %d rows", column.Name, len(column.Values), len(c.Rows))
		}
	}
}

// FuzzFile goes through the detection of formats, archives and the meaning of cells.
func FuzzFile(f *testing.F) {
	for _, seed := range []string{
		clean, gzipped(clean), zipped(f, map[string]string{"a.geojson": polygon, "b.csv": clean}),
		zipped(f, workbookParts(sheet)),
		"Title\nid;Längengrad;Breite;demand;stop_time\nA;4°42'E;50,5;1.200,5;90s\nA;;;;\nTotal\n",
		"id,geom\n1,SRID=32631;POINT(500000 1105.3)\n2,\"POLYGON((0 0,1 0,1 1,0 0))\"\n", "location\n\"50.85, 4.7\"\n",
		collection(feature(`"id":1`, point), withCRS("EPSG:4326", polygon)),
		document(placemark("A", kmlData+kmlPoint) + placemark("B", kmlPolygon)),
	} {
		f.Add([]byte(seed))
	}
	path := filepath.Join(f.TempDir(), "file")
	noGDAL := path + ".absent"
	f.Fuzz(func(t *testing.T, content []byte) {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		if customers, err := readCustomers(path, CustomerOptions{Ogr2ogr: noGDAL}); err == nil {
			checkPromises(t, customers)
		}
		if areas, err := ReadAreas(path, AreaOptions{Ogr2ogr: noGDAL}); err == nil && len(areas.Polygons()) == 0 {
			t.Fatal("no error and no polygon")
		}
	})
}

// FuzzCell covers the parsers of numbers, angles, pairs, durations, dates, names and filters.
func FuzzCell(f *testing.F) {
	for _, seed := range []string{
		"1.234,5", "-1e3", "1 234", "N 50°51'3.5\"", "(50,85, 4,7)", "1h 30 min", "00:03:00", "Längengrad [DG]",
		"a!='b,c'", "Mon Mar 2 08:15:00 CET 2026", "03/04/26",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		v, _, err := parseNumber(cell, '.')
		if want, errGo := strconv.ParseFloat(cell, 64); err == nil && errGo == nil && v != want {
			t.Errorf("the number is %v, want %v", v, want)
		}
		if v, _, err := parseCoordinate(cell, ','); err == nil && (math.IsNaN(v) || math.IsInf(v, 0)) {
			t.Errorf("the coordinate is %v", v)
		}
		if p, ok := parsePair(cell, false); ok && !dataset.Finite(p) {
			t.Errorf("the pair is %v", p)
		}
		if d, err := parseStopTime(cell, time.Minute, '.'); err == nil && (d < 0 || d > longestStop) {
			t.Errorf("the stop time is %v", d)
		}
		for _, d := range parseDate(withoutClock(cell)) {
			if d != noDay && parseDate(d.String()) != certain(d) {
				t.Errorf("the day %v is not read back", d)
			}
		}
		if got := parseHeader([]string{cell}).called(cell); len(got) != 1 {
			t.Error("a column is not found by its own name")
		}
		if keep, err := parseFilters("filter", cell); err == nil && keep != nil && keep[0].attribute == "" {
			t.Error("a filter has no attribute")
		}
	})
}
