package streets

import (
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/travel/roads/pbf"
)

// restriction is a turn restriction at a node.
type restriction struct {
	// only bans every turn from the ways but those named; otherwise the named are banned.
	only bool
	// turn is "left_turn", "straight_on", "entry" and so on.
	turn     string
	via      int64
	from, to []int64
}

// restrictionOf reports whether a relation restricts a van's turns at a node.
func restrictionOf(rel pbf.Relation) (r restriction, ok bool) {
	if !slices.Contains(restrictionKeys, rel.Tags.Get("type")) {
		return r, false
	}
	for mode := range strings.SplitSeq(rel.Tags.Get("except"), ";") {
		mode = strings.TrimSpace(mode)
		if mode == "delivery" || slices.Contains(modes, mode) {
			return r, false
		}
	}
	kind, turn, _ := strings.Cut(rel.Tags.First(restrictionKeys...), "_")
	if kind != "no" && kind != "only" || strings.HasSuffix(turn, "_on_red") {
		return r, false
	}
	r = restriction{only: kind == "only", turn: turn}
	for _, m := range rel.Members {
		switch {
		case m.Role == "via" && m.Kind == pbf.NodeMember:
			r.via, ok = m.ID, true
		case m.Role == "via":
			return r, false
		case m.Role == "from" && m.Kind == pbf.WayMember:
			r.from = append(r.from, m.ID)
		case m.Role == "to" && m.Kind == pbf.WayMember:
			r.to = append(r.to, m.ID)
		}
	}
	return r, ok
}

// restrict bans the turns that r forbids at a junction. A restriction that
// names a way which is missing or closed bans nothing.
func (m *Map) restrict(r restriction, junction int32, wayOf []int64) {
	var named []Turn
	for _, back := range m.Leaving(junction) {
		for _, to := range m.Leaving(junction) {
			from := back.Reverse()
			drivable := m.Millis(from) > 0 && m.Millis(to) > 0
			if drivable && slices.Contains(r.from, wayOf[from.Link()]) && slices.Contains(r.to, wayOf[to.Link()]) {
				named = append(named, Turn{from, to})
			}
		}
	}
	// Ways should end at the node. Where one runs through it, the name of the
	// turn tells which half is meant.
	if len(named) > 1 && r.turn != "entry" && r.turn != "exit" {
		named = slices.DeleteFunc(named, func(t Turn) bool { return m.nameOf(t) != r.turn })
	}
	for _, t := range named {
		if !r.only {
			m.Banned[t] = true
			continue
		}
		for _, to := range m.Leaving(junction) {
			if other := (Turn{t.From, to}); !slices.Contains(named, other) {
				m.Banned[other] = true
			}
		}
	}
}

// nameOf returns what a restriction would call a turn, from its angle.
func (m *Map) nameOf(t Turn) string {
	switch angle := math.Remainder(m.Bearing(t.To)-m.Bearing(t.From.Reverse())+math.Pi, 2*math.Pi); {
	case t.To == t.From.Reverse():
		return "u_turn"
	case angle > math.Pi/4:
		return "right_turn"
	case angle < -math.Pi/4:
		return "left_turn"
	}
	return "straight_on"
}
