package demand

import (
	"fmt"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/internal/route"
)

// releaseOrders queues each order at its depot's line as if it had a vehicle of its own. A
// vehicle that waits for the last of its orders is then never ahead of the line, whatever
// else it carries.
func (w *Work) releaseOrders() error {
	w.release = make([]float64, len(w.Orders))
	var (
		latest, leastRate float64
	)
	for _, locations := range w.ByDepot() {
		var (
			orders []int32
			jobs   []route.Job
		)
		for _, l := range locations {
			for _, order := range l.Orders {
				orders = append(orders, order)
				alone := route.Departure().Then(l.Out, w.Orders[order].Span(true))
				jobs = append(jobs, route.Job{Amount: w.Orders[order].Demand, Delivery: w.Vehicle.Lead(alone)})
			}
		}
		for i, ahead := range route.Queue(jobs) {
			made := ahead + jobs[i].Amount
			if made > 0 {
				leastRate = max(leastRate, made/w.Vehicle.TimeLeft(jobs[i].Delivery)*time.Hour.Seconds())
			}
			w.release[orders[i]] = w.LoadingRate.Seconds(made)
			latest = max(latest, w.release[orders[i]]+jobs[i].Delivery)
		}
	}
	if w.Vehicle.TimeLeft(latest) >= 0 {
		return nil
	}
	if w.Vehicle.Spec().HasWindows {
		return fmt.Errorf("no schedule meets the deadline and the windows at a loading_rate of %v an hour: "+
			"even with a vehicle for each customer it takes a loading_rate of at least %.0f",
			w.LoadingRate, math.Ceil(leastRate))
	}
	return fmt.Errorf("no schedule meets the deadline of %s at a loading_rate of %v an hour: "+
		"even with a vehicle for each customer it takes a loading_rate of at least %.0f or a deadline of at least %.0f min",
		Minutes(w.Vehicle.Spec().Deadline.Seconds()), w.LoadingRate, math.Ceil(leastRate), math.Ceil(latest/60))
}

// Production lists the claims of one depot's locations on its line, in seconds of making.
func (w *Work) Production(locations []Location) (ofStops []float64, shuttles []route.Job) {
	making := func(orders []int32) (seconds float64) {
		for _, order := range orders {
			seconds += w.LoadingRate.Seconds(w.Orders[order].Demand)
		}
		return seconds
	}
	for i := range locations {
		l := &locations[i]
		ofStops = append(ofStops, making(l.Orders))
		for _, orders := range l.Shuttles {
			job := route.Job{Amount: making(orders), Delivery: l.Out + w.Stop(l, orders).Service}
			shuttles = append(shuttles, job)
		}
	}
	return ofStops, shuttles
}
