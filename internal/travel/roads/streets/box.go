package streets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// ErrNotCovered is the error for an extract of some other place, or of only a
// part of this one.
var ErrNotCovered = errors.New("the extract does not cover the region")

// Box is a range of longitudes and latitudes. Across the antimeridian its
// longitudes run on past 180 or -180, so West is never above East.
type Box struct{ West, South, East, North float64 }

// Nowhere is the box that holds nothing.
var Nowhere = Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}

// Degree returns the metres in a degree of longitude and of latitude, on the
// WGS 84 ellipsoid at a latitude.
func Degree(lat float64) (east, north float64) {
	const atEquator, eccentricity2 = 6378137 * math.Pi / 180, 0.00669437999014
	sin, cos := math.Sincos(lat * math.Pi / 180)
	w := math.Sqrt(1 - eccentricity2*sin*sin)
	return atEquator * cos / w, atEquator * (1 - eccentricity2) / (w * w * w)
}

// boxAround returns the narrowest box that holds the positions: the one that
// leaves out the widest gap between their longitudes.
func boxAround(positions []geo.LonLat) Box {
	b, lons := Nowhere, make([]float64, len(positions))
	for i, p := range positions {
		b, lons[i] = b.With(p), p.Lon
	}
	slices.Sort(lons)
	for i := 1; i < len(lons); i++ {
		if lons[i-1]+360-lons[i] < b.East-b.West {
			b.West, b.East = lons[i], lons[i-1]+360
		}
	}
	return b
}

// With returns the box grown to hold p.
func (b Box) With(p geo.LonLat) Box { return b.Union(Box{p.Lon, p.Lat, p.Lon, p.Lat}) }

// Union returns the box that holds both.
func (b Box) Union(c Box) Box {
	return Box{min(b.West, c.West), min(b.South, c.South), max(b.East, c.East), max(b.North, c.North)}
}

// Unwrap returns p with the longitude that is nearest to the box.
func (b Box) Unwrap(p geo.LonLat) geo.LonLat {
	if off := p.Lon - (b.West+b.East)/2; math.Abs(off) > 180 {
		p.Lon -= math.Copysign(360, off)
	}
	return p
}

// Degree is [Degree] at the middle of the box.
func (b Box) Degree() (east, north float64) { return Degree((b.South + b.North) / 2) }

// Padded returns the box grown on each side.
func (b Box) Padded(by geo.Metres) Box {
	east, north := b.Degree()
	lon, lat := min(float64(by)/east, (360-b.East+b.West)/2), float64(by)/north
	return Box{b.West - lon, max(b.South-lat, -90), b.East + lon, min(b.North+lat, 90)}
}

func (b Box) holds(p geo.LonLat) bool {
	return p.Lon >= b.West && p.Lon <= b.East && p.Lat >= b.South && p.Lat <= b.North
}

// span returns the length of the longer side.
func (b Box) span() geo.Metres {
	east, north := b.Degree()
	return geo.Metres(max((b.East-b.West)*east, (b.North-b.South)*north))
}

func (b Box) String() string {
	return fmt.Sprintf("longitudes %.3f to %.3f and latitudes %.3f to %.3f",
		math.Remainder(b.West, 360), math.Remainder(b.East, 360), b.South, b.North)
}

// margin is how far around the region roads are read. The fastest path may
// leave the region for a bypass or a bridge, and further in a larger one.
func margin(region Box) geo.Metres {
	return min(max(region.span()/2, 10*geo.Kilometre), 30*geo.Kilometre)
}

// checkCover compares the region with the box that the file states, or else
// with the extent of its nodes.
func checkCover(region Box, stated *[2]geo.LonLat, nodes Box) error {
	// Nodes end where the map is empty, well before a region with sea or
	// mountains does. A stated box need only allow for a loosely drawn region.
	extract, slack := nodes, max(region.span()/2, 3*geo.Kilometre)
	if stated != nil {
		extract = Box{stated[0].Lon, stated[0].Lat, stated[1].Lon, stated[1].Lat}
		if extract.East < extract.West {
			extract.East += 360
		}
		slack = max(region.span()/10, geo.Kilometre)
	}
	reach := extract.Padded(slack)
	for _, corner := range []geo.LonLat{{Lon: region.West, Lat: region.South}, {Lon: region.East, Lat: region.North}} {
		if !reach.holds(reach.Unwrap(corner)) {
			return fmt.Errorf("%w: it has %v, but the region and depots need %v", ErrNotCovered, extract, region)
		}
	}
	return nil
}
