package territory

import (
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
)

// Graph says which of a territory's stops are neighbours: those of the mesh, and those that
// a corridor would join if the given districts were drawn.
func (m *Map) Graph(t *Territory, districts []rings.District) *search.Graph {
	mesh, corridors := m.Mesh(), m.corridors(t, districts)
	detour := m.Work.Travel.Pace().Detour
	return search.NewGraph(t.Instance, func(stop int32, links []search.Link) ([]search.Link, int32) {
		first := len(links)
		for _, l := range mesh.Links(t.First + stop) {
			if to := l.To - t.First; to >= 0 && int(to) < len(t.Locations) {
				// A border through empty country is drawn much shorter than its Voronoi edge.
				border := min(geo.Metres(float64(l.Border)*detour), t.Instance.Apart(stop, to))
				links = append(links, search.Link{To: to, Border: float32(border), Joins: l.Land})
			}
		}
		for _, to := range corridors[stop] {
			if i := slices.IndexFunc(links[first:], func(l search.Link) bool { return l.To == to }); i >= 0 {
				links[first+i].Joins = true
			} else {
				links = append(links, search.Link{To: to, Joins: true})
			}
		}
		return links, mesh.Mass(t.First + stop)
	})
}

// corridors returns, for each stop at one end of a corridor, the stops at its other end.
func (m *Map) corridors(t *Territory, districts []rings.District) map[int32][]int32 {
	if districts == nil {
		return nil
	}
	// Each location in none of the districts, as another depot's are, stands alone.
	owners := make([]int32, len(m.Work.Locations))
	for i := range owners {
		owners[i] = int32(len(districts) + i)
	}
	for k, d := range districts {
		for _, stop := range d.Stops {
			owners[t.First+stop] = int32(k)
		}
	}
	ends := map[int32][]int32{}
	for _, pair := range m.Mesh().Bridges(owners) {
		a, b := pair[0]-t.First, pair[1]-t.First
		ends[a] = append(ends[a], b)
		ends[b] = append(ends[b], a)
	}
	return ends
}
