package layout

import (
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/mesh"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// makeWhole frees the borders of districts that were cut in coordinates other than
// the map's, and so may lie in pieces.
func (p *planner) makeWhole(t *territory) (err error) {
	t.districts, err = p.fit(t, wholeBudget, "joining up districts")
	return err
}

// fitStages are shares of a fit's work. In the first, districts may be in pieces at a
// price. Each later one starts by giving away the pieces that no corridor reaches.
// The last runs only if the moves before it closed corridors in over splitShare of
// the districts.
var fitStages = [...]float64{0.8, 0.2, 0.1}

const splitShare = 0.01

// fit returns a territory's districts with free borders, each in one piece.
func (p *planner) fit(t *territory, b budget, phase string) ([]route.District, error) {
	s, progress, done := search.Fitted(t.in, t.districts, p.links(t, nil), nil), p.phase(phase, t), 0.0
	for stage, share := range fitStages {
		if stage > 0 {
			districts := s.Districts()
			s = search.Fitted(t.in, districts, p.links(t, districts), nil)
			if split := s.GiveAwayStrays(func(int) bool { return true }); stage == len(fitStages)-1 && split <= splitShare {
				return p.finishRoutes(t, districts), nil
			}
			if err := s.Repair(p.ctx, p.repairEffort()); err != nil {
				return nil, err
			}
		}
		if err := s.Improve(p.ctx, int(share*float64(p.work(t, b))), func(part float64) { progress(min(1, done+part*share)) }); err != nil {
			return nil, err
		}
		done += share
	}
	return p.finishRoutes(t, s.Districts()), nil
}

// fitBorders frees the borders, unless that would cost more.
func (p *planner) fitBorders() (err error) {
	fitted, saving := make([][]route.District, len(p.territories)), 0.0
	for i, t := range p.territories {
		if fitted[i], err = p.fit(t, fittedBudget, "fitting borders"); err != nil {
			return err
		}
		saving += p.cost(t, t.districts) - p.cost(t, fitted[i])
	}
	if saving < 0 {
		p.note("fitted borders saved nothing, so they stay as they are with borders: ring")
		return nil
	}
	p.isFreeForm = true
	for i, t := range p.territories {
		t.districts = fitted[i]
	}
	return nil
}

// cost is that of the districts' routes as they will be driven, which on roads is
// not quite what the search counts.
func (p *planner) cost(t *territory, districts []route.District) (cost float64) {
	costs := make([]float64, len(districts))
	parallel.Each(len(districts), func(k int) {
		if stops := districts[k].Stops; len(stops) > 0 {
			costs[k] = p.timetable(t.calls(stops), false).Cost
		}
	})
	for _, c := range costs {
		cost += c
	}
	return cost
}

// mesh is made when it is first wanted, since ring borders do without.
func (p *planner) mesh() *mesh.Mesh {
	if p.neighbourhood == nil {
		p.report("finding neighbours", 0)
		anchors := make([]geo.LonLat, len(p.spots))
		for i := range anchors {
			anchors[i] = p.spots[i].anchor
		}
		p.neighbourhood = mesh.New(p.land, p.shares.plane, anchors)
	}
	return p.neighbourhood
}

// bridges returns, for spots of the districts that only a corridor joins, the spots
// at its other end. Spots are numbered as in the planner.
func (p *planner) bridges(t *territory, districts []route.District) map[int32][]int32 {
	if districts == nil {
		return nil
	}
	// Each spot in none of the districts, as another depot's are, stands alone.
	owners := make([]int32, len(p.spots))
	for i := range owners {
		owners[i] = int32(len(districts) + i)
	}
	for k, d := range districts {
		for _, s := range d.Stops {
			owners[t.first+s] = int32(k)
		}
	}
	ends := map[int32][]int32{}
	for _, b := range p.mesh().Bridges(owners) {
		ends[b[0]], ends[b[1]] = append(ends[b[0]], b[1]), append(ends[b[1]], b[0])
	}
	return ends
}

// links is the part of the mesh within a territory, and the corridors that the
// given districts would be drawn with.
func (p *planner) links(t *territory, districts []route.District) *search.Mesh {
	m, bridges := p.mesh(), p.bridges(t, districts)
	own := &search.Mesh{First: make([]int32, 1, len(t.spots)+1), Links: make([]search.Link, 0, 6*len(t.spots)), Mass: make([]int32, len(t.spots))}
	for i := range int32(len(t.spots)) {
		for _, l := range m.Links(t.first + i) {
			if to := l.To - t.first; to >= 0 && int(to) < len(t.spots) {
				// A border through empty country is drawn much shorter than its Voronoi edge.
				border := min(float64(l.Border)*p.pace(), t.in.Apart(i, to))
				own.Links = append(own.Links, search.Link{To: to, Border: float32(border), Land: l.Land})
			}
		}
		for _, to := range bridges[t.first+i] {
			mine := own.Links[own.First[i]:]
			if l := slices.IndexFunc(mine, func(l search.Link) bool { return l.To == to-t.first }); l >= 0 {
				mine[l].Land = true
			} else {
				own.Links = append(own.Links, search.Link{To: to - t.first, Land: true})
			}
		}
		own.First, own.Mass[i] = append(own.First, int32(len(own.Links))), m.Mass(t.first+i)
	}
	if p.Roads != nil {
		severAtBarriers(t.in, own)
	}
	return own
}
