package export

import (
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/layout"
)

func readByGDAL(t *testing.T, path, layer string) []*geojson.Feature {
	t.Helper()
	text := run(t, testenv.Tool(t, "ogr2ogr"), "-f", "GeoJSON", "/vsistdout/", path, layer)
	return decode[geojson.FeatureCollection](t, text).Features
}

func TestGDALReadsTheGPX(t *testing.T) {
	plan, o := fullPlan(t)
	o.GPX = true
	plan.Problem.Roads = &layout.Roads{}
	path := filepath.Join(written(t, plan, o), "route-R1.gpx")
	route := plan.Districts[0].Routes[0]
	waypoints := readByGDAL(t, path, "waypoints")
	if len(waypoints) != len(route.Stops) {
		t.Fatalf("%d waypoints for %d stops", len(waypoints), len(route.Stops))
	}
	for i, w := range waypoints {
		c := plan.Problem.Customers[route.Stops[i].Customer]
		const centimetre = 1e-7
		isThere := c.At.Orb().Bound().Pad(centimetre).Contains(w.Point())
		if w.Properties["name"] != fmt.Sprintf("%d. %s", i+1, c.ID) || !isThere {
			t.Errorf("waypoint %d is %q at %v, want %q at %v", i+1, w.Properties["name"], w.Point(), c.ID, c.At)
		}
		text := w.Properties.MustString("desc")
		if !strings.HasPrefix(text, "Arrival time: 2") || strings.Contains(text, "<") {
			t.Errorf("waypoint %d says %q", i+1, text)
		}
	}
	line := readByGDAL(t, path, "routes")[0].Geometry.(orb.LineString)
	if len(line) != len(route.Stops)+2 || line[0] != leuven.Orb() || line[len(line)-1] != leuven.Orb() {
		t.Errorf("the route is %v, want the stops from the depot and back", line)
	}
	if got := readByGDAL(t, path, "track_points"); len(got) != len(route.Path) {
		t.Errorf("the track has %d points, want %d", len(got), len(route.Path))
	}
}

func TestARoutesNameIsNeverAPath(t *testing.T) {
	files := map[string]string{
		"../../up": "route-______up.gpx", `C:\x`: "route-C__x.gpx", "/etc/x": "route-_etc_x.gpx", "NUL": "route-NUL.gpx",
		"a\x00B": "route-a_B.gpx", "a b": "route-a_b_2.gpx", "a/b": "route-a_b_3.gpx", "": "route-.gpx",
		"Zoe\u0308 東京": "route-Zoë_東京.gpx", strings.Repeat("東", 300): "route-" + strings.Repeat("東", 48) + ".gpx",
	}
	plan := gridPlan(t, leuven, len(files), 1, 2, 1)
	ids := slices.Sorted(maps.Keys(files))
	for i, id := range ids {
		plan.Districts[i].ID = id
		plan.Districts[i].Routes[0].ID = id
	}
	dir := written(t, plan, Options{GPX: true})
	for _, id := range ids {
		read(t, dir, files[id])
	}
	if err := Write(t.Context(), dir, gridPlan(t, leuven, 1, 1, 2, 1), Options{GPX: true}); err != nil {
		t.Fatal(err)
	}
	left, _ := filepath.Glob(filepath.Join(dir, "*.gpx"))
	if len(left) != 1 {
		t.Errorf("the next plan, of one route, leaves %q", left)
	}
}

func TestGDALReadsTheKML(t *testing.T) {
	plan, o := fullPlan(t)
	o.KML = true
	plan.Districts[0].ID = "<b>$[depot] & Co"
	hole := box(leuven.Lon+side/4, leuven.Lat+side/4, side/2, side/2, 1)
	plan.Districts[0].Area[0] = append(plan.Districts[0].Area[0], hole[0][0])
	plan.Districts[1].Area = append(plan.Districts[1].Area, hole[0])
	path := filepath.Join(written(t, plan, o), "districts.kml")
	districts := readByGDAL(t, path, "Districts")
	if len(districts) != len(plan.Districts) {
		t.Fatalf("%d districts, want %d", len(districts), len(plan.Districts))
	}
	for i, d := range plan.Districts {
		got := districts[i]
		if polygon, ok := got.Geometry.(orb.Polygon); ok {
			got.Geometry = orb.MultiPolygon{polygon}
		}
		isNamed := got.Properties["Name"] == d.ID && got.Properties["district_id"] == d.ID
		if !isNamed || !orb.Equal(got.Geometry, d.Area.Orb()) {
			t.Errorf("district %s is read as %v with %v", d.ID, got.Properties, got.Geometry)
		}
	}
	balloon := districts[0].Properties.MustString("description")
	if !strings.Contains(balloon, "<b>&lt;b&gt;&#36;[depot] &amp; Co</b>") {
		t.Errorf("the balloon has %s", balloon)
	}
	depot := readByGDAL(t, path, "Depot")[0]
	if depot.Properties["Name"] != plan.Problem.Depots[0].Name || depot.Point() != leuven.Orb() {
		t.Errorf("the depot is read as %v at %v", depot.Properties, depot.Geometry)
	}
}

