package geo

import "math"

// Area returns the area of valid polygons on the WGS 84 ellipsoid, whichever
// way their rings are wound.
func (m MultiPolygon) Area() Km2 {
	var sum float64
	for _, polygon := range m {
		for i, ring := range polygon {
			if i == 0 {
				sum += ringArea(ring)
			} else {
				sum -= ringArea(ring)
			}
		}
	}
	return Km2(sum / 1e6)
}

// ringArea integrates zoneArea over longitude along the ring, in square metres.
// Simpson's rule is good to 1e-6 on an edge that spans 10° of latitude.
func ringArea(ring Ring) float64 {
	if len(ring) == 0 {
		return 0
	}
	// Counting from the ring's own latitude keeps small areas precise.
	from := ring[len(ring)-1]
	base := zoneArea(from.Lat)
	var sum, atFrom float64
	for _, to := range ring {
		atMiddle, atTo := zoneArea((from.Lat+to.Lat)/2)-base, zoneArea(to.Lat)-base
		east := to.Lon - from.Lon
		if math.Abs(east) != 360 { // as along the top of a box round the Earth
			east = math.Remainder(east, 360)
		}
		sum += east * radian * (atFrom + 4*atMiddle + atTo) / 6
		from, atFrom = to, atTo
	}
	return math.Abs(sum)
}

// zoneArea returns the area between the equator and a latitude, for each radian
// of longitude.
func zoneArea(lat float64) float64 {
	const e2 = flattening * (2 - flattening)
	e, sin := math.Sqrt(e2), math.Sin(lat*radian)
	return polarRadius * polarRadius / 2 * (sin/(1-e2*sin*sin) + math.Atanh(e*sin)/e)
}

// Compactness is 4π times the area of valid polygons over the square of their perimeter (Polsby and
// Popper's measure): 1 for a disc, 0.79 for a square, and near 0 for a thread. With no area it is 0.
func (m MultiPolygon) Compactness() float64 {
	var km float64
	for _, polygon := range m {
		for _, ring := range polygon {
			for i := 1; i < len(ring); i++ {
				// The cut along the antimeridian is no border.
				if math.Abs(ring[i-1].Lon) != 180 || math.Abs(ring[i].Lon) != 180 {
					km += Distance(ring[i-1], ring[i]).Km()
				}
			}
		}
	}
	if km == 0 {
		return 0
	}
	return 4 * math.Pi * float64(m.Area()) / (km * km)
}
