package streets

import (
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// Access says who may drive a road or pass a gate, from the freest up.
type Access uint8

// A road that is Local or Private is restricted: it is driven only on the way to or from a place.
const (
	Open Access = iota
	Local
	Private
	closed
)

var accessValues = map[string]Access{
	"yes": Open, "permissive": Open, "designated": Open, "official": Open, "discouraged": Open, "public": Open,
	"destination": Local, "delivery": Local, "customers": Local, "customer": Local, "visitors": Local,
	"private": Private, "permit": Private, "residents": Private, "employees": Private, "restricted": Private,
	"no": closed, "agricultural": closed, "forestry": closed, "emergency": closed, "military": closed,
	"psv": closed, "bus": closed, "taxi": closed, "hov": closed,
}

// Tags are read for a way's two directions, and for a node, which has none.
const forward, backward, undirected = 0, 1, 2

var directionSuffixes = [3]string{":forward", ":backward", ""}

// directed returns the keys for each direction, each key after its directed form.
func directed(keys []string) (byDirection [3][]string) {
	for _, key := range keys {
		for direction, suffix := range directionSuffixes[:undirected] {
			byDirection[direction] = append(byDirection[direction], key+suffix, key)
		}
	}
	byDirection[undirected] = keys
	return byDirection
}

// qualified returns a key for each mode, and then the key itself.
func qualified(key string, modes []string) (keys []string) {
	for _, mode := range modes {
		keys = append(keys, key+":"+mode)
	}
	return append(keys, key)
}

// permit is the range of a van's access during the run.
type permit struct {
	best, worst Access
	// tag is the one that made it worst, if any did.
	tag string
}

// and returns what both permits allow.
func (a permit) and(b permit) permit {
	if b.best > a.best || b.best == a.best && b.worst > a.worst {
		a.tag = b.tag
	}
	return permit{max(a.best, b.best), max(a.worst, b.worst), a.tag}
}

func closedBy(tags osm.Tags, key string) permit {
	return permit{closed, closed, quote(tags, key)}
}

// quote returns a tag as it is mapped, or else its conditional rules.
func quote(tags osm.Tags, key string) string {
	if rules := tags.Get(key + conditional); rules != "" {
		return key + conditional + "=" + rules
	}
	return key + "=" + tags.Get(key)
}

// quoteFirst quotes the first of the keys that is present.
func quoteFirst(tags osm.Tags, keys []string) string {
	for _, key := range keys {
		if tags.First(key, key+conditional) != "" {
			return quote(tags, key)
		}
	}
	return ""
}

// permitOf reads the keys of one rule, given what each of their values allows.
func (p *profile) permitOf(tags osm.Tags, keys []string, allows func(value string) Access) permit {
	a := permit{best: closed}
	for _, value := range p.firstValues(tags, keys) {
		a.best = min(a.best, allows(value))
		a.worst = max(a.worst, allows(value))
	}
	if a.worst != Open {
		a.tag = quoteFirst(tags, keys)
	}
	return a
}

// parseAccess reads a value. Of a list such as "agricultural;delivery" the freest holds.
func parseAccess(list string) (a Access, known bool) {
	a = closed
	for value := range strings.SplitSeq(list, ";") {
		if one, ok := accessValues[strings.TrimSpace(value)]; ok {
			a = min(a, one)
			known = true
		}
	}
	return a, known
}

// stated reads the access tags for one direction. Where there is none, the permit is the given
// default. "private" gives ifPrivate, since it does not open a wall or a field track.
func (p *profile) stated(tags osm.Tags, direction int, otherwise permit, ifPrivate Access) permit {
	a := p.mostSpecific(tags, p.accessKeys[direction], otherwise, ifPrivate)
	if p.banKeys[direction] == nil {
		return a
	}
	return a.and(p.mostSpecific(tags, p.banKeys[direction], permit{}, ifPrivate))
}

// mostSpecific reads the first of the keys that has a known value.
func (p *profile) mostSpecific(tags osm.Tags, keys []string, otherwise permit, ifPrivate Access) permit {
	isUnknown := func(t osm.Tag) bool {
		if !slices.Contains(keys, t.Key) {
			return false
		}
		_, known := parseAccess(t.Value)
		return !known
	}
	if slices.ContainsFunc(tags, isUnknown) {
		tags = slices.DeleteFunc(slices.Clone(tags), isUnknown)
	}
	a := p.permitOf(tags, keys, func(value string) Access {
		switch a, known := parseAccess(value); {
		case !known:
			return otherwise.worst
		case a == Private:
			return ifPrivate
		default:
			return a
		}
	})
	if a.tag == "" {
		a.tag = otherwise.tag
	}
	return a
}

func isSizeLimit(t osm.Tag) bool {
	return strings.HasPrefix(t.Key, "max") && !strings.HasPrefix(t.Key, "maxspeed")
}

// fits reads the limits on size and weight.
func (p *profile) fits(tags osm.Tags, direction int) (a permit) {
	if !slices.ContainsFunc(tags, isSizeLimit) {
		return a
	}
	for _, limit := range p.sizeLimits {
		keys := limit.keys[direction]
		if p.isDelivering { // an older way to write an exception
			base := keys[len(keys)-1]
			keys = append([]string{base + ":delivery", base + ":destination"}, keys...)
		}
		a = a.and(p.permitOf(tags, keys, func(value string) Access {
			if p.exceeds(limit.dimension, value) {
				return closed
			}
			return Open
		}))
	}
	return a
}

// verdict is what a van may do during the whole run.
type verdict struct {
	access Access
	// tag is the cause, if it is closed. Otherwise it is any rule by which it may be closed
	// for a part of the run.
	tag string
}

// decide applies the rules to a van that passes through and, if that may not, to one that delivers.
// What is closed for only a part of the run is left open for its own stops.
func (p *profile) decide(rules func(*profile) permit) verdict {
	through := rules(p)
	if through.worst < closed {
		return verdict{access: through.worst}
	}
	delivering := *p
	delivering.isDelivering = true
	own := rules(&delivering)
	switch {
	case own.best == closed:
		return verdict{closed, own.tag}
	case own.worst == closed:
		return verdict{max(own.best, Local), own.tag}
	}
	return verdict{access: max(own.worst, Local)}
}
