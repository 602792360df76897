package territory

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

const (
	// mostPooled is the most stops times depots that are pooled, for the memory that they take.
	mostPooled = 2e6
	// widestPool is how far from the first depot a stop may be. Its plane stretches legs by 0.04% there.
	widestPool = 300 * geo.Kilometre
)

// Pooled returns one territory with the stops of all, in their order, which the vehicles of each depot may serve.
// It is nil for one depot, for depots with production lines, and for too large a map.
func (m *Map) Pooled() *Territory {
	w, first := m.Work, m.Territories[0]
	if len(m.Territories) == 1 || w.LoadingRate > 0 || len(w.Locations)*len(m.Territories) > mostPooled {
		return nil
	}
	all := route.Instance{Evaluator: *w.Vehicle, Legs: w.Travel.Legs()}
	counts, detour := make([]float64, len(all.Counts())), w.Travel.Pace().Detour
	vehicles := math.Inf(1)
	if w.Limits.Total > 0 {
		vehicles = float64(w.Limits.Total)
	}
	for _, t := range m.Territories {
		all.Stops = append(all.Stops, t.Instance.Stops...)
		all.Polar = append(all.Polar, t.Instance.Polar...)
		all.Ideal = append(all.Ideal, t.Instance.Ideal...)
		for k, count := range t.Instance.Counts() {
			counts[k] += count
		}
		vehicles -= float64(len(t.shuttles(m)))
	}
	if all.HasTypes() {
		all.Evaluator = all.WithCounts(counts)
	}
	for i := range all.Stops {
		at := first.Plane.XY(w.Locations[i].At)
		if math.Hypot(at.X, at.Y) > float64(widestPool) {
			return nil
		}
		all.Stops[i].X, all.Stops[i].Y = at.X*detour, at.Y*detour
	}

	pooled, bases := make([]*Territory, len(m.Territories)), make([]route.Base, len(m.Territories))
	for k, t := range m.Territories {
		in := all
		in.Stops = slices.Clone(all.Stops)
		parallel.Each(len(in.Stops), func(i int) {
			l := w.From(t.Depot.Index, w.Locations[i])
			in.Stops[i].Out, in.Stops[i].Back = in.Metres(l.Out), in.Metres(l.Back)
		})
		atDepot := w.Limits.AtDepot(int(t.Depot.Index)) - float64(len(t.shuttles(m)))
		bases[k] = route.Base{Instance: &in, MaxVehicles: atDepot}
		pooled[k] = &Territory{
			Depot: t.Depot, Locations: w.Locations, Rim: t.Rim, MaxVehicles: vehicles,
			Instance: &in, WorstCase: &in, pooled: pooled,
		}
	}
	route.Pool(bases)
	return pooled[0]
}

// From returns a pooled territory as one of its depots serves it, and any other as it is.
func (t *Territory) From(depot int32) *Territory {
	if t.pooled == nil {
		return t
	}
	return t.pooled[depot]
}
