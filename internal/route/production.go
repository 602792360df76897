package route

import (
	"cmp"
	"iter"
	"slices"
	"time"
)

// LoadingRate is the demand that comes off a depot's production line each hour. At 0,
// all of it is ready at the start.
type LoadingRate float64

// Seconds is the time that the line takes to make so much demand.
func (r LoadingRate) Seconds(demand float64) float64 {
	if r == 0 {
		return 0
	}
	return demand / float64(r) * time.Hour.Seconds()
}

// Job is one claim on a production line.
type Job struct {
	// Amount is how much must be made, in any one unit.
	Amount float64
	// Delivery is the seconds before the deadline by which it must be ready.
	Delivery float64
}

// Queue is the production schedule. It returns the amount that is made ahead of each job
// when the longest deliveries go first, which meets a deadline if any order does
// (Jackson's rule).
func Queue(jobs []Job) (ahead []float64) {
	order := make([]int, len(jobs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(jobs[b].Delivery, jobs[a].Delivery) })
	ahead = make([]float64, len(jobs))
	made := 0.0
	for _, i := range order {
		ahead[i] = made
		made += jobs[i].Amount
	}
	return ahead
}

// Production is the claims on one depot's line, in seconds of making.
type Production struct {
	// Making has an entry for each stop.
	Making []float64
	// Shuttles are the depot's other vehicles, which queue at the same line.
	Shuttles []Job
}

// Queued returns the instance with one release for each route, set by
// [Instance.Schedule], in place of the stops' own, which must allow for the worst. A
// route waits for its own load too, so that counts as service, which would be wrong
// under [Vehicle.HasTimeRules].
func (in *Instance) Queued(p *Production) *Instance {
	queued := *in
	queued.production = p
	queued.Stops = slices.Clone(in.Stops)
	for i := range queued.Stops {
		queued.Stops[i].Release = 0
		queued.Stops[i].Service += p.Making[i]
	}
	return &queued
}

// QueuedRelease is the part of a route's release that comes from its place in the queue,
// and so stays when its stops change.
func (in *Instance) QueuedRelease(t *Totals) float64 {
	if in.production == nil {
		return 0
	}
	return t.Release
}

// Schedule gives each route its type. It releases each route of a queued instance when the loads
// ahead of it are made, and reports whether the shuttles are then on time.
func (in *Instance) Schedule(routes iter.Seq[*Route]) (shuttlesFit bool) {
	in.ChooseTypes(Driven(routes), KeepCapacities)
	if in.production == nil {
		return true
	}
	var (
		queued []*Route
		jobs   []Job
	)
	for r := range routes {
		if len(r.Stops) == 0 {
			continue
		}
		making := 0.0
		for _, s := range r.Stops {
			making += in.production.Making[s]
		}
		queued = append(queued, r)
		jobs = append(jobs, Job{Amount: making, Delivery: r.Drive + r.Service - making})
	}
	ahead := Queue(append(jobs, in.production.Shuttles...))
	for i, r := range queued {
		r.Release = ahead[i]
	}
	for i, shuttle := range in.production.Shuttles {
		if !in.Fits(&Totals{Release: ahead[len(queued)+i] + shuttle.Amount, Drive: shuttle.Delivery}) {
			return false
		}
	}
	return true
}
