package export

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

func (b *browser) expect(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); !strings.Contains(got, want) {
		b.t.Errorf("%s says %.200q, want %q", selector, got, want)
	}
}

func (b *browser) expectQuiet() {
	b.t.Helper()
	b.eval("0")
	if len(b.complaints) > 0 {
		b.t.Errorf("the page was not quiet:\n%s", strings.Join(b.complaints, "\n"))
	}
}

// expectSwitches turns each layer off, and expects the map to change.
func (b *browser) expectSwitches(names ...string) {
	b.t.Helper()
	const pixels = "document.querySelector('#map').toDataURL()"
	for _, name := range names {
		b.click("#zoom-all", 0.5, 0.5)
		before := b.eval(pixels)
		b.click("[name="+name+"]", 0.5, 0.5)
		if b.eval(pixels) == before {
			b.t.Errorf("the switch for %s changes nothing", name)
		}
	}
}

func TestReportInChromium(t *testing.T) {
	b := startBrowser(t)
	plan, o := fullPlan(t)
	b.open(written(t, plan, o))
	b.expect(".headlines", "2 unserved")
	b.expect("#explorer footer", "visiting order only")
	b.expect("#unserved", "the drive alone takes 5h")
	b.expect("#chart", "6 routes between 3 h 50 min and 4 h")
	b.expect(".pair", "+5.3%")
	b.expect("#scale", "500 m")

	// The middle of the map is the corner of D2, D3, D5 and D6.
	b.click("#map", 0.57, 0.25)
	b.expect("#details h2", "District D6")
	b.expect("#details", "finishes at 02:24")
	b.expect("#districts [aria-current]", "D6")

	for i, id := range awkward {
		b.search(strings.Split(id, "\n")[0]) // a line break cannot be typed
		b.expect("#said", "Customer "+id+" is stop ")
		b.expect("#details h2", plan.Districts[i/12].ID)
		b.expect("#details [aria-current] button", id)
	}
	listed := b.eval("JSON.stringify([...document.querySelectorAll('.small-print li')].map(e => e.textContent))")
	notes := decode[[]string](t, []byte(listed))
	if !slices.Equal(notes, awkward) {
		t.Errorf("the notes are %q", notes)
	}
	b.search("d4")
	b.expect("#details h2", "District D4")
	b.search("nowhere")
	b.expect("#said", "Customer <i>nowhere is unserved (no_coordinates)")
	b.search("zzz")
	b.expect("#said", "No customer or district")

	b.eval("document.querySelector('#map').focus()")
	b.press("0", "ArrowLeft", "ArrowDown", "ArrowDown", "ArrowDown", "Enter", "+", "+")
	b.expect("#details h2", "District D2")
	b.expect("#scale", "200 m")
	b.press("Escape")
	if b.text("#details") != "" {
		t.Error("Escape keeps the district")
	}

	b.expectSwitches("districts", "labels", "routes", "legs", "stops", "unserved", "outOfReach")

	const finish = "#districts thead th:nth-child(11) button"
	b.expect(finish, "Finish (min)")
	for _, first := range []string{"D6", "D1"} {
		b.click(finish, 0.5, 0.5)
		b.expect("#districts tbody th", first)
	}

	b.call("Page.printToPDF", object{})
	b.call("Emulation.setEmulatedMedia", object{"media": "print"})
	got := b.eval("['#map', '#districts', '#search', '#zoom'].map(s => document.querySelector(s).checkVisibility())")
	if got != "true,true,false,false" {
		t.Errorf("on paper the map, table, search and zoom are shown: %s", got)
	}
	b.expectQuiet()
}

func TestReportDrawsTheOptionalLayers(t *testing.T) {
	b := startBrowser(t)
	plan := planWithOptionalLayers(t)
	plan.Districts = append(plan.Districts, layout.District{ID: "Flat"}) // a given polygon without area
	b.open(written(t, plan, Options{MaxVehicles: 4, EarliestDeadline: 5 * time.Hour}))
	b.expect(".headlines", "earliest deadline 5 h")
	b.search("Flat")
	b.expect("#details h2", "District Flat")
	b.expect("#scale", "500 m")
	b.expectSwitches("isochrones", "changes", "misplaced")
	b.expectQuiet()
}

func TestReportSimplifiesALargePlanAndSaysSo(t *testing.T) {
	b := startBrowser(t)
	plan := gridPlan(t, leuven, 24, 24, 40, 1)
	plan.Districts[0].Routes = nil // as a given district may be, on a day without customers
	b.open(written(t, plan, Options{}))
	b.expect("#thinned", "1 in 2 stops is drawn")
	b.expect("#districts > p", "The first 500 of 576 rows")
	b.click("#districts > p button", 0.5, 0.5)
	b.expect("#districts tbody tr:last-child", "D576")
	b.search("D1")
	b.expect("#details", "Stops0")
	b.search("c23040")
	b.expect("#said", "stop 40 in district D576")
	if notice := b.text("#thinned"); notice != "" {
		t.Errorf("zoomed in, the map still says %q", notice)
	}
	b.expectQuiet()
}
