package route

import (
	"cmp"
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

// Queued returns the instance with one release for each duty, set by [Instance.Schedule], in place of
// the stops' own, which must allow for the worst. Each stop's load takes so many seconds to make, and
// the shuttles queue at the same line. With windows or a shift the stops keep their own releases.
func (in *Instance) Queued(making []float64, shuttles []Job) *Instance {
	if !in.hasOnlyDeadline() {
		return in
	}
	queued := *in
	queued.isQueued, queued.shuttles = true, shuttles
	queued.Stops = slices.Clone(in.Stops)
	for i := range queued.Stops {
		queued.Stops[i].Release, queued.Stops[i].Making = 0, making[i]
	}
	return &queued
}

// QueuedRelease is the part of a duty's release that comes from its place in the queue,
// and so stays when its stops change.
func (in *Instance) QueuedRelease(t *Totals) float64 {
	if !in.isQueued {
		return 0
	}
	return t.Release
}

// Schedule gives each duty its type. It releases each duty of a queued instance when the loads
// ahead of it are made, and reports whether the shuttles are then on time.
func (in *Instance) Schedule(duties []*Totals, priority Priority) (shuttlesFit bool) {
	in.ChooseTypes(duties, priority)
	if !in.isQueued {
		return true
	}
	var jobs []Job
	for _, t := range duties {
		jobs = append(jobs, Job{Amount: t.Making, Delivery: in.Seconds(t.Type, t.Drive) + t.Service})
	}
	ahead := Queue(append(jobs, in.shuttles...))
	for i, t := range duties {
		t.Release = ahead[i]
	}
	for i, shuttle := range in.shuttles {
		if in.TimeLeft(ahead[len(duties)+i]+shuttle.Amount+shuttle.Delivery) < 0 {
			return false
		}
	}
	return true
}
