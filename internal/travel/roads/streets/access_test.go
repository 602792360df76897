package streets_test

import (
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

var accessWords = map[streets.Access]string{streets.Open: "open", streets.Local: "local", streets.Private: "private"}

// wantAccess checks who may drive a street forward, given its further tags.
func wantAccess(t *testing.T, o streets.Options, cases map[string]string) {
	t.Helper()
	for tags, want := range cases {
		s := roadtest.NewSketch(somewhere)
		s.Way("highway=residential", geo.XY{X: -100}, geo.XY{})
		s.Way(tags+", highway=residential", geo.XY{}, geo.XY{X: 1000})
		m, got := read(t, &s.Extract, o), "closed"
		if e := streets.Forward(1); len(m.Links) == 2 && m.Millis(e) > 0 {
			got = accessWords[m.Access(e)]
		}
		if len(m.PartTime) > 0 {
			got += " at times"
		}
		if got != want {
			t.Errorf("%s: %s, want %s", tags, got, want)
		}
	}
}

func TestAccess(t *testing.T) {
	wantAccess(t, streets.Options{}, map[string]string{
		"access=private":                      "private",
		"motor_vehicle=permit":                "private",
		"access=customers":                    "local",
		"access=private, goods=delivery":      "local",
		"access=private, motorcar=unknown":    "private",
		"vehicle=agricultural;destination":    "local",
		"vehicle=forestry":                    "closed",
		"highway=track, access=private":       "closed",
		"highway=pedestrian, access=delivery": "local",

		"construction=yes":                       "closed",
		"construction=minor":                     "open",
		"impassable=yes":                         "closed",
		"smoothness=impassable":                  "closed",
		"hov=designated":                         "closed",
		"access=hov":                             "closed",
		"hov=yes":                                "open",
		"hov:lanes=designated|designated":        "closed",
		"hov=designated, hov:lanes=designated||": "open",
		"hov:lanes:backward=designated":          "open",
	})
}

func TestSizeLimits(t *testing.T) {
	wantAccess(t, streets.Options{}, map[string]string{
		"maxheight=2.5":                     "closed",
		"maxheight=2.6 m":                   "open",
		"maxheight=2,2":                     "closed",
		`maxheight=8'6"`:                    "closed",
		`maxheight=8' 7"`:                   "open",
		"maxheight=8'7":                     "open",
		"maxheight=7 ft":                    "closed",
		"maxheight=below_default":           "open",
		"maxheight=0":                       "open",
		"maxheight=4, maxheight:physical=2": "closed",
		"maxheight:backward=2":              "open",
		"maxheight:forward=2, maxheight=4":  "closed",
		`maxwidth=6'6"`:                     "closed",
		"maxwidth=2.2":                      "open",
		"maxweight=3.5":                     "open",
		"maxweight=3500 kg":                 "open",
		"maxweight=2.8t":                    "closed",
		"maxweight=6,000 lbs":               "closed",
		"maxweight=10,000 lbs":              "open",
		"maxweight=3.8 st":                  "closed",
		"maxweightrating:goods=3":           "closed",
		"maxweight:hgv=3":                   "open",
		"maxweight=2, maxweight:conditional=none @ destination": "local",
		"maxweight=2, maxweight:delivery=none":                  "local",
		"access:conditional=no @ (weight>7.5)":                  "open",
		"access:conditional=no @ (weight > 2.8)":                "closed",
	})
	wantAccess(t, streets.Options{Size: streets.Size{Height: 1.9, Width: 2.5, Tonnes: 12}}, map[string]string{
		"maxheight=2":                          "open",
		"maxwidth=2.2":                         "closed",
		"maxweight=7.5":                        "closed",
		"hgv=no":                               "closed",
		"hgv=destination":                      "local",
		"access:conditional=no @ (weight>7.5)": "closed",
	})
}

func TestConditionalRules(t *testing.T) {
	const zone, rule = "highway=pedestrian, vehicle:conditional=", "motor_vehicle:conditional="
	from := func(hour time.Duration) streets.Options {
		return streets.Options{Hours: &streets.Hours{Start: hour * time.Hour, Length: 2 * time.Hour}}
	}
	wantAccess(t, from(7), map[string]string{
		zone + "delivery @ (06:00-11:00)":                                "local",
		zone + "delivery@6:00-9:00":                                      "local",
		zone + "delivery @ (06:00-08:00)":                                "local at times",
		zone + "delivery @ (09:00-11:00)":                                "closed",
		zone + "delivery @ (19:00-10:00)":                                "local",
		zone + "delivery @ (Mo-Su 06:00-08:00,08:00-10:00)":              "local",
		zone + "delivery @ (Mo-Sa 06:00-12:00; PH off)":                  "local at times",
		zone + "delivery @ (Mo-Fr 18:00-21:00; PH off)":                  "closed",
		zone + "delivery @ (Mo-Fr 18:00-21:00; Sa)":                      "local at times",
		zone + "yes @ (06:00-11:00); no @ (07:00-10:00)":                 "closed",
		zone + "yes @ (06:00-11:00 AND weight<3)":                        "closed",
		zone + "yes @ delivery":                                          "local",
		rule + "no @ (22:00-06:00)":                                      "open",
		rule + "no @ (07:00-09:00)":                                      "closed",
		rule + "no @ (07:30-08:00)":                                      "local at times",
		rule + "no @ (Nov-Apr)":                                          "local at times",
		rule + "no @ (2019 Jan 07-2019 Mar 01)":                          "open",
		rule + "destination @ (06:30-08:30);destination @ (16:30-18:30)": "local",
		"goods=yes, " + rule + "no @ (07:00-09:00)":                      "open",
		"oneway:conditional=-1 @ (06:00-10:00)":                          "closed",
		"oneway=reversible, oneway:conditional=yes @ (06:00-10:00)":      "open",
	})
	wantAccess(t, from(23), map[string]string{rule + "no @ (22:00-06:00)": "closed"})
	wantAccess(t, streets.Options{}, map[string]string{
		zone + "delivery @ (06:00-11:00)": "local at times",
		rule + "no @ (00:00-24:00)":       "closed",
	})
	wantSpeeds(t, "highway=primary, maxspeed=50, maxspeed:conditional=30 @ (22:00-06:00)", from(3), [2]float64{24, 24})
	wantSpeeds(t, "highway=primary, maxspeed=50, maxspeed:conditional=30 @ (22:00-06:00)", from(7), [2]float64{40, 40})
}

var lorry = streets.Options{Size: streets.Size{Tonnes: 18}}

func TestALorryHasItsOwnRules(t *testing.T) {
	wantAccess(t, lorry, map[string]string{
		"motor_vehicle=no, goods=yes":       "closed",
		"access=no, motorcar=yes":           "closed",
		"vehicle=destination, goods=yes":    "local",
		"motor_vehicle=no, hgv=yes":         "open",
		"goods=no":                          "closed",
		"motorcar=destination":              "local",
		"goods=no, hgv=delivery":            "local",
		"maxaxleload=7":                     "closed",
		"maxaxleload=10":                    "open",
		"access:conditional=no @ hgv":       "closed",
		"hgv:conditional=no @ (axleload>8)": "closed",
		"hgv:conditional=no @ (hazmat)":     "open",
	})
	const road = "highway=primary, maxspeed=70, "
	wantSpeeds(t, road+"maxspeed:hgv=30", lorry, [2]float64{24, 24})
	wantSpeeds(t, road+"maxspeed:hgv=80", lorry, [2]float64{56, 56})
	wantSpeeds(t, road+"maxspeed:hgv:backward=50", lorry, [2]float64{56, 40})
	wantSpeeds(t, road+"maxspeed:hgv:conditional=30 @ (weight>12)", lorry, [2]float64{24, 24})
	wantSpeeds(t, road+"maxspeed:hgv=30", streets.Options{}, [2]float64{56, 56})
	wantSpeeds(t, road+"maxspeed:goods=50", streets.Options{}, [2]float64{40, 40})
}

func TestConditionsOnTheVehicle(t *testing.T) {
	const rule = "access:conditional="
	wantAccess(t, streets.Options{}, map[string]string{
		rule + "no @ (hazmat)":                            "open",
		rule + "no @ hazmat:water":                        "open",
		rule + "no @ (trailer; caravan)":                  "open",
		rule + "no @ (hgv AND 06:00-20:00)":               "open",
		rule + "no @ (axles>=3)":                          "open",
		rule + "no @ (fuel=lpg)":                          "open",
		rule + "no @ goods":                               "closed",
		rule + "no @ snow":                                "local at times",
		"access=no, " + rule + "yes @ (occupants>1)":      "closed",
		"access=no, " + rule + "yes @ disabled":           "closed",
		"access=no, " + rule + "yes @ (permit; delivery)": "local",
	})
}

func TestLaterOpeningHoursOverrideEarlierOnes(t *testing.T) {
	const zone = "highway=pedestrian, vehicle:conditional=delivery @ "
	wantAccess(t, streets.Options{Hours: &streets.Hours{Start: 7 * time.Hour, Length: 2 * time.Hour}}, map[string]string{
		zone + "(06:00-11:00; Sa-Su 10:00-11:00)":       "local at times",
		zone + "(06:00-11:00; Su 05:00-10:00)":          "local",
		zone + "(06:00-11:00,Su 10:00-11:00)":           "local",
		zone + "(Mo-Fr 06:00-11:00; Sa,Su 07:00-09:00)": "local",
		zone + "(Mo-Fr 06:00-11:00; Su-Sa 18:00-20:00)": "closed",
		zone + "(06:00-11:00; Dec 12:00-13:00)":         "local at times",
		zone + "(06:00-11:00; Mo 10:00-11:00 off)":      "local",
		zone + "(24/7; 06:00-10:00 off)":                "closed",
		zone + "(Mo-Su 22:00-10:00; We 22:00-23:00)":    "local at times",
		zone + "(Mo-Su 06:00-08:00; Mo-Su 08:00-10:00)": "local at times",
	})
}

func TestBarriers(t *testing.T) {
	for tags, want := range map[string]string{
		"barrier=bollard":                          "closed",
		"barrier=bollard, bollard=rising":          "open",
		"barrier=bollard, motor_vehicle=yes":       "open",
		"barrier=bollard, motor_vehicle=private":   "private",
		"barrier=wall, access=private":             "closed",
		"barrier=guard_rail":                       "closed",
		"barrier=yes":                              "closed",
		"barrier=kerb":                             "closed",
		"barrier=kerb, kerb=lowered":               "open",
		"barrier=gate":                             "open",
		"barrier=gate;bollard":                     "closed",
		"barrier=gate; cattle_grid":                "open",
		"barrier=gate, locked=yes":                 "private",
		"barrier=gate, access=private":             "private",
		"barrier=gate, access=no":                  "closed",
		"barrier=lift_gate, access=destination":    "local",
		"barrier=toll_booth":                       "open",
		"barrier=height_restrictor, maxheight=2.1": "closed",
		"barrier=height_restrictor, maxheight=3":   "open",
		"maxheight:physical=2.2":                   "closed",
		"maxweightrating=3":                        "closed",
		"maxwidth:physical=2.5":                    "open",
		"maxheight:conditional=2 @ (00:00-24:00)":  "closed",
		"goods=no":                    "closed",
		"hgv=no":                      "open",
		"highway=crossing, access=no": "open",
	} {
		s := roadtest.NewSketch(somewhere)
		s.Way("highway=residential", geo.XY{X: -100}, geo.XY{}, geo.XY{X: 100})
		s.Node(geo.XY{}, tags)
		m := read(t, &s.Extract, streets.Options{})
		got := accessWords[m.Links[len(m.Links)-1].Gate[0]]
		if m.Junctions == 4 {
			got = "closed"
		}
		if got != want {
			t.Errorf("%s: %s, want %s", tags, got, want)
		}
	}
}

func FuzzTags(f *testing.F) {
	f.Add(`access:conditional=no @ (Mo 6:00-99:99; PH off AND weight>3), maxheight=8'6", barrier=gate;kerb`)
	f.Fuzz(func(t *testing.T, tags string) {
		s := roadtest.NewSketch(somewhere)
		s.Way("highway=residential", geo.XY{X: -100}, geo.XY{})
		s.Way(tags+", highway=residential", geo.XY{}, geo.XY{X: 100})
		s.Node(geo.XY{}, tags)
		if m := read(t, &s.Extract, streets.Options{}); m.Millis(streets.Forward(0)) == 0 {
			t.Error("a street was closed by another's tags")
		}
	})
}
