package solve

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Earlier is the plan to stay close to.
type Earlier struct {
	Zoning *previous.Zoning
	Memory *previous.Memory
	// HasSameBorders says that it was asked for the same kind of border.
	HasSameBorders bool
	// RepairOnly moves borders only to relieve the districts that are over their limits.
	RepairOnly bool
}

type adapter struct {
	solver
	Earlier
}

// After starts from an earlier plan's districts, and prices each customer who changes district. So they
// change only where today's customers force that, or a vehicle can be saved.
func After(e Earlier) Method {
	return func(s solver) (territory.Partition, []stage, error) {
		a := adapter{s, e}
		shapes, isFree, notes := a.shapes()
		p, err := s.construct(func(d *territory.Division) error { return a.recall(d, shapes[d.Depot.Index]) })
		p.IsFree, p.Notes = isFree, notes
		share := 0.5
		if e.RepairOnly {
			share = 0
		}
		st := stage{starts: nightly(a.walls(share)), budget: wallBudget, goal: a.goal, freesBorders: isFree, only: hasNoCrews}
		switch {
		case s.Units != nil:
			st.starts = attempt(a.inUnits, routed(share))
		case isFree:
			st.starts, st.budget = nightly(a.stops(share)), fittedBudget
		}
		return p, []stage{st, crewing(e.Zoning)}, err
	}
}

// nightly retries only a plan that is over its fleet.
func nightly(p pass) []start {
	return slices.Concat(attempt(ifChanged, p), slices.Repeat(attempt(bestIfOverFleet, p), mostRetries))
}

func ifChanged(j *job) ([]rings.District, int) {
	return when(!j.IsUnchanged || j.shortfall(&j.Division) > 0, j.constructed)
}

// shapes returns the earlier arcs and radials of each depot's districts, unless the borders must be free.
func (a adapter) shapes() (byDepot map[int32][]sector.Shape, isFree bool, notes []warning.Warning) {
	if a.wantsFreeBorders() {
		return nil, true, nil
	}
	byDepot = map[int32][]sector.Shape{}
	for _, t := range a.Territories {
		d := &territory.Division{Territory: t}
		if placeInZones(d, a.Zoning); len(d.Zones) == 0 {
			continue
		}
		byDepot[t.Depot.Index] = a.Memory.Shapes(d, a.Zoning)
		if why := a.whyNoArcs(d, byDepot[t.Depot.Index]); why != "" {
			note := warning.New("borders_drawn_freely", "%s, so borders that move are drawn freely", why)
			return nil, true, []warning.Warning{note}
		}
	}
	return byDepot, false, nil
}

func (a adapter) wantsFreeBorders() bool {
	return a.Fitted && !a.isLiteral() || a.Units != nil || !a.Work.Travel.Legs().IsPlanar()
}

// recall routes today's stops in a division's earlier districts. A depot that had none gets rings.
func (a adapter) recall(d *territory.Division, shapes []sector.Shape) error {
	if placeInZones(d, a.Zoning); len(d.Zones) == 0 {
		return cmp.Or(a.cutRings(d), a.cutForCrews(d))
	}
	if d.Count > 0 {
		own := *d.Territory
		own.Count = len(d.Zones) + a.orphansFor(d.Territory)
		d.Territory = &own
	}
	d.StartZone = a.usableZones(d, shapes)
	isUnchanged := a.routeZones(d, a.Zoning)
	for k, shape := range shapes {
		d.Districts[k].Shape = shape
	}
	d.HasCrews = a.hadCrews(d)
	if old := a.Memory.Of(d.Depot.At); old != nil {
		d.IsUnchanged = isUnchanged && a.HasSameBorders && old.IsAsFull(d.Instance.Spare(rings.Duties(d.Districts)))
	}
	if a.RepairOnly {
		d.IsUnchanged = !slices.ContainsFunc(d.Districts, func(district rings.District) bool {
			return len(district.Stops) == 0 || !d.Instance.Fits(&district.Totals)
		})
	}
	return nil
}

// hadCrews reports whether most of a division's earlier districts had early and late vehicles, and still need them.
func (a adapter) hadCrews(d *territory.Division) bool {
	crews := 0
	for _, zone := range d.Zones {
		if a.Zoning.Zones[zone].Vehicles > 1 {
			crews++
		}
	}
	return 2*crews > len(d.Zones) && a.Units == nil && len(d.Instance.Waves(d.Instance.All())) > 1
}

// orphansFor is the districts that a territory must add to keep a set number. The first takes the place
// of those whose depot has no customer today.
func (a adapter) orphansFor(t *territory.Territory) (orphans int) {
	for zone, depot := range a.Zoning.Depots {
		hasWork := slices.ContainsFunc(a.Territories, func(t *territory.Territory) bool { return t.Depot.Index == depot })
		if t == a.Territories[0] && !hasWork && !a.Zoning.Locked[zone] {
			orphans++
		}
	}
	return orphans
}

// isInPieces reports whether an area has two polygons on one land mass.
func (a adapter) isInPieces(area geo.MultiPolygon) bool {
	var masses []int32
	for _, polygon := range area {
		corners := slices.Concat(polygon...)
		if len(corners) == 0 {
			continue
		}
		anchor, _ := a.Land.Anchor(corners[0])
		mass := a.Land.Mass(anchor)
		if slices.Contains(masses, mass) {
			return true
		}
		masses = append(masses, mass)
	}
	return false
}

// usableZones gives each stop whose zone will not do one of the division's own: the one whose
// shape holds it if there are shapes, and otherwise the nearest. Shape and zone differ where
// an empty piece was merged into a neighbour.
func (a adapter) usableZones(d *territory.Division, shapes []sector.Shape) []int32 {
	locked := a.Zoning.Locked
	unlocked := make([]geo.MultiPolygon, len(d.Zones))
	for k, zone := range d.Zones {
		if !locked[zone] {
			unlocked[k] = a.Zoning.Zones[zone].Area
		}
	}
	var locator *tiling.Locator
	zones := slices.Clone(d.StartZone)
	for stop, zone := range zones {
		at := d.Instance.Polar[stop]
		k, isOwn := slices.BinarySearch(d.Zones, zone)
		if isOwn && (locked[zone] || shapes == nil || shapes[k].Holds(at)) {
			continue
		}
		holder := slices.IndexFunc(shapes, func(shape sector.Shape) bool { return shape.Holds(at) })
		if holder >= 0 && !locked[d.Zones[holder]] {
			zones[stop] = d.Zones[holder]
		} else if !isOwn {
			if locator == nil {
				locator = tiling.NewLocator(unlocked)
			}
			nearest, _ := locator.Nearest(d.Locations[stop].Anchor)
			zones[stop] = d.Zones[max(nearest, 0)]
		}
	}
	return zones
}

// whyNoArcs says why a division cannot keep the shapes that it had, or is empty if it can.
func (a adapter) whyNoArcs(d *territory.Division, shapes []sector.Shape) string {
	if shapes == nil {
		return "the previous districts are not the arcs and radials of these depots"
	}
	for stop, zone := range d.StartZone {
		k, _ := slices.BinarySearch(d.Zones, zone)
		if a.Zoning.IsPinned(d.Locations[stop].Place) && !shapes[k].Holds(d.Instance.Polar[stop]) {
			return "a customer is pinned to a district that it lies outside"
		}
	}
	return ""
}
