package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// chart is the plate carrée, true to scale at its centre. It is affine in
// longitude and latitude, so what is straight on it is straight as written.
type chart struct {
	centre geo.LonLat
	degree point // the metres in a degree east and north
	// wraps joins the two sides of the antimeridian. It is off for land that
	// reaches the far side of the Earth, which would be torn there.
	wraps bool
}

func newChart(centre geo.LonLat, land geo.MultiPolygon) chart {
	const step, nearPole = 1e-3, 89.9 // degrees; at the pole itself a degree east has no length
	p := geo.LonLat{Lat: max(-nearPole, min(centre.Lat, nearPole))}
	east, north := geo.Distance(p, geo.LonLat{Lon: step, Lat: p.Lat}), geo.Distance(p, geo.LonLat{Lat: p.Lat + step})
	c := chart{centre, point{float64(east), float64(north)}.times(1 / step), true}
	for _, polygon := range land {
		for k, p := range polygon[0][1:] {
			c.wraps = c.wraps && c.turn(p) == c.turn(polygon[0][k])
		}
	}
	return c
}

// turn returns what brings p's longitude within 180° of the centre.
func (c chart) turn(p geo.LonLat) float64 {
	if !c.wraps || math.Abs(p.Lon-c.centre.Lon) <= 180 {
		return 0
	}
	return math.Copysign(360, c.centre.Lon)
}

// point rounds p as it will be written, so that positions which differ only by
// noise in their last digits are one.
func (c chart) point(p geo.LonLat) point {
	const steps = 1e9 // to a degree
	lon, lat := math.Round((p.Lon+c.turn(p))*steps)/steps, math.Round(p.Lat*steps)/steps
	return point{(lon - c.centre.Lon) * c.degree.X, (lat - c.centre.Lat) * c.degree.Y}
}

func (c chart) lonLat(p point) geo.LonLat {
	return geo.LonLat{
		Lon: math.Remainder(p.X/c.degree.X+c.centre.Lon, 360),
		Lat: max(-90, min(p.Y/c.degree.Y+c.centre.Lat, 90)),
	}
}

func (c chart) rounded(p point) point { return c.point(c.lonLat(p)) }

// segments returns the edges of an area, less those that only cut it at the antimeridian.
func (c chart) segments(area geo.MultiPolygon) (edges []segment) {
	seams := map[segment]int{}
	for _, polygon := range area {
		for _, ring := range polygon {
			for k := 1; k < len(ring); k++ {
				s := segment{c.point(ring[k-1]), c.point(ring[k])}
				if edges = append(edges, s); math.Abs(ring[k].Lon) == 180 {
					seams[s]++
				}
			}
		}
	}
	return slices.DeleteFunc(edges, func(s segment) bool { return seams[s] > 0 && seams[segment{s.b, s.a}] > 0 })
}

// line returns the part of s that is on the Earth, in steps short enough not
// to be taken the other way round it.
func (c chart) line(s segment) geo.Line {
	world := box{point{-180, -90 - c.centre.Lat}, point{180, 90 - c.centre.Lat}}
	if !c.wraps {
		world.lo.X, world.hi.X = -180-c.centre.Lon, 180-c.centre.Lon
	}
	metres := func(p point) point { return point{p.X * c.degree.X, p.Y * c.degree.Y} }
	s, ok := box{metres(world.lo), metres(world.hi)}.clip(s)
	if !ok {
		return nil
	}
	steps := 1 + math.Floor(math.Abs(s.along().X)/c.degree.X/90)
	line := make(geo.Line, 0, 2)
	for k := 0.0; k < steps; k++ {
		line = append(line, c.lonLat(s.at(k/steps)))
	}
	return append(line, c.lonLat(s.b))
}
