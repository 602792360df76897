package geo

import "math"

// The WGS 84 ellipsoid.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	polarRadius   = equatorRadius * (1 - flattening)
	radian        = math.Pi / 180
)

const (
	// converged ends the iteration, in radians: 6 micrometres on the ground, far
	// below the 0.1 mm to which positions are written.
	converged = 1e-12
	// maxIterations is reached only between near-antipodes, where the result
	// is then good to 0.5%: enough to call a customer out of reach.
	maxIterations = 50
)

// Distance returns the length of the WGS 84 geodesic from a to b.
func Distance(a, b LonLat) Metres {
	length, _, _ := NewPlane(a).inverse(b)
	return Metres(length)
}

// Plane is the azimuthal equidistant projection of the ellipsoid. Distance and
// bearing from its centre are exact. Any other distance is a little too long,
// by 4 parts in 100,000 at 100 km, so a route that is on time in the plane is
// on time on the ground.
type Plane struct {
	centre     LonLat
	sinU, cosU float64 // of the centre's reduced latitude
}

// NewPlane returns the plane that touches the ellipsoid at centre.
func NewPlane(centre LonLat) Plane {
	sinU, cosU := reducedLatitude(centre.Lat)
	return Plane{centre, sinU, cosU}
}

// XY projects p onto the plane.
func (pl Plane) XY(p LonLat) XY {
	length, east, north := pl.inverse(p)
	return XY{length * east, length * north}
}

// LonLat is the inverse of [Plane.XY], by Vincenty's (1975) direct solution.
func (pl Plane) LonLat(p XY) LonLat {
	length := math.Hypot(p.X, p.Y)
	if length == 0 {
		return pl.centre
	}
	east, north := p.X/length, p.Y/length
	start := math.Atan2(pl.sinU, pl.cosU*north)
	sinAlpha := pl.cosU * east
	g := newGeodesic(sinAlpha)

	base := length / (polarRadius * g.a)
	var s arc
	for next, i := base, 0; i < maxIterations; i++ {
		s = arc{sigma: next, cosMid: math.Cos(2*start + next)}
		s.sin, s.cos = math.Sincos(next)
		next = base + g.arcExcess(s)
		if math.Abs(next-s.sigma) < converged {
			break
		}
	}
	across := math.Hypot(sinAlpha, pl.sinU*s.sin-pl.cosU*s.cos*north)
	lat := math.Atan2(pl.sinU*s.cos+pl.cosU*s.sin*north, (1-flattening)*across)
	lon := math.Atan2(s.sin*east, pl.cosU*s.cos-pl.sinU*s.sin*north) - g.longitudeExcess(s)
	return LonLat{math.Remainder(pl.centre.Lon+lon/radian, 360), lat / radian}
}

// inverse returns the length of the geodesic from the centre to p and its
// direction at the centre, by Vincenty's (1975) inverse solution.
func (pl Plane) inverse(p LonLat) (length, east, north float64) {
	sinU, cosU := reducedLatitude(p.Lat)
	lon := math.Remainder(p.Lon-pl.centre.Lon, 360) * radian
	var (
		s arc
		g geodesic
	)
	for lambda, i := lon, 0; i < maxIterations; i++ {
		sinL, cosL := math.Sincos(lambda)
		east = cosU * sinL
		north = pl.cosU*sinU - pl.sinU*cosU*cosL
		s.sin = math.Sqrt(east*east + north*north)
		s.cos = pl.sinU*sinU + pl.cosU*cosU*cosL
		s.sigma = math.Atan2(s.sin, s.cos)
		if s.sin == 0 {
			return s.sigma * polarRadius, 0, 1
		}
		g = newGeodesic(pl.cosU * east / s.sin)
		s.cosMid = 0 // along the equator
		if g.cos2Alpha > 0 {
			s.cosMid = s.cos - 2*pl.sinU*sinU/g.cos2Alpha
		}
		last := lambda
		lambda = lon + g.longitudeExcess(s)
		if math.Abs(lambda-last) < converged {
			break
		}
	}
	return polarRadius * g.a * (s.sigma - g.arcExcess(s)), east / s.sin, north / s.sin
}

func reducedLatitude(lat float64) (sin, cos float64) {
	sin, cos = math.Sincos(lat * radian)
	sin *= 1 - flattening
	norm := math.Sqrt(sin*sin + cos*cos)
	return sin / norm, cos / norm
}

// arc is a stretch of a geodesic on the auxiliary sphere: Vincenty's σ, sin σ,
// cos σ and cos 2σₘ.
type arc struct{ sigma, sin, cos, cosMid float64 }

// geodesic holds Vincenty's series coefficients A, B and C for one azimuth at
// the equator.
type geodesic struct{ sinAlpha, cos2Alpha, a, b, c float64 }

func newGeodesic(sinAlpha float64) geodesic {
	cos2 := 1 - sinAlpha*sinAlpha
	u2 := cos2 * (equatorRadius*equatorRadius/(polarRadius*polarRadius) - 1)
	return geodesic{
		sinAlpha: sinAlpha, cos2Alpha: cos2,
		a: 1 + u2/16384*(4096+u2*(-768+u2*(320-175*u2))),
		b: u2 / 1024 * (256 + u2*(-128+u2*(74-47*u2))),
		c: flattening / 16 * cos2 * (4 + flattening*(4-3*cos2)),
	}
}

// arcExcess is Vincenty's Δσ.
func (g geodesic) arcExcess(s arc) float64 {
	m2 := s.cosMid * s.cosMid
	return g.b * s.sin * (s.cosMid + g.b/4*(s.cos*(2*m2-1)-g.b/6*s.cosMid*(4*s.sin*s.sin-3)*(4*m2-3)))
}

// longitudeExcess is λ − L: longitude on the auxiliary sphere less that on the ellipsoid.
func (g geodesic) longitudeExcess(s arc) float64 {
	series := s.sigma + g.c*s.sin*(s.cosMid+g.c*s.cos*(2*s.cosMid*s.cosMid-1))
	return (1 - g.c) * flattening * g.sinAlpha * series
}
