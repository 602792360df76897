package streets

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/osm"
)

const (
	// shareOfLimit is the average speed over the limit: nobody holds the limit
	// among other traffic, parked cars and side streets.
	shareOfLimit = 0.8
	// unpavedSpeed is in km/h.
	unpavedSpeed = 25
	// townLimit, in km/h, is the most at which a trunk road is still a street with doors on it.
	townLimit = 60
)

// road is what a way's tags mean for a van.
type road struct {
	class, name string
	// access and kmh are forward and backward. The speed is 0 where it is closed.
	access [2]Access
	kmh    [2]float64
	// tag is as in a verdict.
	tag string
	// ferryTime is the timetabled duration of a ferry, or 0.
	ferryTime time.Duration
	// traffic multiplies the time.
	traffic  float64
	stopping Stopping
}

func (r *road) isClosed() bool { return r.kmh == [2]float64{} }

// road reads a way's tags, and reports whether it is a road at all, open or closed.
func (p *profile) road(tags osm.Tags) (r road, ok bool) {
	r = road{class: tags.Get("highway"), name: tags.First("name", "ref"), traffic: p.traffic}
	if route := tags.Get("route"); route == "ferry" || route == "shuttle_train" {
		r.class = "ferry"
		r.traffic = 1
		r.ferryTime = parseDuration(tags.Get("duration"))
	}
	if r.class == "construction" {
		r.tag = quote(tags, "highway")
		return r, classSpeeds[cmp.Or(tags.Get("construction"), "road")] > 0
	}
	speed := p.speeds[r.class]
	if speed == 0 || tags.Get("area") == "yes" {
		return r, false
	}
	if slices.Contains(unpavedSurfaces, tags.Get("surface")) {
		speed = min(speed, unpavedSpeed)
	}
	var verdicts [2]verdict
	for direction := range verdicts {
		v := p.decide(func(p *profile) permit { return p.permit(tags, r.class, direction) })
		verdicts[direction] = v
		r.access[direction] = v.access
		if v.access == closed {
			continue
		}
		r.tag = cmp.Or(r.tag, v.tag)
		r.kmh[direction] = speed
		if r.class != "ferry" {
			r.kmh[direction] = min(speed, shareOfLimit*p.limit(tags, r.class, direction))
		}
	}
	if r.isClosed() {
		r.tag = verdicts[forward].tag
	}
	r.stopping = p.stopping(tags, r.class)
	return r, true
}

// permit applies every rule for one direction of a way.
func (p *profile) permit(tags osm.Tags, class string, direction int) permit {
	if key := obstruction(tags, direction); key != "" {
		return closedBy(tags, key)
	}
	// A ferry that takes lorries has room for a van, even if it takes no cars.
	lorries, known := parseAccess(tags.Get("hgv"))
	a := permit{best: lorries, worst: lorries}
	if takesLorries := class == "ferry" && known && lorries != closed; !takesLorries || tags.Get("goods") != "" {
		a = p.wayAccess(tags, class, direction)
	}
	return a.and(p.fits(tags, direction)).and(p.oneway(tags, class, direction))
}

func (p *profile) wayAccess(tags osm.Tags, class string, direction int) permit {
	key := needsPermission(tags, class)
	if key == "" {
		return p.stated(tags, direction, permit{}, Private)
	}
	// A bare access=yes on a pedestrian street is about people on foot.
	if a, known := parseAccess(tags.Get("access")); class == "pedestrian" && known && a == Open {
		tags = slices.DeleteFunc(slices.Clone(tags), func(t osm.Tag) bool { return t.Key == "access" })
	}
	return p.stated(tags, direction, closedBy(tags, key), closed)
}

// needsPermission returns the key that closes a way unless an access tag opens it, if any does.
func needsPermission(tags osm.Tags, class string) string {
	switch grade := tags.Get("tracktype"); {
	case class == "pedestrian", class == "track" && grade != "grade1" && grade != "grade2":
		return "highway"
	case class == "service" && tags.Get("service") == "emergency_access":
		return "service"
	case class == "ferry" && tags.Get("motorcar") == "yes":
	case class == "ferry" && (tags.First("foot", "bicycle") != "" || tags.Get("ferry") == "footway"):
		return "route" // one that lists its passengers and leaves out cars does not take them
	}
	return ""
}

// obstruction returns the key that closes a way whatever its access tags say, if any does.
func obstruction(tags osm.Tags, direction int) string {
	for _, t := range tags {
		var closes bool
		switch t.Key {
		case "impassable", "disused", "abandoned":
			closes = t.Value == "yes"
		case "smoothness", "status":
			closes = t.Value == "impassable" || t.Value == "very_horrible"
		case "construction":
			closes = !slices.Contains([]string{"no", "minor", "widening"}, t.Value)
		case "hov":
			closes = t.Value == "designated" && tags.First("hov:lanes", "hov:lanes:forward", "hov:lanes:backward") == ""
		case "hov:lanes", "hov:lanes:forward", "hov:lanes:backward":
			isForAll := func(lane string) bool { return lane != "designated" }
			isOtherWay := strings.HasSuffix(t.Key, directionSuffixes[1-direction])
			closes = !isOtherWay && !slices.ContainsFunc(strings.Split(t.Value, "|"), isForAll)
		}
		if closes {
			return t.Key
		}
	}
	return ""
}

// oneway closes the direction in which a way may not be driven.
func (p *profile) oneway(tags osm.Tags, class string, direction int) permit {
	return p.permitOf(tags, p.onewayKeys, func(value string) Access {
		var isBarred bool
		switch value {
		case "yes", "true", "1":
			isBarred = direction == backward
		case "-1", "reverse":
			isBarred = direction == forward
		case "no", "false", "0", "alternating":
		case "reversible": // changes by the hour, so neither direction is sure
			isBarred = true
		default:
			junction := tags.Get("junction")
			isBarred = direction == backward && (junction == "roundabout" || junction == "circular" || class == "motorway")
		}
		if isBarred {
			return closed
		}
		return Open
	})
}

func (p *profile) stopping(tags osm.Tags, class string) Stopping {
	has := func(key string) bool { return tags.Get(key) != "" && tags.Get(key) != "no" }
	switch {
	case class == "ferry", strings.HasPrefix(class, "motorway"), has("motorroad"), has("tunnel"):
		return NoStopping
	case has("bridge"), has("expressway"), strings.HasPrefix(class, "trunk") && p.limit(tags, class, forward) > townLimit:
		return Awkward
	}
	return Ordinary
}

var unpavedSurfaces = []string{
	"unpaved", "compacted", "gravel", "fine_gravel", "pebblestone", "ground", "dirt", "earth", "grass", "mud", "sand",
}
