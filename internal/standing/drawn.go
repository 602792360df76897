package standing

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
)

// drawn is invented days of orders, for where there are too few real ones.
type drawn struct {
	Calendar
	at []geo.LonLat
	// like is the real order that each is a copy of, if there are any.
	like []int32
}

// draw makes as many days as about 100,000 orders fill, but from 15 to 60.
func draw(stopsADay float64, fill func(d *drawn, rng *rand.Rand)) drawn {
	var d drawn
	rng := rand.New(rand.NewPCG(1, 1))
	for day := range int32(min(max(100_000/stopsADay, 15), 60)) {
		before := len(d.at)
		fill(&d, rng)
		stops := len(d.at) - before
		d.Days = append(d.Days, Day{Stops: stops})
		d.DayOf = append(d.DayOf, slices.Repeat([]int32{day}, stops)...)
	}
	d.holdOut()
	return d
}

// Area is some land, and the stops that are expected on it each day.
type Area struct {
	Area  geo.MultiPolygon
	Stops float64
}

// mostExpected stops a day make 3 million drawn orders.
const mostExpected = 200_000

// drawFromAreas scatters each day's stops evenly over each area, in Poisson numbers. It also
// returns the region, which is the areas' union if it is nil.
func drawFromAreas(areas []Area, region *geo.Region) (_ drawn, _ *geo.Region, err error) {
	type piece struct {
		land  *geo.Region
		bound orb.Bound
		stops float64
	}
	var (
		pieces   []piece
		polygons []geo.Polygon
		total    float64
	)
	for i, a := range areas {
		if !(a.Stops >= 0) {
			return drawn{}, nil, fmt.Errorf("area %d expects %v stops a day, which must not be negative", i+1, a.Stops)
		}
		polygons = append(polygons, a.Area...)
		total += a.Stops
		whole := a.Area.Area()
		for _, polygon := range a.Area {
			land, err := geo.NewRegion([]geo.Polygon{polygon})
			if share := float64(geo.MultiPolygon{polygon}.Area() / whole); err == nil && share > 0 {
				pieces = append(pieces, piece{land, polygon.Orb().Bound(), a.Stops * share})
			}
		}
	}
	if total < 1 || total > mostExpected || len(pieces) == 0 {
		return drawn{}, nil, fmt.Errorf("the areas expect %g stops a day in all, and a design needs from 1 to %d",
			total, mostExpected)
	}
	if region == nil {
		region, err = geo.NewRegion(polygons)
	}
	return draw(total, func(d *drawn, rng *rand.Rand) {
		for _, p := range pieces {
			for range poisson(rng, p.stops) {
				d.at = append(d.at, tiling.RandomPoint(rng, p.land, p.bound))
			}
		}
	}), region, err
}

// poisson counts the events in one unit of time, from their exponential gaps.
func poisson(rng *rand.Rand, mean float64) (count int) {
	for t := rng.ExpFloat64(); t < mean; t += rng.ExpFloat64() {
		count++
	}
	return count
}

// drawLike treats the days of a short history as random draws from their density. A drawn day
// has the volume of one of them, and orders scattered about theirs by the gaps between those.
// Each real order's rate is drawn afresh too (the Bayesian bootstrap), since the density is
// itself uncertain: from one day, that doubles the variance.
func drawLike(served demand.Day, c Calendar, region *geo.Region) drawn {
	plane := geo.NewPlane(served.Locations[0].At)
	points := make([]geo.XY, len(served.Locations))
	for i, l := range served.Locations {
		points[i] = plane.XY(l.At)
	}
	tree := nearby.NewTree(points)
	scatter := make([]float64, len(points))
	for i := range scatter {
		// A remote customer stays near where it is.
		const mostScatter = 300
		_, second := tree.Nearest(i)
		scatter[i] = min(second/2, mostScatter)
	}
	usual, total := c.with(Fitted), 0.0
	for _, day := range usual {
		total += float64(c.Days[day].Stops)
	}
	return draw(total/float64(len(usual)), func(d *drawn, rng *rand.Rand) {
		rate := float64(c.Days[usual[rng.IntN(len(usual))]].Stops) / total
		for i, l := range served.Locations {
			var at []geo.LonLat
			for _, order := range l.Orders {
				if c.Days[c.DayOf[order]].Role == Freak {
					continue
				}
				// The nth copies of the orders at one door share a door too.
				for n := range poisson(rng, rate*rng.ExpFloat64()) {
					if n == len(at) {
						near := geo.XY{X: points[i].X + scatter[i]*rng.NormFloat64(), Y: points[i].Y + scatter[i]*rng.NormFloat64()}
						at = append(at, onLand(region, plane.LonLat(near), l.At))
					}
					d.at = append(d.at, at[n])
					d.like = append(d.like, order)
				}
			}
		}
	})
}

func onLand(region *geo.Region, at, otherwise geo.LonLat) geo.LonLat {
	if region.Contains(at) {
		return at
	}
	return otherwise
}