// sheetsText is the page of sheets without its markup.
func sheetsText(t *testing.T, dir string) string {
	t.Helper()
	page := string(read(t, dir, "sheets.html"))
	return strings.Join(strings.Fields(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(page, " ")), " ")
}

func TestASheetGivesEachTimeUnderItsOwnName(t *testing.T) {
	plan := gridPlan(t, leuven, 1, 1, 4, 1)
	route := &plan.Districts[0].Routes[0]
	route.Depart, route.Finish, route.Return = 2*time.Minute, 3*time.Hour, 3*time.Hour+25*time.Minute
	text := sheetsText(t, written(t, plan, Options{Sheets: true, StartTime: new(8 * time.Hour)}))
	if want := "Leave 08:02 Finish 11:00 Deadline 12:00 Back 11:25 "; !strings.Contains(text, want) {
		t.Errorf("the sheet lacks %q:\n%s", want, text)
	}
}

// Map applications take the latitude first, whether it is typed in or linked to.
func TestASheetGivesTheLatitudeFirst(t *testing.T) {
	dir := written(t, gridPlan(t, leuven, 1, 1, 4, 1), Options{Sheets: true})
	if text, want := sheetsText(t, dir), "1 c1 5 50.88100, 4.70500 "; !strings.Contains(text, want) {
		t.Errorf("the sheet lacks %q:\n%s", want, text)
	}
	if link := `query=50.881%2C4.705"`; !strings.Contains(string(read(t, dir, "sheets.html")), link) {
		t.Errorf("no link ends in %s", link)
	}
}

func TestSheetsShowWindowsAndTheVehicle(t *testing.T) {
	plan := gridPlan(t, leuven, 1, 1, 4, 1)
	customers, route := plan.Problem.Customers, &plan.Districts[0].Routes[0]
	customers[0].WindowStart, customers[0].WindowEnd = 20*time.Minute, new(time.Hour)
	customers[1].WindowStart = 30 * time.Minute
	customers[2].WindowEnd = new(2 * time.Hour)
	route.Stops[0].Wait = 15 * time.Minute
	route.VehicleType = "cargo bike"
	own := Column{Name: "window_start", Values: []string{"8:20", "8:30", "", ""}}
	dir := written(t, plan, Options{Sheets: true, StartTime: new(8 * time.Hour), Columns: []Column{own}})
	text := sheetsText(t, dir)
	for _, want := range []string{
		"Vehicle cargo bike", "Arrival time Window Wait (min) Position",
		"c1 08:05 08:20–09:00 15 ", "c2 08:10 from 08:30 0 ", "c3 08:15 by 10:00 0 ", "c4 08:20 0 ",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the sheet lacks %q:\n%s", want, text)
		}
	}
}

// printed returns the text of each page that the browser prints.
func (b *browser) printed() []string {
	b.t.Helper()
	encoded := decode[struct{ Data string }](b.t, b.call("Page.printToPDF", object{})).Data
	pdf, err := base64.StdEncoding.DecodeString(encoded)
	path := filepath.Join(b.t.TempDir(), "sheets.pdf")
	if err := errors.Join(err, os.WriteFile(path, pdf, 0o666)); err != nil {
		b.t.Fatal(err)
	}
	text := string(run(b.t, testenv.Tool(b.t, "pdftotext"), path, "-"))
	return strings.Split(strings.TrimSuffix(text, "\f"), "\f")
}

func TestSheetsInChromium(t *testing.T) {
	b := startBrowser(t)
	plan, o := fullPlan(t)
	o.Sheets = true
	o.Columns = o.Columns[4:5]
	o.BaseMap = townExtract(awkward[1])
	b.openPage(written(t, plan, o), "sheets.html")
	for i, id := range awkward {
		row := fmt.Sprintf("#route-%d tbody tr:nth-child(%d)", i/12, i%12+1)
		b.expect(row+" td:nth-child(2)", id)
		b.expect(row+" td:nth-child(4)", id) // the user's column
	}
	b.expect("#route-0 thead", "StopCustomerArrival time"+o.Columns[0].Name+"PositionDone")
	b.expect("#route-0 tbody td:nth-child(3)", "22:35")
	b.expect("#route-0 dl", "Leave22:30Finish02:29")
	b.expect("#route-0 svg", awkward[1])
	b.expect("#route-0 .note", "© OpenStreetMap contributors")
	const link = "https://www.google.com/maps/search/?api=1&query=50.881%2C4.705"
	if got := b.eval("document.querySelector('tbody a').href"); got != link {
		t.Errorf("the first stop links to %s, want %s", got, link)
	}

	pages := b.printed()
	if len(pages) != len(plan.Districts) {
		t.Fatalf("%d routes print on %d pages", len(plan.Districts), len(pages))
	}
	for i, page := range pages {
		if !strings.HasPrefix(page, fmt.Sprintf("Route R%d\n", i+1)) {
			t.Errorf("page %d starts with %.30q", i+1, page)
		}
	}
	b.click("[href='#route-2']", 0.5, 0.5)
	if alone := b.printed(); len(alone) != 1 || alone[0] != pages[2] {
		t.Errorf("the chosen route prints as %q", alone)
	}
	b.expectQuiet()
}
