package solve

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
)

// land is a territory's units as a search sees them.
type land struct {
	search.Land
	// unitOf is the unit of each of the territory's stops, and stopsOf its inverse.
	unitOf  []int32
	stopsOf [][]int32
}

func (j *job) unitLand() *land {
	if j.land != nil {
		return j.land
	}
	g, in := j.UnitGraph, j.WorstCase
	n := len(g.Members)
	l := &land{stopsOf: make([][]int32, n)}
	l.Land = search.Land{
		Units: make([]search.Unit, n), Links: make([][]search.Link, n),
		Fewest: j.Units.Fewest, Most: j.Units.Most, Districts: j.Count,
		AvoidsArms: j.Units.AvoidsArms && j.Sample == nil, // a design's borders weigh more as it is
	}
	for stop, location := range j.Locations {
		unit := g.Index[j.Units.Of[location.Place]]
		l.unitOf = append(l.unitOf, unit)
		l.stopsOf[unit] = append(l.stopsOf[unit], int32(stop))
	}
	l.Sample = search.Sample{Stops: in, Days: 1, Day: make([]int32, len(l.unitOf)), Unit: l.unitOf}
	if j.Sample != nil {
		l.Sample, l.IsStanding = *j.Sample, true
		l.Unit = make([]int32, len(l.Day))
		for stop := range l.Unit {
			l.Unit[stop] = g.Index[j.Units.Of[l.Stops.Stops[stop].Place]]
		}
	}
	detour := j.Work.Travel.Pace().Detour
	in.InParallel(n, func(r *route.Router, i int) {
		u, centre := &l.Units[i], j.Plane.XY(j.Units.Units[g.Members[i]].Centre)
		u.Centre.X, u.Centre.Y = centre.X*detour, centre.Y*detour
		for _, link := range g.Links[i] {
			border := float32(float64(link.Border) * detour)
			l.Links[i] = append(l.Links[i], search.Link{To: link.To, Border: border, Joins: link.Joins})
		}
		var whole route.Duty
		r.Amend(&whole, l.stopsOf[i])
		// A unit that is too much for a vehicle is left with the stops of one. The search then sees a
		// full district, and not one that it must keep trying to repair.
		if u.IsAlone = j.goal.Balance == nil && len(whole.Stops) > 1 && !in.Fits(&whole.Totals); u.IsAlone {
			whole = r.Split(whole.Stops)[0]
		}
		u.Work = whole.Work
		for _, stop := range l.stopsOf[i] {
			switch {
			case l.IsStanding:
			case u.IsAlone && !slices.Contains(whole.Stops, stop):
				l.Day[stop] = search.NoDay
			default:
				continue
			}
			u.Unrouted = append(u.Unrouted, stop)
		}
	})
	j.land = l
	return l
}

func ringsInUnits(j *job) ([]rings.District, int) {
	if slices.ContainsFunc(j.constructed, hasAreas) {
		return nil, 0
	}
	return j.inUnits(j.constructed, slices.Repeat([]int32{units.None}, len(j.UnitGraph.Members))), 0
}

func ifInUnits(j *job) ([]rings.District, int) {
	return when(slices.ContainsFunc(j.constructed, hasAreas), j.constructed)
}

func hasAreas(d rings.District) bool { return len(d.Areas) > 0 }

// inUnits returns connected districts of units that are close to some districts of stops, in the same
// order. A unit goes where most of its work is or, if it has none, where earlier says.
func (j *job) inUnits(districts []rings.District, earlier []int32) []rings.District {
	l := j.unitLand()
	isLocked := func(k int32) bool { return int(k) < len(j.goal.Locked) && j.goal.Locked[k] }
	owner, loaded := l.owners(j.Instance, districts)
	sizes := make([]float64, len(owner))
	isAlone := make([]bool, len(districts))
	for unit, k := range owner {
		sizes[unit] = l.Units[unit].Size
		switch {
		case k == units.None && earlier[unit] != units.None && loaded[earlier[unit]] > 0:
			owner[unit] = earlier[unit]
		case !l.Units[unit].IsAlone || isLocked(k):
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
	for unit, k := range j.UnitGraph.Connect(owner, sizes, isFull) {
		whole[k].Areas = append(whole[k].Areas, int32(unit))
	}
	for k := 0; k < len(districts) && !l.IsStanding; k++ {
		isLeftOut := func(stop int32) bool { return l.Day[stop] == search.NoDay }
		routed := slices.DeleteFunc(slices.Clone(districts[k].Stops), isLeftOut)
		whole[k].Type, whole[k].Days = districts[k].Type, []route.Duty{{Stops: routed}}
	}
	return whole
}

// owners returns the district that has most of each unit's work, and how many units each so has.
func (l *land) owners(in *route.Instance, districts []rings.District) (owner []int32, loaded []int) {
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
			shares[k] += in.Stops[stop].Size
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
