package dayplan

import (
	"time"

	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/timetable"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// judgeBalance says how even a set number of districts is.
func (d *Drawn) judgeBalance(balance float64) {
	var works []partition.Work
	for k, trips := range d.Trips {
		work := partition.Work{ID: d.Names.IDs[k], Depot: int(d.Zoning.DepotOf(d.Districts[k]))}
		for _, trip := range trips {
			work.Seconds = max(work.Seconds, d.workingTime(trip).Seconds())
			work.Stops += float64(len(trip.Arrivals))
		}
		works = append(works, work)
	}
	var notes []warning.Warning
	d.Imbalance, notes = partition.JudgeBalance(works, balance)
	d.AllNotes = append(d.AllNotes, notes...)
	if d.vehicles() > len(d.Districts) {
		d.AllNotes = append(d.AllNotes, warning.New("extra_vehicles",
			"district_count is %d, but those districts need %d vehicles to meet the deadline and the capacity",
			len(d.Districts), d.vehicles()))
	}
}

// workingTime runs to the end of the last delivery. Time spent waiting for windows is no work.
func (d *Drawn) workingTime(trip timetable.Trip) time.Duration {
	if !d.Vehicle.HasWindows {
		return trip.Depart + trip.Finish
	}
	busy := trip.Finish
	for _, a := range trip.Arrivals {
		busy -= a.Wait
	}
	return busy
}

// setDeadline gives the vehicle the first whole minute after the last delivery, for the estimates to go by.
func (d *Drawn) setDeadline() {
	var finish time.Duration
	for _, trips := range d.Trips {
		for _, trip := range trips {
			finish = max(finish, trip.Depart+trip.Finish)
		}
	}
	d.Vehicle.Deadline = finish.Truncate(time.Minute) + time.Minute
	work := *d.Work
	work.Vehicle = new(route.NewVehicle(d.Vehicle, d.Travel.Pace().Speed))
	d.Work = &work
}
