//go:build unix

package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

const (
	// turnover is the share of customers replaced each night. A new one appears about
	// scatter metres from one of the first night's, so the density stays as it was.
	turnover, scatter = 0.05, 100
	// freshEvery is the nights between comparisons with a fresh plan.
	freshEvery = 10
)

func (b bench) stability(configs []string) error {
	printHeading("Input", "Borders", "Night", "Kept, worst night so far", "Cost over a fresh plan",
		"Vehicles, fresh", "Border km, fresh", "Corners a district, fresh", "Time")
	for _, config := range configs {
		for _, borders := range b.borders {
			if err := b.runNights(config, borders); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b bench) runNights(config, borders string) error {
	name := filepath.Base(filepath.Dir(config))
	out := name + "-" + borders
	args := []string{"--config", config, "--borders", borders}
	r, err := b.geodistrict("plan", out, args...)
	if err != nil {
		return err
	}
	first, districts, err := readStops(r)
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 1))
	customers := slices.Clone(first)
	worst := 1.0
	args = append(args, "--customers", b.path(out+".csv"))
	for night := 1; night <= b.nights; night++ {
		replaceSome(customers, first, night, rng)
		if err := writeCustomers(b.path(out+".csv"), customers); err != nil {
			return err
		}
		r, err = b.geodistrict("plan", out, append(args, "--previous", r.out)...)
		if err != nil {
			return err
		}
		_, today, err := readStops(r)
		if err != nil {
			return err
		}
		worst = min(worst, keptShare(districts, today))
		districts = today
		if night > 1 && night%freshEvery > 0 && night < b.nights {
			continue
		}
		fresh, err := b.geodistrict("plan", "fresh", args...)
		if err != nil {
			return err
		}
		km, corners, err := measureBorders(r)
		freshKm, freshCorners, freshErr := measureBorders(fresh)
		if err := errors.Join(err, freshErr); err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %d | %.1f%% | %+.1f%% | %d, %d | %.0f, %.0f | %.1f, %.1f | %.1f s |\n",
			name, borders, night, 100*worst, 100*(r.Cost/fresh.Cost-1), r.Vehicles, fresh.Vehicles,
			km, freshKm, corners, freshCorners, r.wall.Seconds())
	}
	return nil
}

// replaceSome gives a night its new customers, near those of the first.
func replaceSome(customers, first []customer, night int, rng *rand.Rand) {
	for _, i := range rng.Perm(len(customers))[:int(turnover*float64(len(customers)))] {
		around := geo.NewPlane(first[rng.IntN(len(first))].at)
		at := around.LonLat(geo.XY{X: scatter * rng.NormFloat64(), Y: scatter * rng.NormFloat64()})
		customers[i] = customer{fmt.Sprintf("night-%d-%d", night, i), at}
	}
}

// districtOf maps a customer's id to its district's.
type districtOf map[string]string

// readStops returns the served customers in the order of their ids, and their districts.
func readStops(r *result) (customers []customer, districts districtOf, err error) {
	stops, err := r.layer("stops")
	districts = districtOf{}
	for _, s := range stops {
		id := s.Properties.MustString("customer_id")
		customers = append(customers, customer{id, geo.FromPoint(s.Point())})
		districts[id] = s.Properties.MustString("district_id")
	}
	slices.SortFunc(customers, func(a, b customer) int { return strings.Compare(a.id, b.id) })
	return customers, districts, err
}

// keptShare is the share of the customers of both nights whose district is the same.
func keptShare(before, after districtOf) float64 {
	kept, both := 0.0, 0.0
	for id, district := range after {
		if before[id] != "" {
			both++
		}
		if before[id] == district {
			kept++
		}
	}
	return kept / both
}

// sharpTurn, in radians, is a bend that a reader sees as a corner.
const sharpTurn = 0.2

// measureBorders returns the length of the borders between districts, and the mean
// number of corners in those borders for each district.
func measureBorders(r *result) (km, corners float64, err error) {
	districts, err := r.layer("districts")
	var rings []orb.Ring
	edges := map[[2]orb.Point]bool{}
	for _, d := range districts {
		for _, ring := range slices.Concat(d.Geometry.(orb.MultiPolygon)...) {
			rings = append(rings, ring)
			for i := range ring[1:] {
				edges[[2]orb.Point{ring[i], ring[i+1]}] = true
			}
		}
	}
	for _, ring := range rings {
		for i, b := range ring[1:] {
			a, c := ring[i], ring[(i+1)%(len(ring)-1)+1]
			if !edges[[2]orb.Point{b, a}] {
				continue // no district is on the other side
			}
			plane := geo.NewPlane(geo.FromPoint(b))
			back, on := plane.XY(geo.FromPoint(a)), plane.XY(geo.FromPoint(c))
			km += geo.Metres(math.Hypot(back.X, back.Y)).Km() / 2
			turn := math.Atan2(back.X*on.Y-back.Y*on.X, -back.X*on.X-back.Y*on.Y)
			if edges[[2]orb.Point{c, b}] && math.Abs(turn) > sharpTurn {
				corners++
			}
		}
	}
	return km, corners / float64(len(districts)), err
}
