package roads

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// routino returns the length of the quickest route by Routino's car profile.
func routino(router, folder string, from, to geo.LonLat) (geo.Metres, error) {
	out, err := exec.Command(router, "--dir="+folder, "--profile=motorcar", "--quickest",
		"--quiet", "--output-text-all", "--output-stdout",
		fmt.Sprint("--lon1=", from.Lon), fmt.Sprint("--lat1=", from.Lat),
		fmt.Sprint("--lon2=", to.Lon), fmt.Sprint("--lat2=", to.Lat)).CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("%w: %s", err, strings.TrimSpace(string(out)))
	}
	// Each row is a point, with the kilometres from the one before in its fifth column.
	var length geo.Metres
	for row := range strings.Lines(string(out)) {
		if columns := strings.Split(row, "\t"); len(columns) > 4 && row[0] != '#' {
			km, err := strconv.ParseFloat(strings.TrimSpace(columns[4]), 64)
			if err != nil {
				return 0, err
			}
			length += geo.Metres(km) * geo.Kilometre
		}
	}
	return length, nil
}

func TestDistancesAgreeWithRoutino(t *testing.T) {
	const pairs = 200
	splitter, router, folder := testenv.Tool(t, "planetsplitter"), testenv.Tool(t, "routino-router"), t.TempDir()
	w := liechtenstein(t)
	extract := testenv.Data(t, "roads/liechtenstein.osm.pbf")
	if out, err := exec.Command(splitter, "--dir="+folder, "--loggable", extract).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	type comparison struct {
		gap  float64
		text string
	}
	rng, all := rand.New(rand.NewPCG(8, 200)), make([]comparison, pairs)
	for i := range all {
		from, to := rng.Int32N(w.stops), rng.Int32N(w.stops)
		ours := w.Metres(from, to)
		theirs, err := routino(router, folder, w.positions[from], w.positions[to])
		// A pair that Routino cannot route counts against us.
		all[i].gap = math.Inf(1)
		all[i].text = fmt.Sprintf("%v to %v: %.0f m, Routino %.0f m, %v",
			w.positions[from], w.positions[to], ours, theirs, err)
		if err == nil {
			all[i].gap = math.Abs(float64(ours/theirs) - 1)
		}
	}
	slices.SortFunc(all, func(a, b comparison) int { return cmp.Compare(b.gap, a.gap) })
	for _, c := range all[:10] {
		t.Logf("%.0f%%: %s", 100*c.gap, c.text)
	}
	median := all[pairs/2].gap
	t.Logf("the median gap is %.2f%%, and 9 in 10 are within %.1f%%", 100*median, 100*all[pairs/10].gap)
	if median > 0.05 {
		t.Error("the median gap is over 5%")
	}
}
