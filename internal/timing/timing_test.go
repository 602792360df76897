package timing_test

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/timing"
)

const file = `{
  "format_version": 1,
  "speed_kmh": 20, "detour": 1.3, "stop_min": 2, "min_per_demand": 1,
  "spread": {"whole_route": 0.1, "one_hour": 0.2,
    "quantiles": [{"share": 0.5, "deviations": 0}, {"share": 0.95, "deviations": 2}]},
  "kinds": [{"kind": "corner shop", "factor": 2}, {"kind": "house", "factor": 0.5}],
  "neighbourhoods": [{"lon": 4.7, "lat": 50.9, "size_m": 4000, "factor": 1.5}],
  "addresses": [{"id": "A", "lon": 4.7, "lat": 50.9, "kind": "corner shop", "factor": 3}]
}`

func read(t *testing.T, text string) *timing.Timing {
	t.Helper()
	learned, err := timing.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return learned
}

var (
	door   = geo.LonLat{Lon: 4.7, Lat: 50.9}
	street = geo.LonLat{Lon: 4.7005, Lat: 50.9}
	abroad = geo.LonLat{Lon: 6, Lat: 50}
)

func TestAStopTakesTheFactorsThatItHas(t *testing.T) {
	var written bytes.Buffer
	if err := timing.Write(&written, read(t, file)); err != nil {
		t.Fatal(err)
	}
	learned := read(t, "\ufeff"+written.String())
	for stop, want := range map[timing.Stop]float64{
		{At: abroad, Demand: 3}:                  5,
		{At: abroad, Kind: " Corner\u00a0Shop"}:  2 * 2,
		{At: abroad, Kind: "\uff28ouse."}:        2 * 0.5,
		{At: abroad, ID: "A"}:                    2,
		{At: street, Kind: "castle"}:             2 * 1.5,
		{At: street, ID: "A"}:                    2 * 1.5 * 3 * 2,
		{At: door, ID: "order 7", Kind: "house"}: 2 * 1.5 * 3 * 0.5,
	} {
		if got := learned.StopMinutes(stop); got != want {
			t.Errorf("%+v takes %v minutes, want %v", stop, got, want)
		}
	}
}

func TestAnAccentIsTheSameHoweverItIsStored(t *testing.T) {
	if got := timing.Spaced("Rene\u0301  B."); got != "Ren\u00e9 B." {
		t.Errorf("got %+q", got)
	}
}

func TestStopsThatAreUnlikeTheRecordsAreNamed(t *testing.T) {
	for want, stop := range map[string]timing.Stop{
		"":                 {At: street, Kind: "house", Demand: 2},
		"far from where":   {At: abroad, Kind: "house", Demand: 2},
		`such as "castle"`: {At: street, Kind: "castle", Demand: 2},
		"no stop has one":  {At: street, Demand: 2},
		"a demand of 1":    {At: street, Kind: "house", Demand: 1},
	} {
		got := read(t, file).Misfits(slices.Values([]timing.Stop{stop}))
		if len(got) != min(len(want), 1) || want != "" && !strings.Contains(got[0].Text, want) {
			t.Errorf("%+v gives %v, want %q", stop, got, want)
		}
	}
}

func TestShortRoutesAreAllowedALargerShare(t *testing.T) {
	spread := read(t, file).Spread
	for expected, want := range map[float64]float64{60: 1 + 2*math.Sqrt(0.05), 240: 1 + 2*math.Sqrt(0.02)} {
		if got := spread.Allowed(expected, 0.95) / expected; math.Abs(got-want) > 1e-9 {
			t.Errorf("%v minutes are allowed %v times as long, want %v", expected, got, want)
		}
		for _, share := range []float64{0.5, 0.8, 0.999} {
			if back := spread.Expected(spread.Allowed(expected, share), share); math.Abs(back-expected) > 1e-9 {
				t.Errorf("at %v, %v minutes come back as %v", share, expected, back)
			}
		}
	}
}

func TestADamagedFileIsRefusedWithItsFault(t *testing.T) {
	for _, c := range []struct{ old, edited, want string }{
		{file, file[:100], "cut short"},
		{file, `{"format_version": 1, "vehicles": 3}`, "not a timing.json"},
		{file, file + "{}", "more follows"},
		{`"format_version": 1`, `"format_version": 2, "hours": []`, "format_version 2"},
		{`"detour": 1.3,`, `"detour": 1,3,`, "line 3"},
		{`"stop_min": 2`, `"stop_min": "2"`, "stop_min takes no string"},
		{`"min_per_demand"`, `"per_demand"`, `"per_demand"`},
		{`"speed_kmh": 20`, `"speed_kmh": 0`, "speed_kmh must"},
		{`"detour"`, `"road_factor"`, "not both"},
		{`"share": 0.95`, `"share": 95`, "quantiles"},
		{`"house"`, `"Corner shop"`, "entry 2 of kinds"},
		{`4000`, `300`, "entry 1 of neighbourhoods"},
		{`"factor": 3`, `"factor": -3`, "entry 1 of addresses"},
	} {
		_, err := timing.Read(strings.NewReader(strings.Replace(file, c.old, c.edited, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s the error is %v, want %q", c.edited, err, c.want)
		}
	}
}
