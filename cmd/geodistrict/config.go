package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/config"
)

// readConfig returns the text of each setting in a YAML, TOML or JSON file, as
// the command line would take it.
func readConfig(path string, known []setting) (map[string]string, error) {
	tree, err := config.Read(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the config file %s: %w", path, err)
	}
	texts := map[string]string{}
	var errs []error
	for _, key := range slices.Sorted(maps.Keys(tree)) {
		i := slices.IndexFunc(known, func(s setting) bool { return s.key == key })
		if i < 0 {
			hint := config.Suggest(key, names(known, setting.name))
			errs = append(errs, fmt.Errorf("unknown key %s in %s%s", key, path, hint))
		} else if text, err := flatten(tree[key], known[i].kind); err != nil {
			errs = append(errs, fmt.Errorf("%s in %s %w", key, path, err))
		} else {
			texts[key] = text
		}
	}
	return texts, errors.Join(errs...)
}

// flatten turns a value of the file into text. Its error continues a
// sentence that starts with the key.
func flatten(value any, k kind) (string, error) {
	table, isTable := value.(map[string]any)
	list, isList := value.([]any)
	switch {
	case value == nil:
		return "", nil
	case !isTable && !isList:
		return fmt.Sprint(value), nil
	case k == kindPosition && isTable:
		f, err := fields(table, "lon", "lat")
		return strings.Join(f, ","), err
	case k == kindPosition:
		return "", errors.New("must name its coordinates, as in {lon: 4.70, lat: 50.88}")
	case k == kindSpeeds && isTable:
		return flattenSpeeds(table)
	case k == kindSpeeds:
		return "", errors.New("must give a speed for each class, as in {residential: 20km/h}")
	case k == kindDepots && isList:
		return flattenDepots(list)
	case k == kindDepots:
		return "", errDepotList
	case k == kindFleet && isList:
		return flattenFleet(list)
	case k == kindFleet:
		return "", errFleetList
	case k == kindLimits && isTable:
		return flattenPairs(table)
	case k == kindLimits:
		return "", errors.New("must give a limit for each column, as in {weight: 1200, volume: 9}")
	case k == kindIDs && isList:
		return flattenList(list, listSeparator, errIDList)
	case k == kindIDs:
		return "", errIDList
	case k == kindFilters && isList:
		return flattenList(list, filterSeparator, errors.New("must be a list of filters, such as [status!=void, van=3]"))
	case k == kindFormats && isList:
		return flattenList(list, listSeparator, errFormatList)
	case k == kindFormats:
		return "", errFormatList
	}
	return "", errors.New("must be a single value")
}

var errIDList = errors.New("must be a list of ids without commas in them, as in [R01-02, R02-05]")

// flattenList returns refusal unless every entry is a single value.
func flattenList(list []any, separator string, refusal error) (string, error) {
	entries := make([]string, len(list))
	for i, item := range list {
		entry, err := flatten(item, kindSwitch)
		if err != nil || strings.Contains(entry, separator) {
			return "", refusal
		}
		entries[i] = entry
	}
	return strings.Join(entries, separator), nil
}

func flattenSpeeds(table map[string]any) (string, error) {
	classes := slices.Sorted(maps.Keys(table))
	speeds, err := fields(table, classes...)
	for i := range speeds {
		speeds[i] = classes[i] + "=" + speeds[i]
	}
	return strings.Join(speeds, listSeparator), err
}

var errDepotList = errors.New("must be a list of {name, lon, lat}")

func flattenDepots(list []any) (string, error) {
	entries := make([]string, len(list))
	for i, item := range list {
		depot, ok := item.(map[string]any)
		if !ok {
			return "", errDepotList
		}
		keys := []string{"name", "lon", "lat"}
		if depot["max_vehicles"] != nil {
			keys = append(keys, "max_vehicles")
		}
		f, err := fields(depot, keys...)
		if err != nil {
			return "", fmt.Errorf("%w, in entry %d", err, i+1)
		}
		if strings.Contains(f[0], depotSeparator) {
			return "", fmt.Errorf("has a %s in the name %q", depotSeparator, f[0])
		}
		entries[i] = fmt.Sprintf("%s=%s,%s", f[0], f[1], strings.Join(f[2:], ":"))
	}
	return strings.Join(entries, depotSeparator), nil
}

// fields returns the text of the keys, which must be all that the table has.
func fields(table map[string]any, keys ...string) ([]string, error) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		if config.IsNumber(key) {
			return nil, config.ErrComma // {lon: 4,70} has the key 70
		}
		if !slices.Contains(keys, key) {
			return nil, fmt.Errorf("has the unknown key %s; its keys are %s", key, strings.Join(keys, ", "))
		}
	}
	texts := make([]string, len(keys))
	for i, key := range keys {
		text, err := flatten(table[key], kindSwitch)
		if err != nil || text == "" {
			return nil, fmt.Errorf("needs a single value for %s", key)
		}
		texts[i] = text
	}
	return texts, nil
}
