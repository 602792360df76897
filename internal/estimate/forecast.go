package estimate

import (
	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Forecast applies the formulas to each depot's work.
func Forecast(w *demand.Work, grid *density.Grid) *Tally {
	pace, vehicle := w.Travel.Pace(), w.Vehicle.Spec()
	tally := NewTally(geo.Metres(w.Farthest() / pace.SecondsPerMetre()))
	for _, locations := range w.ByDepot() {
		stops := Stops(w.Orders, locations, pace, w.LoadingRate)
		tally.Add(w.Model(locations, vehicle, pace), vehicle.Capacity, stops, grid, w.Travel.Circuity)
	}
	return tally
}

// Stops lists the locations' orders for the formulas.
func Stops(orders []demand.Order, locations []demand.Location, pace travel.Pace, rate route.LoadingRate) []Stop {
	stops := make([]Stop, 0, len(locations))
	for i := range locations {
		l := &locations[i]
		for row, isFirst := range l.AllOrders() {
			o := &orders[row]
			stops = append(stops, Stop{
				At: l.At, Place: l.Place, Rho: geo.Metres(l.Out / pace.SecondsPerMetre()),
				Demand: o.Demand, StopTime: route.Duration(o.Seconds(isFirst)), Making: route.Duration(rate.Seconds(o.Demand)),
			})
		}
	}
	return stops
}
