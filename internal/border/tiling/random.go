package tiling

import (
	"math/rand/v2"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// RandomPoint tries points in the land's bound. Land too thin to hit gives its nearest point to the last.
func RandomPoint(rng *rand.Rand, land *geo.Region, b orb.Bound) (p geo.LonLat) {
	for range 1000 {
		p.Lon = b.Left() + rng.Float64()*(b.Right()-b.Left())
		p.Lat = b.Bottom() + rng.Float64()*(b.Top()-b.Bottom())
		if land.Contains(p) {
			return p
		}
	}
	p, _ = land.Nearest(p)
	return p
}
