package blocks

import (
	"bytes"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// town is 400 m by 1,200 m. A railway runs up its middle, with one bridge in the south.
//
//	+-----#-----+ 1200
//	|     #     |
//	+---- # ----+ 800
//	|  :  #     |    : a path
//	+---- # ----+ 400
//	|     #     |
//	+===========+ 0
type town struct{ *roadtest.Sketch }

func newTown() town {
	t := town{roadtest.NewSketch(geo.LonLat{Lon: 6, Lat: 50})}
	t.line("highway=primary, name=Bridge Road", -200, 0, 200, 0)
	t.line("highway=residential, name=West Street", -200, 0, -200, 400, -200, 800, -200, 1200)
	t.line("highway=residential, name=East Street", 200, 0, 200, 400, 200, 800, 200, 1200)
	t.line("railway=rail, name=Main Line", -2, -100, -2, 1300)
	t.line("railway=rail, name=Main Line", 2, -100, 2, 1300)
	t.line("highway=residential, name=Second Street", -200, 400, -10, 400)
	t.line("highway=residential, name=Second Street", 200, 400, 10, 400)
	t.line("highway=footway", -100, 0, -100, 400)
	t.line("highway=footway", -10, 400, 10, 400)
	t.line("highway=residential, tunnel=yes", 100, 0, 100, 400)
	return t
}

func (t town) line(tags string, xy ...float64) {
	var points []geo.XY
	for pair := range slices.Chunk(xy, 2) {
		points = append(points, geo.XY{X: pair[0], Y: pair[1]})
	}
	t.Way(tags, points...)
}

func (t town) at(x, y float64) geo.LonLat { return t.At(geo.XY{X: x, Y: y}) }

func (t town) blocks(tb testing.TB, sites ...Site) *Blocks {
	tb.Helper()
	outline := geo.Ring{t.at(-250, -50), t.at(250, -50), t.at(250, 1150), t.at(-250, 1150)}
	region, err := geo.NewRegion([]geo.Polygon{{outline}})
	if err != nil {
		tb.Fatal(err)
	}
	streets, err := Read(tb.Context(), bytes.NewReader(t.PBF()), outline)
	if err != nil {
		tb.Fatal(err)
	}
	b, err := streets.New(tiling.NewLand(region), sites)
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

func TestABlockIsDividedOnlyAsFarAsItsWorkNeeds(t *testing.T) {
	town := newTown()
	places := []geo.LonLat{town.at(-150, 100), town.at(-150, 300), town.at(-50, 200), town.at(50, 200), town.at(150, 200)}
	for _, c := range []struct {
		name  string
		size  float64
		units int
	}{{"by streets and railways", 0.01, 2}, {"by the path but not the tunnel", 0.1, 3}, {"between customers", 0.4, 5}} {
		var sites []Site
		for _, at := range places {
			sites = append(sites, Site{At: at, Size: c.size})
		}
		b, found := town.blocks(t, sites...), map[int32]bool{}
		for _, at := range places {
			found[b.At(at)] = true
		}
		if len(found) != c.units {
			t.Errorf("%s: the customers are in %d units, want %d", c.name, len(found), c.units)
		}
	}
}

func TestBlocksJoinAcrossARailwayOnlyNearABridge(t *testing.T) {
	town := newTown()
	town.line("highway=pedestrian", -200, 800, -2, 800)
	town.line("highway=pedestrian", 200, 800, 2, 800)
	for _, c := range []struct {
		north float64
		joins bool
	}{{100, true}, {1100, false}} {
		west, east := town.at(-50, c.north), town.at(50, c.north)
		b := town.blocks(t, Site{At: west}, Site{At: east})
		links := b.Units[b.At(west)].Links
		i := slices.IndexFunc(links, func(l units.Link) bool { return l.To == b.At(east) })
		if i < 0 || links[i].Joins != c.joins {
			t.Errorf("%.0f m north the links are %v; that to %d should have Joins %t", c.north, links, b.At(east), c.joins)
		}
	}
}

func TestBoundsAreNamedClockwise(t *testing.T) {
	town := newTown()
	house := town.at(-150, 100)
	b := town.blocks(t, Site{At: house, Size: 0.2}, Site{At: town.at(-50, 100)})
	got := b.Bounds(b.Polygons()[b.At(house)])
	first := slices.Index(got, "Bridge Road")
	if want := []string{"Bridge Road", "West Street", "Second Street"}; first < 0 ||
		!slices.Equal(slices.Concat(got[first:], got[:first]), want) {
		t.Errorf("got %q, want %q from any start", got, want)
	}
}
