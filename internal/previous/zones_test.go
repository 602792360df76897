package previous_test

import (
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/previous"
)

func TestTidy(t *testing.T) {
	for name, c := range map[string]struct {
		ids, want []string
		notes     int
	}{
		"numbers sort by size":         {[]string{"A10", "A2"}, []string{"A2", "A10"}, 0},
		"an id starts with a letter":   {[]string{"12-03-04", "Ö"}, []string{"Ö", "D12-03-04"}, 0},
		"a new id takes no other's":    {[]string{"7", "D7"}, []string{"D7", "DD7"}, 0},
		"zones with one id are joined": {[]string{"A", "B", "A", "A"}, []string{"A", "B"}, 1},
	} {
		var zones []previous.Zone
		for _, id := range c.ids {
			zones = append(zones, previous.Zone{ID: id, Area: strip(0, 1)})
		}
		tidy, notes := previous.Tidy(zones)
		var ids []string
		var polygons int
		for _, z := range tidy {
			ids = append(ids, z.ID)
			polygons += len(z.Area)
		}
		if !slices.Equal(ids, c.want) || len(notes) != c.notes || polygons != len(zones) {
			t.Errorf("%s: %q with %d polygons and the notes %v", name, ids, polygons, notes)
		}
	}
}

func at(x float64) geo.LonLat { return geo.LonLat{Lon: x / 100, Lat: 0.005} }

func strip(from, to float64) geo.MultiPolygon {
	west, east := at(from).Lon, at(to).Lon
	return geo.MultiPolygon{{{{Lon: west}, {Lon: east}, {Lon: east, Lat: 0.01}, {Lon: west, Lat: 0.01}, {Lon: west}}}}
}

// place puts orders in three zones, of which C is locked. A's route served the position 5.5.
//
//	0   2   4   6   8  10  12  14
//	|-----A-----|           |-C-|
//	        |---B---|
func place(t *testing.T, orders ...demand.Order) (previous.Zoning, demand.Day) {
	t.Helper()
	day, err := demand.Locate(orders)
	if err != nil {
		t.Fatal(err)
	}
	day.Locations[0].Anchor = day.Locations[0].At
	zones := []previous.Zone{
		{ID: "A", Area: strip(0, 6), Routes: []geo.Line{{at(5.5)}}},
		{ID: "B", Area: strip(4, 8)},
		{ID: "C", Area: strip(12, 14)},
	}
	z, err := previous.Place(day.Locations, zones, []bool{false, false, true})
	if err != nil {
		t.Fatal(err)
	}
	return z, day
}

func TestTheZoneOfALocation(t *testing.T) {
	for name, c := range map[string]struct {
		x    float64
		want string
	}{
		"inside one":                    {1, "A"},
		"in a gap, the nearest":         {11, "C"},
		"in an overlap, the smallest":   {5, "B"},
		"unless another served it then": {5.5, "A"},
	} {
		z, _ := place(t, demand.Order{At: at(c.x), Particulars: demand.Ordinary})
		if got := z.Zones[z.Of[0]].ID; got != c.want {
			t.Errorf("%s: zone %s, want %s", name, got, c.want)
		}
	}
}

func TestPins(t *testing.T) {
	for name, c := range map[string]struct {
		pins        []string // of the orders at one location in A
		bordersMove bool
		want        string
		notes       int
	}{
		"to another zone":                {[]string{"B"}, true, "B", 0},
		"to no zone":                     {[]string{"Z"}, true, "A", 1},
		"across a locked border":         {[]string{"C"}, true, "A", 1},
		"the same, with no border drawn": {[]string{"C"}, false, "C", 0},
		"two ways at one spot":           {[]string{"B", "A"}, true, "B", 1},
	} {
		var orders []demand.Order
		for i, pin := range c.pins {
			id := string(rune('a' + i))
			orders = append(orders, demand.Order{ID: id, At: at(1), Particulars: &demand.Particulars{Pin: pin}})
		}
		z, day := place(t, orders...)
		pinned, notes := z.WithPins(day, c.bordersMove)
		if got := z.Zones[pinned.Of[0]].ID; got != c.want || len(notes) != c.notes || z.Of[0] != 0 {
			t.Errorf("%s: zone %s, want %s; notes %v", name, got, c.want, notes)
		}
	}
}
