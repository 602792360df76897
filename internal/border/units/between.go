package units

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
)

// Between returns the lines that run midway between sites of different owners (their Voronoi
// edges), as far as is needed to cut right through some faces.
func Between(sites []tiling.Site, faces tiling.Faces, through []int32) (lines []geo.Line) {
	if len(sites) < 2 {
		return nil
	}
	plane := geo.NewPlane(sites[0].At)
	points := make([]geo.XY, len(sites))
	for i, s := range sites {
		points[i] = plane.XY(s.At)
	}
	var box orb.Bound
	for _, face := range through {
		for _, e := range faces.Boundary(face) {
			corner, _ := faces.Ends(e)
			p := plane.XY(corner)
			box = box.Extend(orb.Point{p.X, p.Y})
		}
	}
	// An edge that is straight on the map bulges in the plane, by far less than this.
	diagonal := math.Hypot(box.Right()-box.Left(), box.Top()-box.Bottom())
	box = box.Pad(diagonal / 50)

	t := delaunay.New(points, geo.Metres(2*diagonal))
	for e := range int32(len(t.Origin)) {
		a, b := int(t.Origin[e]), int(t.Origin[delaunay.Next(e)])
		if a > b || b >= len(sites) || sites[a].Owner == sites[b].Owner {
			continue
		}
		from, to := t.Centre(e), t.Centre(t.Twin[e])
		for _, part := range clip.LineString(box, orb.LineString{{from.X, from.Y}, {to.X, to.Y}}) {
			var line geo.Line
			for _, p := range part {
				line = append(line, plane.LonLat(geo.XY{X: p.X(), Y: p.Y()}))
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// pointsAlong spaces points evenly along an edge, so many metres apart at most.
func pointsAlong(faces tiling.Faces, e overlay.Edge, metres float64) (points []geo.LonLat) {
	from, to := faces.Ends(e)
	count := math.Ceil(faces.Length(e) / metres)
	for i := 0.5; i < count; i++ {
		share := i / count
		points = append(points, geo.LonLat{Lon: from.Lon + share*(to.Lon-from.Lon), Lat: from.Lat + share*(to.Lat-from.Lat)})
	}
	return points
}
