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
	"strings"
	"syscall"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// result is one run of the command.
type result struct {
	Vehicles    int     `json:"vehicles"`
	MinVehicles int     `json:"min_vehicles"`
	Cost        float64 `json:"cost"`
	Estimate    struct {
		Vehicles float64 `json:"vehicles"`
		Cost     float64 `json:"cost"`
	} `json:"estimate"`
	Settings struct {
		Deadline string `json:"deadline"`
		StopTime string `json:"stop_time"`
	} `json:"settings"`

	out       string
	wall, cpu time.Duration
	peakBytes int64
	phases    []string
}

// geodistrict runs a verb into the output folder of that name.
func (b bench) geodistrict(verb, out string, args ...string) (*result, error) {
	r := &result{out: b.path(out)}
	var log bytes.Buffer
	cmd := exec.Command(b.path("geodistrict"), append([]string{verb, "--out", r.out, "--json", "--log-format", "json"}, args...)...)
	cmd.Stderr = &log
	start := time.Now()
	summary, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, log.Bytes()[max(0, log.Len()-2000):])
	}
	r.wall, r.cpu = time.Since(start), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	if r.peakBytes = cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; runtime.GOOS != "darwin" {
		r.peakBytes *= 1024
	}

	type entry struct {
		Time  time.Time `json:"time"`
		Msg   string    `json:"msg"`
		Phase string    `json:"phase"`
	}
	var last entry
	for line := range bytes.Lines(log.Bytes()) {
		var e entry
		if json.Unmarshal(line, &e) != nil || e.Msg != "phase" && e.Msg != "done" {
			continue
		}
		if took := e.Time.Sub(last.Time); last.Phase != "" && took >= 50*time.Millisecond {
			r.phases = append(r.phases, fmt.Sprintf("%s %.1f", last.Phase, took.Seconds()))
		}
		last = e
	}
	return r, json.Unmarshal(summary, r)
}

func printHeading() {
	fmt.Println("| Input | Borders | Time | CPU | Peak memory | Vehicles | At least | Cost | Estimate | Phases, in seconds |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|---|")
}

func (r *result) print(name, borders string) {
	fmt.Printf("| %s | %s | %.1f s | %.1f s | %d MB | %d | %d | %.1f | %.0f, %.0f | %s |\n", name, borders, r.wall.Seconds(), r.cpu.Seconds(),
		r.peakBytes/1e6, r.Vehicles, r.MinVehicles, r.Cost, r.Estimate.Vehicles, r.Estimate.Cost, strings.Join(r.phases, ", "))
}

// feature is as much of any layer's features as the benchmark reads.
type feature[Coordinates any] struct {
	Geometry struct {
		Coordinates Coordinates `json:"coordinates"`
	} `json:"geometry"`
	Properties struct {
		Customer string `json:"customer_id"`
		District string `json:"district_id"`
		Route    string `json:"route_id"`
	} `json:"properties"`
}

// position is a longitude and a latitude as GeoJSON has them.
type position [2]float64

func (p position) lonLat() geo.LonLat { return geo.LonLat{Lon: p[0], Lat: p[1]} }

func readLayer[Coordinates any](r *result, name string) ([]feature[Coordinates], error) {
	text, err := os.ReadFile(filepath.Join(r.out, name+".geojson"))
	if err != nil {
		return nil, err
	}
	var layer struct {
		Features []feature[Coordinates] `json:"features"`
	}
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
