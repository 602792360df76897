package streets

import (
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// restriction is a turn restriction, at a node or along some ways.
type restriction struct {
	// only bans every path from the ways but those named; otherwise the named are banned.
	only bool
	// turn is "left_turn", "straight_on", "entry" and so on.
	turn              string
	viaNode           int64
	from, viaWays, to []int64
}

// restrictions returns what a relation may forbid a van at some time of the run.
func (p *profile) restrictions(rel osm.Relation) (all []restriction) {
	if !slices.Contains(p.restrictionKeys, rel.Tags.Get("type")) {
		return nil
	}
	for mode := range strings.SplitSeq(rel.Tags.Get("except"), ";") {
		mode = strings.TrimSpace(mode)
		// A ban that spares cars and vans is meant for lorries.
		isLighter := p.size.Tonnes > van.Tonnes && (mode == "motorcar" || mode == "goods")
		if mode == "delivery" || slices.Contains(p.modes, mode) && !isLighter {
			return nil
		}
	}
	var r restriction
	for _, m := range rel.Members {
		switch {
		case m.Role == "via" && m.Kind == osm.NodeMember:
			r.viaNode = m.ID
		case m.Kind != osm.WayMember:
		case m.Role == "via":
			r.viaWays = append(r.viaWays, m.ID)
		case m.Role == "from":
			r.from = append(r.from, m.ID)
		case m.Role == "to":
			r.to = append(r.to, m.ID)
		}
	}
	for _, value := range p.firstValues(rel.Tags, p.restrictionKeys) {
		kind, turn, _ := strings.Cut(value, "_")
		if (kind == "no" || kind == "only") && !strings.HasSuffix(turn, "_on_red") {
			r.only, r.turn = kind == "only", turn
			all = append(all, r)
		}
	}
	return all
}

// restrict bans the paths that r forbids. A restriction that names a way which is missing
// or closed bans nothing.
func (b *builder) restrict(r restriction) {
	var named [][]Edge
	for _, id := range r.from {
		first, end := b.linksOf(id)
		for e := Forward(first); e < Forward(end); e++ {
			if b.Millis(e) > 0 && (len(r.viaWays) > 0 || b.End(e) == b.junctionOf(r.viaNode)) {
				named = b.appendNamed(named, r, []Edge{e})
			}
		}
	}
	// Ways should end at the node. Where one runs through it, the name of the
	// turn tells which half is meant.
	if len(named) > 1 && len(r.viaWays) == 0 && r.turn != "entry" && r.turn != "exit" {
		named = slices.DeleteFunc(named, func(path []Edge) bool { return b.nameOf(path[0], path[1]) != r.turn })
	}
	if !r.only {
		b.Banned = append(b.Banned, named...)
		return
	}
	for _, path := range named {
		for i := 1; i < len(path); i++ {
			for _, next := range b.Leaving(b.End(path[i-1])) {
				other := append(slices.Clone(path[:i]), next)
				startsSo := func(path []Edge) bool { return len(path) > i && slices.Equal(path[:i+1], other) }
				if !slices.ContainsFunc(named, startsSo) {
					b.Banned = append(b.Banned, other)
				}
			}
		}
	}
}

// appendNamed appends each continuation of a path that follows all of a restriction's via ways,
// in whatever order they are listed, and then turns into one of its to ways.
func (b *builder) appendNamed(named [][]Edge, r restriction, path []Edge) [][]Edge {
	isAhead := func(id int64) bool {
		return !slices.ContainsFunc(path[1:], func(e Edge) bool { return b.wayOf(e).id == id })
	}
	last := path[len(path)-1]
	for _, next := range b.Leaving(b.End(last)) {
		id := b.wayOf(next).id
		longer := append(slices.Clip(path), next)
		isNew := !slices.Contains(path, next) && !slices.Contains(path, next.Reverse())
		switch {
		case b.Millis(next) == 0:
		case slices.Contains(r.to, id) && !slices.ContainsFunc(r.viaWays, isAhead):
			named = append(named, longer)
		case slices.Contains(r.viaWays, id) && isNew && (isAhead(id) || id == b.wayOf(last).id):
			named = b.appendNamed(named, r, longer)
		}
	}
	return named
}

// nameOf returns what a restriction would call a turn, from its angle.
func (m *Map) nameOf(from, to Edge) string {
	switch angle := m.veer(from, to); {
	case to == from.Reverse():
		return "u_turn"
	case angle > straightAngle:
		return "right_turn"
	case angle < -straightAngle:
		return "left_turn"
	}
	return "straight_on"
}
