package streets

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
)

// Options set how fast roads are driven. The zero value gives the defaults.
type Options struct {
	// Speeds replace the default speeds of classes.
	Speeds []ClassSpeed
	// Traffic multiplies the time on every road: 1.25 takes a quarter longer.
	// Both 0 and 1 mean no traffic.
	Traffic float64
	// Country is the ISO 3166 code whose speed limits hold on a road that states
	// none. Without it the limits are those most common in the world.
	Country string
}

// ClassSpeed is the average speed on a class of road where no limit is lower.
type ClassSpeed struct {
	// Class is a value of the highway tag, or "ferry".
	Class string
	Speed geo.Speed
}

// classSpeeds are in km/h, and allow for junctions and bends.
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
// also keep the time of any real path within 32 bits of milliseconds.
const (
	slowest, fastest = 1, 300 // km/h
	heaviestTraffic  = 10
)

// profile is a checked set of options.
type profile struct {
	speeds  map[string]float64 // km/h
	traffic float64
	country string
}

func newProfile(o Options) (profile, error) {
	p := profile{maps.Clone(classSpeeds), max(o.Traffic, 1), strings.ToUpper(o.Country)}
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
	return p, nil
}

// Check returns the error that [Read] would give for the options.
func (o Options) Check() error {
	_, err := newProfile(o)
	return err
}
