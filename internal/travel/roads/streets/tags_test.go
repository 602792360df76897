package streets_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

var somewhere = geo.LonLat{Lon: 11, Lat: 48}

func read(t *testing.T, e *roadtest.Extract, o streets.Options) *streets.Map {
	t.Helper()
	m, err := streets.Read(t.Context(), bytes.NewReader(e.PBF()), []geo.LonLat{somewhere}, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// wantSpeeds checks the km/h forward and backward on a way 1 km long.
func wantSpeeds(t *testing.T, tags string, o streets.Options, want [2]float64) {
	t.Helper()
	s := roadtest.NewSketch(somewhere)
	s.Way("highway=residential", geo.XY{X: -100}, geo.XY{})
	s.Way(tags, geo.XY{}, geo.XY{X: 1000})
	var got [2]float64
	for _, link := range read(t, &s.Extract, o).Links[1:] {
		for direction, millis := range link.Millis {
			if millis > 0 {
				got[direction] = 3600e3 / float64(millis)
			}
		}
	}
	if math.Abs(got[0]-want[0]) > 0.05 || math.Abs(got[1]-want[1]) > 0.05 {
		t.Errorf("%s with %+v: %.1f km/h, want %.1f", tags, o, got, want)
	}
}

func TestTags(t *testing.T) {
	for tags, want := range map[string][2]float64{
		"highway=residential":                  {30, 30},
		"highway=primary":                      {65, 65},
		"highway=primary, surface=gravel":      {25, 25},
		"highway=cycleway":                     {},
		"highway=construction":                 {},
		"highway=service, area=yes":            {},
		"highway=track":                        {},
		"highway=track, tracktype=grade1":      {12, 12},
		"highway=track, motor_vehicle=yes":     {12, 12},
		"highway=pedestrian":                   {},
		"highway=pedestrian, access=yes":       {},
		"highway=pedestrian, vehicle=delivery": {6, 6},

		"highway=residential, access=private":                      {30, 30},
		"highway=residential, access=no, motorcar=yes":             {30, 30},
		"highway=residential, access=yes, motor_vehicle=no":        {},
		"highway=residential, motor_vehicle=no, goods=yes":         {30, 30},
		"highway=residential, hgv=no":                              {30, 30},
		"highway=residential, access=no, vehicle=unknown":          {},
		"highway=residential, access=destination":                  {30, 30},
		"highway=residential, motor_vehicle=agricultural;delivery": {30, 30},
		"highway=residential, motor_vehicle:backward=no":           {30, 0},
		"highway=service, service=emergency_access":                {},

		"highway=residential, oneway=yes":                    {30, 0},
		"highway=residential, oneway=-1":                     {0, 30},
		"highway=residential, oneway=yes, oneway:bicycle=no": {30, 0},
		"highway=residential, oneway:motor_vehicle=yes":      {30, 0},
		"highway=residential, oneway=alternating":            {30, 30},
		"highway=residential, oneway=reversible":             {},
		"highway=residential, junction=roundabout":           {30, 0},
		"highway=motorway":                                   {96, 0},
		"highway=motorway_link":                              {50, 50},
		"highway=motorway_link, oneway=yes":                  {50, 0},

		"highway=primary, maxspeed=50":                       {40, 40},
		"highway=primary, maxspeed=50 km/h":                  {40, 40},
		"highway=primary, maxspeed=30 mph":                   {38.6, 38.6},
		"highway=primary, maxspeed=10 knots":                 {14.8, 14.8},
		"highway=primary, maxspeed=70;50":                    {40, 40},
		"highway=primary, maxspeed=walk":                     {5.6, 5.6},
		"highway=primary, maxspeed=50, maxspeed:backward=30": {40, 24},
		"highway=primary, maxspeed=RU:urban":                 {48, 48},
		"highway=primary, maxspeed=DE:zone30":                {24, 24},
		"highway=primary, zone:maxspeed=DE:30":               {24, 24},
		"highway=primary, maxspeed:type=GB:zone20":           {25.75, 25.75},
		"highway=primary, source:maxspeed=CA-ON:rural":       {64, 64},
		"highway=primary, maxspeed=XX:urban":                 {40, 40},
		"highway=primary, lit=yes":                           {40, 40},
		"highway=primary, maxspeed=signals":                  {65, 65},
		"highway=primary, maxspeed=0":                        {65, 65},
		"highway=motorway, maxspeed=none":                    {100, 0},

		"route=ferry":                              {12, 12},
		"route=ferry, duration=00:10":              {6, 6},
		"route=ferry, duration=10":                 {6, 6},
		"route=ferry, duration=00:07:30":           {8, 8},
		"route=ferry, duration=PT20M":              {3, 3},
		"route=ferry, duration=soon":               {12, 12},
		"route=ferry, foot=yes":                    {},
		"route=ferry, foot=yes, motorcar=yes":      {12, 12},
		"route=ferry, motor_vehicle=no":            {},
		"route=ferry, foot=yes, hgv=yes":           {12, 12},
		"route=ferry, motorcar=no, hgv=designated": {12, 12},
		"route=ferry, goods=no, hgv=yes":           {},
	} {
		wantSpeeds(t, tags, streets.Options{}, want)
	}
}

func TestOptions(t *testing.T) {
	fast := streets.Options{Speeds: []streets.ClassSpeed{{Class: "primary", Speed: 70 * geo.KmPerHour}}}
	wantSpeeds(t, "highway=primary", fast, [2]float64{70, 70})
	wantSpeeds(t, "highway=primary, maxspeed=50", fast, [2]float64{40, 40})
	wantSpeeds(t, "highway=primary, maxspeed=50", streets.Options{Traffic: 1.25}, [2]float64{32, 32})
	wantSpeeds(t, "route=ferry", streets.Options{Traffic: 2}, [2]float64{12, 12})
	wantSpeeds(t, "highway=primary", streets.Options{Country: "se"}, [2]float64{56, 56})
	wantSpeeds(t, "highway=primary, maxspeed=DE:rural", streets.Options{Country: "SE"}, [2]float64{65, 65})

	for want, o := range map[string]streets.Options{
		`"footway" is not a class`: {Speeds: []streets.ClassSpeed{{Class: "footway", Speed: 1}}},
		"speed for service is 0":   {Speeds: []streets.ClassSpeed{{Class: "service"}}},
		"traffic factor is 0.8":    {Traffic: 0.8},
		"traffic factor is NaN":    {Traffic: math.NaN()},
		`country "Germany"`:        {Country: "Germany"},
	} {
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestHairpinsSlowARoad(t *testing.T) {
	s := roadtest.NewSketch(somewhere)
	var zigzag []geo.XY
	for leg := range 11 {
		zigzag = append(zigzag, geo.XY{X: float64(leg % 2 * 100), Y: float64(leg)})
	}
	s.Way("highway=secondary, maxspeed=80", zigzag...)
	// Nine half turns in 1 km are a mean radius of 35.6 m.
	if kmh := 3600e3 / float64(read(t, &s.Extract, streets.Options{}).Links[0].Millis[0]); math.Abs(kmh-30.4) > 0.1 {
		t.Errorf("%.1f km/h", kmh)
	}
}
