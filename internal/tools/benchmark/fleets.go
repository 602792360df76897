//go:build unix

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
)

// smallTown has 100 to 600 customers within about 12 km: half around its centre, and half in five suburbs.
func smallTown(rng *rand.Rand) []geo.LonLat {
	var suburbs [5]geo.XY
	for i := range suburbs {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		distance := 3000 + 7000*rng.Float64()
		suburbs[i] = geo.XY{X: distance * sin, Y: distance * cos}
	}
	plane, positions := geo.NewPlane(centre), make([]geo.LonLat, 100+rng.IntN(501))
	for i := range positions {
		middle, spread := geo.XY{}, 3000.0
		if i%2 == 1 {
			middle, spread = suburbs[rng.IntN(len(suburbs))], 1000
		}
		positions[i] = plane.LonLat(geo.XY{X: middle.X + spread*rng.NormFloat64(), Y: middle.Y + spread*rng.NormFloat64()})
	}
	return positions
}

// smallFleets plans 50 towns at two deadlines, two minutes apart. The later should seldom need more vehicles.
func (b bench) smallFleets([]string) error {
	const count = 50
	printHeading("Borders", "Towns", "More vehicles two minutes later", "Fewer", "Mean CPU", "Most CPU")
	for _, borders := range b.borders {
		var more, fewer int
		var meanCPU, mostCPU float64
		for seed := range uint64(count) {
			rng, file := rand.New(rand.NewPCG(seed, 16)), b.path("town.csv")
			if err := writeCustomers(file, numbered(smallTown(rng))); err != nil {
				return err
			}
			minutes := 150 + rng.IntN(120)
			var vehicles [2]int
			for i := range vehicles {
				r, err := b.geodistrict("plan", "town", "--customers", file, "--depot", centreFlag,
					"--borders", borders, "--deadline", fmt.Sprint(minutes+2*i, "m"))
				if err != nil {
					return err
				}
				vehicles[i] = r.Vehicles
				meanCPU += r.cpu.Seconds() / (2 * count)
				mostCPU = max(mostCPU, r.cpu.Seconds())
			}
			if vehicles[1] > vehicles[0] {
				more++
			} else if vehicles[1] < vehicles[0] {
				fewer++
			}
		}
		fmt.Printf("| %s | %d | %d | %d | %.1f s | %.1f s |\n", borders, count, more, fewer, meanCPU, mostCPU)
	}
	return nil
}

// windows plans the same customers with no windows, and with one on half of them.
func (b bench) windows(sizes []string) error {
	if len(sizes) == 0 {
		sizes = []string{"100000"}
	}
	printHeading(reportColumns...)
	for _, size := range sizes {
		args, err := b.withWindows(size, "", "-07:00", "", "06:00-08:00", "", "07:00-")
		if err != nil {
			return err
		}
		for _, run := range [][2]string{{"no-windows-", "none"}, {"windows-", "window"}} {
			flags := []string{"--start-time", "05:00", "--window-column", run[1]}
			if err := b.measure(run[0]+size, slices.Concat(args, flags, clustered.settings)...); err != nil {
				return err
			}
		}
	}
	return nil
}

// slots plans customers that each have one of six two-hour slots, with shifts of nine hours and soft borders.
func (b bench) slots(sizes []string) error {
	if len(sizes) == 0 {
		sizes = []string{"10000", "100000"}
	}
	printHeading(reportColumns...)
	for _, size := range sizes {
		args, err := b.withWindows(size,
			"08:00-10:00", "10:00-12:00", "12:00-14:00", "14:00-16:00", "16:00-18:00", "18:00-20:00")
		if err != nil {
			return err
		}
		args = append(args, "--start-time", "07:00", "--deadline", "14h", "--shift", "9h")
		args = append(args, "--stop-time", "6m", "--soft-borders")
		if err := b.measure("slots-"+size, args...); err != nil {
			return err
		}
	}
	return nil
}

// withWindows writes so many customers, who have the windows in turn. It returns their flags and the depot's.
func (b bench) withWindows(size string, windows ...string) ([]string, error) {
	n, err := strconv.Atoi(size)
	if err != nil {
		return nil, err
	}
	text, file := []byte("id,lon,lat,window\n"), b.path("windows.csv")
	for i, at := range towns(n, 0) {
		text = fmt.Appendf(text, "%d,%.7f,%.7f,%s\n", i+1, at.Lon, at.Lat, windows[i%len(windows)])
	}
	return []string{"--customers", file, "--depot", centreFlag}, os.WriteFile(file, text, 0o644)
}
