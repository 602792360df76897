package layout

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/search"
)

// Previous is an earlier plan. The new one keeps its districts, ids and colours
// except where today's customers force a change, or a vehicle can be saved.
type Previous struct {
	Zones []Zone
	// Memory is the earlier [Plan.Memory]. Without it, or if the zones were edited,
	// borders that move are no longer arcs and radials, and a retired id may return.
	Memory []byte
	// Locked lists the ids of districts whose borders may not move. One that is
	// overloaded gets more vehicles.
	Locked []string
}

// recall takes in the previous plan.
func (p *planner) recall() (err error) {
	if p.memory, err = readMemory(p.Previous.Memory); err != nil {
		return err
	}
	zones := p.tidyZones(p.Previous.Zones)
	fixed := make([]bool, len(zones))
	for _, id := range p.Previous.Locked {
		z := slices.IndexFunc(zones, func(z Zone) bool { return z.ID == id })
		if z < 0 {
			return inputError("lock: the previous plan has no district %q", id)
		}
		fixed[z] = true
	}
	return p.placeInZones(zones, fixed)
}

// keepLockedLand adds to a region that is only the hull of today's customers the
// locked districts that reach beyond it.
func (p *planner) keepLockedLand() (err error) {
	if p.Previous == nil {
		return nil
	}
	isBeyond := func(at geo.LonLat) bool {
		_, distance := p.Region.Nearest(at)
		return distance > 1
	}
	var beyond []geo.Polygon
	for _, z := range p.Previous.Zones {
		if slices.Contains(p.Previous.Locked, z.ID) && slices.ContainsFunc(slices.Concat(slices.Concat(z.Area...)...), isBeyond) {
			beyond = append(beyond, z.Area...)
		}
	}
	if len(beyond) > 0 {
		p.Region, err = geo.NewRegion(append(beyond, p.Region.Polygons()...))
	}
	return err
}

// newcomer is the attachment of a new customer to the district that it falls in:
// moving it moves land, but no driver has learnt it.
const newcomer = 0.3

