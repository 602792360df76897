package geo

import (
	"errors"
	"fmt"
	"math"

	"github.com/geodistrict/geodistrict/internal/border/overlay"
)

// Region is the land that districts tile. It never changes and is safe for
// concurrent use.
type Region struct {
	polygons MultiPolygon
	repairs  []string
	faces    *overlay.Arrangement
	land     []bool // by face
}

// minHoleWidth is the mean width, in metres, below which a hole is a sliver and not
// a lake. Rounding neighbouring features to six decimals leaves up to this much.
const minHoleWidth = 0.1

// NewRegion returns the union of the polygons, rounded to 1e-9 degrees.
//
// A polygon covers what its rings enclose by the even-odd rule, so they may
// cross, be left open, and come in any order and winding. Holes under 10 cm in
// mean width are closed, as are cracks of up to 1 cm between polygons. Land
// across the antimeridian may come cut in two, with a jump from 179 to -179, or
// with longitudes past 180.
func NewRegion(polygons []Polygon) (*Region, error) {
	var (
		b   overlay.Builder
		log repairLog
	)
	for i, polygon := range polygons {
		for _, ring := range polygon {
			for _, p := range ring {
				if !overlay.Usable(p) {
					return nil, fmt.Errorf(
						"polygon %d of the region has the position %g, %g, which is not a longitude and a latitude",
						i+1, p.Lon, p.Lat)
				}
			}
		}
		overlay.AddArea(&b, 0, []Polygon{log.inspect(i+1, polygon)})
	}
	b.Weld()
	faces, err := b.BuildUnlessTangled()
	if err != nil {
		return nil, fmt.Errorf("the region's %w", err)
	}
	r := &Region{faces: faces, land: make([]bool, faces.Faces())}
	for f := range faces.Faces() {
		r.land[f] = len(faces.Cover(f)) > 0
		if !r.land[f] && faces.MeanWidth(f) < minHoleWidth {
			r.land[f] = true
			at, _ := faces.Ends(faces.Boundary(f)[0])
			log.closedHole(at)
		}
	}
	r.polygons = overlay.Union[MultiPolygon](faces, func(f int32) bool { return r.land[f] })
	if len(r.polygons) == 0 {
		return nil, errors.New("the region has no area")
	}
	r.repairs = log.sentences()
	return r, nil
}

// Repairs says what was wrong with the polygons and what was done about it, in
// one sentence for each kind of defect. Polygons count from 1.
func (r *Region) Repairs() []string { return r.repairs }

// Polygons returns the region as a valid area, wound and cut at the
// antimeridian as RFC 7946 asks. The caller must not change it.
func (r *Region) Polygons() MultiPolygon { return r.polygons }

// Contains reports whether p is in the region or on its border.
func (r *Region) Contains(p LonLat) bool {
	if r.land[r.faces.Locate(p)] {
		return true
	}
	_, onBorder := r.faces.Touching(p)
	return onBorder
}

// Nearest returns the point of the region that is nearest to p and the distance
// to it: p and 0 if the region contains p. The point is chosen as if the Earth
// were flat around p, so from hundreds of kilometres away another may be a
// little nearer. A position that is not on Earth is infinitely far.
func (r *Region) Nearest(p LonLat) (LonLat, Metres) {
	if r.Contains(p) {
		return p, 0
	}
	foot, ok := r.faces.Nearest(p, math.Inf(1))
	if !ok {
		return p, Metres(math.Inf(1))
	}
	return foot.At, Distance(p, foot.At)
}
