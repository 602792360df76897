package tiling

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// FaultKind is a way in which areas can fail to tile the region.
type FaultKind string

// The kinds of fault.
const (
	Invalid       FaultKind = "invalid_polygon"
	Gap           FaultKind = "gap"
	Overlap       FaultKind = "overlap"
	OutsideRegion FaultKind = "outside_region"
)

// Fault is one invalid area, or one connected piece of land that is wrongly held.
type Fault struct {
	Kind FaultKind
	// Districts are those at fault or, for a gap, those beside it, in rising order.
	Districts []int32
	// OutOfReach is whether the land out of reach is involved in the same way.
	OutOfReach bool
	// Rule says what makes an area invalid, such as "a ring is not closed".
	Rule string
	// At is where the rule is broken, or a point well inside Area.
	At geo.LonLat
	// Area is the land in question. An invalid area has none.
	Area geo.MultiPolygon
	Size geo.Km2
}

// Audit returns all that keeps the districts and the land out of reach from
// tiling the region: the invalid areas in order, and then the other faults from
// the largest down. Slivers of a few centimetres, which rounding leaves along
// the coast, are no fault, and nor is the winding of a ring.
func (l *Land) Audit(districts []geo.MultiPolygon, outOfReach geo.MultiPolygon) (faults []Fault) {
	areas := append(slices.Clip(districts), outOfReach)
	const firstLabel = landLabel + 1
	newFault := func(kind FaultKind, at geo.LonLat, labels []int32) Fault {
		fault := Fault{Kind: kind, At: at}
		for _, label := range labels {
			if i := label - firstLabel; int(i) == len(districts) {
				fault.OutOfReach = true
			} else if label != landLabel {
				fault.Districts = append(fault.Districts, i)
			}
		}
		return fault
	}

	violations := make([]*overlay.Violation, len(areas))
	parallel.For(len(areas), func(i int) { violations[i] = overlay.Check(areas[i]) })
	for i, violation := range violations {
		if violation != nil {
			fault := newFault(Invalid, violation.At, []int32{firstLabel + int32(i)})
			fault.Rule = string(violation.Rule)
			faults = append(faults, fault)
		}
	}
	invalid := len(faults)

	b := l.builder()
	addAreas(b, firstLabel, areas)
	a := b.Build()
	components := findComponents(a, func(f int32) (string, bool) {
		if faultOf(a, f) == "" {
			return "", false
		}
		return fmt.Sprint(a.Cover(f)), true
	})
	labels := a.NoLabels()
	for i, p := range components {
		for _, f := range p.faces {
			labels[f] = int32(i)
		}
	}
	for i, area := range overlay.Dissolve[geo.MultiPolygon](a, labels, len(components)) {
		faces := components[i].faces
		kind, involved := faultOf(a, faces[0]), a.Cover(faces[0])
		if kind == Gap {
			involved = around(a, faces)
		}
		fault := newFault(kind, components[i].inside, involved)
		fault.Area, fault.Size = area, area.Area()
		faults = append(faults, fault)
	}
	slices.SortStableFunc(faults[invalid:], func(p, q Fault) int { return cmp.Compare(q.Size, p.Size) })
	return faults
}

// faultOf returns what is wrong with a face, or "".
func faultOf(a *overlay.Arrangement, face int32) FaultKind {
	switch covers := len(a.Cover(face)); {
	case covers == 0:
		return ""
	case !isLand(a, face):
		return OutsideRegion
	case covers == 1:
		return Gap
	case covers > 2:
		return Overlap
	}
	return ""
}

// around returns the labels that cover any face beside the given ones.
func around(a *overlay.Arrangement, faces []int32) (labels []int32) {
	for _, f := range faces {
		for _, e := range a.Boundary(f) {
			labels = append(labels, a.Cover(a.Face(e.Twin()))...)
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// InSquareUnits words a size for a message.
func InSquareUnits(size geo.Km2) string {
	if size < 0.1 {
		return fmt.Sprintf("%.1f m²", size*1e6)
	}
	return fmt.Sprintf("%.2f km²", size)
}
