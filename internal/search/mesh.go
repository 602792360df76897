package search

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/support/disjoint"
)

// Link joins two spots whose nearest land meets.
type Link struct {
	To int32
	// Border is the length of the border between them, as a time to drive. It is
	// negative where a border is wanted.
	Border float32
	// Land says that a district which holds both is joined there.
	Land bool
}

// Mesh says which spots are neighbours.
type Mesh struct {
	// Links[First[i]:First[i+1]] are those of spot i. They are symmetric.
	First []int32
	Links []Link
	// Mass is the land mass of each spot.
	Mass []int32
}

func (m *Mesh) of(spot int32) []Link { return m.Links[m.First[spot]:m.First[spot+1]] }

// barrierWeight is how much a border along a barrier is wanted, against how much
// one elsewhere is not.
const barrierWeight = 10

// Sever stops the links with a barrier above 0 from joining districts, and draws
// borders to them. Of those it spares the lowest that keep each land mass connected (Kruskal's rule).
// Barriers are indexed like Links, and are the same both ways.
func (m *Mesh) Sever(barriers []float64) {
	joined := disjoint.New(len(m.Mass))
	type crossing struct{ from, link int32 }
	var crossings []crossing
	for i := range int32(len(m.Mass)) {
		for l := m.First[i]; l < m.First[i+1]; l++ {
			switch link := m.Links[l]; {
			case !link.Land || link.To < i:
			case barriers[l] > 0:
				crossings = append(crossings, crossing{i, l})
			default:
				joined.Join(i, link.To)
			}
		}
	}
	slices.SortStableFunc(crossings, func(a, b crossing) int { return cmp.Compare(barriers[a.link], barriers[b.link]) })
	for _, c := range crossings {
		to := m.Links[c.link].To
		if joined.Join(c.from, to) {
			continue
		}
		back := m.of(to)
		for _, l := range [2]*Link{&m.Links[c.link], &back[slices.IndexFunc(back, func(l Link) bool { return l.To == c.from })]} {
			l.Land, l.Border = false, -barrierWeight*l.Border
		}
	}
}
