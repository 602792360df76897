package main

import (
	"errors"
	"strings"

	"github.com/geodistrict/geodistrict/internal/timing"
)

func (s *settings) timingSettings() group {
	p, in := &s.problem, &s.CustomerOptions
	return group{title: "Times on the road", settings: []setting{
		{key: "timing", kind: kindFile, example: "learned/timing.json", set: into(&s.Timing, text),
			help: "What learn wrote, in place of speed, detour, traffic and stop_time"},
		{key: "punctuality", kind: "PERCENT", def: "95%", set: into(&p.Punctuality, shareOfRoutes),
			help: "With timing: the share of routes that keep their limits when they are driven"},
		{key: "reserve", kind: "PERCENT", example: "15%", set: into(&p.Reserve, orNone(reserve)),
			help: "Without timing: limits are kept even if every drive and stop takes this much longer"},
		{key: "kind_column", kind: "NAME", example: "Premises", set: into(&in.KindColumn, text),
			help: "For learn and timing: the column with the kind of address, such as house or shop"},
		{key: "records", kind: kindFile, example: "records.csv", set: into(&s.Records, text),
			help: "For learn: past deliveries, each with a position, a time, and a route or a driver"},
		{key: "records_layer", kind: "NAME", example: "Scans", needs: "records", set: into(&s.RecordsLayer, text),
			help: "The layer or sheet that holds the records"},
		{key: "records_filter", kind: kindFilters, example: "status=delivered", needs: "records",
			set:  into(&s.RecordsFilter, text),
			help: "Keep the records with one of these values; NAME!=VALUE keeps the others"},
		{key: "time_column", kind: "NAME", example: "Signed", needs: "records", set: into(&in.TimeColumn, text),
			help: "The records' column with the time at which each delivery was finished"},
		{key: "route_column", kind: "NAME", example: "Van", needs: "records", set: into(&in.RouteColumn, text),
			help: "The records' column with the route or the driver"},
	}}
}

func shareOfRoutes(text string) (float64, error) {
	share, ok := percent(text)
	if !ok || share < timing.LeastPunctuality || share > timing.MostPunctuality {
		return 0, errors.New("is not a percentage from 50% to 99.9%")
	}
	return share, nil
}

func reserve(text string) (float64, error) {
	share, ok := percent(text)
	if !ok || share < 0 {
		return 0, errors.New("is not a percentage of 0 or more, such as 15%")
	}
	return share, nil
}

// validateTiming has the rules of the verbs that plan.
func (a *app) validateTiming() error {
	s := a.settings
	errs := []error{s.ignore("is for learn; give what that writes as timing",
		"records", "records_layer", "records_filter", "time_column", "route_column")}
	if s.Timing == "" {
		// A config file may name the kinds for learn alone, and --timing= turns its punctuality off too.
		errs = append(errs, s.ignore("means nothing without timing", "kind_column"))
		isAsked := s.isStated["punctuality"] && s.flagged["punctuality"]
		if isAsked || s.problem.Punctuality != newSettings().problem.Punctuality && !s.flagged["timing"] {
			errs = append(errs, errors.New("punctuality is set, but means nothing without timing; "+
				"set timing, or give a reserve such as 15% in its place"))
		}
		delete(s.Given, "punctuality")
		return errors.Join(errs...)
	}
	var replaced []string
	for _, key := range []string{"speed", "detour", "traffic", "stop_time"} {
		if s.isStated[key] {
			replaced = append(replaced, key)
		}
		delete(s.Given, key)
	}
	if replaced != nil {
		a.log.warnf("setting_ignored", "timing takes the place of %s", strings.Join(replaced, ", "))
	}
	// Over many days the promise is on_time, so a punctuality that is stated alone is meant for that.
	if s.Given["on_time"] != "" && s.isStated["punctuality"] && !s.isStated["on_time"] {
		s.onTime = s.problem.Punctuality
		s.Given["on_time"] = s.Given["punctuality"]
	}
	return errors.Join(errs...)
}
