package invent

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
)

// postcodes are the cells around centres that are closer together where more people live. As
// published ones do, they overhang the coast.
func postcodes() []byte {
	mainland, island := cityLand(rand.New(rand.NewPCG(1, 1)))
	land, rng := orb.MultiPolygon{mainland, island}, rand.New(rand.NewPCG(3, 3))
	var centres []point
	for _, q := range quarters {
		const customersEach = 7
		for end := len(centres) + q.customers/customersEach; len(centres) < end; {
			p := point{q.centre.X() + q.spread*rng.NormFloat64(), q.centre.Y() + q.spread*rng.NormFloat64()}
			isCrowded := slices.ContainsFunc(centres, func(c point) bool { return planar.Distance(c, p) < q.spread/6 })
			if planar.MultiPolygonContains(land, p) && !isCrowded {
				centres = append(centres, p)
			}
		}
	}
	var areas []area
	for i, centre := range centres {
		cell := land.Bound().Pad(0.5).ToRing()[:4]
		for _, other := range centres {
			cell = nearerTo(centre, other, cell)
		}
		areas = append(areas, area{fmt.Sprintf("%05d", 1001+i), orb.Polygon{cell}})
	}
	text := geoJSON(kilometresFrom(geo.LonLat{Lon: -24.5, Lat: 46.2}), areas...)
	text = bytes.Replace(text, []byte(`"name":"region"`), []byte(`"name":"postcodes"`), 1)
	return bytes.ReplaceAll(text, []byte(`{"name":`), []byte(`{"postcode":`))
}

// nearerTo returns the part of a convex ring that is no further from one point than from another.
func nearerTo(own, other point, cell ring) (kept ring) {
	lead := func(p point) float64 { return planar.DistanceSquared(p, other) - planar.DistanceSquared(p, own) }
	for i, p := range cell {
		q := cell[(i+1)%len(cell)]
		if lead(p) >= 0 {
			kept = append(kept, p)
		}
		if lead(p)*lead(q) < 0 {
			share := math.Abs(lead(p) / (lead(p) - lead(q)))
			kept = append(kept, point{p.X() + share*(q.X()-p.X()), p.Y() + share*(q.Y()-p.Y())})
		}
	}
	return kept
}
