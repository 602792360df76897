package export_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

// smallPlan serves three shops with one vehicle.
func smallPlan() *layout.Plan {
	shops := layout.CustomersAt([]orb.Point{{4.69, 50.875}, {4.71, 50.875}, {4.71, 50.885}})
	plan, err := layout.Solve(context.Background(), layout.NewProblem(shops, geo.LonLat{Lon: 4.7, Lat: 50.88}, time.Hour))
	check(err)
	return plan
}

func tempDir() string {
	dir, err := os.MkdirTemp("", "plan")
	check(err)
	return dir
}

// list prints the names in dir that match the pattern.
func list(dir, pattern string) {
	paths, err := filepath.Glob(filepath.Join(dir, pattern))
	check(err)
	for _, path := range paths {
		fmt.Println(filepath.Base(path))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleWrite() {
	dir := tempDir()
	defer os.RemoveAll(dir)

	check(export.Write(context.Background(), dir, smallPlan(), export.Options{GeoPackage: true}))
	list(dir, "plan.*")
	// Output:
	// plan.gpkg
	// plan.qgs
	// plan.xlsx
}

func ExampleWriteFiles() {
	dir := tempDir()
	defer os.RemoveAll(dir)

	names := export.Column{Name: "name", Values: []string{"Baker", "Butcher", "Grocer"}}
	check(export.WriteFiles(context.Background(), dir, smallPlan(), export.Options{Columns: []export.Column{names}}))
	list(dir, "stops.*")
	// Output:
	// stops.csv
	// stops.geojson
	// stops.qml
}

func ExampleSummarise() {
	summary := export.Summarise(smallPlan(), export.Options{})
	fmt.Println(summary.Vehicles, "vehicle serves", summary.Served, "within", summary.Settings["deadline"])
	// Output: 1 vehicle serves 3 within 1h
}

func ExampleReadPrevious() {
	dir := tempDir()
	defer os.RemoveAll(dir)
	yesterday := smallPlan()
	check(export.Write(context.Background(), dir, yesterday, export.Options{}))

	previous, err := export.ReadPrevious(dir)
	check(err)
	problem := yesterday.Problem
	problem.Previous = previous
	today, err := layout.Solve(context.Background(), problem)
	check(err)
	fmt.Println(today.Changes.Kept, "kept,", today.Changes.Moved, "moved")
	// Output: 3 kept, 0 moved
}

func ExampleWriteFaultFiles() {
	dir := tempDir()
	defer os.RemoveAll(dir)
	plan := smallPlan()
	area := plan.Districts[0].Area

	zones := []layout.Zone{{ID: "A", Area: area}, {ID: "B", Area: area}}
	faults, err := layout.Check(context.Background(), plan.Problem, zones)
	check(err)
	check(export.WriteFaultFiles(context.Background(), dir, faults))
	fmt.Println(faults[0].Kind)
	list(dir, "*.geojson")
	// Output:
	// overlap
	// problem_areas.geojson
	// problems.geojson
}
