package partition

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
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

// Adapt divides a map as an earlier plan did, except where today's customers force a
// change, or a vehicle can be saved.
func Adapt(ctx context.Context, m *territory.Map, e Earlier, o Options) (territory.Partition, error) {
	a := adapter{cutter{ctx, m, o}, e}
	p := territory.Partition{Map: m, IsFree: a.wantsFreeBorders()}
	shapes := make([][]sector.Shape, len(m.Territories))
	for i, t := range m.Territories {
		d := newDivision(t, e.Zoning)
		p.Divisions = append(p.Divisions, d)
		if p.IsFree || len(d.Zones) == 0 {
			continue
		}
		shapes[i] = e.Memory.Shapes(d, e.Zoning)
		if why := a.whyNoArcs(d, shapes[i]); why != "" {
			clear(shapes)
			p.IsFree = true
			p.Notes = []warning.Warning{warning.New("borders_drawn_freely", "%s, so borders that move are drawn freely", why)}
		}
	}
	for i, d := range p.Divisions {
		var err error
		if len(d.Zones) == 0 {
			p.Divisions[i], err = a.divide(i, p.IsFree)
		} else {
			err = a.adapt(d, shapes[i])
		}
		if err != nil {
			return p, err
		}
	}
	return p, nil
}

type adapter struct {
	cutter
	Earlier
}

func (a adapter) wantsFreeBorders() bool {
	return a.Fitted && !a.Literal || a.Units != nil || !a.Work.Travel.Legs().IsPlanar()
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

// adapt gives a new division its districts. Their borders are free unless there are shapes.
func (a adapter) adapt(d *territory.Division, shapes []sector.Shape) error {
	d.StartZone = a.usableZones(d, shapes)
	districts, isUnchanged := a.routeZones(d, a.Zoning)
	for k, shape := range shapes {
		districts[k].Shape = shape
	}
	d.Districts = districts
	baseline := a.baseline(d)
	if old := a.Memory.Of(d.Depot.At); old != nil {
		baseline.Fresh = old.Fresh()
		d.IsUnchanged = isUnchanged && a.HasSameBorders && old.IsAsFull(d.Instance.Spare(rings.Routes(districts)))
	}
	if a.RepairOnly {
		d.IsUnchanged = !slices.ContainsFunc(districts, func(district rings.District) bool {
			return len(district.Stops) == 0 || !d.Instance.Fits(&district.Totals)
		})
	}
	if a.Units != nil {
		return a.adaptUnits(d, baseline)
	}
	if d.IsUnchanged {
		return nil
	}

	var (
		s *search.Search
		b budget
	)
	if shapes == nil {
		s, b = a.freeSearch(d, baseline), fittedBudget
	} else {
		s, b = search.Walls(d.Instance, districts, baseline), wallBudget
	}
	if a.RepairOnly {
		b = budget{}
	}
	a.aim(s)
	a.phase("relieving overloaded districts", d.Territory)
	if err := s.Repair(a.ctx, a.repairEffort(shapes == nil)); err != nil {
		return err
	}
	err := s.Improve(a.ctx, a.work(b, d.Instance)/2, a.phase("saving vehicles", d.Territory))
	d.Districts = a.finalRoutes(d.Instance, s.Districts())
	return err
}

// newCustomerWeight is what a new customer counts for in the reassignment cost: moving it
// moves land, but no driver has learnt it.
const newCustomerWeight = 0.3

func (a adapter) baseline(d *territory.Division) *search.Baseline {
	b := &search.Baseline{District: make([]int32, len(d.Locations)), Weight: make([]float32, len(d.Locations))}
	for _, l := range d.Locations {
		b.Pinned = append(b.Pinned, a.Zoning.IsPinned(l.Place))
	}
	for k, district := range d.Districts {
		b.Locked = append(b.Locked, a.Zoning.Locked[d.Zones[k]])
		for _, stop := range district.Stops {
			b.District[stop] = int32(k)
			b.Weight[stop] = float32(len(d.Locations[stop].Orders))
			if _, isKnown := a.Zoning.ZoneBefore(&d.Locations[stop]); !isKnown {
				b.Weight[stop] *= newCustomerWeight
			}
		}
	}
	return b
}

// freeSearch starts the search for free borders. A district that was drawn in pieces has
// had its chance of a corridor, so its fragments are given away, unless windows may be their cause.
func (a adapter) freeSearch(d *territory.Division, baseline *search.Baseline) *search.Search {
	isFragmented := make([]bool, len(d.Zones))
	mayHaveCorridors := slices.Clone(d.Districts)
	for k, zone := range d.Zones {
		isFragmented[k] = (a.Fitted || a.wantsFreeBorders()) && !baseline.Locked[k] && a.isInPieces(a.Zoning.Zones[zone].Area)
		if isFragmented[k] {
			mayHaveCorridors[k].Stops = nil
		}
	}
	s := search.Free(d.Instance, d.Districts, a.Graph(d.Territory, mayHaveCorridors), baseline)
	s.WeighBorders(cmp.Or(a.Compactness, 1))
	s.GiveAwayFragments(func(k int) bool { return isFragmented[k] && !d.Instance.HasWindows() })
	return s.Search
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
