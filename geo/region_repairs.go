package geo

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// repairLog counts each kind of repair and describes the first of it.
type repairLog []repair

type repair struct {
	kind, first string
	count       int
}

func (l *repairLog) add(kind, sentence string) {
	i := slices.IndexFunc(*l, func(r repair) bool { return r.kind == kind })
	if i < 0 {
		i = len(*l)
		*l = append(*l, repair{kind: kind, first: sentence})
	}
	(*l)[i].count++
}

func (l *repairLog) closedHole(at LonLat) {
	l.add("hole", fmt.Sprintf("a hairline hole at %s was closed", overlay.Format(at)))
}

// inspect logs a polygon's defects and returns the rings to keep.
func (l *repairLog) inspect(number int, polygon Polygon) (kept Polygon) {
	note := func(rule overlay.Rule, at LonLat, remedy string) {
		l.add(string(rule), fmt.Sprintf("in polygon %d %s at %s; %s", number, rule, overlay.Format(at), remedy))
	}
	seen := map[LonLat][][]LonLat{} // the corners of earlier rings, by the first of them
	for _, ring := range polygon {
		if len(ring) == 0 {
			continue
		}
		corners := sortedCorners(ring)
		if len(corners) < 3 {
			note(overlay.TooFewPoints, ring[0], "it was left out")
			continue
		}
		// By the even-odd rule a ring and its copy would enclose nothing.
		if slices.ContainsFunc(seen[corners[0]], func(c []LonLat) bool { return slices.Equal(c, corners) }) {
			note("a ring is repeated", ring[0], "the copy was left out")
			continue
		}
		seen[corners[0]] = append(seen[corners[0]], corners)
		if ring[0] != ring[len(ring)-1] {
			note(overlay.NotClosed, ring[0], "its ends were joined")
			ring = append(slices.Clip(ring), ring[0])
		}
		kept = append(kept, ring)
	}
	if v := overlay.Check([]Polygon{kept}); v != nil {
		note(v.Rule, v.At, "the even-odd rule decided what is land")
	}
	return kept
}

func sortedCorners(ring Ring) []LonLat {
	corners := slices.Clone(ring)
	slices.SortFunc(corners, func(p, q LonLat) int { return cmp.Or(cmp.Compare(p.Lon, q.Lon), cmp.Compare(p.Lat, q.Lat)) })
	return slices.Compact(corners)
}

func (l *repairLog) sentences() (sentences []string) {
	for _, r := range *l {
		if r.count > 1 {
			r.first += fmt.Sprintf(" (and %d more like it)", r.count-1)
		}
		sentences = append(sentences, r.first)
	}
	return sentences
}
