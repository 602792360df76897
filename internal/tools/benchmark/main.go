//go:build unix

// Benchmark measures the geodistrict command as users run it: the whole process,
// with its files. It prints Markdown tables for docs/figures.md.
//
//	go run ./internal/tools/benchmark [-borders ring|fitted] scale [CUSTOMERS...]
//	go run ./internal/tools/benchmark [-borders ring|fitted] long|crowded [CUSTOMERS...]
//	go run ./internal/tools/benchmark [-borders ring|fitted] cases CONFIG...
//	go run ./internal/tools/benchmark [-borders ring|fitted] nights CONFIG...
//	go run ./internal/tools/benchmark roads CONFIG EXTRACT.osm.pbf
//	go run ./internal/tools/benchmark streets
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	borders := flag.String("borders", "ring,fitted", "the kinds of border to measure")
	nights := flag.Int("nights", 30, "the nights in a row, for nights")
	keep := flag.String("keep", "", "a folder in which to keep the inputs and plans")
	flag.Parse()
	b := bench{borders: strings.Split(*borders, ","), nights: *nights, dir: *keep}
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

type bench struct {
	borders []string
	nights  int
	dir     string
}

func (b bench) run(args []string) (err error) {
	if len(args) == 0 {
		args = []string{"scale"}
	}
	measure, ok := map[string]func(bench, []string) error{
		"scale":   func(b bench, sizes []string) error { return b.generated(clustered, sizes) },
		"long":    func(b bench, sizes []string) error { return b.generated(longRoutes, sizes) },
		"crowded": func(b bench, sizes []string) error { return b.generated(crowded, sizes) },
		"cases":   bench.cases,
		"nights":  bench.stability,
		"roads":   bench.roads,
		"streets": bench.streets,
	}[args[0]]
	if !ok {
		return fmt.Errorf("%q is none of scale, long, crowded, cases, nights, roads and streets", args[0])
	}
	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "geodistrict"); err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	}
	build := exec.Command("go", "build", "-o", b.path("geodistrict"), "github.com/geodistrict/geodistrict/cmd/geodistrict")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return measure(b, args[1:])
}

func (b bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b bench) cases(configs []string) error {
	printHeading()
	for _, config := range configs {
		if err := b.measure(filepath.Base(filepath.Dir(config)), "--config", config); err != nil {
			return err
		}
	}
	return nil
}

// measure plans one input with each kind of border.
func (b bench) measure(name string, args ...string) error {
	for _, borders := range b.borders {
		r, err := b.geodistrict("plan", name+"-"+borders, append(args, "--borders", borders)...)
		if err != nil {
			return err
		}
		r.print(name, borders)
	}
	return nil
}
