package input

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	// minSuspectDistance is the least distance at which a depot is suspected. Where
	// longitude and latitude are alike, as in Nigeria, a swap moves it little,
	// and a true depot just outside the region must not be refused.
	minSuspectDistance = 50 * geo.Kilometre
	// maxDepotDistance is the most at which a depot could still serve anyone.
	maxDepotDistance = 500 * geo.Kilometre
	// swapGain is how many times nearer a swap must bring a depot.
	swapGain = 4
)

// CheckPlacement refuses customers, depots and a region that do not belong
// together: most customers outside the region, or longitude and latitude swapped
// in any of the three. The region may be nil. If it is a part that a filter
// picked, the customers elsewhere are simply outside it.
func CheckPlacement(p layout.Problem, isRegionFiltered bool) error {
	depots, region, tolerance := p.Depots, p.Region, p.Tolerance
	places := placesOf(p.Customers)
	if len(places) == 0 {
		return nil
	}
	centre := medianPosition(places)
	toCustomers := func(p geo.LonLat) geo.Metres { return geo.Distance(p, centre) }
	if region == nil {
		for _, d := range depots {
			if looksSwapped(d.At, toCustomers) {
				return fmt.Errorf("longitude and latitude look swapped, in the %s or in the customers: "+
					"it is at %s and they are around %s; give the depot as lon,lat, or set lon_column and lat_column",
					depotName(d), lonLat(d.At), lonLat(centre))
			}
		}
		return nil
	}
	toRegion := func(p geo.LonLat) geo.Metres {
		_, distance := region.Nearest(p)
		return distance
	}
	if !mostlyInside(places, region, tolerance) {
		nearest, distance := region.Nearest(centre)
		where := fmt.Sprintf("the customers are around %s, %.0f km from the region at %s",
			lonLat(centre), distance.Km(), lonLat(nearest))
		for i, p := range places {
			places[i] = swap(p)
		}
		switch isSwapped := mostlyInside(places, region, tolerance); {
		case !isSwapped && isRegionFiltered:
			return checkDepots(depots, toCustomers)
		case !isSwapped:
			return fmt.Errorf("most of the %d customers lie outside the region: %s; see whether region "+
				"and crs are right, or leave out the others with customers_filter", len(places), where)
		case len(depots) > 0 && toCustomers(depots[0].At) < toRegion(depots[0].At):
			return fmt.Errorf("longitude and latitude look swapped, "+
				"either in the region or in both the customers and the depot: %s", where)
		}
		return fmt.Errorf("the customers' longitude and latitude look swapped: %s, and the other way round they lie in it; "+
			"correct the file, or set lon_column and lat_column", where)
	}
	return checkDepots(depots, toRegion)
}

func placesOf(rows []layout.Customer) []geo.LonLat {
	places := make([]geo.LonLat, 0, len(rows))
	for _, row := range rows {
		if !row.NoCoordinates {
			places = append(places, row.At)
		}
	}
	return places
}

func checkDepots(depots []layout.Depot, toRegion func(geo.LonLat) geo.Metres) error {
	for _, d := range depots {
		if looksSwapped(d.At, toRegion) {
			return fmt.Errorf("longitude and latitude of the %s look swapped: %s is far from the region; give it as %s",
				depotName(d), lonLat(d.At), lonLat(swap(d.At)))
		}
	}
	return nil
}

// mostlyInside reports whether at least half of the places would be served. It
// stops as soon as that is settled, and measures distances last, as they are slow.
func mostlyInside(places []geo.LonLat, region *geo.Region, tolerance geo.Metres) bool {
	needed := (len(places) + 1) / 2
	var outside []geo.LonLat
	for _, p := range places {
		if needed == 0 {
			return true
		}
		if region.Contains(p) {
			needed--
		} else {
			outside = append(outside, p)
		}
	}
	for i := 0; 0 < needed && needed <= len(outside)-i; i++ {
		if _, distance := region.Nearest(outside[i]); distance <= tolerance {
			needed--
		}
	}
	return needed == 0
}

func looksSwapped(p geo.LonLat, distance func(geo.LonLat) geo.Metres) bool {
	if !swap(p).Valid() {
		return false
	}
	swapped := distance(swap(p))
	return swapped < maxDepotDistance && (!p.Valid() || distance(p) > max(minSuspectDistance, swapGain*swapped))
}

// medianPosition returns the median longitude and latitude of an even sample.
func medianPosition(places []geo.LonLat) geo.LonLat {
	const sample = 10_000
	var lons, lats []float64
	for i := 0; i < len(places); i += 1 + len(places)/sample {
		lons = append(lons, places[i].Lon)
		lats = append(lats, places[i].Lat)
	}
	slices.Sort(lons)
	slices.Sort(lats)
	return geo.LonLat{Lon: lons[len(lons)/2], Lat: lats[len(lats)/2]}
}

func swap(p geo.LonLat) geo.LonLat { return geo.LonLat{Lon: p.Lat, Lat: p.Lon} }

func lonLat(p geo.LonLat) string { return fmt.Sprintf("lon %.7g, lat %.7g", p.Lon, p.Lat) }

func depotName(d layout.Depot) string {
	if d.Name == "" || d.Name == "depot" {
		return "depot"
	}
	return fmt.Sprintf("depot %q", d.Name)
}
