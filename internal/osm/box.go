package osm

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// Box is a range of longitudes and latitudes. Across the antimeridian its
// longitudes run on past 180 or -180, so that its west side is always the lesser.
type Box struct{ orb.Bound }

// Earth is the box that holds every position.
var Earth = Box{orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}}

// emptyBound holds nothing, whereas orb's zero value holds the point (0, 0).
var emptyBound = orb.MultiPoint{}.Bound()

// MetresPerDegree returns the length of a degree of longitude and of latitude, on
// the WGS 84 ellipsoid at a latitude.
func MetresPerDegree(lat float64) (east, north float64) {
	const atEquator, eccentricity2 = 6378137 * math.Pi / 180, 0.00669437999014
	sin, cos := math.Sincos(lat * math.Pi / 180)
	w := math.Sqrt(1 - eccentricity2*sin*sin)
	return atEquator * cos / w, atEquator * (1 - eccentricity2) / (w * w * w)
}

// BoxAround returns the narrowest box that holds the positions: the one that
// leaves out the widest gap between their longitudes.
func BoxAround(positions []geo.LonLat) Box {
	b := emptyBound
	lons := make([]float64, len(positions))
	for i, p := range positions {
		b = b.Extend(p.Orb())
		lons[i] = p.Lon
	}
	slices.Sort(lons)
	for i := 1; i < len(lons); i++ {
		if lons[i-1]+360-lons[i] < b.Right()-b.Left() {
			b.Min[0], b.Max[0] = lons[i], lons[i-1]+360
		}
	}
	return Box{b}
}

// Unwrap returns p with the longitude that is nearest to the box.
func (b Box) Unwrap(p geo.LonLat) geo.LonLat {
	if off := p.Lon - b.Center().Lon(); math.Abs(off) > 180 {
		p.Lon -= math.Copysign(360, off)
	}
	return p
}

// Padded returns the box grown by a distance on each side.
func (b Box) Padded(by geo.Metres) Box {
	east, north := MetresPerDegree(b.Center().Lat())
	return b.Grown(float64(by)/east, float64(by)/north)
}

// Grown returns the box grown by some degrees on each side, as far as the poles and once round the Earth.
func (b Box) Grown(lon, lat float64) Box {
	lon = min(lon, (360-b.Right()+b.Left())/2)
	b.Min = orb.Point{b.Left() - lon, max(b.Bottom()-lat, -90)}
	b.Max = orb.Point{b.Right() + lon, min(b.Top()+lat, 90)}
	return b
}

// LongerSide is the greater of its width and its height.
func (b Box) LongerSide() geo.Metres {
	east, north := MetresPerDegree(b.Center().Lat())
	return geo.Metres(max((b.Right()-b.Left())*east, (b.Top()-b.Bottom())*north))
}

func (b Box) String() string {
	return fmt.Sprintf("longitudes %.3f to %.3f and latitudes %.3f to %.3f",
		math.Remainder(b.Left(), 360), math.Remainder(b.Right(), 360), b.Bottom(), b.Top())
}
