package input

import (
	"cmp"
	"hash/maphash"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	spherical "github.com/paulmach/orb/geo"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	// crowd is the fewest rows at one spot that are worth a look. A few neighbours often share one.
	crowd = 5
	// mostSuspects is the most spots that are named. Where more have several addresses, the file
	// was geocoded by postcode or street, and on purpose.
	mostSuspects = 5
	// isolation is how far from all others a crowd must be, to be suspected for that alone.
	isolation = 10 * geo.Kilometre
)

// noteSharedSpots warns of many rows at one spot that look like the work of a geocoder, which
// gives the centre of a town or province for each address that it cannot find.
func (r *customerReader) noteSharedSpots() {
	crowds, located := crowdedSpots(r.rows)
	spots := slices.SortedFunc(maps.Keys(crowds), func(a, b geo.LonLat) int {
		return cmp.Or(len(crowds[b])-len(crowds[a]), cmp.Compare(a.Lon, b.Lon), cmp.Compare(a.Lat, b.Lat))
	})
	if len(spots) == 0 {
		return
	}
	if len(crowds[spots[0]]) == located {
		r.Warnf("shared_spot",
			"all %d customers are on one spot, %s; see whether lon_column and lat_column name the right columns",
			located, lonLat(spots[0]))
		return
	}
	days := max(1, len(countDays(r.historyDays())))
	addresses := r.addresses()
	areRound := mostAreRound(r.rows)
	var suspects []geo.LonLat
	for rank, at := range spots {
		rows := crowds[at]
		isSuspect := isRound(at) && !areRound
		if addresses != nil {
			buildings := countBuildings(addresses, rows)
			isSuspect = buildings >= crowd || isSuspect && buildings > 1
		} else {
			isSuspect = len(rows) >= crowd*days && (isSuspect || rank < mostSuspects && isIsolated(at, r.rows))
		}
		if isSuspect {
			suspects = append(suspects, at)
		}
	}
	if len(suspects) > mostSuspects {
		suspects = slices.DeleteFunc(suspects, func(at geo.LonLat) bool { return areRound || !isRound(at) })
	}
	for _, at := range suspects[:min(len(suspects), mostSuspects)] {
		r.noteSpot(at, crowds[at])
	}
}

func (r *customerReader) noteSpot(at geo.LonLat, rows []int) {
	numbers := make([]int32, len(rows))
	for i, row := range rows {
		numbers[i] = r.RowNumber(row)
	}
	r.Warnf("shared_spot",
		"%d rows (%s) are all at exactly %s, which may be a geocoder's answer for addresses that it could not find; "+
			"correct them, or leave them out with customers_filter", len(rows), r.NameRows(numbers...), lonLat(at))
}

// crowdedSpots returns the rows at each spot that has a crowd, and how many rows have a position.
// Counting hashes first keeps the other spots, which may be millions, out of the map.
func crowdedSpots(rows []layout.Customer) (crowds map[geo.LonLat][]int, located int) {
	seed := maphash.MakeSeed()
	counts := make([]uint8, 2*len(rows))
	countAt := func(at geo.LonLat) *uint8 { return &counts[maphash.Comparable(seed, at)%uint64(len(counts))] }
	for _, row := range rows {
		if !row.NoCoordinates {
			count := countAt(row.At)
			*count = min(*count+1, crowd)
			located++
		}
	}
	crowds = map[geo.LonLat][]int{}
	for i, row := range rows {
		if !row.NoCoordinates && *countAt(row.At) == crowd {
			crowds[row.At] = append(crowds[row.At], i)
		}
	}
	maps.DeleteFunc(crowds, func(_ geo.LonLat, rows []int) bool { return len(rows) < crowd })
	return crowds, located
}

// isRound reports whether a position has at most two decimals, as the centres of countries are given.
func isRound(at geo.LonLat) bool {
	return math.Round(at.Lon*100)/100 == at.Lon && math.Round(at.Lat*100)/100 == at.Lat
}

func mostAreRound(rows []layout.Customer) bool {
	balance := 0
	for _, row := range rows {
		switch {
		case row.NoCoordinates:
		case isRound(row.At):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

func isIsolated(at geo.LonLat, rows []layout.Customer) bool {
	return !slices.ContainsFunc(rows, func(row layout.Customer) bool {
		return !row.NoCoordinates && row.At != at && geo.Metres(spherical.Distance(at.Orb(), row.At.Orb())) < isolation
	})
}

// addresses returns each row's street address, or nil.
func (r *customerReader) addresses() []string {
	if found, _ := r.find(addressRole); len(found.lookalikes) > 0 {
		return r.Columns[found.lookalikes[0]].Values
	}
	return nil
}

// flatNumber matches what tells the flats of one building apart: Apt 4, 4/, /4, the B of 12B.
var flatNumber = regexp.MustCompile(`(?:\b(?:apt|apartment|flat|unit|suite|ste|room|floor|fl|box|bus|bte|top|whg)` +
	`\b|#)\W*\w+|^\w+/|/\w+|\b[a-z]\b|\d[a-z]\b`)

// countBuildings counts the different addresses of some rows, up to a crowd.
func countBuildings(addresses []string, rows []int) int {
	buildings := map[string]bool{}
	for i, row := range rows {
		if i > 0 && addresses[row] == addresses[rows[i-1]] {
			continue
		}
		building := flatNumber.ReplaceAllStringFunc(strings.ToLower(addresses[row]), func(match string) string {
			if len(match) == len("2b") && allDigits(match[:1]) {
				return match[:1]
			}
			return ""
		})
		buildings[parseHeading(building).whole()] = true
		if len(buildings) == crowd {
			break
		}
	}
	return len(buildings)
}
