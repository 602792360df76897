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
	printHeading()
	for _, borders := range b.borders {
		settings := []string{"--config", args[0], "--borders", borders}
		onRoads := append([]string{"--roads", args[1]}, settings...)
		straight, err := b.geodistrict("plan", "straight-"+borders, settings...)
		if err != nil {
			return err
		}
		straight.print("planned and driven on straight lines", borders)
		driven, err := b.geodistrict("route", "driven-"+borders, append(onRoads, "--districts", filepath.Join(straight.out, "districts.geojson"))...)
		if err != nil {
			return err
		}
		driven.print("those districts, made to finish in time on roads", borders)
		planned, err := b.geodistrict("plan", "roads-"+borders, onRoads...)
		if err != nil {
			return err
		}
		planned.print("planned on roads", borders)
		late, err := lateOnRoads(straight, args[1])
		if err != nil {
			return err
		}
		defer fmt.Printf("\nWith %s borders, %d of the %d straight-line routes are late on the roads.\n", borders, late, straight.Vehicles)
	}
	return nil
}

// lateOnRoads drives a plan's routes on the roads, in their own order, and counts
// those that miss the deadline. Stops with no road are passed over.
func lateOnRoads(r *result, extract string) (late int, err error) {
	stops, stopsErr := readLayer[position](r, "stops")
	depots, depotsErr := readLayer[position](r, "depot")
	deadline, deadlineErr := time.ParseDuration(r.Settings.Deadline)
	stopTime, stopTimeErr := time.ParseDuration(r.Settings.StopTime)
	pbf, err := os.Open(extract)
	if err := errors.Join(stopsErr, depotsErr, deadlineErr, stopTimeErr, err); err != nil {
		return 0, err
	}
	defer pbf.Close()

	places := make([]geo.LonLat, len(stops))
	for i, s := range stops {
		places[i] = s.Geometry.Coordinates.lonLat()
	}
	depot := depots[0].Geometry.Coordinates.lonLat()
	network, err := roads.Read(context.Background(), pbf, places, roads.Options{Traffic: 1})
	if err != nil {
		return 0, err
	}
	travel, err := network.Snap(context.Background(), []geo.LonLat{depot}, places, layout.NewProblem(nil, depot, deadline).RoadTolerance)
	if err != nil {
		return 0, err
	}
	// The layer lists the stops in route order.
	here, clock := int32(len(places)), 0.0
	for i := range int32(len(stops)) {
		if _, hasRoad := travel.Offset(i); hasRoad {
			here, clock = i, clock+travel.Seconds(here, i)+stopTime.Seconds()
		}
		if int(i+1) == len(stops) || stops[i+1].Properties.Route != stops[i].Properties.Route {
			if clock > deadline.Seconds() {
				late++
			}
			here, clock = int32(len(places)), 0
		}
	}
	return late, nil
}
