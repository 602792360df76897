package streets

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// Options set which roads are driven, and how fast. The zero value gives the defaults.
type Options struct {
	// Speeds replace the default speeds of classes.
	Speeds []ClassSpeed
	// Traffic multiplies the time on every road: 1.25 takes a quarter longer.
	// Both 0 and 1 mean no traffic.
	Traffic float64
	// Country is the ISO 3166 code whose speed limits hold on a road that states
	// none. Without it the limits are those most common in the world.
	Country string
	// TurnTime and SignalTime, unless nil, replace the time that a turn and a set of lights cost.
	TurnTime, SignalTime *time.Duration
	Size                 Size
	// Hours, unless nil, are those of the run, against which conditional rules are read.
	Hours *Hours
	// Avoid, unless nil, is an area whose roads are closed.
	Avoid *geo.Region
}

// ClassSpeed is the average speed on a class of road where no limit is lower.
type ClassSpeed struct {
	// Class is a value of the highway tag, or "ferry".
	Class string
	Speed geo.Speed
}

// classSpeeds are in km/h, between turns and signals.
var classSpeeds = map[string]float64{
	"motorway": 100, "motorway_link": 50,
	"trunk": 80, "trunk_link": 45,
	"primary": 65, "primary_link": 40,
	"secondary": 55, "secondary_link": 35,
	"tertiary": 45, "tertiary_link": 30,
	"unclassified": 35, "residential": 30, "road": 25,
	"service": 15, "track": 12, "living_street": 10, "pedestrian": 6,
	"ferry": 12,
}

// Beyond these bounds a setting is surely a mistake, such as a percentage. They
// also keep the time of any real path within the 149 hours that a cost holds.
const (
	slowest, fastest  = 1, 300 // km/h
	heaviestTraffic   = 10
	longestWait       = 10 * time.Minute
	largest, heaviest = 10, 100 // metres and tonnes
)

const (
	// turnTime is what it loses to brake from a town's speed, look and pull away again.
	turnTime = 5 * time.Second
	// signalTime is the mean wait at lights that are red for 35 s in each minute: 35²/(2·60).
	signalTime = 10 * time.Second
)

// profile is a checked set of options.
type profile struct {
	speeds               map[string]float64 // km/h
	traffic              float64
	country              string
	turnTime, signalTime time.Duration
	size                 Size
	hours                Hours
	// isDelivering makes conditions such as "@ destination" hold.
	isDelivering bool

	// ownModes are the kinds of traffic that the vehicle belongs to. modes add, for a lorry, the lighter ones,
	// whose bans hold for it too. They, and the keys that follow from them, have the most specific first.
	ownModes, modes []string
	// accessKeys can open a road. banKeys, which only a lorry has, can only close or restrict one.
	accessKeys, banKeys [3][]string
	// limitKeys hold the speed limit for each of the modes.
	limitKeys                   [][3][]string
	onewayKeys, restrictionKeys []string
	sizeLimits                  []sizeLimit
}

func newProfile(o Options) (*profile, error) {
	p := &profile{
		speeds: maps.Clone(classSpeeds), traffic: max(o.Traffic, 1), country: strings.ToUpper(o.Country),
		turnTime: *cmp.Or(o.TurnTime, new(turnTime)), signalTime: *cmp.Or(o.SignalTime, new(signalTime)),
		hours: *cmp.Or(o.Hours, &Hours{Length: 24 * time.Hour}),
	}
	p.setVehicle(o.Size)
	for _, s := range o.Speeds {
		if _, known := classSpeeds[s.Class]; !known {
			classes := strings.Join(slices.Sorted(maps.Keys(classSpeeds)), ", ")
			return p, fmt.Errorf("%q is not a class of road; the classes are %s", s.Class, classes)
		}
		kmh := float64(s.Speed / geo.KmPerHour)
		if inRange := kmh >= slowest && kmh <= fastest; !inRange {
			return p, fmt.Errorf("the speed for %s is %.4g km/h, but must be from %d to %d km/h",
				s.Class, kmh, slowest, fastest)
		}
		p.speeds[s.Class] = kmh
	}
	if inRange := o.Traffic == 0 || o.Traffic >= 1 && o.Traffic <= heaviestTraffic; !inRange {
		return p, fmt.Errorf("the traffic factor is %g, but must be from 1 (none) to %d; "+
			"1.25 makes driving take a quarter longer", o.Traffic, heaviestTraffic)
	}
	if _, known := countryLimits[p.country]; !known {
		countries := strings.Join(slices.Sorted(maps.Keys(countryLimits))[1:], " ")
		return p, fmt.Errorf("no speed limits are known for the country %q; leave it out, or give one of %s",
			o.Country, countries)
	}
	return p, p.checkRanges()
}

func (p *profile) setVehicle(s Size) {
	p.size = Size{cmp.Or(s.Height, van.Height), cmp.Or(s.Width, van.Width), cmp.Or(s.Tonnes, van.Tonnes)}
	p.ownModes = []string{"goods", "motorcar", "motor_vehicle", "vehicle"}
	p.modes = p.ownModes
	if p.size.Tonnes > van.Tonnes {
		p.modes = append([]string{"hgv"}, p.ownModes...)
		p.ownModes = []string{"hgv", "motor_vehicle", "vehicle"}
		p.banKeys = directed([]string{"hgv", "goods", "motorcar"})
	}
	p.accessKeys = directed(append(slices.Clone(p.ownModes), "access"))
	for _, mode := range p.modes {
		p.limitKeys = append(p.limitKeys, directed([]string{"maxspeed:" + mode}))
	}
	p.onewayKeys = qualified("oneway", p.modes)
	p.restrictionKeys = qualified("restriction", p.modes)
	p.sizeLimits = newSizeLimits(p.modes)
}

func (p *profile) checkRanges() error {
	for _, r := range []struct {
		name, unit  string
		value, most float64
	}{
		{"time for a turn", "s", p.turnTime.Seconds(), longestWait.Seconds()},
		{"time at a signal", "s", p.signalTime.Seconds(), longestWait.Seconds()},
		{"vehicle's height", "m", float64(p.size.Height), largest},
		{"vehicle's width", "m", float64(p.size.Width), largest},
		{"vehicle's weight", "t", p.size.Tonnes, heaviest},
		{"start of the run", "h", p.hours.Start.Hours(), 24},
	} {
		if inRange := r.value >= 0 && r.value <= r.most; !inRange {
			return fmt.Errorf("the %s is %g %s, but must be from 0 to %g %[3]s", r.name, r.value, r.unit, r.most)
		}
	}
	return nil
}

// millis returns a delay in traffic.
func (p *profile) millis(delay time.Duration) uint32 {
	return uint32(float64(delay.Milliseconds()) * p.traffic)
}

// Check returns the error that [Read] would give for the options.
func (o Options) Check() error {
	_, err := newProfile(o)
	return err
}
