package standing

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings"
)

// pattern arranges a territory's districts in rings. On even density they are true circles.
func (d *designer) pattern(t *territory.Territory) rings.Pattern {
	delta, isEven := d.meanDensity(t)
	if !d.followsPaper(t) {
		return rings.NewPattern(t.Instance, t.Count, isEven)
	}
	pace, farthest := d.Work.Travel.Pace(), 0.0
	for i := range d.Work.Locations {
		if l := &d.Work.Locations[i]; l.Depot == t.Depot.Index {
			farthest = max(farthest, l.Out/pace.SecondsPerMetre())
		}
	}
	table, err := d.Work.Model(d.Work.Locations, d.Work.Vehicle.Spec(), pace).Rings(geo.Metres(farthest), delta)
	if err != nil {
		return rings.NewPattern(t.Instance, t.Count, isEven)
	}
	var radii []float64
	for _, ring := range table[1:] {
		if !ring.Core {
			radii = append(radii, float64(ring.Outer))
		}
	}
	return rings.PatternAt(t.Instance, t.Count, radii)
}

// followsPaper reports whether a territory is the case that the paper solves: literal strips on even
// density, sized by the deadline. Its rings are then those of Equations 24 to 28.
func (d *designer) followsPaper(t *territory.Territory) bool {
	_, isEven := d.meanDensity(t)
	return isEven && d.Vehicle.IsLiteral && d.Limits.Districts == 0
}

// meanDensity also reports whether δ differs among a territory's points by no more than about twice
// the grid's own noise.
func (d *designer) meanDensity(t *territory.Territory) (_ geo.PerKm2, isEven bool) {
	logs := make([]float64, len(t.Locations))
	for i, l := range t.Locations {
		logs[i] = math.Log(float64(d.history.Density.At(l.Anchor)))
	}
	mean, variance := meanAndVariance(logs)
	return geo.PerKm2(math.Exp(mean)), math.Sqrt(variance) < 0.25
}
