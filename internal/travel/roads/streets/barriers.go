package streets

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

var (
	// gates let a van through unless their tags say otherwise.
	gates = []string{
		"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate", "hampshire_gate", "sally_port",
		"entrance", "toll_booth", "border_control", "checkpoint", "cattle_grid", "height_restrictor", "arch", "no",
	}
	// lockable barriers stop a van, but whoever has the key can open them.
	lockable = []string{"bollard", "chain", "rope", "bar", "spikes"}
)

// barrier is a node that closes or restricts a road.
type barrier struct {
	node int64
	verdict
	isGate bool
}

// barrier reads a node's tags, and reports whether they hinder a van.
func (p *profile) barrier(n osm.Node) (barrier, bool) {
	if len(n.Tags) == 0 {
		return barrier{}, false
	}
	kinds := n.Tags.Get("barrier")
	if kinds == "" && !slices.ContainsFunc(n.Tags, isSizeLimit) && !slices.ContainsFunc(n.Tags, isForGoods) {
		return barrier{}, false
	}
	var unstated permit
	ifPrivate := Private
	for kind := range strings.SplitSeq(kinds, ";") {
		kind = strings.TrimSpace(kind)
		if isPassable(kind, n.Tags) {
			continue
		}
		unstated = closedBy(n.Tags, "barrier")
		if !slices.Contains(lockable, kind) {
			ifPrivate = closed
		}
	}
	isGate := unstated.worst == Open
	if isGate && n.Tags.Get("locked") == "yes" {
		unstated = permit{best: Private, worst: Private}
	}
	v := p.decide(func(p *profile) permit {
		a := p.fits(n.Tags, undirected)
		if kinds == "" || kinds == "no" {
			// Its other access tags are for those who cross there, or for a place beside the road.
			own := slices.DeleteFunc(slices.Clone(n.Tags), func(t osm.Tag) bool {
				return !isForGoods(t) || n.Tags.First("amenity", "entrance") != ""
			})
			return a.and(p.stated(own, undirected, permit{}, Private))
		}
		return a.and(p.stated(n.Tags, undirected, unstated, ifPrivate))
	})
	if v.access == closed && kinds != "" && !strings.HasPrefix(v.tag, "barrier") {
		v.tag = "barrier=" + kinds + ", " + v.tag
	}
	return barrier{n.ID, v, isGate}, v.access != Open
}

func isForGoods(t osm.Tag) bool {
	mode := strings.TrimSuffix(t.Key, conditional)
	return mode == "hgv" || mode == "goods"
}

func isPassable(kind string, tags osm.Tags) bool {
	switch kind {
	case "bollard":
		return tags.Get("bollard") == "rising"
	case "kerb":
		// At a crossing it stands for the kerbs on either side of the road.
		isLow := slices.Contains([]string{"lowered", "flush", "rolled", "no"}, tags.Get("kerb"))
		return isLow || tags.Get("highway") == "crossing"
	}
	return kind == "" || slices.Contains(gates, kind)
}

// placeBarrier closes or gates the arms of a junction that a barrier stands across.
// The junctions must be indexed again afterwards.
func (b *builder) placeBarrier(at barrier, junction int32) {
	for _, arm := range b.barredArms(at, junction) {
		link := &b.Links[arm.Link()]
		if at.access != closed {
			link.Gate[arm&1] = at.access
			if at.tag != "" {
				b.PartTime[arm.Link()] = at.tag
			}
			continue
		}
		// The arm gets a dead end of its own.
		link.Ends[arm&1] = b.Junctions
		b.Junctions++
		point := b.Points[[2]int32{link.First, link.Last}[arm&1]]
		cause := "a barrier on " + b.wayOf(arm).title() + " (" + at.tag + ")"
		b.Closures = append(b.Closures, Closure{Line: geo.Line{point, point}, Cause: cause})
	}
}

// barredArms returns the arms that a barrier is meant for. Mappers often put a side road's
// barrier on the node where it meets the through road.
func (b *builder) barredArms(at barrier, junction int32) []Edge {
	arms := b.Leaving(junction)
	if len(arms) < 2 {
		return nil
	}
	// The through road is the freest and then the fastest.
	rank := func(arm Edge) float64 {
		w := b.wayOf(arm)
		return float64(min(w.access[0], w.access[1]))*fastest - classSpeeds[w.class]
	}
	arms = slices.SortedStableFunc(slices.Values(arms), func(x, y Edge) int { return cmp.Compare(rank(x), rank(y)) })
	if len(arms) == 2 {
		// The side road may be one that no van drives.
		isStreet := classSpeeds[b.wayOf(arms[1]).class] > classSpeeds["service"]
		if at.isGate && isStreet && b.sideRoadEnds[at.node] {
			return nil
		}
		return arms[1:]
	}
	if rank(arms[1]) < rank(arms[2]) {
		return arms[2:]
	}
	if !at.isGate {
		return arms // as where bollards close a whole crossing
	}
	// Among equals it is the way that runs through, or else the straightest pair.
	var through [2]Edge
	least := math.Inf(1)
	for i, x := range arms {
		for _, y := range arms[i+1:] {
			score := b.deflection(x.Reverse(), y)
			if b.wayOf(x) != b.wayOf(y) {
				score += math.Pi
			}
			if rank(x) == rank(arms[0]) && rank(y) == rank(arms[1]) && score < least {
				through, least = [2]Edge{x, y}, score
			}
		}
	}
	return slices.DeleteFunc(arms, func(arm Edge) bool { return slices.Contains(through[:], arm) })
}
