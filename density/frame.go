package density

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// maxDepth keeps a cell's coordinates within 32 bits, with room to spare.
const maxDepth = 29

// bounds is a box around a region. Across the antimeridian, east is above 180.
type bounds struct{ west, south, east, north float64 }

// boundsOf returns the narrowest box, which leaves out the widest gap in longitude.
func boundsOf(polygons geo.MultiPolygon) bounds {
	parts := make([]bounds, len(polygons))
	none := bounds{180, 90, -180, -90}
	all := none
	for i, polygon := range polygons {
		parts[i] = none
		for _, p := range polygon[0] {
			parts[i].add(p)
			all.add(p)
		}
	}
	slices.SortFunc(parts, func(a, b bounds) int { return cmp.Compare(a.west, b.west) })
	reached := parts[0].east
	for _, part := range parts[1:] {
		if reached+360-part.west < all.east-all.west && part.west > reached {
			all.west, all.east = part.west, reached+360
		}
		reached = max(reached, part.east)
	}
	return all
}

func (b *bounds) add(p geo.LonLat) {
	*b = bounds{min(b.west, p.Lon), min(b.south, p.Lat), max(b.east, p.Lon), max(b.north, p.Lat)}
}

// middleLatitude is halfway up the part of the box that holds the points.
func (b bounds) middleLatitude(points []geo.LonLat) float64 {
	south, north := b.north, b.south
	for _, p := range points {
		lat := min(max(p.Lat, b.south), b.north)
		south, north = min(south, lat), max(north, lat)
	}
	// At a pole itself no width of longitude makes a square.
	const nearPole = 89.999
	return min(max((south+north)/2, -nearPole), nearPole)
}

// side is the box's longer side, at the scale of one latitude.
func (b bounds) side(lat float64) geo.Metres {
	east, north := degree(lat)
	return geo.Metres(max((b.east-b.west)*east, (b.north-b.south)*north))
}

// degree returns the metres in a degree of longitude and of latitude on WGS 84.
func degree(lat float64) (east, north float64) {
	const equator, eccentricity2 = 6378137 * math.Pi / 180, 0.00669437999014
	sin, cos := math.Sincos(lat * math.Pi / 180)
	w2 := 1 - eccentricity2*sin*sin
	across := equator / math.Sqrt(w2)
	return across * cos, across * (1 - eccentricity2) / w2
}

// frame measures positions in the smallest cells, from the tree's south-west
// corner. The map is affine, so a region's edges stay straight.
type frame struct {
	unit          geo.Metres // the side of the smallest cell
	dLon, dLat    float64    // and its sides in degrees
	south, middle float64    // the tree's lowest latitude and the region's middle longitude
	antimeridian  float64    // x at 180°, which is a side of the coarsest cells
	// A square of level k has sides of 2^k. No cell is above coarsest.
	coarsest, root uint8
}

func newFrame(box bounds, lat float64, coarsest geo.Metres, halvings int) frame {
	f := frame{
		unit:  coarsest / geo.Metres(uint32(1)<<halvings),
		south: box.south, middle: (box.west + box.east) / 2,
		coarsest: uint8(halvings), root: uint8(halvings),
	}
	east, north := degree(lat)
	f.dLon, f.dLat = min(float64(f.unit)/east, 360), min(float64(f.unit)/north, 180)
	step := math.Ldexp(1, halvings)
	f.antimeridian = math.Ceil((180-box.west)/f.dLon/step) * step
	for far := f.unwrapped(geo.LonLat{Lon: box.east, Lat: box.north}); math.Ldexp(1, int(f.root)) < max(far.X, far.Y); {
		f.root++
	}
	return f
}

func (f *frame) xy(p geo.LonLat) geo.XY {
	p.Lon += f.lonShift(p.Lon)
	return f.unwrapped(p)
}

// lonShift is what brings a longitude within 180° of the region's middle.
func (f *frame) lonShift(lon float64) float64 {
	switch {
	case lon < f.middle-180:
		return 360
	case lon > f.middle+180:
		return -360
	}
	return 0
}

func (f *frame) unwrapped(p geo.LonLat) geo.XY {
	return geo.XY{X: f.antimeridian + (p.Lon-180)/f.dLon, Y: (p.Lat - f.south) / f.dLat}
}

// corners returns a cell's south-west and north-east corners. Neighbours get
// the same numbers for the side that they share.
func (f *frame) corners(s square) (sw, ne geo.LonLat) {
	origin := 180.0
	if float64(s.x) >= f.antimeridian {
		origin = -180
	}
	corner := func(x, y uint32) geo.LonLat {
		return geo.LonLat{
			Lon: min(max(origin+(float64(x)-f.antimeridian)*f.dLon, -180), 180),
			Lat: min(f.south+float64(y)*f.dLat, 90),
		}
	}
	return corner(s.x, s.y), corner(s.x+s.side(), s.y+s.side())
}

// km2 is the area of the smallest cell at a height in the frame.
func (f *frame) km2(y float64) float64 {
	east, north := degree(min(max(f.south+y*f.dLat, -90), 90))
	return east * f.dLon * north * f.dLat / 1e6
}

// rings returns the polygons in the frame, with the land on the left.
func (f *frame) rings(polygons geo.MultiPolygon) outline {
	var s outline
	for _, polygon := range polygons {
		lonShift := f.lonShift(polygon[0][0].Lon)
		for i, ring := range polygon {
			flat := make([]geo.XY, len(ring)-1)
			for k := range flat {
				flat[k] = f.unwrapped(geo.LonLat{Lon: ring[k].Lon + lonShift, Lat: ring[k].Lat})
			}
			if area, _ := (outline{flat}).measure(flat[0]); (area > 0) != (i == 0) {
				slices.Reverse(flat)
			}
			s = append(s, flat)
		}
	}
	return s
}
