package samples

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// cityDepot is that of configs/city.yaml.
var cityDepot = geo.LonLat{Lon: -24.49, Lat: 46.215}

// address is a customer of the city, with the minutes that a stop there takes on average.
type address struct {
	id, demand string
	at         geo.LonLat
	minutes    float64
}

// CityRecords invents four working weeks of scans at the city's customers, as a CSV file. Routes leave at 08:00.
// As in real records, some scans are missing, repeated or made at night. They are the same on every call.
func CityRecords() ([]byte, error) {
	const days, stopsPerRoute, orderShare = 20, 30, 0.25
	rng := rand.New(rand.NewPCG(4, 4))
	addresses, err := cityAddresses(rng)
	if err != nil {
		return nil, err
	}
	records := []byte("driver,time,id,lon,lat,demand\n")
	date := time.Date(2026, time.February, 1, 8, 0, 0, 0, time.UTC)
	for range days {
		date = nextWorkingDay(date)
		weather := noise(rng, 0.04)
		orders := slices.DeleteFunc(slices.Clone(addresses), func(address) bool { return rng.Float64() > orderShare })
		driver := 0
		for wedge := range slices.Chunk(orders, stopsPerRoute) {
			driver++
			records = appendRoute(records, rng, "van "+strconv.Itoa(driver), date, wedge, weather*noise(rng, 0.05))
		}
	}
	return records, nil
}

// noise is a factor whose mean is 1.
func noise(rng *rand.Rand, deviation float64) float64 {
	return math.Exp(deviation*rng.NormFloat64() - deviation*deviation/2)
}

// cityAddresses are in the order of their bearings from the depot. Stops are slower near it, where parking is scarce.
func cityAddresses(rng *rand.Rand) (addresses []address, err error) {
	table, err := Files.ReadFile("city/customers.csv")
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil {
		return nil, err
	}
	for _, row := range rows[1:] {
		lon, lonErr := strconv.ParseFloat(row[1], 64)
		lat, latErr := strconv.ParseFloat(row[2], 64)
		demand, demandErr := strconv.ParseFloat(row[3], 64)
		if cmp.Or(lonErr, latErr, demandErr) != nil {
			continue // the sample shows what becomes of a row without coordinates
		}
		at := geo.LonLat{Lon: lon, Lat: lat}
		parking := 1 + math.Exp(-geo.Distance(cityDepot, at).Km()/2)
		addresses = append(addresses, address{row[0], row[3], at, (0.7 + 0.1*demand) * parking * noise(rng, 0.25)})
	}
	bearing := func(a address) float64 { return math.Atan2(a.at.Lon-cityDepot.Lon, a.at.Lat-cityDepot.Lat) }
	slices.SortStableFunc(addresses, func(a, b address) int { return cmp.Compare(bearing(a), bearing(b)) })
	return addresses, nil
}

// appendRoute drives to the nearest address that is left, and scans each.
func appendRoute(records []byte, rng *rand.Rand, driver string, start time.Time, left []address, pace float64) []byte {
	const minutesPerKm = 1.3 * 60 / 22
	at, clock := cityDepot, start
	for len(left) > 0 {
		next := slices.MinFunc(left, func(a, b address) int {
			return cmp.Compare(geo.Distance(at, a.at), geo.Distance(at, b.at))
		})
		left = slices.DeleteFunc(left, func(a address) bool { return a == next })
		minutes := minutesPerKm*geo.Distance(at, next.at).Km()*noise(rng, 0.2) + next.minutes*noise(rng, 0.4)
		at = next.at
		clock = clock.Add(time.Duration(pace * minutes * float64(time.Minute)))

		times := []string{clock.Format(time.DateTime)}
		switch luck := rng.Float64(); {
		case luck < 0.005:
			times[0] = ""
		case luck < 0.015:
			times[0] = start.Add(13 * time.Hour).Format(time.DateTime)
		case luck < 0.025:
			times = append(times, times[0])
		}
		for _, t := range times {
			records = fmt.Appendf(records, "%s,%s,%s,%v,%v,%s\n", driver, t, next.id, at.Lon, at.Lat, next.demand)
		}
	}
	return records
}