// adapt makes today's districts from the zones.
func (p *planner) adapt() error {
	shapes := make([][]sector.Shape, len(p.territories))
	p.isFreeForm = p.Borders == Fitted && p.Polish || p.Roads != nil
	for i, t := range p.territories {
		if p.listZones(t); len(t.zones) > 0 && !p.isFreeForm {
			if shapes[i] = p.memory.shapes(p, t); shapes[i] == nil {
				p.isFreeForm = true
				p.note("the previous districts are not the arcs and radials of these depots, so borders that move are drawn freely")
			}
		}
	}
	for i, t := range p.territories {
		var err error
		if len(t.zones) == 0 {
			if err = p.cutRings(t); err == nil && p.isFreeForm {
				err = p.makeWhole(t)
			}
		} else {
			err = p.adaptTerritory(t, shapes[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *planner) adaptTerritory(t *territory, shapes []sector.Shape) error {
	if p.isFreeForm {
		shapes = nil
	}
	p.rehouse(t, shapes)
	unchanged := p.routeZones(t)
	home := &search.Home{
		District: make([]int32, len(t.spots)), Attachment: make([]float32, len(t.spots)), Locked: make([]bool, len(t.zones)),
	}
	for k, d := range t.districts {
		if home.Locked[k] = p.fixed[t.zones[k]]; shapes != nil {
			t.districts[k].Shape = shapes[k]
		}
		for _, s := range d.Stops {
			home.District[s], home.Attachment[s] = int32(k), float32(len(t.spots[s].rows))
			if _, known := p.visits[spotKey(t.spots[s].at)]; !known {
				home.Attachment[s] *= newcomer
			}
		}
	}
	if old := p.memory.of(p.Depots[t.depot]); old != nil {
		home.Spare, home.Flaws, home.Raggedness = old.FreshSpare, old.FreshFlaws, old.FreshRaggedness
		if unchanged && p.Borders == p.memory.Borders && old.isAsFull(search.Spare(t.in, t.districts)) {
			t.isUntouched = true
			return nil
		}
	}

	var (
		s *search.Search
		b budget
	)
	if p.isFreeForm {
		s, b = p.refit(t, home), fittedBudget
	} else {
		s, b = search.Walls(t.in, t.districts, home), wallBudget
	}
	p.phase("relieving overloaded districts", t)
	if err := s.Repair(p.ctx, p.repairEffort()); err != nil {
		return err
	}
	err := s.Improve(p.ctx, p.work(t, b)/2, p.phase("saving vehicles", t))
	t.districts = p.finishRoutes(t, s.Districts())
	return err
}

// refit starts the search for free borders. A district that was drawn in pieces has
// had its chance of a corridor, so its strays are given away.
func (p *planner) refit(t *territory, home *search.Home) *search.Search {
	split, hopeful := make([]bool, len(t.zones)), slices.Clone(t.districts)
	for k, z := range t.zones {
		var masses []int32
		for _, polygon := range p.zones[z].Area {
			if corners := slices.Concat(polygon...); len(corners) > 0 && len(p.zones[z].Area) > 1 {
				anchor, _ := p.land.Anchor(corners[0])
				masses = append(masses, p.land.Mass(anchor))
			}
		}
		slices.Sort(masses)
		pieces := len(masses)
		if split[k] = len(slices.Compact(masses)) < pieces && !p.fixed[z] && (p.Borders == Fitted || p.Roads != nil); split[k] {
			hopeful[k].Stops = nil
		}
	}
	s := search.Fitted(t.in, t.districts, p.links(t, hopeful), home)
	s.GiveAwayStrays(func(k int) bool { return split[k] })
	return s
}

// rehouse moves each spot whose zone will not do to one of the territory's own:
// the one whose shape holds it if there are shapes, and otherwise the nearest.
// Shape and zone differ where an empty piece was merged into a neighbour.
func (p *planner) rehouse(t *territory, shapes []sector.Shape) {
	var open []geo.MultiPolygon
	for _, z := range t.zones {
		if open = append(open, p.zones[z].Area); p.fixed[z] {
			open[len(open)-1] = nil
		}
	}
	var nearest *tiling.Locator
	for i := range t.spots {
		s, at := &t.spots[i], t.in.Polar[i]
		k, isOwn := slices.BinarySearch(t.zones, s.zone)
		if isOwn && (p.fixed[s.zone] || shapes == nil || shapes[k].Holds(at)) {
			continue
		}
		if k = slices.IndexFunc(shapes, func(shape sector.Shape) bool { return shape.Holds(at) }); k >= 0 && !p.fixed[t.zones[k]] {
			s.zone = t.zones[k]
		} else if !isOwn {
			if nearest == nil {
				nearest = tiling.NewLocator(open)
			}
			k, _ := nearest.Nearest(s.anchor)
			s.zone = t.zones[max(k, 0)]
		}
	}
}

// earlier lines the zones up with the plots, and puts the retired ones after them.
func (p *planner) earlier(plots []plot) (e tiling.Earlier) {
	if p.Previous == nil {
		return e
	}
	for _, z := range p.lineUp(plots) {
		if e.Areas, e.Locked = append(e.Areas, nil), append(e.Locked, p.isFixed(z)); z != noZone {
			e.Areas[len(e.Areas)-1] = p.zones[z].Area
		}
	}
	return e
}

// lineUp returns the zone of each plot, followed by the zones that are retired.
func (p *planner) lineUp(plots []plot) (zones []int32) {
	kept := make([]bool, len(p.zones))
	for _, pl := range plots {
		if zones = append(zones, pl.zone); pl.zone != noZone {
			kept[pl.zone] = true
		}
	}
	for z := range int32(len(p.zones)) {
		if !kept[z] {
			zones = append(zones, z)
		}
	}
	return zones
}

// Changes is how a plan differs from the previous one.
type Changes struct {
	// Of the customers at spots that the previous plan served, Kept are in the same
	// district and Moved in another.
	Kept, Moved int
	// New and Retired are ids of districts, in order.
	New, Retired []string
	Land         []LandChange
}

// LandChange is the land that went from one district to another. An id is empty
// where no district held or holds it.
type LandChange struct {
	From, To string
	Area     geo.MultiPolygon
}

func (p *planner) changes(plots []plot, areas []geo.MultiPolygon) *Changes {
	c, ids := new(Changes), []string{""} // by index plus one
	for k, z := range p.lineUp(plots) {
		if k >= len(plots) {
			c.Retired, ids = append(c.Retired, p.zones[z].ID), append(ids, p.zones[z].ID)
			continue
		}
		pl := plots[k]
		if ids = append(ids, pl.id); z == noZone {
			c.New = append(c.New, pl.id)
		}
		for _, s := range pl.Stops {
			if v, known := p.visits[spotKey(pl.spots[s].at)]; known {
				count := &c.Moved
				if v.zone == z {
					count = &c.Kept
				}
				pl.spots[s].eachRow(func(int32, bool) { *count++ })
			}
		}
	}
	for _, change := range tiling.Changes(p.earlier(plots).Areas, areas) {
		c.Land = append(c.Land, LandChange{ids[change.From+1], ids[change.To+1], change.Area})
	}
	slices.Sort(c.New)
	slices.Sort(c.Retired)
	slices.SortFunc(c.Land, func(a, b LandChange) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return c
}
