package crs

import (
	"math"
	"math/cmplx"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"
)

// The WGS 84 ellipsoid. GRS 80 differs from it by 0.1 mm.
const (
	radius     = orb.EarthRadius
	flattening = 1 / 298.257223563
	degree     = math.Pi / 180
)

var notAPlace = orb.Point{math.NaN(), math.NaN()}

func fromWebMercator(p orb.Point) orb.Point {
	// A web map may be panned once around the world.
	if max(math.Abs(p.X()), math.Abs(p.Y())) > 2*math.Pi*radius {
		return notAPlace
	}
	return project.Mercator.ToWGS84(p)
}

// transverseMercator has its origin on the equator and its lengths in metres.
type transverseMercator struct{ meridian, scale, falseEasting, falseNorthing float64 }

func utm(zone int, south bool) transverseMercator {
	t := transverseMercator{meridian: float64(6*zone - 183), scale: 0.9996, falseEasting: 500_000}
	if south {
		t.falseNorthing = 10_000_000
	}
	return t
}

// maxFromMeridian is the farthest from the central meridian that a point is believed.
// Norway and Spain stretch one zone to 1,100 km; a northing mistaken for an
// easting is mostly far beyond.
const maxFromMeridian = 2_000_000

// toLonLat is Krüger's (1912) series in the third flattening n, to n⁴, which
// is good to well under a millimetre within maxFromMeridian.
func (t transverseMercator) toLonLat(p orb.Point) orb.Point {
	const (
		n          = flattening / (2 - flattening)
		n2, n3, n4 = n * n, n * n * n, n * n * n * n
		rectifying = radius / (1 + n) * (1 + n2/4 + n4/64)
	)
	var (
		beta = [...]float64{
			n/2 - 2*n2/3 + 37*n3/96 - n4/360, n2/48 + n3/15 - 437*n4/1440, 17*n3/480 - 37*n4/840, 4397 * n4 / 161280,
		}
		delta = [...]float64{
			2*n - 2*n2/3 - 2*n3 + 116*n4/45, 7*n2/3 - 8*n3/5 - 227*n4/45, 56*n3/15 - 136*n4/35, 4279 * n4 / 630,
		}
	)
	east, north := (p.X()-t.falseEasting)/t.scale, (p.Y()-t.falseNorthing)/t.scale
	if math.Abs(east) > maxFromMeridian || math.Abs(north) > rectifying*math.Pi/2 {
		return notAPlace
	}
	zeta := complex(north/rectifying, east/rectifying)
	sphere := zeta
	for j, b := range beta {
		sphere -= complex(b, 0) * cmplx.Sin(complex(float64(2*j+2), 0)*zeta)
	}
	xi, eta := real(sphere), imag(sphere)
	conformal := math.Asin(math.Sin(xi) / math.Cosh(eta))
	lat := conformal
	for j, d := range delta {
		lat += d * math.Sin(float64(2*j+2)*conformal)
	}
	return orb.Point{t.meridian + math.Atan2(math.Sinh(eta), math.Cos(xi))/degree, lat / degree}
}
