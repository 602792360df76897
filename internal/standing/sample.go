package standing

import (
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// A sample has as many days as sampleStops fill, within these bounds. With fewer, the search fits their
// luck; with more, it tries fewer moves.
const sampleStops, fewestSampleDays, mostSampleDays = 40_000, 2, 12

// sample returns some of a depot's fitted days, evenly spaced. What a district of whole units costs comes
// from real tours on those, while its Size comes from all the fitted days.
func (h *History) sample(depot travel.Depot) *search.Sample {
	fitted := h.Calendar.with(Fitted)
	stopsADay := len(h.Work.Orders)/len(h.Calendar.Days) + 1
	count := min(max(sampleStops/stopsADay, fewestSampleDays), mostSampleDays, len(fitted))
	isWanted := make([]bool, len(h.Calendar.Days))
	for i := range count {
		isWanted[fitted[(2*i+1)*len(fitted)/(2*count)]] = true
	}
	var locations []int32
	for i, l := range h.Work.Locations {
		if l.Depot == depot.Index {
			locations = append(locations, int32(i))
		}
	}
	stops, byDay := h.instance(locations, depot, isWanted, approx.Single)
	s := &search.Sample{Stops: stops, Day: make([]int32, len(stops.Stops))}
	for day, d := range byDay {
		for _, stop := range d.stops {
			s.Day[stop] = int32(s.Days)
		}
		if isWanted[day] {
			s.Days++
		}
	}
	return s
}
