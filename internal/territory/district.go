package territory

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Division is a territory cut into districts, each with one route through all its stops.
type Division struct {
	*Territory
	// Districts may have no stops. The first of them come from the given Zones, in order.
	Districts []rings.District
	Zones     []int32
	// StartZone is the given zone that each stop started in, if there are any.
	StartZone []int32
	// IsUnchanged says that the districts and routes are the previous plan's.
	IsUnchanged bool
	// Fewer, unless nil, is districts with free borders that save a vehicle over these.
	Fewer []rings.District
}

// Partition is the whole map cut into districts.
type Partition struct {
	*Map
	// Divisions has one for each territory.
	Divisions []*Division
	// IsFree says that the districts have no arcs and radials to draw.
	IsFree bool
	// Notes tell the user of anything that was not done as asked.
	Notes []warning.Warning
}

// NoZone stands for the given zone of a district that is new.
const NoZone = -1

// District is a district of the plan: its stops, and the vehicles that serve them.
type District struct {
	// Division is nil for a given zone that is kept though it has no customer.
	Division *Division
	// Zone is the given district that it comes from, or NoZone.
	Zone int32
	rings.District
	// Routes divides the stops among its vehicles, apart from shuttles.
	Routes [][]int32
}
