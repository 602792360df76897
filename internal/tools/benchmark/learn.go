//go:build unix

package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// visitsPerAddress is how often a generated address occurs in the records.
const visitsPerAddress = 10

// learn fits a timing to so many generated records, and plans their addresses with it and without.
func (b bench) learn(sizes []string) error {
	if len(sizes) == 0 {
		sizes = []string{"100000", "1000000"}
	}
	printHeading("Records", "Run", "Time", "CPU", "Peak memory", "Vehicles")
	for _, size := range sizes {
		n, err := strconv.Atoi(size)
		if err != nil {
			return err
		}
		addresses := towns(n/visitsPerAddress, 0)
		records, customers := b.path("records-"+size+".csv"), b.path("addresses-"+size+".csv")
		err = cmp.Or(os.WriteFile(records, scans(addresses), 0o644), writeCustomers(customers, numbered(addresses)))
		if err != nil {
			return err
		}
		row := func(label, verb string, args ...string) error {
			r, err := b.geodistrict(verb, verb+"-"+size, args...)
			if err == nil {
				fmt.Printf("| %s | %s | %.1f s | %.1f s | %d MB | %d |\n",
					size, label, r.wall.Seconds(), r.cpu.Seconds(), r.peakBytes/1e6, r.Vehicles)
			}
			return err
		}
		if err := row("learn", "learn", "--records", records); err != nil {
			return err
		}
		learned := filepath.Join(b.path("learn-"+size), timing.FileName)
		for _, borders := range b.borders {
			plan := []string{"--customers", customers, "--depot", centreFlag, "--deadline", "5h", "--borders", borders}
			err := cmp.Or(row(borders, "plan", plan...), row(borders+", timing", "plan", append(plan, "--timing", learned)...))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// scans returns a table of routes that sweep strips of the map. They take the default speed and stop time on
// average, so that plans with the timing and without are of much the same routes.
func scans(addresses []geo.LonLat) []byte {
	const days, stopsPerRoute, stripDegrees, minutesPerKm = 40, 40, 0.01, 2.6
	rng := rand.New(rand.NewPCG(3, 3))
	noise := func(deviation float64) float64 { return math.Exp(deviation*rng.NormFloat64() - deviation*deviation/2) }
	addresses = slices.Clone(addresses)
	slices.SortFunc(addresses, func(a, b geo.LonLat) int {
		return cmp.Or(cmp.Compare(math.Floor(a.Lat/stripDegrees), math.Floor(b.Lat/stripDegrees)), cmp.Compare(a.Lon, b.Lon))
	})
	stopMinutes := make([]float64, len(addresses))
	for i := range stopMinutes {
		stopMinutes[i] = 3 * noise(0.3)
	}
	text := []byte("driver,time,lon,lat\n")
	for day := range days {
		var clock time.Time
		var last geo.LonLat
		var pace float64
		stops := 0
		for i, at := range addresses {
			if rng.IntN(days) >= visitsPerAddress {
				continue
			}
			if stops%stopsPerRoute == 0 {
				clock = time.Date(2026, 3, 1+day, 8, 0, 0, 0, time.UTC)
				last, pace = at, noise(0.08)
			}
			minutes := minutesPerKm*geo.Distance(last, at).Km()*noise(0.2) + stopMinutes[i]*noise(0.5)
			clock = clock.Add(time.Duration(pace * minutes * float64(time.Minute)))
			text = fmt.Appendf(text, "%d,%s,%.7f,%.7f\n", stops/stopsPerRoute, clock.Format(time.DateTime), at.Lon, at.Lat)
			last = at
			stops++
		}
	}
	return text
}
