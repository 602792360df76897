package export

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb/maptile"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// townExtract has a main street through the middle of D1 of [gridPlan], and a lake to the east of D6.
func townExtract(street string) *bytes.Reader {
	var extract roadtest.Extract
	for i, at := range [][2]float64{{0, 0.55}, {1, 0.55}, {3.02, 1.2}, {3.5, 1.2}, {3.5, 1.8}, {3.02, 1.8}} {
		position := geo.LonLat{Lon: leuven.Lon + side*at[0], Lat: leuven.Lat + side*at[1]}
		extract.Nodes = append(extract.Nodes, pbf.Node{ID: int64(i + 1), At: position})
	}
	extract.Ways = []pbf.Way{
		{ID: 1, Nodes: []int64{1, 2}, Tags: pbf.Tags{{Key: "highway", Value: "primary"}, {Key: "name", Value: street}}},
		{ID: 2, Nodes: []int64{3, 4, 5, 6, 3}, Tags: pbf.Tags{{Key: "natural", Value: "water"}}},
	}
	return bytes.NewReader(extract.PBF())
}

func countPixels(t *testing.T, picture []byte, want color.NRGBA) (n int) {
	t.Helper()
	m, err := png.Decode(bytes.NewReader(picture))
	if err != nil {
		t.Fatal(err)
	}
	for y := range m.Bounds().Dy() {
		for x := range m.Bounds().Dx() {
			if color.NRGBAModel.Convert(m.At(x, y)) == want {
				n++
			}
		}
	}
	return n
}

func TestTheMapAndTheReportDrawTheExtract(t *testing.T) {
	plan := gridPlan(t, leuven, 3, 2, 12, 1)
	dir := written(t, plan, Options{BaseMap: townExtract("</script>Mill Road")})
	if n := countPixels(t, read(t, dir, "map.png"), scene.Water); n < 1000 {
		t.Errorf("map.png has %d pixels of the lake", n)
	}
	if bytes.Contains(read(t, dir, "report.html"), []byte("tile.openstreetmap.org")) {
		t.Error("a report with streets may still ask for tiles")
	}
	b := startBrowser(t)
	b.open(dir)
	b.search("D1")
	const textsDrawn = `{
		const texts = [];
		map.write = text => texts.push(text);
		map.draw();
		delete map.write;
		return texts;
	}`
	if got := b.eval(textsDrawn); !strings.Contains(got, "</script>Mill Road") {
		t.Errorf("the map names no street: %s", got)
	}
	if b.eval("document.querySelector('#credit').checkVisibility()") != "true" {
		t.Error("the streets have no credit")
	}
	b.expectSwitches("streets")
	b.expectQuiet()
}

func TestTilesComeOnlyWithTheSwitch(t *testing.T) {
	b := startBrowser(t)
	// Every request is held in the browser, and answered here.
	b.call("Fetch.enable", object{"patterns": []object{{"urlPattern": "http*"}}})
	b.open(written(t, gridPlan(t, leuven, 3, 2, 12, 1), Options{}))
	const rest = "new Promise(done => setTimeout(done, 2 * Tiles.restMilliseconds))"
	const credited = "document.querySelector('#credit').checkVisibility()"
	b.eval(rest)
	b.expectQuiet()
	if b.eval(credited) != "false" {
		t.Error("there is a credit without tiles")
	}

	b.click("[name=tiles]", 0.5, 0.5)
	for len(b.held) == 0 || fmt.Sprint(len(b.held)) != b.eval("map.base.images.size") {
		b.eval(rest)
	}
	depotTile := maptile.At(leuven.Orb(), 15)
	address := fmt.Sprintf("https://tile.openstreetmap.org/%d/%d/%d.png", depotTile.Z, depotTile.X, depotTile.Y)
	if !slices.ContainsFunc(b.held, func(h heldRequest) bool { return h.Request.URL == address }) || len(b.held) > 30 {
		t.Fatalf("the requests are %v, want a screenful with %s", b.held, address)
	}
	var body bytes.Buffer
	_ = png.Encode(&body, image.NewGray(image.Rect(0, 0, 256, 256))) // a buffer takes everything
	for _, h := range b.held {
		b.call("Fetch.fulfillRequest", object{
			"requestId": h.RequestID, "responseCode": 200, "body": base64.StdEncoding.EncodeToString(body.Bytes()),
		})
	}
	b.eval("Promise.all([...map.base.images.values()].map(image => image.decode()))")
	const placeOfTile = `{
		let place;
		map.pen.drawImage = (image, ...numbers) => image.src === %q && (place = numbers.slice(4));
		map.draw();
		return JSON.stringify([(map.left(0) - place[0]) / place[2], (map.top(0) - place[1]) / place[3]]);
	}`
	got := decode[[2]float64](t, []byte(b.eval(fmt.Sprintf(placeOfTile, address))))
	want := maptile.Fraction(leuven.Orb(), depotTile.Z)
	const twoPixels = 2.0 / 256
	if math.Hypot(float64(depotTile.X)+got[0]-want.X(), float64(depotTile.Y)+got[1]-want.Y()) > twoPixels {
		t.Errorf("the depot is drawn at %v of its tile, want %v", got, want)
	}
	if b.eval(credited) != "true" {
		t.Error("the tiles have no credit")
	}

	b.held = nil
	b.click("#zoom-in", 0.5, 0.5)
	b.click("#zoom-in", 0.5, 0.5)
	for len(b.held) == 0 {
		b.eval(rest)
	}
	b.call("Fetch.failRequest", object{"requestId": b.held[0].RequestID, "errorReason": "InternetDisconnected"})
	b.eval("new Promise(function wait(done) { map.base.failed ? done() : setTimeout(wait, 20, done) })")
	b.expect("#thinned", "tiles did not load")
}

func TestReportShowsTheNeighboursSpareTime(t *testing.T) {
	b := startBrowser(t)
	plan := gridPlan(t, leuven, 3, 2, 12, 1)
	const metre = 1e-5
	plan.Districts[2].Area = box(leuven.Lon+2*side+metre, leuven.Lat, side, side, 3) // across a sliver
	b.open(written(t, plan, Options{}))
	b.search("D2")
	// D4 and D6 meet it at a corner only.
	want := strings.ReplaceAll("D22.0 minD55.0 minD33.0 minD11.0 min", " ", "\u00a0")
	if got := b.text("#spare"); got != want {
		t.Errorf("the spare times are %q, want %q", got, want)
	}
	b.click("#spare button", 0.5, 0.5)
	b.expect("#details h2", "District D5")
	b.expectQuiet()
}
