package solve

import (
	"errors"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/route/timetable"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Routed is a day whose duties are final.
type Routed struct {
	prepare.Problem
	Partition territory.Partition
	// These have an entry for each district.
	Districts []territory.District
	Duties    [][]*timetable.Duty
	Names     previous.Names

	sharing Sharing
}

// Shortfall is the vehicles that the plan uses beyond the limits.
func (r *Routed) Shortfall() int { return int(r.sharing.Score.Shortfall) }

// OwnVehicles is how many of district k's duties, at most, are not extra ones.
func (r *Routed) OwnVehicles(k int) int {
	switch d := r.Districts[k]; {
	case d.Division == nil || d.Division.Duties == nil:
	case !r.IsGiven:
		// In a new plan, a district has the vehicles that suit it.
		return len(r.Duties[k])
	case d.Division.HasCrews:
		return max(r.Zoning.Zones[d.Zone].Vehicles, 1)
	}
	return 1
}

func (r *Routed) vehicles() int { return len(slices.Concat(r.Duties...)) }

// dispatch gives each district as many vehicles as it needs, times them, and gives the districts their ids.
func dispatch(s solver, p prepare.Problem, parts territory.Partition) (Routed, error) {
	r := Routed{Problem: p, Partition: parts, Districts: List(parts, &p.Zoning)}
	errs := make([]error, len(r.Districts))
	parallel.For(len(r.Districts), func(k int) { errs[k] = s.keepLimits(&r.Districts[k], &p.Zoning) })
	if err := errors.Join(errs...); err != nil {
		return r, err
	}
	s.Progress("timing routes", 0)
	r.Duties = timetable.Make(p.Work, r.Districts)
	r.Names = previous.Name(parts, r.Districts, &p.Zoning, &p.Memory)

	e := p.Work.Vehicle
	r.sharing.Usage = make([]demand.Usage, len(p.Depots))
	for k, duties := range r.Duties {
		for _, d := range duties {
			u := &r.sharing.Usage[r.Districts[k].Division.Depot.Index]
			u.Vehicles++
			u.Filled += e.Use(&d.Totals)
			u.Seconds += e.Finish(&d.Totals)
			for _, trip := range d.Trips {
				r.sharing.Score.Cost += trip.Cost
			}
		}
	}
	lackOfTypes := e.Shortfall(timetable.Totals(slices.Concat(r.Duties...)))
	r.sharing.Score.Shortfall = max(p.Work.Shortfall(r.sharing.Usage), lackOfTypes)
	if p.Limits.Districts > 0 {
		// The districts of one depot need the other half of the balance.
		r.sharing.Score.Miss = max(depotImbalance(r.sharing.Usage)-s.Balance/2, 0)
	}
	return r, nil
}

// List returns a partition's districts that have customers or vehicles, and then the locked zones that have neither.
func List(p territory.Partition, z *previous.Zoning) (districts []territory.District) {
	for _, division := range p.Divisions {
		duties := make([][]route.Duty, len(division.Districts))
		for k, vehicle := range division.Vehicles() {
			if division.Duties != nil {
				k = int(vehicle.Home)
			}
			if len(vehicle.Stops) > 0 {
				duties[k] = append(duties[k], vehicle.Duty)
			}
		}
		for k, d := range division.Districts {
			if len(d.Stops) > 0 || duties[k] != nil {
				districts = append(districts, territory.District{
					Division: division, Zone: division.ZoneOf(k), Shape: d.Shape, Areas: d.Areas, Stops: d.Stops, Duties: duties[k],
				})
			}
		}
	}
	for _, zone := range z.Retired(districts) {
		if z.Locked[zone] {
			districts = append(districts, territory.District{Zone: zone})
		}
	}
	return districts
}

// keepLimits replaces a duty that is too much for a vehicle by several: those that were stored if they
// still do, or else a plan of its stops alone.
func (s solver) keepLimits(d *territory.District, z *previous.Zoning) (err error) {
	planned := d.Duties
	d.Duties = nil
	for _, duty := range planned {
		parts := keptDuties(d.Division.Driven(), duty, z, d.Zone)
		if parts == nil {
			if parts, err = s.split(d.Division.Driven(), slices.Sorted(slices.Values(duty.Stops))); err != nil {
				return err
			}
		}
		d.Duties = append(d.Duties, parts...)
	}
	return nil
}

// keptDuties returns a duty that fits, or else the duties that are stored for its stops, if they do.
// The zoning may be nil.
func keptDuties(t *territory.Territory, duty route.Duty, z *previous.Zoning, zone int32) []route.Duty {
	if t.Instance.Fits(&duty.Totals) {
		return []route.Duty{duty}
	}
	if z == nil {
		return nil
	}
	parts, others := z.StoredDuties(t, zone, duty.Stops)
	isOver := func(part route.Duty) bool { return !t.Instance.Fits(&part.Totals) }
	if len(others) > 0 || slices.ContainsFunc(parts, isOver) {
		return nil
	}
	return parts
}

// split plans some of a territory's stops by themselves, in one attempt.
func (s solver) split(t *territory.Territory, stops []int32) (duties []route.Duty, err error) {
	s.Progress = func(string, float64) {}
	in := t.WorstCase.Subset(stops)
	d := &territory.Division{Territory: &territory.Territory{Rim: t.Rim, Instance: in, WorstCase: in}}
	if err = s.cutRings(d); err != nil {
		return nil, err
	}
	st := movingWalls()
	st.starts = attempt(asConstructed, func(j *job, districts []rings.District) opened {
		return j.open(search.Walls(in, districts, j.goal, nil), 1, "")
	})
	if d, err = s.search(st, d); err != nil {
		return nil, err
	}
	for _, part := range d.Districts {
		if len(part.Stops) > 0 && in.Fits(&part.Totals) {
			duties = append(duties, part.Duty)
		} else {
			// No border can pass between these stops.
			duties = append(duties, route.NewRouter(in).Split(part.Stops)...)
		}
	}
	for _, duty := range duties {
		for i, stop := range duty.Stops {
			duty.Stops[i] = stops[stop]
		}
	}
	return duties, nil
}
