package streets

import (
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/travel/roads/pbf"
)

const (
	// shareOfLimit is the average speed over the limit: nobody holds the limit
	// through junctions, lights and bends.
	shareOfLimit = 0.8
	// localSpeed, in km/h, is the most on a road that is open for deliveries but
	// not to through traffic. It is low so that paths go round such a road.
	localSpeed = 15
	// unpavedSpeed is in km/h.
	unpavedSpeed = 25
)

// modes are the kinds of traffic that a van belongs to, the most specific first.
var modes = []string{"goods", "motorcar", "motor_vehicle", "vehicle"}

var (
	accessKeys      = [2][]string{directed(":forward"), directed(":backward")}
	nodeAccessKeys  = append(prefixed(""), "access")
	onewayKeys      = append(prefixed("oneway:"), "oneway")
	restrictionKeys = append(prefixed("restriction:"), "restriction")
)

func prefixed(prefix string) (keys []string) {
	for _, mode := range modes {
		keys = append(keys, prefix+mode)
	}
	return keys
}

func directed(suffix string) (keys []string) {
	for _, key := range nodeAccessKeys {
		keys = append(keys, key+suffix, key)
	}
	return keys
}

// access is what the tags allow a van, in rising order.
type access int

const (
	unstated access = iota
	closed
	local
	open
)

// accessOf reads the most specific of the keys that has a known value. Of a list
// such as "agricultural;delivery" the most permissive holds.
func accessOf(tags pbf.Tags, keys []string) (a access) {
	for _, key := range keys {
		list := tags.Get(key)
		if list == "" {
			continue
		}
		for value := range strings.SplitSeq(list, ";") {
			switch strings.TrimSpace(value) {
			case "yes", "permissive", "designated", "official", "discouraged":
				a = open
			case "destination", "delivery", "customers":
				a = max(a, local)
			case "no", "private", "permit", "agricultural", "forestry", "emergency", "military",
				"psv", "bus", "taxi", "residents", "employees", "restricted":
				a = max(a, closed)
			}
		}
		if a != unstated {
			break
		}
	}
	return a
}

// road is what a way's tags mean for a van.
type road struct {
	// kmh is the speed forward and backward; 0 where that is not allowed.
	kmh [2]float64
	// ferryTime is the timetabled duration of a ferry, or 0.
	ferryTime time.Duration
	// traffic multiplies the time.
	traffic float64
	canStop bool
}

// road reads a way's tags, and reports whether a van may drive it at all.
func (p profile) road(tags pbf.Tags) (r road, ok bool) {
	class := tags.Get("highway")
	r.traffic = p.traffic
	if route := tags.Get("route"); route == "ferry" || route == "shuttle_train" {
		class = "ferry"
		r.traffic = 1
		r.ferryTime = parseDuration(tags.Get("duration"))
	}
	speed := p.speeds[class]
	if speed == 0 || tags.Get("area") == "yes" || tags.Get("smoothness") == "impassable" {
		return r, false
	}
	if slices.Contains(unpavedSurfaces, tags.Get("surface")) {
		speed = min(speed, unpavedSpeed)
	}
	for direction, allowed := range directions(tags, class) {
		a := accessOf(tags, accessKeys[direction])
		if !allowed || a == closed || a == unstated && needsPermission(tags, class) {
			continue
		}
		// A bare access tag on a pedestrian street is about people on foot.
		if class == "pedestrian" && a == open && tags.First(modes...) == "" {
			continue
		}
		kmh := speed
		if class != "ferry" {
			if a == local {
				kmh = min(kmh, localSpeed)
			}
			kmh = min(kmh, shareOfLimit*p.limit(tags, class, direction))
		}
		r.kmh[direction] = kmh
	}
	tunnel := tags.Get("tunnel")
	r.canStop = class != "ferry" && !strings.HasPrefix(class, "motorway") && tags.Get("motorroad") != "yes" &&
		(tunnel == "" || tunnel == "no")
	return r, r.kmh != [2]float64{}
}

// needsPermission reports whether a way is closed unless a tag opens it.
func needsPermission(tags pbf.Tags, class string) bool {
	switch class {
	case "pedestrian":
		return true
	case "track":
		grade := tags.Get("tracktype")
		return grade != "grade1" && grade != "grade2"
	case "service":
		return tags.Get("service") == "emergency_access"
	case "ferry":
		// One that lists its passengers and leaves out cars does not take them.
		return tags.First("foot", "bicycle") != "" || tags.Get("ferry") == "footway"
	}
	return false
}

// directions says whether a way may be driven forward and backward.
func directions(tags pbf.Tags, class string) [2]bool {
	switch tags.First(onewayKeys...) {
	case "yes", "true", "1":
		return [2]bool{true, false}
	case "-1", "reverse":
		return [2]bool{false, true}
	case "no", "false", "0", "alternating":
		return [2]bool{true, true}
	case "reversible": // changes by the hour, so neither direction is sure
		return [2]bool{}
	}
	junction := tags.Get("junction")
	implied := junction == "roundabout" || junction == "circular" || strings.HasPrefix(class, "motorway")
	return [2]bool{true, !implied}
}

var unpavedSurfaces = []string{
	"unpaved", "compacted", "gravel", "fine_gravel", "pebblestone", "ground", "dirt", "earth", "grass", "mud", "sand",
}

// isBarrier reports whether a node stops a van from passing.
func isBarrier(tags pbf.Tags) bool {
	barrier := tags.Get("barrier")
	if barrier == "" || barrier == "no" {
		return false
	}
	if a := accessOf(tags, nodeAccessKeys); a != unstated {
		return a == closed
	}
	switch barrier {
	case "bollard":
		return tags.Get("bollard") != "rising"
	case "block", "bus_trap", "chain", "cycle_barrier", "debris", "fence", "full-height_turnstile", "jersey_barrier",
		"kissing_gate", "log", "motorcycle_barrier", "planter", "stile", "sump_buster", "turnstile", "wall":
		return true
	}
	return tags.Get("locked") == "yes"
}
