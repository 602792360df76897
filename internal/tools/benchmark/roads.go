//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// roads compares a plan made on roads with one made on straight lines and then
// driven on them.
func (b bench) roads(args []string) error {
	if len(args) != 2 {
		return errors.New("roads takes a config and an extract")
	}
	printHeading(reportColumns...)
	config, extract := "--config="+args[0], "--roads="+args[1]
	var notes string
	for _, borders := range b.borders {
		straight, err := b.report("planned and driven on straight lines", borders, "plan", "straight", config)
		if err != nil {
			return err
		}
		districts := "--districts=" + filepath.Join(straight.out, "districts.geojson")
		const repaired = "those districts, made to finish in time on roads"
		_, routeErr := b.report(repaired, borders, "route", "driven", config, extract, districts)
		_, planErr := b.report("planned on roads", borders, "plan", "roads", config, extract)
		late, err := lateOnRoads(straight, args[1])
		if err := errors.Join(routeErr, planErr, err); err != nil {
			return err
		}
		notes += fmt.Sprintf("\nWith %s borders, %d of the %d straight-line routes are late on the roads.\n",
			borders, late, straight.Vehicles)
	}
	fmt.Print(notes)
	return nil
}

// lateOnRoads drives a plan's routes on the roads, in their own order, and counts
// those that miss the deadline. Stops with no road are skipped.
func lateOnRoads(r *result, extract string) (late int, err error) {
	stops, stopsErr := r.layer("stops")
	depots, depotsErr := r.layer("depot")
	deadline, deadlineErr := time.ParseDuration(r.Settings.Deadline)
	stopTime, stopTimeErr := time.ParseDuration(r.Settings.StopTime)
	pbf, err := os.Open(extract)
	if err := errors.Join(stopsErr, depotsErr, deadlineErr, stopTimeErr, err); err != nil {
		return 0, err
	}
	defer pbf.Close()

	places := make([]geo.LonLat, len(stops))
	for i, s := range stops {
		places[i] = geo.FromPoint(s.Point())
	}
	depot := geo.FromPoint(depots[0].Point())
	network, err := roads.Read(context.Background(), pbf, places, roads.Options{Traffic: 1})
	if err != nil {
		return 0, err
	}
	tolerance := layout.NewProblem(nil, depot, deadline).RoadTolerance
	travel, err := network.Snap(context.Background(), []geo.LonLat{depot}, places, tolerance)
	if err != nil {
		return 0, err
	}
	// The layer lists the stops in route order.
	here, clock := int32(len(places)), 0.0
	for i := range int32(len(stops)) {
		if _, hasRoad := travel.Offset(i); hasRoad {
			clock += travel.Seconds(here, i) + stopTime.Seconds()
			here = i
		}
		if int(i+1) == len(stops) || stops[i+1].Properties["route_id"] != stops[i].Properties["route_id"] {
			if clock > deadline.Seconds() {
				late++
			}
			here, clock = int32(len(places)), 0
		}
	}
	return late, nil
}
