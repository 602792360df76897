package main

import (
	"errors"
	"fmt"
)

// One config file can serve every verb, so a verb passes over the keys and variables
// that are meant for another. A flag is meant for this run, and is refused.

func (a *app) settleForPlan() error {
	s := a.settings
	errs := []error{
		s.require("customers", "depot", "deadline"),
		s.passOver("cannot be used with plan, which draws its own borders; use route to keep given districts, or previous to start from a plan",
			"districts", "district_field", "districts_layer", "districts_filter"),
	}
	if s.autoDeadline() && s.maxVehicles == 0 {
		errs = append(errs, errors.New("deadline is auto, but max_vehicles is not set; give the fleet that the deadline is to suit, as in --max-vehicles 12"))
	}
	s.districts = ""
	return badInput(errors.Join(append(errs, a.settleDependents())...))
}

func (a *app) settleForDistricts() error {
	s := a.settings
	delete(s.used, "borders") // the output owes nothing to it
	return badInput(errors.Join(
		s.require("customers", "depot", "deadline", "districts"),
		s.passOver("cannot be used with districts, whose borders do not move; use plan to adapt an earlier plan", "previous", "lock"),
		a.settleDependents()))
}

// passOver forgets settings that the verb has no use for, and refuses their flags.
func (s *settings) passOver(because string, keys ...string) (err error) {
	for _, key := range keys {
		if s.flagged[key] && s.used[key] != "" {
			err = errors.Join(err, fmt.Errorf("%s %s", key, because))
		}
		delete(s.used, key)
	}
	return err
}

// settleDependents refuses a setting that means nothing without another.
func (a *app) settleDependents() (err error) {
	s := a.settings
	for _, one := range s.all() {
		if one.needs == "" || s.used[one.needs] != "" || s.used[one.key] == "" {
			continue
		}
		// An empty flag, as in --roads=, also takes back what the file hangs on it.
		takenBack := s.flagged[one.needs] && !s.flagged[one.key]
		if s.used[one.key] != one.def && !takenBack {
			err = errors.Join(err, fmt.Errorf("%s is set, but means nothing without %s; set %[2]s, or remove %[1]s", one.key, one.needs))
		}
		delete(s.used, one.key)
	}
	if s.roads != "" {
		if unused := s.passOver("has no effect with roads; set road_speeds or traffic", "speed", "detour"); unused != nil {
			a.log.warn(unused.Error())
		}
	}
	return err
}
