package stored

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// UnkeptEdits warns of the customers that the zones' routes put in another district than the polygons do,
// as after a stop was given to another by hand. The polygons decide, unless the customer has a pin.
func UnkeptEdits(zones []layout.Zone, customers []layout.Customer) []warning.Warning {
	areas := make([]geo.MultiPolygon, len(zones))
	for z := range zones {
		areas[z] = zones[z].Area
	}
	if tiling.Vet(areas) != nil {
		return nil // the planner refuses these, and says why
	}
	locator := tiling.NewLocator(areas)
	elsewhere := make([]geo.Line, len(zones))
	parallel.For(len(zones), func(z int) {
		elsewhere[z] = slices.DeleteFunc(slices.Concat(zones[z].Routes...), func(at geo.LonLat) bool {
			holders := locator.Holders(at)
			return len(holders) == 0 || slices.Contains(holders, int32(z))
		})
	})
	routedIn := map[demand.Key]string{}
	for z, stops := range elsewhere {
		for _, at := range stops {
			routedIn[demand.KeyOf(at)] = zones[z].ID
		}
	}
	if len(routedIn) == 0 {
		return nil
	}

	for _, c := range customers {
		if c.Pin != "" {
			delete(routedIn, demand.KeyOf(c.At))
		}
	}
	moved := slices.DeleteFunc(slices.Clone(customers), func(c layout.Customer) bool {
		return c.NoCoordinates || routedIn[demand.KeyOf(c.At)] == ""
	})
	if len(moved) == 0 {
		return nil
	}
	first := slices.MinFunc(moved, func(a, b layout.Customer) int { return demand.CompareIDs(a.ID, b.ID) })
	who := fmt.Sprintf("customer %q is", first.ID)
	if len(moved) > 1 {
		who = fmt.Sprintf("%d customers are in another district than they lie in: %s", len(moved), who)
	}
	return []warning.Warning{warning.New("edit_not_kept",
		"in %s, %s in %s, but lies outside it, and the polygons decide; to pin a customer, "+
			"put its district's id in a column of the customers and name that in pin_column",
		StopsFile, who, routedIn[demand.KeyOf(first.At)])}
}
