package territory

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Units is the land in base areas or street blocks, which go whole to a depot and to a district.
type Units struct {
	*units.Map
	// Noun is what messages call them, such as "areas".
	Noun string
	// Fewest and Most are how many a district should have.
	Fewest, Most int
	// Compactness multiplies the price of a length of border.
	Compactness float64
	// AvoidsArms prices the units that stick out of their districts.
	AvoidsArms bool
	// Of is the unit of each place.
	Of []int32
	// Depot is the index of each unit's depot. It is [units.None] for one that no search gives out:
	// out of reach, or in a locked district with no customer.
	Depot []int32
	// Zone is each unit's earlier district, or NoZone.
	Zone []int32
}

// Allows reports whether a district may have so many units.
func (u *Units) Allows(count int) bool { return count >= u.Fewest && count <= u.Most }

// Place finds the unit of each location.
func (u *Units) Place(locations []demand.Location) {
	u.Of = make([]int32, locations[len(locations)-1].Place+1)
	parallel.Each(len(locations), func(i int) { u.Of[locations[i].Place] = u.At(locations[i].Anchor) })
}

// Share gives each unit a depot, and returns that of each location, given the one that it would have
// by itself. A depot's land is in one piece, unless a customer would be late for that. An empty unit
// starts with its earlier depot, and a fixed one keeps that.
func (u *Units) Share(
	day demand.Day, own []int32, f demand.Fleet, earlier func(unit int32) (depot int32, isFixed bool),
) []int32 {
	depots := len(f.Travel.Depots())
	u.Depot = make([]int32, len(u.Units))
	if depots == 1 {
		return own
	}
	// late counts each unit's orders and votes its locations, for each depot.
	work := demand.Work{Day: day, Fleet: f}
	late, votes := make([]int, len(u.Units)*depots), make([]int, len(u.Units)*depots)
	for i, l := range day.Locations {
		first := int(u.Of[l.Place]) * depots
		votes[first+int(own[i])]++
		for k := range depots {
			late[first+k] += work.Missed(l, int32(k))
		}
	}

	g := u.Among(func(int32) bool { return true })
	chosen, weights := make([]int32, len(g.Members)), make([]float64, len(g.Members))
	for i, unit := range g.Members {
		first := int(unit) * depots
		chosen[i], weights[i] = bestDepot(late[first:first+depots], votes[first:first+depots])
		if depot, isFixed := earlier(unit); isFixed || chosen[i] == units.None {
			chosen[i] = depot
		}
	}
	for i, depot := range g.Connect(chosen, weights, func(int32) bool { return false }) {
		unit := g.Members[i]
		lateFrom := late[int(unit)*depots:]
		_, isFixed := earlier(unit)
		if chosen[i] != units.None && (isFixed || lateFrom[depot] > lateFrom[chosen[i]]) {
			depot = chosen[i]
		}
		u.Depot[unit] = depot
	}
	serving := make([]int32, len(own))
	for i, l := range day.Locations {
		serving[i] = u.Depot[u.Of[l.Place]]
	}
	return serving
}

// bestDepot is the one from which fewest of a unit's orders are late, and then the one with most
// votes. It also returns the number of locations.
func bestDepot(late, votes []int) (best int32, locations float64) {
	best = units.None
	fewest := slices.Min(late)
	for k := range int32(len(votes)) {
		locations += float64(votes[k])
		if late[k] == fewest && (best == units.None || votes[k] > votes[best]) {
			best = k
		}
	}
	if locations == 0 {
		return units.None, 0
	}
	return best, locations
}

// Withhold keeps from the searches the empty units that are not wanted. The others go to a depot
// that has work, if theirs has none.
func (u *Units) Withhold(w *demand.Work, isWanted func(unit int32) bool) {
	isLoaded, hasWork := make([]bool, len(u.Units)), make([]bool, len(w.Travel.Depots()))
	for _, l := range w.Locations {
		isLoaded[u.Of[l.Place]] = true
		hasWork[l.Depot] = true
	}
	g := u.Among(func(unit int32) bool { return isLoaded[unit] || isWanted(unit) })
	depots := slices.Repeat([]int32{units.None}, len(g.Members))
	for i, unit := range g.Members {
		if hasWork[u.Depot[unit]] {
			depots[i] = u.Depot[unit]
		}
	}
	u.Depot = slices.Repeat([]int32{units.None}, len(u.Units))
	for i, depot := range g.Connect(depots, nil, func(int32) bool { return true }) {
		u.Depot[g.Members[i]] = depot
	}
}

// Owners returns the index of each unit's district, or [units.None] for one out of reach.
func (u *Units) Owners(districts []District) []int32 {
	owners := slices.Repeat([]int32{units.None}, len(u.Units))
	idle := map[int32]int32{}
	for k, d := range districts {
		if d.Division == nil {
			idle[d.Zone] = int32(k)
		}
		for _, area := range d.Areas {
			owners[d.Division.UnitGraph.Members[area]] = int32(k)
		}
	}
	for unit, zone := range u.Zone {
		if k, isIdle := idle[zone]; isIdle {
			owners[unit] = k
		}
	}
	return owners
}
