package main

import (
	"errors"
	"fmt"

	"github.com/geodistrict/geodistrict/internal/output/words"
)

// One config file can serve every verb, so a verb ignores the keys and variables
// that are meant for another. A flag is meant for this run, and is refused.

var districtKeys = []string{"districts", "district_field", "districts_layer", "districts_filter"}

func (a *app) validateForPlan() error {
	s := a.settings
	errs := []error{
		s.require("customers", "depot", "deadline"),
		s.ignore("cannot be used with plan, which draws its own borders; "+
			"use route to keep given districts, or previous to start from a plan",
			districtKeys...),
	}
	if s.autoDeadline() && s.maxVehicles == 0 {
		errs = append(errs, errors.New("deadline is auto, but max_vehicles is not set; "+
			"give the fleet that the deadline is to suit, as in --max-vehicles 12"))
	}
	s.districts = ""
	return badInput(errors.Join(append(errs, a.validateDependents())...))
}

func (a *app) validateForDistricts() error {
	s := a.settings
	delete(s.used, "borders") // the output does not depend on it
	return badInput(errors.Join(
		s.require("customers", "depot", "deadline", "districts"),
		s.ignore("cannot be used with districts, whose borders do not move; use plan to adapt an earlier plan",
			"previous", "lock"),
		a.validateDependents()))
}

// validateForFormulas refuses what only a verb with routes can honour.
func (a *app) validateForFormulas(verb string, needsDeadline bool) error {
	s := a.settings
	keys := append([]string{"previous", "lock"}, districtKeys...)
	errs := []error{s.ignore("cannot be used with "+verb+", which takes the districts to be drawn afresh", keys...)}
	if needsDeadline {
		errs = append(errs, s.require("deadline"))
	}
	if needsDeadline && s.autoDeadline() {
		const format = "deadline is auto, which only plan can find; give %s a duration, as in --deadline 3h"
		errs = append(errs, fmt.Errorf(format, verb))
	}
	return errors.Join(append(errs, a.validateDependents())...)
}

// ignore forgets settings that the verb has no use for, and refuses their flags.
func (s *settings) ignore(because string, keys ...string) (err error) {
	for _, key := range keys {
		if s.flagged[key] && s.used[key] != "" {
			err = errors.Join(err, fmt.Errorf("%s %s", key, because))
		}
		delete(s.used, key)
	}
	return err
}

// validateDependents refuses a setting that means nothing without another.
func (a *app) validateDependents() (err error) {
	s := a.settings
	for _, one := range s.all() {
		if one.needs == "" || s.used[one.needs] != "" || s.used[one.key] == "" {
			continue
		}
		// An empty flag, as in --roads=, also unsets the keys of the file that depend on it.
		unset := s.flagged[one.needs] && !s.flagged[one.key]
		if s.used[one.key] != one.def && !unset {
			const format = "%s is set, but means nothing without %s; set %[2]s, or remove %[1]s"
			err = errors.Join(err, fmt.Errorf(format, one.key, one.needs))
		}
		delete(s.used, one.key)
	}
	if s.roads != "" {
		if unused := s.ignore("has no effect with roads; set road_speeds or traffic", "speed", "detour"); unused != nil {
			a.log.warn(unused.Error())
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
		return flaggedf("strict: the estimate is %g vehicles, and max_vehicles is %d", vehicles, s.maxVehicles)
	}
	return nil
}
