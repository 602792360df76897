//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const tuningFile = "internal/tuning/tuning.go"

// A trial is a command line, less its folder of published data. A trial that has a start runs that first,
// untuned, into the folder "start".
type trial struct{ start, line string }

// trials has those of each block of the table, in order.
var trials = [][]trial{
	plans("--effort 0.5", "cases/disc-us0", "cases/leuven", "cases/chicago"),
	plans("--effort 0.2 --borders fitted", "cases/disc-us0", "cases/leuven", "cases/chicago"),
	plans("--effort 0.1 --soft-borders --handover-cost 0",
		"published/X303-FSMFD", "published/X-n749-k98", "published/RC2_10_1"),
	slices.Concat(plans("--effort 0.3 --soft-borders=false", "slots/groceries"),
		plans("--effort 0.3 --soft-borders=false --borders fitted", "slots/groceries")),
	append(plans("--effort 0.3", "fleets/seven-vans", "fleets/windows", "fleets/long-days"),
		plans("--effort 0.3 --borders fitted", "fleets/seventeen-vans")...),
	slices.Concat(nights("ring", "cases/disc-us0", "cases/chicago"), nights("fitted", "cases/chicago")),
	plans("--effort 0.3 --district-count 40 --capacity none --deadline 12h",
		"cases/disc-us1", "cases/leuven", "cases/rio"),
	{
		{line: "plan --effort 0.1 --config configs/streets.yaml"},
		{line: "plan --effort 0.1 --config configs/postcodes.yaml"},
		{line: "plan --effort 0.1 --config DATA/cases/chicago/plan.yaml --borders areas --area-field GEOID " +
			"--areas DATA/borders/chicago-tracts.geojson"},
	},
	{
		{line: "design --config SAMPLE/plan.yaml --customers SAMPLE/history.csv --effort 0.3"},
		{line: "design --config SAMPLE/plan.yaml --customers SAMPLE/history.csv --effort 0.3 --borders fitted"},
	},
}

func plans(flags string, cases ...string) (trials []trial) {
	for _, name := range cases {
		trials = append(trials, trial{line: "plan --config DATA/" + name + "/plan.yaml " + flags})
	}
	return trials
}

// nights replace a twentieth of the customers of a plan.
func nights(borders string, cases ...string) []trial {
	trials := plans("--effort 0.5 --borders "+borders, cases...)
	for i, t := range trials {
		trials[i] = trial{t.line, t.line + " --previous START --customers START.csv"}
	}
	return trials
}

// tuning measures each number in the table at half and at double, or only the named ones. It runs from the
// root of the checkout.
func (b bench) tuning(args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("tuning takes the folder of published data, and then any names in %s", tuningFile)
	}
	table, err := os.ReadFile(tuningFile)
	if err != nil {
		return err
	}
	if err := b.buildTunable(table); err != nil {
		return err
	}
	if output, err := exec.Command(b.binary, "init", b.path("sample")).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	fmt.Println("Changes in per cent, to the cost, the length of the borders, and the customers moved or the imbalance")
	printHeading("Name", "Half", "Double")
	for block, text := range strings.Split(string(table), "const (")[1:] {
		var plain *effect
		for _, entry := range tableEntry.FindAllStringSubmatch(text, -1) {
			name := entry[1]
			if len(args) > 1 && !slices.Contains(args[1:], name) {
				continue
			}
			effects := map[string]*effect{"1": plain}
			for _, factor := range []string{"1", "0.5", "2"} {
				if effects[factor] != nil {
					continue
				}
				if effects[factor], err = b.runTrials(trials[block], args[0], name, factor); err != nil {
					return err
				}
			}
			plain = effects["1"]
			fmt.Printf("| %s | %s | %s |\n", name, effects["0.5"].against(plain), effects["2"].against(plain))
		}
	}
	return nil
}

var tableEntry = regexp.MustCompile(`(?m)^\t(\w+) += (\S+)`)

// buildTunable builds a command in which the variable TUNE_NAME multiplies the number of that name.
func (b *bench) buildTunable(table []byte) error {
	source := tableEntry.ReplaceAllString(string(table), `	$1 = tuned("$1", $2)`)
	source = strings.ReplaceAll(source, "const (", "var (")
	source = strings.Replace(source, "package tuning\n", "package tuning\nimport (\"os\"; \"strconv\")\n", 1)
	source += `func tuned[N int | float64](name string, n N) N {
		if factor, err := strconv.ParseFloat(os.Getenv("TUNE_"+name), 64); err == nil {
			return N(factor * float64(n))
		}
		return n
	}`
	original, err := filepath.Abs(tuningFile)
	if err != nil {
		return err
	}
	overlay, _ := json.Marshal(struct{ Replace map[string]string }{map[string]string{original: b.path("tuning.go")}})
	for name, text := range map[string]string{"tuning.go": source, "overlay.json": string(overlay)} {
		if err := os.WriteFile(b.path(name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	b.binary = b.path("tunable")
	build := exec.Command("go", "build", "-overlay", b.path("overlay.json"), "-o", b.binary, "./cmd/geodistrict")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return nil
}

// effect has the cost, the length of the borders, and the customers moved or the imbalance, for each trial.
type effect [][3]float64

// against gives the mean change in each figure that the trials have.
func (e *effect) against(plain *effect) string {
	var changes []string
	for figure := range 3 {
		var change, count float64
		for i, was := range *plain {
			if was[figure] > 0 {
				change += 100 * ((*e)[i][figure]/was[figure] - 1)
				count++
			}
		}
		if decimals := []int{2, 0, 0}[figure]; count > 0 {
			changes = append(changes, fmt.Sprintf("%+.*f", decimals, change/count))
		}
	}
	return strings.Join(changes, " ")
}

func (b bench) runTrials(trials []trial, data, name, factor string) (*effect, error) {
	var e effect
	for i, t := range trials {
		start := fmt.Sprint("start", i)
		paths := strings.NewReplacer("DATA", data, "SAMPLE", b.path("sample"), "START", b.path(start))
		if words := strings.Fields(paths.Replace(t.start)); len(words) > 0 && factor == "1" {
			if err := b.startNights(start, words[1:]); err != nil {
				return nil, err
			}
		}
		words := strings.Fields(paths.Replace(t.line))
		b.environment = []string{"TUNE_" + name + "=" + factor}
		r, err := b.geodistrict(words[0], "tuned", words[1:]...)
		if err != nil {
			return nil, err
		}
		km, _, err := measureBorders(r)
		if err != nil {
			return nil, err
		}
		e = append(e, [3]float64{r.Cost + r.MeanCost, km, r.Changes.Moved + r.Imbalance})
	}
	return &e, nil
}

// startNights makes a plan, and beside it the next night's customers.
func (b bench) startNights(out string, args []string) error {
	r, err := b.geodistrict("plan", out, args...)
	if err != nil {
		return err
	}
	first, _, err := readStops(r)
	if err != nil {
		return err
	}
	customers := slices.Clone(first)
	replaceSome(customers, first, 1, rand.New(rand.NewPCG(1, 1)))
	return writeCustomers(b.path(out+".csv"), customers)
}
