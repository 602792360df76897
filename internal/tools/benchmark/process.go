//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/paulmach/orb/geojson"

	"github.com/geodistrict/geodistrict/geo"
)

// result is one run of the command. The exported fields are from its summary.
type result struct {
	Vehicles        int
	MinVehicles     int `json:"min_vehicles"`
	Cost, Imbalance float64
	Changes         struct {
		Moved float64 `json:"moved_customers"`
	}
	MeanCost float64 `json:"mean_cost"`
	Estimate struct{ Vehicles, Cost float64 }
	Settings struct {
		Deadline string
		StopTime string `json:"stop_time"`
	}

	out       string
	wall, cpu time.Duration
	peakBytes int64
	phases    []string
}

// geodistrict runs a verb into the output folder of that name.
func (b bench) geodistrict(verb, out string, args ...string) (*result, error) {
	r := &result{out: b.path(out)}
	var log bytes.Buffer
	cmd := exec.Command(b.binary, verb, "--out", r.out, "--json", "--log-format", "json")
	cmd.Args = append(cmd.Args, args...)
	cmd.Stderr = &log
	cmd.Env = append(os.Environ(), b.environment...)
	start := time.Now()
	summary, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, log.Bytes()[max(0, log.Len()-2000):])
	}
	r.wall = time.Since(start)
	r.cpu = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	r.peakBytes = cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		r.peakBytes *= 1024
	}
	r.phases = phases(log.Bytes())
	return r, json.Unmarshal(summary, r)
}

// phases returns the name and seconds of each phase in a log that would not print as 0.0.
func phases(log []byte) (times []string) {
	type entry struct {
		Time       time.Time
		Msg, Phase string
	}
	var last entry
	for line := range bytes.Lines(log) {
		var e entry
		if err := json.Unmarshal(line, &e); err != nil || e.Msg != "phase" && e.Msg != "done" {
			continue
		}
		if took := e.Time.Sub(last.Time); last.Phase != "" && took >= 50*time.Millisecond {
			times = append(times, fmt.Sprintf("%s %.1f", last.Phase, took.Seconds()))
		}
		last = e
	}
	return times
}

// printHeading starts a Markdown table.
func printHeading(columns ...string) {
	fmt.Printf("| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

var reportColumns = []string{
	"Input", "Borders", "Time", "CPU", "Peak memory", "Vehicles", "At least", "Cost", "Estimate", "Phases, in seconds",
}

// report runs a verb with one kind of border, and prints its row of reportColumns.
func (b bench) report(label, borders, verb, out string, args ...string) (*result, error) {
	r, err := b.geodistrict(verb, out+"-"+borders, append(args, "--borders", borders)...)
	if err != nil {
		return nil, err
	}
	fmt.Printf("| %s | %s | %.1f s | %.1f s | %d MB | %d | %d | %.1f | %.0f, %.0f | %s |\n",
		label, borders, r.wall.Seconds(), r.cpu.Seconds(), r.peakBytes/1e6, r.Vehicles, r.MinVehicles, r.Cost,
		r.Estimate.Vehicles, r.Estimate.Cost, strings.Join(r.phases, ", "))
	return r, nil
}

// layer returns the features of one of the run's layers.
func (r *result) layer(name string) ([]*geojson.Feature, error) {
	text, err := os.ReadFile(filepath.Join(r.out, name+".geojson"))
	if err != nil {
		return nil, err
	}
	var layer geojson.FeatureCollection
	err = json.Unmarshal(text, &layer)
	return layer.Features, err
}

// customer is a row of a generated input.
type customer struct {
	id string
	at geo.LonLat
}

func writeCustomers(path string, customers []customer) error {
	text := []byte("id,lon,lat\n")
	for _, c := range customers {
		text = fmt.Appendf(text, "%s,%.7f,%.7f\n", c.id, c.at.Lon, c.at.Lat)
	}
	return os.WriteFile(path, text, 0o644)
}

// numbered gives positions ids from 1.
func numbered(positions []geo.LonLat) []customer {
	customers := make([]customer, len(positions))
	for i, at := range positions {
		customers[i] = customer{strconv.Itoa(i + 1), at}
	}
	return customers
}
