package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	spherical "github.com/paulmach/orb/geo"

	"github.com/geodistrict/geodistrict/geo"
)

const (
	// strayRatio is how many times further out than all the others a stray is. Demand that
	// merely thins out towards the edge has no such gap.
	strayRatio = 3
	// villageCell, in degrees, is about 10 km. Positions in cells that touch are neighbours, and
	// a geocoder's mistakes have none: they are far apart, or on the very same spot.
	villageCell = 0.1
	// A few neighbours are a village up to furthestVillage, which is a long day's drive. Beyond that
	// they are in a town of the same name, unless there are smallestTown of them.
	furthestVillage = 500 * geo.Kilometre
	smallestTown    = 10
	// townRadius is the least that the customers are taken to spread, when a mistake is undone.
	townRadius = 10 * geo.Kilometre
)

// Strays says, for each position that is far from all the others, how far and what the likely cause is.
type Strays map[geo.LonLat]string

// FindStrays returns the positions that are likely mistakes. None is within least of a depot,
// and a remote village is none.
func FindStrays(positions, depots []geo.LonLat, least geo.Metres) Strays {
	isNear := func(depot geo.LonLat) bool { return reachOf(positions, depot) < least }
	if len(positions) == 0 || span(positions) < least || slices.ContainsFunc(depots, isNear) {
		return nil
	}
	spots := spotsOf(positions)
	hubs := append([]geo.LonLat{middleOf(spots)}, depots...)
	for i := range spots {
		spots[i].out = distanceOut(spots[i].at, hubs, least/strayRatio)
	}
	slices.SortFunc(spots, func(a, b spot) int { return cmp.Compare(a.out, b.out) })
	// Those within the gap must be the majority, in which the depots count.
	gap := max(1, (len(spots)-len(depots))/2+1)
	for gap < len(spots) && spots[gap].out <= max(least, strayRatio*spots[gap-1].out) {
		gap++
	}
	if gap >= len(spots) {
		return nil
	}
	edge := max(2*spots[gap-1].out, townRadius)
	fits := func(at geo.LonLat) bool { return at.Valid() && distanceOut(at, hubs, 0) <= edge }
	return judge(spots[gap:], len(spots), fits)
}

// spot is a position, the rows at it, and its distance from the nearest depot or the middle of all.
type spot struct {
	at   geo.LonLat
	rows int
	out  geo.Metres
}

// spotsOf counts each position once, so that many rows on one wrong spot carry no weight.
func spotsOf(positions []geo.LonLat) (spots []spot) {
	sorted := slices.Clone(positions)
	slices.SortFunc(sorted, func(a, b geo.LonLat) int {
		return cmp.Or(cmp.Compare(a.Lon, b.Lon), cmp.Compare(a.Lat, b.Lat))
	})
	for i, at := range sorted {
		if i == 0 || at != sorted[i-1] {
			spots = append(spots, spot{at: at})
		}
		spots[len(spots)-1].rows++
	}
	return spots
}

// middleOf returns the median longitude and latitude of spots that are in the order of longitude.
func middleOf(spots []spot) geo.LonLat {
	lats := make([]float64, len(spots))
	for i, s := range spots {
		lats[i] = s.at.Lat
	}
	slices.Sort(lats)
	return geo.LonLat{Lon: spots[len(spots)/2].at.Lon, Lat: lats[len(lats)/2]}
}

// longestDegree is above that of any latitude or longitude.
const longestDegree = 112 * geo.Kilometre

func boundOf(positions []geo.LonLat) orb.Bound {
	box := positions[0].Orb().Bound()
	for _, at := range positions {
		box = box.Extend(at.Orb())
	}
	return box
}

// span is at least the distance between any two of the positions.
func span(positions []geo.LonLat) geo.Metres {
	box := boundOf(positions)
	return geo.Metres(math.Hypot(box.Right()-box.Left(), box.Top()-box.Bottom())) * longestDegree
}

// reachOf is at least the distance from a depot to any of the positions.
func reachOf(positions []geo.LonLat, depot geo.LonLat) geo.Metres {
	box := boundOf(positions)
	east, north := max(box.Right()-depot.Lon, depot.Lon-box.Left()), max(box.Top()-depot.Lat, depot.Lat-box.Bottom())
	return geo.Metres(math.Hypot(east, north)) * longestDegree
}

// distanceOut is the distance to the nearest hub, or to any that is nearer than enough.
func distanceOut(at geo.LonLat, hubs []geo.LonLat, enough geo.Metres) geo.Metres {
	nearest := geo.Metres(math.Inf(1))
	for i := 0; i < len(hubs) && nearest >= enough; i++ {
		nearest = min(nearest, geo.Metres(spherical.DistanceHaversine(at.Orb(), hubs[i].Orb())))
	}
	return nearest
}

// judge picks the strays among the remote spots. fits says whether a position is among the other customers.
func judge(remote []spot, allSpots int, fits func(geo.LonLat) bool) Strays {
	cellOf := func(at geo.LonLat) orb.Point {
		return orb.Point{math.Floor(at.Lon / villageCell), math.Floor(at.Lat / villageCell)}
	}
	around := map[orb.Point]int{}
	for _, s := range remote {
		cell := cellOf(s.at)
		for i := range 9 {
			around[orb.Point{cell.X() + float64(i%3-1), cell.Y() + float64(i/3-1)}]++
		}
	}
	strays := Strays{}
	var unexplained []geo.LonLat
	for _, s := range remote {
		cause := slipOf(s.at, fits)
		neighbours := around[cellOf(s.at)]
		switch {
		case cause != "":
		case neighbours >= smallestTown, neighbours > 1 && s.out <= furthestVillage:
			continue
		case s.rows > 2:
			cause = fmt.Sprintf("%d rows share the spot, which may be a geocoder's centre of a province or country", s.rows)
		default:
			cause = "a geocoder may have found another place of the same name"
			unexplained = append(unexplained, s.at)
		}
		strays[s.at] = fmt.Sprintf("about %.0f km from the other customers; %s", s.out.Km(), cause)
	}
	// Where a fifth of the customers live alone, that is what the country is like.
	const few = 3
	if len(unexplained) > max(few, allSpots/5) {
		for _, at := range unexplained {
			delete(strays, at)
		}
	}
	return strays
}

// slipOf names the slip whose undoing would put a position among the others, or returns "".
func slipOf(at geo.LonLat, fits func(geo.LonLat) bool) string {
	either := func(factor float64) bool {
		return fits(geo.LonLat{Lon: at.Lon * factor, Lat: at.Lat}) || fits(geo.LonLat{Lon: at.Lon, Lat: at.Lat * factor})
	}
	switch {
	case fits(geo.LonLat{Lon: at.Lat, Lat: at.Lon}):
		return "its longitude and latitude look swapped"
	case either(-1), fits(geo.LonLat{Lon: -at.Lon, Lat: -at.Lat}):
		return "a minus sign looks lost or added"
	case either(10), either(0.1), either(0.01):
		return "a decimal mark looks misplaced"
	}
	return ""
}

// WithoutStrays leaves out the orders at stray positions.
func WithoutStrays(day Day, strays Strays, reason Reason) Day {
	if len(strays) == 0 {
		return day
	}
	return day.without(reason, func(_ *Location, o *Order) string { return strays[o.At] })
}
