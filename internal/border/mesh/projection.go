package mesh

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// projection is equirectangular, true to scale at its centre. It is affine in
// longitude and latitude, so what is straight on it is straight as written.
type projection struct {
	centre geo.LonLat
	degree point // the metres in a degree east and north
	// wraps joins the two sides of the antimeridian. It is off for land that
	// reaches the far side of the Earth, which would be torn there.
	wraps bool
}

func newProjection(centre geo.LonLat, land geo.MultiPolygon) projection {
	const step, nearPole = 1e-3, 89.9 // degrees; at the pole itself a degree east has no length
	p := geo.LonLat{Lat: max(-nearPole, min(centre.Lat, nearPole))}
	east := geo.Distance(p, geo.LonLat{Lon: step, Lat: p.Lat})
	north := geo.Distance(p, geo.LonLat{Lat: p.Lat + step})
	proj := projection{centre, point{float64(east), float64(north)}.times(1 / step), true}
	for _, polygon := range land {
		for k, p := range polygon[0][1:] {
			proj.wraps = proj.wraps && proj.lonShift(p) == proj.lonShift(polygon[0][k])
		}
	}
	return proj
}

// lonShift returns what brings p's longitude within 180° of the centre.
func (proj projection) lonShift(p geo.LonLat) float64 {
	if !proj.wraps || math.Abs(p.Lon-proj.centre.Lon) <= 180 {
		return 0
	}
	return math.Copysign(360, proj.centre.Lon)
}

// point rounds p as it will be written, so that positions which differ only by
// noise in their last digits are one.
func (proj projection) point(p geo.LonLat) point {
	const steps = 1e9 // to a degree
	lon, lat := math.Round((p.Lon+proj.lonShift(p))*steps)/steps, math.Round(p.Lat*steps)/steps
	return point{(lon - proj.centre.Lon) * proj.degree.X, (lat - proj.centre.Lat) * proj.degree.Y}
}

func (proj projection) lonLat(p point) geo.LonLat {
	return geo.LonLat{
		Lon: math.Remainder(p.X/proj.degree.X+proj.centre.Lon, 360),
		Lat: max(-90, min(p.Y/proj.degree.Y+proj.centre.Lat, 90)),
	}
}

func (proj projection) rounded(p point) point { return proj.point(proj.lonLat(p)) }

// segments returns the edges of an area, less those that only cut it at the antimeridian.
func (proj projection) segments(area geo.MultiPolygon) (edges []segment) {
	seams := map[segment]int{}
	for _, polygon := range area {
		for _, ring := range polygon {
			for k := 1; k < len(ring); k++ {
				s := segment{proj.point(ring[k-1]), proj.point(ring[k])}
				edges = append(edges, s)
				if math.Abs(ring[k].Lon) == 180 {
					seams[s]++
				}
			}
		}
	}
	return slices.DeleteFunc(edges, func(s segment) bool { return seams[s] > 0 && seams[segment{s.b, s.a}] > 0 })
}

// line returns the part of s that is on the Earth, in steps short enough not
// to be taken the other way round it.
func (proj projection) line(s segment) geo.Line {
	world := box{point{-180, -90 - proj.centre.Lat}, point{180, 90 - proj.centre.Lat}}
	if !proj.wraps {
		world.lo.X, world.hi.X = -180-proj.centre.Lon, 180-proj.centre.Lon
	}
	metres := func(p point) point { return point{p.X * proj.degree.X, p.Y * proj.degree.Y} }
	s, ok := box{metres(world.lo), metres(world.hi)}.clip(s)
	if !ok {
		return nil
	}
	steps := 1 + math.Floor(math.Abs(s.along().X)/proj.degree.X/90)
	line := make(geo.Line, 0, 2)
	for k := 0.0; k < steps; k++ {
		line = append(line, proj.lonLat(s.at(k/steps)))
	}
	return append(line, proj.lonLat(s.b))
}
