package input

import (
	"fmt"
	"os"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/layout"
)

// LeaveToNeighbours is for a region that a filter picked from the file at path. If the customers are mostly
// those of the other features, as when each is one weekday's, the tolerance must not take customers
// from them, who would be served twice. It marks those as left out.
func LeaveToNeighbours(p layout.Problem, path string, o AreaOptions) error {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() && !info.IsDir() { // a pipe cannot be read twice
		return err
	}
	if mostlyInside(placesOf(p.Customers), p.Region, p.Tolerance) {
		return nil
	}
	o.Filter = ""
	all, err := ReadAreas(path, o)
	if err != nil {
		return err
	}
	var polygons []orb.Polygon
	var bounds []orb.Bound
	for _, polygon := range all.Polygons() {
		polygons = append(polygons, polygon.Orb())
		bounds = append(bounds, polygon.Orb().Bound())
	}
	for i := range p.Customers {
		c := &p.Customers[i]
		if c.NoCoordinates || p.Region.Contains(c.At) {
			continue
		}
		_, distance := p.Region.Nearest(c.At)
		for k := 0; k < len(polygons) && 0 < distance && distance <= p.Tolerance; k++ {
			if bounds[k].Contains(c.At.Orb()) && planar.PolygonContains(polygons[k], c.At.Orb()) {
				c.LeftOut = fmt.Sprintf("%.0f m outside the region, in a feature that %s_filter leaves out", distance, o.Role)
			}
		}
	}
	return nil
}
