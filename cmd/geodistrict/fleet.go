package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/layout"
)

// fleetEntry is a type of vehicle as it was given. What it leaves out comes from the plain settings.
type fleetEntry struct {
	name   string
	values map[string]float64
}

// fleetKeys are those that a type may have, besides the names in capacities.
var fleetKeys = []string{"count", "capacity", "fixed_cost", "cost_per_km"}

// fleetEntries reads van:count=5,capacity=180;bike:capacity=45.
func fleetEntries(text string) (entries []fleetEntry, _ error) {
	for entry := range strings.SplitSeq(strings.TrimSuffix(text, depotSeparator), depotSeparator) {
		name, pairs, _ := strings.Cut(entry, ":")
		e := fleetEntry{strings.TrimSpace(name), map[string]float64{}}
		if e.name == "" || strings.Contains(name, "=") {
			return nil, errors.New("has a type without a name; write van:count=5,capacity=180;bike:capacity=45")
		}
		err := eachPair(pairs, func(key, value string) (err error) {
			e.values[key], err = fleetValue(key)(value)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("is wrong at %s, which %w", e.name, err)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func fleetValue(key string) parser[float64] {
	switch key {
	case "count":
		return func(text string) (float64, error) {
			n, err := orElse("0", count)(text)
			return float64(n), err
		}
	case "fixed_cost", "cost_per_km":
		return atLeast(0)
	}
	return capacityLimit
}

var capacityLimit = orNone(positive(atLeast(0)))

// eachPair reads key=value,key=value. It passes the keys in lower case.
func eachPair(text string, take func(key, value string) error) error {
	pairs, _ := list(text)
	var seen []string
	for _, pair := range pairs {
		key, value, hasValue := strings.Cut(pair, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		switch {
		case config.IsNumber(key):
			return config.ErrComma
		case !hasValue || key == "":
			return fmt.Errorf("has %q in place of a name, = and a number", pair)
		case slices.Contains(seen, key):
			return fmt.Errorf("has %s twice", key)
		}
		seen = append(seen, key)
		if err := take(key, strings.TrimSpace(value)); err != nil {
			return fmt.Errorf("has a %s that %w", key, err)
		}
	}
	return nil
}

// namedCapacities reads weight=1200,volume=9.
func namedCapacities(text string) (capacities []layout.NamedCapacity, _ error) {
	err := eachPair(text, func(name, value string) error {
		if slices.Contains(fleetKeys, name) {
			return errors.New("is the name of a setting; rename the column")
		}
		limit, err := capacityLimit(value)
		capacities = append(capacities, layout.NamedCapacity{Name: name, Limit: limit})
		return err
	})
	if most := len(layout.Loads{}); len(capacities) > most {
		return nil, fmt.Errorf("has more than %d names; one more can be the demand, with capacity", most)
	}
	return capacities, err
}

var errFleetList = errors.New("must be a list of {name, count, capacity, fixed_cost, cost_per_km}")

// flattenPairs writes a table of single values as key=value,key=value. A type's own capacities join its other keys.
func flattenPairs(table map[string]any) (string, error) {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(table)) {
		nested, isTable := table[key].(map[string]any)
		text, err := flatten(table[key], kindSwitch)
		switch {
		case isTable && key == "capacities":
			text, err = flattenPairs(nested)
		case config.IsNumber(key):
			err = config.ErrComma // {weight: 1,200} has the key 200
		case err != nil || text == "":
			err = fmt.Errorf("needs a single value for %s", key)
		default:
			text = key + "=" + text
		}
		if err != nil {
			return "", err
		}
		pairs = append(pairs, text)
	}
	return strings.Join(pairs, listSeparator), nil
}

func flattenFleet(list []any) (string, error) {
	entries := make([]string, len(list))
	for i, item := range list {
		table, isTable := item.(map[string]any)
		if !isTable {
			return "", errFleetList
		}
		table = maps.Clone(table)
		name, _ := flatten(table["name"], kindSwitch)
		if name == "" || strings.ContainsAny(name, ":="+depotSeparator) {
			return "", fmt.Errorf("needs a name without : = or %s, in entry %d", depotSeparator, i+1)
		}
		delete(table, "name")
		pairs, err := flattenPairs(table)
		if err != nil {
			return "", fmt.Errorf("%w, in entry %d", err, i+1)
		}
		entries[i] = name + ":" + pairs
	}
	return strings.Join(entries, depotSeparator), nil
}

// resolveFleet completes the problem's vehicles, once all settings are read.
func (s *settings) resolveFleet() error {
	p := &s.problem
	s.CustomerOptions.StartTime = s.startTime
	s.CustomerOptions.LoadColumns = nil
	for _, c := range p.Capacities {
		s.CustomerOptions.LoadColumns = append(s.CustomerOptions.LoadColumns, c.Name)
	}
	known := slices.Concat(fleetKeys, s.CustomerOptions.LoadColumns)
	for _, e := range s.fleet {
		for _, key := range slices.Sorted(maps.Keys(e.values)) {
			if !slices.Contains(known, key) {
				return fmt.Errorf("fleet: %s has the unknown key %s; its keys are %s, and the names in capacities%s",
					e.name, key, strings.Join(fleetKeys, ", "), config.Suggest(key, known))
			}
		}
	}
	p.Fleet = s.vehicleTypes()
	if len(s.fleet) > 0 && len(p.Fleet) == 0 {
		return errors.New("fleet: every type has a count of 0")
	}
	return nil
}

// vehicleTypes leaves out those with a count of 0, which are off the road.
func (s *settings) vehicleTypes() (types []layout.VehicleType) {
	for _, e := range s.fleet {
		if e.valueOr("count", 1) > 0 {
			types = append(types, e.vehicleType(&s.problem))
		}
	}
	return types
}

// fleetSize is that of the problem, even before its fleet is resolved.
func (s *settings) fleetSize() int {
	problem := s.problem
	problem.Fleet = s.vehicleTypes()
	return problem.FleetSize()
}

func (e fleetEntry) valueOr(key string, plain float64) float64 {
	if value, isGiven := e.values[key]; isGiven {
		return value
	}
	return plain
}

func (e fleetEntry) vehicleType(p *layout.Problem) layout.VehicleType {
	t := layout.VehicleType{
		Name: e.name, Count: int(e.valueOr("count", 0)), Capacity: e.valueOr("capacity", p.Capacity),
		FixedCost: e.valueOr("fixed_cost", p.FixedCost), CostPerKm: e.valueOr("cost_per_km", p.CostPerKm),
	}
	for i, c := range p.Capacities {
		t.Capacities[i] = e.valueOr(c.Name, c.Limit)
	}
	return t
}
