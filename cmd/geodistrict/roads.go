package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// loadWithRoads reads all that the formulas use.
func (a *app) loadWithRoads(ctx context.Context) (*job, error) {
	j, err := a.load()
	if err != nil {
		return nil, err
	}
	return j, j.readRoads(ctx, a.settings)
}

// credit is what must be shown with the figures.
func (s *settings) credit() string {
	if s.roads == "" {
		return ""
	}
	return "Roads " + roads.Credit + "."
}

// readRoads reads the roads around the problem, if the settings name any.
func (j *job) readRoads(ctx context.Context, s *settings) error {
	if s.roads == "" {
		return nil
	}
	j.log.progress("reading the roads", 0)
	file, err := os.Open(s.roads)
	if err != nil {
		return badInputf("cannot read the roads %s: %w", s.roads, errors.Unwrap(err))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return badInputf("cannot read the roads %s: it is a folder or a pipe, not an .osm.pbf file", s.roads)
	}
	j.problem.Roads, err = layout.ReadRoads(ctx, file, j.problem, s.roadOptions)
	if err != nil {
		return fmt.Errorf("%s: %w", s.roads, err)
	}
	j.recordInput("roads", s.roads, s.used["roads"])
	return nil
}

// checkRoads returns the road network's own error for a setting, as a parser words it.
func checkRoads(o roads.Options) error {
	if err := o.Check(); err != nil {
		return fmt.Errorf("will not do: %w", err)
	}
	return nil
}

func roadSpeeds(text string) (speeds []layout.RoadSpeed, err error) {
	var o roads.Options
	entries, _ := list(text)
	for _, entry := range entries {
		class, value, _ := strings.Cut(entry, "=")
		one := layout.RoadSpeed{Class: strings.ToLower(strings.TrimSpace(class))}
		if strings.TrimSpace(value) == "" {
			return nil, errors.New("is not a list of classes and speeds, such as residential=20km/h,service=10km/h")
		}
		one.Speed, err = speed(strings.TrimSpace(value))
		if err != nil {
			return nil, fmt.Errorf("is wrong at %s, which %w", one.Class, err)
		}
		speeds = append(speeds, one)
		o.Speeds = append(o.Speeds, roads.ClassSpeed(one))
	}
	return speeds, checkRoads(o)
}

func traffic(text string) (float64, error) {
	factor, err := atLeast(1)(text)
	if err != nil {
		return 0, err
	}
	return factor, checkRoads(roads.Options{Traffic: factor})
}

func country(code string) (string, error) { return code, checkRoads(roads.Options{Country: code}) }
