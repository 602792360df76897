package previous_test

import (
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/travel"
)

func TestAStoredMemoryKnowsDepotsByPosition(t *testing.T) {
	const stored = `{"issued": {"R02": 17}, "depots": [{"lon": 6, "lat": 50, "handicap": 40}], "later": true}`
	m, err := previous.ReadMemory([]byte(stored))
	if err != nil || m.Issued["R02"] != 17 {
		t.Fatalf("%+v, %v", m, err)
	}
	known, moved := travel.Depot{At: geo.LonLat{Lon: 6, Lat: 50}}, travel.Depot{At: geo.LonLat{Lon: 6, Lat: 51}}
	if got := m.Handicaps([]travel.Depot{moved, known}); !slices.Equal(got, []float64{0, 40}) {
		t.Errorf("handicaps %v", got)
	}
	if _, err := previous.ReadMemory([]byte(stored[:20])); err == nil {
		t.Error("a truncated memory was read")
	}
}
