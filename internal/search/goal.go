package search

// Goal is what a search aims for besides the least cost. The zero value asks for nothing else.
type Goal struct {
	// Surplus, unless nil, is how many of so many vehicles to try to save at once, when they have a
	// share of their room to spare.
	Surplus func(vehicles int, spare float64) int
	// MostVehicles is the fleet within which moves may open routes. At 0 they open none.
	MostVehicles float64

	// IsElastic lets the early rounds pass the limits, at a rising price.
	IsElastic bool

	// SharesSpare leaves no vehicle with part of a day, where sharing costs next to nothing.
	SharesSpare bool
	// Balance, unless nil, keeps the number of districts, and holds their workloads within that share
	// of their mean. A district's stops should add up to a Size of about 1.
	Balance *float64

	// Compactness multiplies the penalty on the districts' shapes, or on the length of their borders.
	Compactness float64
	// Raggedness is the price of each link across a free border, times how squarely it faces that.
	Raggedness float64
	// SharesLand makes one district of all the vehicles with one home. It is for the moves of stops.
	SharesLand bool

	Homes
}

// Homes ties units to their districts. The zero value ties none.
type Homes struct {
	// Handover, unless nil, is the price of a unit's being served by a vehicle with some home. It may be +Inf.
	Handover func(unit, home int32) float64
	// LandOf, unless nil, is the district that each unit lies in, and a vehicle's home is then that of
	// most of its stops. Otherwise homes stay, and a new vehicle has none.
	LandOf []int32
	// DepotOf is nil, or has each of those districts' depot. A vehicle's home is among its own depot's.
	DepotOf []int32
	// Friction is about that price, in vehicles, for handing over a vehicle's work. Route elimination
	// pays it at up to Hops borders in a row.
	Friction float64
	Hops     int
	// IsGentle starts the search cool, so that districts change only where it pays.
	IsGentle bool
	// Pinned units and Locked districts stay as they are. Either may be short.
	Pinned, Locked []bool
}

// NoHome is that of a vehicle which belongs to no district.
const NoHome = -1

// land is the district of vehicle k, as far as borders go.
func (s *state) land(k int32) int32 {
	if s.SharesLand && k != unrouted {
		return s.districts[k].Home
	}
	return k
}

// handover is the price of a unit's being served by vehicle k.
func (s *state) handover(unit, k int32) float64 {
	if s.Handover == nil {
		return 0
	}
	return s.Handover(unit, s.districts[k].Home)
}

// HomeFor is the home of a vehicle that is free to choose, given its depot and its units.
func (h *Homes) HomeFor(depot int32, units ...int32) int32 {
	home, counts := int32(NoHome), map[int32]int{}
	for i := 0; i < len(units) && h.LandOf != nil; i++ {
		land := h.LandOf[units[i]]
		if counts[land]++; counts[land] > counts[home] && h.isOfDepot(land, depot) {
			home = land
		}
	}
	return home
}

func (h *Homes) isOfDepot(land, depot int32) bool {
	return h.DepotOf == nil || h.DepotOf[land] == depot
}

func (h *Homes) isPinned(unit int32) bool { return int(unit) < len(h.Pinned) && h.Pinned[unit] }
func (h *Homes) isLocked(k int32) bool    { return int(k) < len(h.Locked) && h.Locked[k] }
