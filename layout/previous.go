package layout

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/territory"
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
func recall(s surveyed, before *Previous) (_ surveyed, err error) {
	s.memory, err = previous.ReadMemory(before.Memory)
	if err != nil {
		return s, err
	}
	var zones []previous.Zone
	zones, s.notes = previous.Tidy(internalZones(before.Zones))
	locked := make([]bool, len(zones))
	for _, id := range before.Locked {
		z := slices.IndexFunc(zones, func(z previous.Zone) bool { return z.ID == id })
		if z < 0 {
			return s, fmt.Errorf("lock: the previous plan has no district %q", id)
		}
		locked[z] = true
	}
	s.zoning, err = previous.Place(s.day.Locations, zones, locked)
	if err != nil {
		return s, err
	}
	var notes []string
	s.zoning, notes = s.zoning.WithPins(s.day, true)
	s.notes = append(s.notes, notes...)
	return s, nil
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

// changes has all but the customers that were kept and moved.
func changes(z *previous.Zoning, drawn previous.Drawn) *Changes {
	c := &Changes{Retired: z.IDs(z.Retired(drawn.Districts))}
	for k, d := range drawn.Districts {
		if d.Zone == territory.NoZone {
			c.New = append(c.New, drawn.Names.IDs[k])
		}
	}
	// Land that nobody holds has the index -1.
	ids := slices.Concat([]string{""}, drawn.Names.IDs, c.Retired)
	for _, change := range tiling.Changes(z.Earlier(drawn.Districts).Areas, drawn.Areas) {
		c.Land = append(c.Land, LandChange{ids[change.From+1], ids[change.To+1], change.Area})
	}
	slices.Sort(c.New)
	slices.Sort(c.Retired)
	slices.SortFunc(c.Land, func(a, b LandChange) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	return c
}
