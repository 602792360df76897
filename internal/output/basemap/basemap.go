// Package basemap reads the streets, railways and water of an OpenStreetMap
// extract, to be drawn under a plan. Nothing here says where a vehicle may drive.
//
// The same file gives the same map, whatever the number of cores.
package basemap

import (
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

// Credit must be shown with the map.
const Credit = "Map © OpenStreetMap contributors."

// Class is a kind of line. They are drawn in this order.
type Class int

// The classes. A lane is a service road, a track or a footpath.
const (
	Stream Class = iota
	River
	Lane
	Railway
	Street
	MainStreet
	Motorway
	Classes // their number
)

// Map is the part of an extract that is in view. Its lines may run on beyond the view.
type Map struct {
	Lines []Line
	// Water has the closed rings of each lake or wide river, to be filled by the even-odd rule.
	Water [][]geo.Line
}

// Line is as much of a street, railway or waterway as runs on under one name.
type Line struct {
	Class Class
	// Name is empty except for streets.
	Name string
	Path geo.Line
}

var highways = map[string]Class{
	"motorway": Motorway, "trunk": Motorway,
	"primary": MainStreet, "secondary": MainStreet, "tertiary": MainStreet,
	"unclassified": Street, "residential": Street, "living_street": Street, "pedestrian": Street, "road": Street,
	"service": Lane, "track": Lane, "footway": Lane, "path": Lane, "cycleway": Lane, "steps": Lane,
}

// classify reports how a way is drawn, if it is drawn as a line.
func classify(tags osm.Tags) (class Class, name string, ok bool) {
	class, ok = highways[strings.TrimSuffix(tags.Get("highway"), "_link")]
	if ok {
		// Pavements and crossings would only double the streets.
		isDetail := tags.Get("footway") != "" || tags.Get("area") == "yes" || tags.Get("indoor") == "yes"
		if class >= Street {
			name = tags.Get("name")
		}
		return class, name, !isDetail
	}
	waterway := tags.Get("waterway")
	switch {
	case tags.Get("tunnel") != "" && tags.Get("tunnel") != "no":
	case waterway == "river" || waterway == "canal" || tags.Get("natural") == "coastline":
		return River, "", true
	case waterway == "stream":
		return Stream, "", true
	case tags.Get("railway") == "rail" && tags.Get("service") == "":
		return Railway, "", true
	}
	return 0, "", false
}

func isWater(tags osm.Tags) bool {
	return tags.Get("natural") == "water" || tags.Get("waterway") == "riverbank" || tags.Get("landuse") == "reservoir"
}
