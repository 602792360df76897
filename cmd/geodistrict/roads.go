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

// readRoads reads the roads around the problem, if the settings name any.
func (j *job) readRoads(ctx context.Context, s *settings) error {
	if s.roads == "" {
		return nil
	}
	j.log.progress("reading the roads", 0)
	file, err := os.Open(s.roads)
	if err != nil {
		return badInput(fmt.Errorf("cannot read the roads %s: %w", s.roads, errors.Unwrap(err)))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return badInput(fmt.Errorf("cannot read the roads %s: it is a folder or a pipe, not an .osm.pbf file", s.roads))
	}
	if j.problem.Roads, err = layout.ReadRoads(ctx, file, j.problem, s.roadOptions); err != nil {
		return fmt.Errorf("%s: %w", s.roads, err)
	}
	j.identify("roads", s.roads, s.used["roads"])
	return nil
}

// refused words the network's own objection to a setting, if it has one.
func refused(o roads.Options) error {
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
		if value = strings.TrimSpace(value); value == "" {
			return nil, errors.New("is not a list of classes and speeds, such as residential=20km/h,service=10km/h")
		}
		if one.Speed, err = speed(value); err != nil {
			return nil, fmt.Errorf("is wrong at %s, which %w", one.Class, err)
		}
		speeds, o.Speeds = append(speeds, one), append(o.Speeds, roads.ClassSpeed(one))
	}
	return speeds, refused(o)
}

func traffic(text string) (float64, error) {
	factor, err := atLeast(1)(text)
	if err != nil {
		return 0, err
	}
	return factor, refused(roads.Options{Traffic: factor})
}

func country(code string) (string, error) { return code, refused(roads.Options{Country: code}) }
