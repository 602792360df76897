package previous

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
)

// Names holds each district's id and ring.
type Names struct {
	IDs   []string
	Rings []int

	// issued is as in [Memory].
	issued map[string]int
}

// Name gives the districts ids such as R02-17, for the seventeenth clockwise in the second
// ring. With several depots the R gives way to a letter for each. A district from a given
// zone keeps that zone's id, and a new one takes a number that was never issued.
func Name(p territory.Partition, districts []territory.District, z *Zoning, m *Memory) Names {
	n := Names{IDs: make([]string, len(districts)), Rings: make([]int, len(districts)), issued: map[string]int{}}
	maps.Copy(n.issued, m.Issued)
	for _, zone := range z.Zones {
		prefix, digits, _ := strings.Cut(zone.ID, "-")
		if number, err := strconv.Atoi(digits); err == nil {
			n.issued[prefix] = max(n.issued[prefix], number)
		}
	}
	members := map[*territory.Division][]int{}
	for k, d := range districts {
		if len(d.Stops) > 0 {
			members[d.Division] = append(members[d.Division], k)
		}
		if d.Zone != territory.NoZone {
			n.IDs[k], n.Rings[k] = z.Zones[d.Zone].ID, z.Zones[d.Zone].Ring
		}
	}
	for _, division := range p.Divisions {
		letter := "R"
		if len(p.Work.Travel.Depots()) > 1 {
			letter = letters(int(division.Depot.Index))
		}
		if own := members[division]; len(own) > 0 {
			n.nameDivision(letter, districts, own, z)
		}
	}
	return n
}

// nameDivision fills in what is missing for the districts of one division, clockwise.
func (n *Names) nameDivision(letter string, districts []territory.District, own []int, z *Zoning) {
	division := districts[own[0]].Division
	extents := make([]sector.Slab, len(own))
	for i, k := range own {
		extents[i] = division.Instance.Extent(districts[k].Stops)
	}
	rings := numberRings(extents)
	counts := make([]int, slices.Max(rings)+1)
	for _, ring := range rings {
		counts[ring]++
	}
	ringWidth, numberWidth := digits(len(counts)-1), digits(slices.Max(counts))

	clockwise := indices(len(own))
	slices.SortStableFunc(clockwise, func(a, b int) int {
		return cmp.Compare(extents[a].From+extents[a].To, extents[b].From+extents[b].To)
	})
	for _, i := range clockwise {
		k := own[i]
		// A district that is split off a zone stays in its ring.
		if len(division.Zones) > 0 {
			parent := z.Zones[division.StartZone[districts[k].Stops[0]]]
			n.Rings[k] = cmp.Or(n.Rings[k], parent.Ring)
		}
		n.Rings[k] = cmp.Or(n.Rings[k], rings[i])
		if districts[k].Zone == territory.NoZone {
			prefix := fmt.Sprintf("%s%0*d", letter, ringWidth, n.Rings[k])
			n.issued[prefix]++
			n.IDs[k] = fmt.Sprintf("%s-%0*d", prefix, numberWidth, n.issued[prefix])
		}
	}
}

// numberRings sorts districts with the given extents into rings, counting from 1
// at the depot. Depths differ by direction, so a ring is those districts whose
// middles lie inside its mean outer edge.
func numberRings(extents []sector.Slab) []int {
	middle := func(k int) float64 { return (extents[k].Inner + extents[k].Outer) / 2 }
	order := indices(len(extents))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middle(a), middle(b)) })
	rings := make([]int, len(extents))
	ring := 1
	var members, outerSum float64
	for _, k := range order {
		if members > 0 && middle(k) > outerSum/members {
			ring++
			members, outerSum = 0, 0
		}
		rings[k] = ring
		members++
		outerSum += extents[k].Outer
	}
	return rings
}

// digits is the width to which numbers up to n are padded, so that ids sort as text.
func digits(n int) int { return max(2, len(strconv.Itoa(n))) }

// letters counts A to Z, then AA.
func letters(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return letters(n/26-1) + letters(n%26)
}
