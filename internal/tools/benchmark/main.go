//go:build unix

// Benchmark measures the geodistrict command as users run it: the whole process,
// with its files. It prints Markdown tables for docs/figures.md.
//
//	go run ./internal/tools/benchmark [-borders ring|fitted] scale [CUSTOMERS...]
//	go run ./internal/tools/benchmark [-borders ring|fitted] long|crowded|windows|slots [CUSTOMERS...]
//	go run ./internal/tools/benchmark [-borders ring|fitted] towns
//	go run ./internal/tools/benchmark [-borders ring|fitted] cases CONFIG...
//	go run ./internal/tools/benchmark effort CONFIG...
//	go run ./internal/tools/benchmark [-borders ring|fitted] nights CONFIG...
//	go run ./internal/tools/benchmark [-borders ring|fitted] history [ORDERS...]
//	go run ./internal/tools/benchmark [-borders ring|fitted] standing CONFIG HISTORY.csv DAY.csv
//	go run ./internal/tools/benchmark [-borders ring|fitted] learn [RECORDS...]
//	go run ./internal/tools/benchmark roads CONFIG EXTRACT.osm.pbf
//	go run ./internal/tools/benchmark streets
//	go run ./internal/tools/benchmark -borders fitted,streets cases CONFIG...
//	go run ./internal/tools/benchmark areas [AREAS]
//	go run ./internal/tools/benchmark districting INSTANCES.csv
//	go run ./internal/tools/benchmark tuning DATA [NAME...]
//
// A CONFIG is the path of a plan.yaml, and its folder names the case. The other inputs are generated.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	borders := flag.String("borders", "ring,fitted", "the kinds of border to measure")
	nights := flag.Int("nights", 30, "the nights in a row, for nights")
	keep := flag.String("keep", "", "a folder in which to keep the inputs and plans")
	binary := flag.String("binary", "", "a command to measure in place of this checkout's, such as a release")
	flag.Parse()
	log.SetFlags(0)
	b := bench{borders: strings.Split(*borders, ","), nights: *nights, dir: *keep, binary: *binary}
	if err := b.run(flag.Args()); err != nil {
		log.Fatal("benchmark: ", err)
	}
}

type bench struct {
	borders []string
	nights  int
	dir     string
	binary  string
	// environment is added to that of each run.
	environment []string
}

func (b bench) run(args []string) (err error) {
	if len(args) == 0 {
		args = []string{"scale"}
	}
	modes := map[string]func(bench, []string) error{
		"scale":       func(b bench, sizes []string) error { return b.generated(clustered, sizes) },
		"long":        func(b bench, sizes []string) error { return b.generated(longRoutes, sizes) },
		"crowded":     func(b bench, sizes []string) error { return b.generated(crowded, sizes) },
		"cases":       bench.cases,
		"nights":      bench.stability,
		"history":     bench.history,
		"standing":    bench.standing,
		"learn":       bench.learn,
		"roads":       bench.roads,
		"streets":     bench.streets,
		"areas":       bench.areas,
		"districting": bench.districting,
		"windows":     bench.windows,
		"slots":       bench.slots,
		"effort":      bench.effort,
		"tuning":      bench.tuning,
		"towns":       bench.smallFleets,
	}
	measure, ok := modes[args[0]]
	if !ok {
		return fmt.Errorf("%q is none of %v", args[0], slices.Sorted(maps.Keys(modes)))
	}
	if b.dir == "" {
		b.dir, err = os.MkdirTemp("", "geodistrict")
		if err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	}
	if err := os.MkdirAll(b.dir, 0o755); err != nil {
		return err
	}
	if b.binary == "" {
		b.binary = b.path("geodistrict")
		build := exec.Command("go", "build", "-o", b.binary, "github.com/geodistrict/geodistrict/cmd/geodistrict")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w\n%s", err, output)
		}
	}
	return measure(b, args[1:])
}

func (b bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b bench) cases(configs []string) error {
	printHeading(reportColumns...)
	for _, config := range configs {
		if err := b.measure(filepath.Base(filepath.Dir(config)), "--config", config); err != nil {
			return err
		}
	}
	return nil
}

// effort shows cost against time, where routes are free to cross.
func (b bench) effort(configs []string) error {
	printHeading(reportColumns...)
	for _, config := range configs {
		for _, effort := range []string{"0.1", "1", "10"} {
			label := filepath.Base(filepath.Dir(config)) + " at " + effort
			args := []string{"--config", config, "--effort", effort, "--soft-borders", "--handover-cost", "0"}
			if _, err := b.report(label, "fitted", "plan", "effort", args...); err != nil {
				return err
			}
		}
	}
	return nil
}

// measure plans one input with each kind of border.
func (b bench) measure(name string, args ...string) error {
	for _, borders := range b.borders {
		if _, err := b.report(name, borders, "plan", name, args...); err != nil {
			return err
		}
	}
	return nil
}
