package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
)

// One config file can serve every verb, so a verb ignores the keys and variables
// that are meant for another. A flag is meant for this run, and is refused.

var districtKeys = []string{"districts", "district_field", "districts_layer", "districts_filter"}

func (a *app) validateForPlan() error {
	s := a.settings
	errs := []error{
		s.require("customers", "depot"),
		s.validateForDrawing("plan"),
		s.ignore("cannot be used with plan; soft_borders lets its routes cross", "flex"),
		s.ignore("cannot be used with plan, whose one day is always on time; use design for many days", "on_time"),
	}
	if !s.problem.SoftBorders {
		// A config file may hold it for route.
		errs = append(errs, s.ignore("cannot be used with plan unless soft_borders is set", "handover_cost"))
	}
	if s.Previous == "" {
		errs = append(errs, s.ignorePins("cannot be used with plan unless previous is set, since new districts have new ids"))
	}
	if s.autoDeadline() && s.fleetSize() == 0 && s.problem.DistrictCount == 0 {
		errs = append(errs, errors.New("deadline is auto, but max_vehicles is not set; "+
			"give the fleet that the deadline is to suit, as in --max-vehicles 12"))
	}
	return badInput(errors.Join(append(errs, a.validateDependents())...))
}

func (a *app) validateForDesign() error {
	s := a.settings
	errs := []error{s.require("depot"), s.validateForDrawing("design"), s.refuseDriversFormats()}
	errs = append(errs, s.ignoreHandovers("design"))
	errs = append(errs, s.ignorePins("cannot be used with design, whose districts are land; give it to route"))
	if err := s.require("customers"); err != nil && s.AreaStopsField == "" {
		errs = append(errs, err, errors.New("with no orders yet, give areas and area_stops_field in place of customers"))
	}
	if s.autoDeadline() && s.problem.DistrictCount == 0 {
		errs = append(errs, errors.New("deadline is auto, which only plan can find; "+
			"give design a duration, or give --deadline= and the fleet as district_count"))
	}
	return badInput(errors.Join(append(errs, a.validateDependents())...))
}

// validateForDrawing has the rules that the verbs which draw borders share.
func (s *settings) validateForDrawing(verb string) error {
	errs := []error{
		s.ignore("cannot be used with "+verb+", which draws its own borders; "+
			"use route to keep given districts, or previous to start from a plan",
			districtKeys...),
		s.validateBorders(),
	}
	s.Districts = ""
	switch count := s.problem.DistrictCount; {
	case count == 0:
		errs = append(errs, s.require("deadline"))
	case s.autoDeadline():
		errs = append(errs, errors.New("deadline is auto and district_count is set, and each decides the fleet; "+
			"keep one of them"))
	case s.exceedsFleet(float64(count)):
		errs = append(errs, fmt.Errorf("district_count is %d, but max_vehicles is %d, and each district has a vehicle",
			count, s.problem.MaxVehicles))
	case s.fleetSize() > 0 && count > s.fleetSize():
		errs = append(errs, fmt.Errorf("district_count is %d, but fleet or depots allow only %d vehicles",
			count, s.fleetSize()))
	}
	return errors.Join(errs...)
}

func (s *settings) ignoreHandovers(verb string) error {
	err := s.ignore("cannot be used with "+verb+"; only plan and route hand stops over",
		"flex", "soft_borders", "handover_cost")
	s.problem.SoftBorders = false
	return err
}

func (s *settings) ignorePins(because string) error {
	s.CustomerOptions.PinColumn = ""
	return s.ignore(because, "pin_column")
}

func (s *settings) ignoreCount(because string) error {
	err := s.ignore(because, "district_count", "balance")
	s.problem.DistrictCount = 0
	return err
}

func (a *app) validateForRoute() error {
	const because = "cannot be used with route, whose one day is always on time; use design or check for many days"
	s := a.settings
	return errors.Join(
		s.ignore(because, "on_time"),
		s.ignore("cannot be used with route; flex lets its routes cross", "soft_borders"),
		a.validateForDistricts())
}

func (a *app) validateForCheck() error {
	return errors.Join(a.settings.ignoreHandovers("check"), a.validateForDistricts())
}

