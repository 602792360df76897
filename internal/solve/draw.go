package solve

import (
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Drawn is a day whose districts have their land.
type Drawn struct {
	Routed
	Drawing
	// AreaOf has the id of each order's base area, if there are any.
	AreaOf    []string
	LongWalks int
}

// draw gives a day's districts their land, and says all that there is to say of the plan.
func draw(r Routed, o Options) (_ Drawn, err error) {
	d := Drawn{Routed: r}
	sketch := Sketch{Partition: r.Partition, Districts: r.Districts}
	if r.IsGiven {
		sketch.Tiles = border.Given(r.Land, r.Zoning.Earlier(r.Districts).Areas, r.Reach())
	} else {
		o.Progress("drawing borders", 0)
		sketch, err = Tile(&r.Problem, r.Partition, r.Districts)
	}
	if err != nil {
		return d, err
	}
	crews := make([]Crew, len(r.Districts))
	for k, duties := range r.Duties {
		crews[k].Vehicles = len(duties)
		for _, duty := range duties {
			crews[k].Seconds = max(crews[k].Seconds, r.Work.Vehicle.Finish(&duty.Totals))
			crews[k].Stops += float64(duty.Deliveries())
		}
	}
	d.Drawing, err = Describe(&r.Problem, sketch, r.Names, crews, o.Balance)
	if d.Changes != nil {
		d.Changes.Kept, d.Changes.Moved = r.Zoning.Kept(r.Districts)
	}
	var roadNotes, areaNotes []warning.Warning
	d.LongWalks, roadNotes = r.Approaches()
	d.AreaOf, areaNotes = r.AreasOfOrders()
	d.Warnings = slices.Concat(r.Notes, roadNotes, d.Warnings, areaNotes)
	if sketch.IsFree && !r.Partition.IsFree {
		d.Warnings = append(d.Warnings, warning.New("borders_drawn_freely",
			"arcs and radials could not part all customers, so the borders are drawn freely"))
	}
	if r.Limits.Districts > 0 {
		d.judgeCount()
	}
	return d, err
}

// judgeCount tells if a set number of districts needs more vehicles. Without a deadline, it sets one for the
// estimates to go by: the first whole minute after the last delivery.
func (d *Drawn) judgeCount() {
	if d.vehicles() > len(d.Districts) {
		d.Warnings = append(d.Warnings, warning.New("extra_vehicles",
			"district_count is %d, but those districts need %d vehicles to meet the deadline and the capacity",
			len(d.Districts), d.vehicles()))
	}
	if d.HasDeadline() {
		return
	}
	var finish time.Duration
	for _, duty := range slices.Concat(d.Duties...) {
		finish = max(finish, duty.Trips[len(duty.Trips)-1].Finish)
	}
	d.Vehicle.Deadline = finish.Truncate(time.Minute) + time.Minute
	work := *d.Work
	work.Vehicle = new(route.NewEvaluator(d.Vehicle, d.Travel.Pace().Speed))
	d.Work = &work
}
