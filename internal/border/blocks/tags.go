package blocks

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// class is a kind of line, from the best border to the worst.
type class uint8

const (
	// barrier is a railway, a river or a canal.
	barrier class = iota
	mainRoad
	street
	// lane is a service road, a path or a stream. It divides only blocks that are too large.
	lane
	// unmapped is a line that was drawn here, between customers or across a strip.
	unmapped
	// These are never borders.
	tunnel
	building
)

// classOf returns the class of a way, and whether it is of any use.
func classOf(tags osm.Tags) (_ class, isUseful bool) {
	highway, railway, waterway := tags.Get("highway"), tags.Get("railway"), tags.Get("waterway")
	var c class
	switch {
	case tags.Get("building") != "":
		return building, true
	case isOneOf(highway, "motorway", "trunk", "primary", "secondary", "tertiary"):
		c = mainRoad
	case isOneOf(highway, "residential", "unclassified", "living_street", "pedestrian", "road",
		"motorway_link", "trunk_link", "primary_link", "secondary_link", "tertiary_link"):
		c = street
	case isOneOf(highway, "service", "track", "path", "footway", "cycleway", "bridleway", "steps"),
		isOneOf(waterway, "stream", "ditch", "drain"):
		c = lane
	case isOneOf(railway, "rail", "light_rail", "narrow_gauge", "subway"), isOneOf(waterway, "river", "canal"):
		c = barrier
	case isOneOf(tags.Get("natural"), "water", "coastline"):
		c = street
	default:
		return 0, false
	}
	if !isOneOf(tags.Get("tunnel"), "", "no") || !isOneOf(tags.Get("indoor"), "", "no") {
		return tunnel, c == mainRoad || c == street
	}
	// A square or a pavement would put a second line beside the street's own.
	isBeside := tags.Get("area") == "yes" || isOneOf(tags.Get("footway"), "sidewalk", "crossing")
	return c, !isBeside
}

// nameOf is a way's name, or else its number. A railway's bare number would mean nothing to a driver.
func nameOf(tags osm.Tags) string {
	if tags.Get("railway") != "" && tags.Get("highway") == "" && tags.Get("name") == "" {
		return "the railway"
	}
	return tags.First("name", "ref")
}

// isDriven reports whether a way takes a vehicle across any barrier that it meets.
func isDriven(tags osm.Tags, c class) bool {
	return c != lane && !isOneOf(tags.Get("highway"), "", "motorway", "pedestrian")
}

func isOneOf(value string, choices ...string) bool { return slices.Contains(choices, value) }
