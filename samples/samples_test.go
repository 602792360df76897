package samples

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
)

func read(t *testing.T, name string) []byte {
	t.Helper()
	content, err := fs.ReadFile(Files, name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestTheCityIsATableOfThousands(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(read(t, "city/customers.csv"))).ReadAll()
	if err != nil || len(rows) < 2000 {
		t.Errorf("%d rows, error %v", len(rows), err)
	}
}

func TestTheCityHasALakeAndAnIslandAndNeedsNoRepair(t *testing.T) {
	var file struct {
		Features []struct {
			Geometry struct{ Coordinates [][][2]float64 }
		}
	}
	if err := json.Unmarshal(read(t, "city/region.geojson"), &file); err != nil {
		t.Fatal(err)
	}
	polygons := make([]geo.Polygon, len(file.Features))
	for i, f := range file.Features {
		polygons[i] = make(geo.Polygon, len(f.Geometry.Coordinates))
		for k, ring := range f.Geometry.Coordinates {
			for _, p := range ring {
				polygons[i][k] = append(polygons[i][k], geo.LonLat{Lon: p[0], Lat: p[1]})
			}
		}
	}
	region, err := geo.NewRegion(polygons)
	if err != nil {
		t.Fatal(err)
	}
	if land := region.Polygons(); len(land) != 2 || len(land[0])+len(land[1]) != 3 || len(region.Repairs()) > 0 {
		t.Errorf("%d land masses, repairs %q", len(land), region.Repairs())
	}
}

func TestTheCitysOrdersAreEightWeeksAndTheDayAfter(t *testing.T) {
	history, nextDay, err := CityOrders()
	if err != nil {
		t.Fatal(err)
	}
	if again, _, _ := CityOrders(); !bytes.Equal(history, again) {
		t.Error("a second call gives other orders")
	}
	for _, c := range []struct {
		orders      []byte
		days        int
		first, last string
	}{{history, 40, "2026-01-05", "2026-02-27"}, {nextDay, 1, "2026-03-02", "2026-03-02"}} {
		rows, err := csv.NewReader(bytes.NewReader(c.orders)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		rows = rows[1:]
		ids, dates := map[string]bool{}, map[string]bool{}
		for _, row := range rows {
			ids[row[0]], dates[row[1]] = true, true
		}
		first, last := rows[0][1], rows[len(rows)-1][1]
		if len(ids) != len(rows) || len(dates) != c.days || first != c.first || last != c.last {
			t.Errorf("%d rows have %d ids and %d dates, from %s to %s; want %d days from %s to %s",
				len(rows), len(ids), len(dates), first, last, c.days, c.first, c.last)
		}
	}
}