func (a *app) validateForDistricts() error {
	s := a.settings
	// A config file that gives a count in place of a deadline has left one beside its districts.
	s.deadlineFromCount = s.problem.DistrictCount > 0 && s.Given["deadline"] == ""
	if s.deadlineFromCount {
		s.Given["deadline"] = "auto"
	}
	delete(s.Given, "borders") // the output does not depend on it
	return errors.Join(
		s.require("customers", "depot", "deadline", "districts"),
		s.ignoreCount("cannot be used with districts, which are as many as the file has"),
		s.ignore("cannot be used with districts, whose borders do not move; use plan to adapt an earlier plan",
			"previous", "lock"),
		a.validateDependents())
}

// validateForFormulas refuses what only a verb with routes can honour.
func (a *app) validateForFormulas(verb string, needsDeadline bool) error {
	s := a.settings
	keys := append([]string{"previous", "lock"}, districtKeys...)
	errs := []error{s.ignore("cannot be used with "+verb+", which takes the districts to be drawn afresh", keys...)}
	forOneDay := "cannot be used with " + verb + ", which sizes the districts for one day and its deadline"
	errs = append(errs, s.ignore(forOneDay, "on_time"), s.ignoreCount(forOneDay), s.ignoreHandovers(verb))
	if needsDeadline {
		errs = append(errs, s.require("deadline"))
	}
	if needsDeadline && s.autoDeadline() {
		const format = "deadline is auto, which only plan can find; give %s a duration, as in --deadline 3h"
		errs = append(errs, fmt.Errorf(format, verb))
	}
	return errors.Join(append(errs, a.validateDependents())...)
}

// flexOrSoft is what handover_cost needs.
const flexOrSoft = "flex or soft_borders"

// isSet reports whether a setting has a value that turns something on.
func (s *settings) isSet(key string) bool {
	switch key {
	case "flex":
		return s.flex
	case "soft_borders":
		return s.problem.SoftBorders
	case flexOrSoft:
		return s.flex || s.problem.SoftBorders
	case "district_count":
		return s.problem.DistrictCount > 0
	}
	return s.Given[key] != ""
}

// ignore forgets settings that the verb has no use for, and refuses their flags.
func (s *settings) ignore(because string, keys ...string) (err error) {
	for _, key := range keys {
		if s.flagged[key] && s.isSet(key) {
			err = errors.Join(err, fmt.Errorf("%s %s", key, because))
		}
		delete(s.Given, key)
	}
	return err
}

// validateDependents has the rules that all the verbs which plan end with.
func (a *app) validateDependents() error { return errors.Join(a.validateTiming(), a.validateNeeds()) }

// validateNeeds refuses a setting that means nothing without another.
func (a *app) validateNeeds() (err error) {
	s := a.settings
	for _, one := range s.all() {
		if one.needs == "" || s.isSet(one.needs) || s.Given[one.key] == "" {
			continue
		}
		// An empty flag, as in --roads=, also unsets the keys of the file that depend on it.
		isFlagged := func(key string) bool { return s.flagged[key] }
		unset := slices.ContainsFunc(strings.Split(one.needs, " or "), isFlagged) && !s.flagged[one.key]
		if s.Given[one.key] != one.def && !unset {
			const format = "%s is set, but means nothing without %s; set %[2]s, or remove %[1]s"
			err = errors.Join(err, fmt.Errorf(format, one.key, one.needs))
		}
		delete(s.Given, one.key)
	}
	if s.Roads != "" {
		if unused := s.ignore("has no effect with roads; set road_speeds or traffic", "speed", "detour"); unused != nil {
			a.log.warnf("setting_ignored", "%v", unused)
		}
	}
	return err
}

// checkStrict fails, if asked to, for an estimate that leaves something undone.
func (s *settings) checkStrict(unserved int, vehicles float64) error {
	switch {
	case s.strict && unserved > 0:
		return flaggedf("strict: %s unserved", words.Plural(unserved, "customer is", "customers are"))
	case s.strict && s.exceedsFleet(vehicles):
		return flaggedf("strict: the estimate is %g vehicles, and max_vehicles is %d", vehicles, s.problem.MaxVehicles)
	}
	return nil
}
