package streets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
)

// ErrNotCovered is the error for an extract of some other place, or of only a
// part of this one.
var ErrNotCovered = errors.New("the extract does not cover the region")

// Box is a range of longitudes and latitudes. Across the antimeridian its
// longitudes run on past 180 or -180, so that its west side is always the lesser.
type Box struct{ orb.Bound }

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

// boxAround returns the narrowest box that holds the positions: the one that
// leaves out the widest gap between their longitudes.
func boxAround(positions []geo.LonLat) Box {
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

// Padded returns the box grown on each side, as far as the poles and once round the Earth.
func (b Box) Padded(by geo.Metres) Box {
	east, north := MetresPerDegree(b.Center().Lat())
	lon := min(float64(by)/east, (360-b.Right()+b.Left())/2)
	lat := float64(by) / north
	b.Min = orb.Point{b.Left() - lon, max(b.Bottom()-lat, -90)}
	b.Max = orb.Point{b.Right() + lon, min(b.Top()+lat, 90)}
	return b
}

func (b Box) longerSide() geo.Metres {
	east, north := MetresPerDegree(b.Center().Lat())
	return geo.Metres(max((b.Right()-b.Left())*east, (b.Top()-b.Bottom())*north))
}

func (b Box) String() string {
	return fmt.Sprintf("longitudes %.3f to %.3f and latitudes %.3f to %.3f",
		math.Remainder(b.Left(), 360), math.Remainder(b.Right(), 360), b.Bottom(), b.Top())
}

// margin is how far around the region roads are read. The fastest path may
// leave the region for a bypass or a bridge, and further in a larger one.
func margin(region Box) geo.Metres {
	return min(max(region.longerSide()/2, 10*geo.Kilometre), 30*geo.Kilometre)
}

// checkCover refuses a region that reaches further than slack past the box of an extract.
func checkCover(region, extract Box, slack geo.Metres) error {
	if extract.Right() < extract.Left() {
		extract.Max[0] += 360
	}
	padded := extract.Padded(slack)
	for _, corner := range []orb.Point{region.Min, region.Max} {
		if !padded.Contains(padded.Unwrap(geo.FromPoint(corner)).Orb()) {
			return fmt.Errorf("%w: it has %v, but the region and depots need %v", ErrNotCovered, extract, region)
		}
	}
	return nil
}
