package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/layout"
)

// credit is what must be shown with the figures.
func (s *settings) credit() string {
	if s.Roads == "" {
		return ""
	}
	return "Roads " + roads.Credit + "."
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

// roadSetting is a parser whose value the road network checks too, in the options that it makes.
func roadSetting[T any](parse parser[T], options func(T) roads.Options) parser[T] {
	return func(text string) (T, error) {
		value, err := parse(text)
		if err != nil {
			return value, err
		}
		return value, checkRoads(options(value))
	}
}

var (
	traffic  = roadSetting(atLeast(1), func(factor float64) roads.Options { return roads.Options{Traffic: factor} })
	country  = roadSetting(text, func(code string) roads.Options { return roads.Options{Country: code} })
	turnTime = roadSetting(pointer(duration), func(d *time.Duration) roads.Options {
		return roads.Options{TurnTime: d}
	})
	signalTime = roadSetting(pointer(duration), func(d *time.Duration) roads.Options {
		return roads.Options{SignalTime: d}
	})
	height = roadSetting(positive(length), func(m geo.Metres) roads.Options {
		return roads.Options{Size: roads.Size{Height: m}}
	})
	width = roadSetting(positive(length), func(m geo.Metres) roads.Options {
		return roads.Options{Size: roads.Size{Width: m}}
	})
	weight = roadSetting(positive(config.Tonnes), func(t float64) roads.Options {
		return roads.Options{Size: roads.Size{Tonnes: t}}
	})
)
