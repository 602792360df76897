package osm

import (
	"errors"
	"fmt"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// ErrNotCovered is the error for an extract of some other place, or of only a
// part of this one.
var ErrNotCovered = errors.New("the extract does not cover the region")

// checkHeader refuses a file that states a box, if that does not cover a region.
func (x *Extract) checkHeader(region *Box) error {
	if region == nil || x.file.Bounds == nil {
		return nil
	}
	// A stated box need only allow for a loosely drawn region.
	return checkCover(*region, Box{*x.file.Bounds}, max(region.LongerSide()/10, geo.Kilometre))
}

// checkContent refuses a file that is no map, or that states no box and whose nodes do not cover a region.
func (x *Extract) checkContent(region *Box) error {
	if region == nil {
		return nil
	}
	extent, hasWays := emptyBound, false
	for _, b := range x.blocks {
		extent = extent.Union(b.extent)
		hasWays = hasWays || b.hasWays
	}
	if !hasWays || extent.IsEmpty() {
		return fmt.Errorf("%w, or is not a road map: it lacks nodes or ways", pbf.ErrTruncated)
	}
	if x.file.Bounds != nil {
		return nil
	}
	// Nodes end where the map is empty, well before a region with sea or mountains does.
	return checkCover(*region, Box{extent}, max(region.LongerSide()/2, 3*geo.Kilometre))
}

// checkCover refuses a region that reaches further than slack past the box of an extract.
func checkCover(region, extract Box, slack geo.Metres) error {
	if extract.Right() < extract.Left() {
		extract.Max[0] += 360
	}
	padded := extract.Padded(slack)
	for _, corner := range []orb.Point{region.Min, region.Max} {
		if !padded.Contains(padded.Unwrap(geo.FromPoint(corner)).Orb()) {
			return fmt.Errorf("%w: it has %v, but the region and depots need %v", ErrNotCovered, extract, region)
		}
	}
	return nil
}
