package partition

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// land is a territory's units as a search sees them. It turns districts of stops into districts
// of units, and back.
type land struct {
	search.Land
	territory *territory.Territory
	graph     *units.Graph
	// unitOf is the unit of each of the territory's stops, and stopsOf its inverse.
	unitOf  []int32
	stopsOf [][]int32
}

func (c cutter) newLand(t *territory.Territory) *land {
	g := c.Units.Among(func(unit int32) bool { return c.Units.Depot[unit] == t.Depot.Index })
	n := len(g.Members)
	l := &land{territory: t, graph: g, stopsOf: make([][]int32, n)}
	l.Fewest, l.Most = c.Units.Fewest, c.Units.Most
	l.IsAlone = make([]bool, n)
	for stop, location := range t.Locations {
		unit := g.Index[c.Units.Of[location.Place]]
		l.unitOf = append(l.unitOf, unit)
		l.stopsOf[unit] = append(l.stopsOf[unit], int32(stop))
	}

	carried := slices.Clone(l.stopsOf)
	if c.Counts == nil {
		l.setAsideOversized(carried)
	}
	pace := c.Work.Travel.Pace().SecondsPerMetre()
	l.Instance = &route.Instance{Vehicle: t.Cautious.Vehicle, Stops: make([]route.Stop, n)}
	l.Links = make([][]search.Link, n)
	for i, unit := range g.Members {
		centre, sum := t.Plane.XY(c.Units.Units[unit].Centre), t.Cautious.Total(carried[i])
		s := &l.Instance.Stops[i]
		s.X, s.Y = centre.X*pace, centre.Y*pace
		s.Service, s.Load = sum.Service, sum.Load
		s.Release, s.Size = sum.Release, sum.Size
		s.Extra = &route.Extra{Span: s.Span(), Loads: sum.Loads}
		for _, link := range g.Links[i] {
			seconds := float32(float64(link.Border) * pace)
			l.Links[i] = append(l.Links[i], search.Link{To: link.To, Border: seconds, Joins: link.Joins})
		}
	}

	l.IsStanding = c.Samples != nil
	if l.IsStanding {
		l.Sample = c.Samples[t.Depot.Index]
		l.Unit = slices.Clone(l.Unit)
		for stop, unit := range l.Unit {
			l.Unit[stop] = g.Index[unit]
		}
		return l
	}
	l.Sample = search.Sample{Stops: t.Cautious, Days: 1, Unit: l.unitOf}
	l.Day = slices.Repeat([]int32{search.NoDay}, len(l.unitOf))
	for _, stop := range slices.Concat(carried...) {
		l.Day[stop] = 0
	}
	return l
}

// setAsideOversized marks the units that are too much for a vehicle, and leaves each with the stops
// of just one. The search then sees a full district, and not one that it must keep trying to repair.
func (l *land) setAsideOversized(stopsOf [][]int32) {
	in := l.territory.Cautious
	newRouter := func() *route.Router { return route.NewRouter(in) }
	parallel.With(len(stopsOf), newRouter, func(r *route.Router, unit int) {
		var whole route.Route
		r.Amend(&whole, stopsOf[unit])
		if len(whole.Stops) > 1 && !in.Fits(&whole.Totals) {
			l.IsAlone[unit] = true
			stopsOf[unit] = r.Split(whole.Stops)[0]
		}
	})
}

// inUnits returns connected districts of units that are close to some districts of stops, in the same
// order. A unit goes where most of its work is or, if it has none, where earlier says.
func (l *land) inUnits(districts []rings.District, earlier []int32, isLocked func(k int32) bool) []rings.District {
	owner, loaded := l.owners(districts)
	sizes := make([]float64, len(owner))
	isAlone := make([]bool, len(districts))
	for unit, k := range owner {
		sizes[unit] = l.Instance.Stops[unit].Size
		switch {
		case k == units.None && earlier[unit] != units.None && loaded[earlier[unit]] > 0:
			owner[unit] = earlier[unit]
		case !l.IsAlone[unit] || isLocked(k):
		case loaded[k] == 1:
			isAlone[k] = true
		default:
			owner[unit] = int32(len(isAlone))
			isAlone = append(isAlone, true)
			loaded[k]--
		}
	}

	whole := make([]rings.District, len(isAlone))
	isFull := func(k int32) bool { return isAlone[k] || isLocked(k) }
	for unit, k := range l.graph.Connect(owner, sizes, isFull) {
		whole[k].Stops = append(whole[k].Stops, int32(unit))
	}
	for k, d := range districts {
		whole[k].Type = d.Type
		if l.IsStanding {
			whole[k].Days = d.Days
			continue
		}
		carried := slices.DeleteFunc(slices.Clone(d.Stops), func(stop int32) bool { return l.Day[stop] == search.NoDay })
		whole[k].Days = []route.Route{{Stops: carried}}
	}
	return whole
}

// owners returns the district that has most of each unit's work, and how many units each so has.
func (l *land) owners(districts []rings.District) (owner []int32, loaded []int) {
	districtOf := make([]int32, len(l.unitOf))
	for k, d := range districts {
		for _, stop := range d.Stops {
			districtOf[stop] = int32(k)
		}
	}
	owner, loaded = slices.Repeat([]int32{units.None}, len(l.stopsOf)), make([]int, len(districts))
	shares := map[int32]float64{}
	for unit, stops := range l.stopsOf {
		clear(shares)
		for _, stop := range stops {
			k := districtOf[stop]
			shares[k] += l.territory.Instance.Stops[stop].Size
			if shares[k] > shares[owner[unit]] {
				owner[unit] = k
			}
		}
		if len(stops) > 0 {
			loaded[owner[unit]]++
		}
	}
	return owner, loaded
}

// inStops returns districts of units as districts of the territory's stops, which know their units.
func (l *land) inStops(whole []rings.District) []rings.District {
	districts := make([]rings.District, len(whole))
	for k, w := range whole {
		d := &districts[k]
		d.Type = w.Type
		if l.IsStanding {
			d.Days = w.Days
		} else {
			d.Stops = slices.Clone(w.Days[0].Stops)
		}
		for _, unit := range w.Stops {
			d.Units = append(d.Units, l.graph.Members[unit])
			for _, stop := range l.stopsOf[unit] {
				if l.IsStanding || l.Day[stop] == search.NoDay {
					d.Stops = append(d.Stops, stop)
				}
			}
		}
		l.territory.Cautious.Update(&d.Route)
	}
	return districts
}
