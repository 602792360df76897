package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/samples"
)

const configName, historyName = "plan.yaml", "history.csv"

// sampleSettings are the lines of plan.yaml that are not commented out. A test
// holds them to configs/city.yaml.
var sampleSettings = map[string]string{
	"customers":   "customers.csv",
	"region":      "region.geojson",
	"depot":       "{lon: -24.49, lat: 46.215}",
	"deadline":    "90m",
	"speed":       "20km/h",
	"stop_time":   "1m",
	"detour":      "1.3",
	"fixed_cost":  "25",
	"cost_per_km": "0.9",
	"capacity":    "100",
	"out":         "out",
}

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a sample city and a commented plan.yaml",
		Long: `Init writes the customers and the region of an invented city to DIR, or to the
current folder, with a plan.yaml that shows every setting. For standing districts it
adds eight weeks of invented orders, history.csv, and the next day's, tonight.csv.
For learn it adds four weeks of invented scans, records.csv. It overwrites nothing.`,
		Example:           "  geodistrict init demo",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.init(append(args, ".")[0])
		},
	}
}

type newFile struct {
	path string
	data []byte
}

func (a *app) init(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return badInputf("%s is a file, not a folder", dir)
	}
	config := filepath.Join(dir, configName)
	history, tonight, err := samples.CityOrders()
	if err != nil {
		return err
	}
	records, err := samples.CityRecords()
	if err != nil {
		return err
	}
	files := []newFile{
		{config, []byte(commentedConfig(a.settings.table()))},
		{filepath.Join(dir, historyName), history},
		{filepath.Join(dir, "tonight.csv"), tonight},
		{filepath.Join(dir, "records.csv"), records},
	}
	for _, name := range []string{sampleSettings["customers"], sampleSettings["region"]} {
		data, err := samples.Files.ReadFile("city/" + name)
		if err != nil {
			return err
		}
		files = append(files, newFile{filepath.Join(dir, name), data})
	}
	for _, f := range files {
		if _, err := os.Lstat(f.path); err == nil {
			return badInputf("%s exists, and init overwrites nothing; choose another folder", f.path)
		}
	}
	if err := os.MkdirAll(filepath.Dir(config), 0o777); err != nil {
		return err
	}
	if err := createAll(files); err != nil {
		return err
	}
	const format = `Wrote a sample city and its settings. Plan it with:

  geodistrict plan --config %s

or design standing districts from its past orders with:

  geodistrict design --config %[1]s --customers %s
`
	_, err = fmt.Fprintf(a.stdout, format, shellQuoted(config), shellQuoted(filepath.Join(dir, historyName)))
	return err
}

func shellQuoted(path string) string {
	if strings.ContainsAny(path, " &()'") {
		return `"` + path + `"`
	}
	return path
}

// createAll writes all of the files or none, so that init can be run again.
func createAll(files []newFile) error {
	if len(files) == 0 {
		return nil
	}
	file, err := os.OpenFile(files[0].path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(files[0].data)
	err = errors.Join(err, file.Close())
	if err == nil {
		err = createAll(files[1:])
	}
	if err != nil {
		return errors.Join(err, os.Remove(files[0].path))
	}
	return nil
}

// commentedConfig shows every setting: the sample's value, or else, commented
// out, the default or an example.
func commentedConfig(groups []group) string {
	var b strings.Builder
	b.WriteString(`# Settings for: geodistrict plan --config plan.yaml
# Paths are relative to this file. Durations, speeds and lengths carry a unit.
# A variable (GEODISTRICT_STOP_TIME) or a flag (--stop-time) overrides a key (stop_time).
`)
	for _, g := range groups {
		fmt.Fprintf(&b, "\n# ---- %s ----\n", g.title)
		for _, s := range g.settings {
			help := s.help + "."
			if s.def != "" {
				help += " Default: " + s.def + "."
			}
			fmt.Fprintf(&b, "\n# %s\n", strings.Join(wrap(help, helpWidth-2), "\n# "))
			value, set := sampleSettings[s.key]
			if !set {
				b.WriteString("#")
			}
			fmt.Fprintf(&b, "%s: %s\n", s.key, cmp.Or(value, s.def, s.example))
		}
	}
	return b.String()
}
