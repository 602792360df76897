package main

import (
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/layout"
)

// readSettings reads the settings as plan does.
func readSettings(t *testing.T, args ...string) (*settings, error) {
	t.Helper()
	a := &app{settings: newSettings(), log: newLogger(io.Discard)}
	cmd := a.planCommand()
	must(t, cmd.ParseFlags(args))
	return a.settings, cmd.PreRunE(cmd, nil)
}

func configFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func TestDefaultsAreTheLibrarys(t *testing.T) {
	s, err := readSettings(t, "--depot", "4,50", "--deadline", "1h")
	must(t, err)
	want := layout.NewProblem(nil, geo.LonLat{Lon: 4, Lat: 50}, time.Hour)
	if math.Abs(float64(s.problem.Speed/want.Speed-1)) < 1e-15 { // a constant product is rounded once, not twice
		want.Speed = s.problem.Speed
	}
	if !reflect.DeepEqual(s.problem, want) {
		t.Errorf("got %+v\nwant %+v", s.problem, want)
	}
}

func TestFlagOverVariableOverFile(t *testing.T) {
	config := configFile(t, "plan.yaml",
		"stop_time: 1m\ndeadline: 1h\ndetour: 1.1\ncapacity: 9\nfixed_cost: 1\ncustomers: c.csv\nregion: r.json")
	t.Setenv("GEODISTRICT_CONFIG", config)
	t.Setenv("GEODISTRICT_STOP_TIME", "2m")
	t.Setenv("GEODISTRICT_DEADLINE", "2h")
	t.Setenv("GEODISTRICT_DETOUR", "")
	t.Setenv("GEODISTRICT_REGION", "here.json")
	s, err := readSettings(t, "--stop_time", "4m", "--capacity", "none", "--fixed-cost=")
	must(t, err)
	p := s.problem
	got := []any{p.StopTime, p.Deadline, p.Detour, p.Capacity, p.FixedCost, s.Customers, s.Region, s.out}
	besideConfig := filepath.Join(filepath.Dir(config), "c.csv")
	want := []any{4 * time.Minute, 2 * time.Hour, 1.1, 0.0, 150.0, besideConfig, "here.json", "out"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestConfigsAsPeopleSaveThem(t *testing.T) {
	const yaml = "depots:\n- {name: a=b, lon: -4.5, lat: 50}\n- {name: 007, lon: 4, lat: 51}\n" +
		"fixed_cost: 0150\npolish: no\nstart_time: 04:30\nid_column: 007\nregion:\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(yaml)
	must(t, err)
	for name, content := range map[string]string{
		"plain.yaml":  yaml,
		"bom.YML":     "\ufeff" + strings.ReplaceAll(yaml, "\n", "\r\n"),
		"utf16.yaml":  utf16,
		"marked.conf": "---\n" + strings.NewReplacer("polish: no", "Polish: FALSE", "lon", "LON").Replace(yaml) + "---\n",
		"plan.json": "{\n\t\"depots\": [{\"name\": \"a=b\", \"lon\": -4.5, \"lat\": 50}, " +
			"{\"name\": \"007\", \"lon\": 4, \"lat\": 51}],\n" +
			"\t\"fixed_cost\": 1.5e2, \"polish\": false, \"start_time\": \"4:30\", " +
			"\"id_column\": \"\\u0030\\u00307\", \"region\": null, \"out\": \"a\\/b\"}",
		"plan.toml": "fixed_cost = 150\npolish = false\nstart_time = 04:30:00\nid_column = '007'\n" +
			"[[depots]]\nname = 'a=b'\nlon = -4.5\nlat = 50\n[[depots]]\nname = '007'\nlon = 4\nlat = 51\n",
	} {
		s, err := readSettings(t, "--config", configFile(t, name, content))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := []any{
			s.problem.Depots, s.problem.FixedCost, s.problem.Polish, *s.startTime, s.CustomerOptions.IDColumn, s.Region,
		}
		depots := []layout.Depot{
			{Name: "a=b", At: geo.LonLat{Lon: -4.5, Lat: 50}},
			{Name: "007", At: geo.LonLat{Lon: 4, Lat: 51}},
		}
		if want := []any{depots, 150.0, false, 270 * time.Minute, "007", ""}; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestDepotsAsFlags(t *testing.T) {
	s, err := readSettings(t, "--depots", "a=1,2; b = -3, 4", "--depots", "c=5,6")
	must(t, err)
	want := []layout.Depot{
		{Name: "a", At: geo.LonLat{Lon: 1, Lat: 2}},
		{Name: "b", At: geo.LonLat{Lon: -3, Lat: 4}},
		{Name: "c", At: geo.LonLat{Lon: 5, Lat: 6}},
	}
	if !reflect.DeepEqual(s.problem.Depots, want) {
		t.Errorf("got %v", s.problem.Depots)
	}
}

func TestUnits(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90m": 90 * time.Minute, "1h30m": 90 * time.Minute, "1 h 30 min": 90 * time.Minute, "1.5H": 90 * time.Minute,
		"0s": 0, "45\u00a0sec": 45 * time.Second,
	} {
		if got, err := duration(text); got != want || err != nil {
			t.Errorf("%s is %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]geo.Metres{"250m": 250, "2 km": 2000, "1mi": 1609.344, "100ft": 30.48} {
		if got, err := length(text); math.Abs(float64(got-want)) > 1e-9 || err != nil {
			t.Errorf("%s is %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]geo.Speed{"36km/h": 10, "36 KPH": 10, "20mph": 8.9408, "5m/s": 5} {
		if got, err := speed(text); math.Abs(float64(got-want)) > 1e-9 || err != nil {
			t.Errorf("%s is %v, %v", text, got, err)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"deadline: 90":                        `deadline in .*: "90" needs a unit`,
		"deadline: 1h30":                      `deadline .* needs a unit`,
		"deadline: 1:30":                      `deadline: .* needs start_time`,
		"deadline: 0h":                        `deadline .* more than 0`,
		"deadline: 1e12h":                     `deadline .* too large`,
		"deadline: 1,5h":                      `deadline .* has a comma`,
		"deadline: [1h]":                      `deadline in .* single value`,
		"stop_time: -1m":                      `stop_time .* at least 0`,
		"speed: 30km":                         `speed .* unknown unit km`,
		"tolerance: 250":                      `tolerance .* needs a unit`,
		"detour: 0.9":                         `detour .* at least 1`,
		"fixed_cost: abc":                     `fixed_cost .* not a number`,
		"fixed_cost: NaN":                     `fixed_cost .* not a number`,
		"fixed_cost: 0x10":                    `fixed_cost .* not a number`,
		"capacity: 1,000":                     `capacity .* has a comma`,
		"capacity: 0":                         `capacity .* more than 0`,
		"max_vehicles: 2.5":                   `max_vehicles .* whole number`,
		"polish: maybe":                       `polish .* true or false`,
		"borders: round":                      `borders .* ring or fitted`,
		"start_time: 25:00":                   `start_time .* time of day`,
		"depot: [4.7, 50.8]":                  `depot .* must name its coordinates`,
		"depot: {lon: 4.7}":                   `depot .* value for lat`,
		"depot: {lng: 4.7, lat: 50}":          `depot .* unknown key lng`,
		"depot: {lon: 4,7, lat: 50,8}":        `depot .* has a comma`,
		"depot: {lon: 40, lat: -100}":         `depot .* swapped`,
		"depot: {lon: 500000, lat: 5.6e6}":    `depot .* not in degrees`,
		"depots: [{lon: 4, lat: 50}]":         `depots .* value for name, in entry 1`,
		"depots: a=1,2;a=3,4":                 `depots .* two depots named a`,
		"depot: 1,2\ndepots: a=1,2":           `depot and depots are both set`,
		"lock: {a: b}":                        `lock .* must be a list of ids`,
		"lock: ['a,b']":                       `lock .* without commas`,
		"road_speeds: [20km/h]":               `road_speeds .* a speed for each class`,
		"road_speeds: {residential: 20}":      `road_speeds .* wrong at residential, which needs a unit`,
		"road_speeds: {lane: 20km/h}":         `road_speeds .* "lane" is not a class of road`,
		"road_speeds: 20km/h":                 `road_speeds .* not a list of classes and speeds`,
		"traffic: 25":                         `traffic .* from 1 \(none\) to 10`,
		"country: Belgium":                    `country .* give one of .*BE`,
		"dedline: 1h":                         `unknown key dedline .* did you mean deadline\?`,
		"sepde:":                              `unknown key sepde`,
		"stop-time: 1m":                       `did you mean stop_time\?`,
		"speed_kmh: 30":                       `did you mean speed\?`,
		"vehicles: 3":                         `did you mean max_vehicles\?`,
		"depot.lon: 3":                        `unknown key depot.lon`,
		"weather: {wind: 3}":                  `unknown key weather in [^;]*$`,
		"speed: 1mph\nSpeed: 2mph":            `line 2: .*"speed" already defined`,
		"speed: 1mph\n---\nspeed: 2mph":       `line 3: a second document`,
		"id,lon,lat":                          `line 1: settings are keys with values`,
		"speed: 1mph\n\tdetour: 2":            `line 2 is indented with a tab`,
		"speed: 1mph\ndetour:\u00a02\nout: a": `line 2 has a no-break space`,
		"```yaml\nspeed: 1mph\n```":           `line 1 is a Markdown fence`,
		`customers: "C:\data\shops.csv"`:      `line 1 has a backslash`,
		"speed: 1mph\ndetour: 2: 3":           `not valid YAML .*line 2`,
		"cost_per_km:":                        `cost_per_km in .* has no value`,
		"detour: 2\nid_column: Stra\xdfe\n":   `line 2 is not UTF-8`,
		"speed: 30\ndetuor: 2":                `(?s)did you mean detour.*speed .* needs a unit`,
	} {
		_, err := readSettings(t, "--config", configFile(t, "plan.yaml", content))
		if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) || exitStatus(err) != exitBadInput {
			t.Errorf("%q gave %v, want %s", content, err, want)
		}
	}
}

// Each line that init comments out must work when a user takes the # away.
func TestInitShowsEverySetting(t *testing.T) {
	written := commentedConfig(newSettings().table())
	everything := regexp.MustCompile(`(?m)^#(\w+: )`).ReplaceAllString(written, "$1")
	for _, without := range []string{"--depot=", "--depots="} {
		s, err := readSettings(t, "--config", configFile(t, "plan.yaml", everything), without)
		must(t, err)
		if len(s.Given) != len(s.all())-1 {
			t.Errorf("%d of %d settings have a value: %v", len(s.Given), len(s.all()), s.Given)
		}
		must(t, s.resolveFleet())
		options := reflect.ValueOf(s.CustomerOptions)
		for field := range reflect.TypeFor[input.CustomerOptions]().Fields() {
			if field.Name != "Stdin" && field.Name != "Days" && options.FieldByIndex(field.Index).IsZero() {
				t.Errorf("no setting fills CustomerOptions.%s", field.Name)
			}
		}
	}
}

func TestInitMatchesTheSampleConfig(t *testing.T) {
	ours, err := readSettings(t, "--config", configFile(t, "plan.yaml", commentedConfig(newSettings().table())))
	must(t, err)
	sample, err := readSettings(t, "--config", filepath.Join(testenv.Root(), "configs", "city.yaml"))
	must(t, err)
	for _, key := range []string{"customers", "region"} {
		sample.Given[key] = filepath.Base(sample.Given[key])
	}
	if !maps.Equal(ours.Given, sample.Given) {
		t.Errorf("init writes\n%v, but configs/city.yaml has\n%v", ours.Given, sample.Given)
	}
}

func TestTheManualListsEverySetting(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "settings.md"))
	must(t, err)
	for _, s := range newSettings().all() {
		row := "| `" + s.key + "` |"
		if s.def != "" {
			row += " `" + s.def + "` |"
		}
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/settings.md has no row that starts %s", row)
		}
	}
}
