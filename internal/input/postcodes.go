package input

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/layout"
)

// AreaIndex finds a base area's id from a code as a spreadsheet leaves it: 1067 for 01067, or in lower case.
type AreaIndex struct {
	land map[string][]geo.Polygon
	// byKey has "" for a key that several ids share.
	byKey map[string]string
}

// NewAreaIndex indexes the areas by their ids.
func NewAreaIndex(areas []layout.BaseArea) AreaIndex {
	x := AreaIndex{map[string][]geo.Polygon{}, map[string]string{}}
	for _, a := range areas {
		x.land[a.ID] = append(x.land[a.ID], a.Area...)
		key := codeKey(a.ID)
		if id, isTaken := x.byKey[key]; !isTaken {
			x.byKey[key] = a.ID
		} else if id != a.ID {
			x.byKey[key] = ""
		}
	}
	return x
}

func codeKey(code string) string {
	return strings.TrimLeft(strings.TrimSuffix(strings.ToUpper(strings.Join(strings.Fields(code), " ")), ".0"), "0'")
}

// Find returns the id that a code stands for, or "".
func (x AreaIndex) Find(code string) string {
	if _, isID := x.land[code]; isID {
		return code
	}
	if isBlank(code) {
		return ""
	}
	return cmp.Or(x.byKey[codeKey(code)], x.byKey[codeKey(strings.ReplaceAll(code, " ", ""))])
}

// fullCode matches a whole postcode, such as SW1A 1AA, K1A 0B1, 10001-1234 or B-3000.
var fullCode = regexp.MustCompile(`^(?:([A-Z]{1,2}\d[A-Z\d]?) ?(\d)[A-Z][A-Z\d]|` +
	`(?:[A-Z]{1,2}[- ])?(\d{4,5})(?:-\d{3,4}| ?[A-Z]{2})?)$`)

// holder is Find, or else the smallest area of which a whole postcode is a part.
func (x AreaIndex) holder(code string) string {
	id := x.Find(code)
	if m := fullCode.FindStringSubmatch(strings.ToUpper(code)); id == "" && m != nil {
		return cmp.Or(x.Find(m[3]), x.byKey[m[1]+" "+m[2]], x.Find(m[1]))
	}
	return id
}

func holdsCodes(r *customerReader, column int) bool {
	return some(func(cell string) bool { return r.areas.holder(cell) != "" })(r, column)
}

// holdsLongCodes needs no name to go by. Shorter codes could be any count.
func holdsLongCodes(r *customerReader, column int) bool {
	return most(func(cell string) bool { return len(cell) >= len("3000") && r.areas.holder(cell) != "" })(r, column)
}

// isAreaField reports whether a column is called as the areas' ids are, unless that says nothing of what it holds.
func (r *customerReader) isAreaField(column int) bool {
	return slices.Contains(r.header.called(r.areaField), column) &&
		!r.header.headings[column].hasOnly(idWords+" name code ") && holdsCodes(r, column)
}

// hasAreaCodes reports whether the rows can be placed by a code, or choosing its column fails.
func (r *customerReader) hasAreaCodes() bool {
	found, err := r.find(areaRole)
	return len(r.problem.Areas) > 0 && (found.column != noColumn || err != nil)
}

// placeInAreas gives each row that has a code and no position a place in that area. Orders are spread over
// it, since on one spot they would need no driving. Those of one address or one id share a place.
func (r *customerReader) placeInAreas(rows []int) (unplaced []int, err error) {
	if len(rows) == 0 || len(r.problem.Areas) == 0 {
		return rows, nil
	}
	found, err := r.choose(areaRole)
	if found.column == noColumn {
		return rows, err
	}
	codes, addresses, ids := &r.Columns[found.column], r.addresses(), r.orderIDs()
	regions, unknown := map[string]*geo.Region{}, map[string]bool{}
	var placed tally
	for _, row := range rows {
		code := codes.Values[row]
		if _, isKnown := regions[code]; !isKnown {
			regions[code], _ = geo.NewRegion(r.areas.land[r.areas.holder(code)]) // nil without land
		}
		if regions[code] == nil {
			if !isBlank(code) {
				unknown[code] = true
				r.rows[row].LeftOut = fmt.Sprintf("no area has the %s %s", codes.Name, dataset.Quote(code))
			}
			unplaced = append(unplaced, row)
			continue
		}
		seed := fmt.Sprint(row)
		for _, names := range [][]string{ids, addresses} {
			if names != nil && names[row] != "" {
				seed = names[row]
			}
		}
		r.rows[row].At, r.rows[row].NoCoordinates = placeIn(regions[code], seed), false
		placed.add(row)
	}
	placed.warn(r.Layer, "positions_estimated", fmt.Sprintf("no coordinates, so it is placed at random in the area of "+
		"its %q; such positions are estimates, as are the routes and times", codes.Name))
	if len(unknown) > 0 {
		r.Warnf("code_without_area", "no area has these codes of the column %q: %s",
			codes.Name, quoteList(slices.Sorted(maps.Keys(unknown))))
	}
	return unplaced, nil
}

// placeIn returns a position in a region that depends only on the seed.
func placeIn(region *geo.Region, seed string) geo.LonLat {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(seed)) // it never fails
	at := tiling.RandomPoint(rand.New(rand.NewPCG(hash.Sum64(), 0)), region, region.Polygons().Orb().Bound())
	return geo.LonLat{Lon: math.Remainder(at.Lon, 360), Lat: at.Lat}
}
