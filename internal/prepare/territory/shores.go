package territory

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Water is looked for in steps of shoreStep metres, and counts if wideWater of them in a row are in it: about
// a kilometre, below which a district does not seem to be in two places. No district is deeper than
// deepest times its ideal.
const shoreStep, wideWater, deepest = 250, 4, 3

// Shores returns, for each of a territory's stops that has wide water between it and the depot, the radius
// of the near shore. It is 0 for the others, and for islands, most of which must share a district with the
// mainland. The result is nil if all are 0.
func (m *Map) Shores(t *Territory) []float64 {
	shores := make([]float64, len(t.Locations))
	parallel.Each(len(shores), func(i int) {
		from, rho := t.Locations[i].Anchor, t.Instance.Polar[i].Rho
		east, north := math.Remainder(t.Depot.At.Lon-from.Lon, 360), t.Depot.At.Lat-from.Lat
		wet := 0
		for way := float64(shoreStep); way < min(rho, deepest*float64(t.Instance.Ideal[i].Depth)); way += shoreStep {
			at := geo.LonLat{Lon: math.Remainder(from.Lon+east*way/rho, 360), Lat: from.Lat + north*way/rho}
			switch {
			case !m.Region.Contains(at):
				wet++
			case wet >= wideWater && m.Land.Mass(at) == m.Land.Mass(from):
				shores[i] = rho - way + shoreStep
				return
			default:
				wet = 0
			}
		}
	})
	if slices.Max(shores) == 0 {
		return nil
	}
	return shores
}
