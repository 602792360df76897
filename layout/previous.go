package layout

import "github.com/geodistrict/geodistrict/geo"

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
