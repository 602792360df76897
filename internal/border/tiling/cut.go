package tiling

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Site is a customer's anchor and the district that must hold it.
type Site struct {
	At    geo.LonLat
	Owner int32
}

// Tiling is the region divided with no gap and no overlap.
type Tiling struct {
	// Districts holds each owner's land. An owner without a site has none.
	Districts  []geo.MultiPolygon
	OutOfReach geo.MultiPolygon
	// Neighbours lists for each owner, in rising order, those that share an edge with it.
	Neighbours [][]int32
}

// ConflictError says that no border separates two sites of different owners.
type ConflictError struct {
	// Indexes are those of the Sites among all that were given.
	Indexes [2]int
	Sites   [2]Site
}

func (e *ConflictError) Error() string {
	a, b := e.Sites[0], e.Sites[1]
	return fmt.Sprintf(
		"no border parts site %d of district %d at %.9f, %.9f from site %d of district %d at %.9f, %.9f",
		e.Indexes[0], a.Owner, a.At.Lon, a.At.Lat, e.Indexes[1], b.Owner, b.At.Lon, b.At.Lat)
}

// Cut divides the land along the borders and the outline of reach, and gives
// each face to the owner of the sites in it. Sites of two owners in one face
// are a [*ConflictError].
//
// A face with no site is out of reach if reach does not cover it. Otherwise it
// joins a district beside it or, on an empty island, that of the nearest site.
//
// Borders may cross, dangle and run over water, and sites keep 0.5 mm from
// them. A nil reach is everywhere. Owners count from 0.
func (l *Land) Cut(borders []geo.Line, reach geo.MultiPolygon, sites []Site, owners int) (Tiling, error) {
	return l.Recut(Earlier{}, borders, reach, sites, owners)
}

// Earlier is what each owner held before. Those past today's owners are retired.
type Earlier struct {
	Areas  []geo.MultiPolygon
	Locked []bool
}

// Recut is [Land.Cut] for land that was divided before. A face with no site stays
// with its earlier owner where it can. A locked owner keeps all of its land, and
// gets no more unless nobody else borders it.
func (l *Land) Recut(
	earlier Earlier, borders []geo.Line, reach geo.MultiPolygon, sites []Site, owners int,
) (Tiling, error) {
	const reachLabel, firstLocked = landLabel + 1, landLabel + 2
	b := l.builder()
	for k, locked := range earlier.Locked {
		if locked {
			overlay.AddArea(b, firstLocked+int32(k), earlier.Areas[k])
		}
	}
	overlay.AddArea(b, reachLabel, reach)
	overlay.AddLines(b, borders)
	a := b.Build()

	owner, err := ownersOfSites(a, sites, owners)
	if err != nil {
		return Tiling{}, err
	}
	outOfReach, unassigned := int32(owners), int32(owners+1)
	for f := range a.Faces() {
		if owner[f] != overlay.None || !isLand(a, f) {
			continue
		}
		switch cover := a.Cover(f); {
		case slices.Max(cover) >= firstLocked:
			owner[f] = slices.Max(cover) - firstLocked
		case reach == nil || slices.Contains(cover, reachLabel):
			owner[f] = unassigned
		default:
			owner[f] = outOfReach
		}
	}
	rest := assignment{a, owner, outOfReach, unassigned, earlier.Locked, nil}
	rest.restoreEarlierOwners(earlier.Areas[:min(len(earlier.Areas), owners)])
	rest.growDistricts()
	if err := rest.assignIslands(sites); err != nil {
		return Tiling{}, err
	}

	areas := overlay.Dissolve[geo.MultiPolygon](a, owner, owners+1)
	neighbours := neighbours(a, owners, func(f int32) []int32 {
		if owner[f] == overlay.None || owner[f] == outOfReach {
			return nil
		}
		return owner[f : f+1]
	})
	return Tiling{areas[:owners:owners], areas[outOfReach], neighbours}, nil
}

// maxSiteOffset is how far from land a site may be, in metres. An anchor on land
// that is too thin for the grid is off by far less.
const maxSiteOffset = 1.0

// ownersOfSites returns the owner of each face that holds a site, and None for the rest.
func ownersOfSites(a *overlay.Arrangement, sites []Site, owners int) ([]int32, error) {
	faces := make([]int32, len(sites))
	parallel.Each(len(sites), func(i int) {
		faces[i] = a.Locate(sites[i].At)
		if !isLand(a, faces[i]) {
			faces[i] = landBeside(a, faces[i], sites[i].At)
		}
	})
	owner, first := a.NoLabels(), make([]int, a.Faces())
	for i, site := range sites {
		switch f := faces[i]; {
		case site.Owner < 0 || int(site.Owner) >= owners:
			return nil, fmt.Errorf("site %d belongs to district %d of %d", i, site.Owner, owners)
		case !isLand(a, f):
			return nil, fmt.Errorf("site %d at %s is not in the region", i, overlay.Format(site.At))
		case owner[f] == overlay.None:
			owner[f], first[f] = site.Owner, i
		case owner[f] != site.Owner:
			return nil, &ConflictError{[2]int{first[f], i}, [2]Site{sites[first[f]], site}}
		}
	}
	return owner, nil
}

// landBeside returns the face of land that is nearest to p, which lies in a
// face of water, or that face if no land is within maxSiteOffset.
func landBeside(a *overlay.Arrangement, water int32, p geo.LonLat) int32 {
	foot, ok := a.NearestWhere(p, maxSiteOffset, func(e overlay.Edge) bool { return isLand(a, a.Face(landward(a, e))) })
	if !ok {
		return water
	}
	return a.Face(landward(a, foot.Edge))
}
