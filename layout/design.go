package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/standing"
)

// DesignDistricts draws standing districts whose own vehicles are enough on the share onTime of
// days. With [Problem.Previous] it redraws only what has drifted. Its errors are those of [Solve].
func DesignDistricts(ctx context.Context, problem Problem, history History, onTime float64) (*Design, error) {
	if err := history.validate(&problem, onTime); err != nil {
		return nil, err
	}
	design := &Design{Problem: problem}
	p, days, err := design.prepareDays(ctx, history, onTime)
	if err != nil {
		return nil, err
	}
	in := standing.Input{
		History: days, Territory: p.territoryInput(), Catchments: p.catchments, Reach: p.reach(),
		Zoning: &p.zoning, Memory: &p.memory,
		OnTime: onTime, Count: problem.DistrictCount, Options: problem.partitionOptions(),
	}
	draft, err := standing.Design(ctx, in)
	if _, isCount := errors.AsType[*partition.CountError](err); isCount {
		return nil, blameInput(ctx, err)
	} else if err != nil {
		return nil, err
	}
	if problem.Deadline == 0 {
		design.Problem.Deadline = draft.SetDeadline(onTime)
	}
	design.Density = days.Density
	return design, design.fill(p, draft, onTime)
}

// prepareDays pools the history, or days drawn from its density if it is too short or has only
// areas. It fills in what the design says of the real history.
func (d *Design) prepareDays(
	ctx context.Context, h History, onTime float64,
) (p prepared, _ standing.History, err error) {
	var drawn standing.Drawn
	if len(h.Areas) > 0 {
		drawn, d.Problem.Region, err = standing.DrawFromAreas(internalAreas(h.Areas), d.Problem.Region)
		if err != nil {
			return p, standing.History{}, blameInput(ctx, err)
		}
	} else {
		calendar := standing.NewCalendar(h.Dates, len(d.Problem.Customers))
		p, err = pool(ctx, d.Problem, calendar)
		if err != nil {
			return p, standing.History{}, err
		}
		d.describe(p, calendar, onTime)
		if d.HeldOut > 0 {
			return p, p.history(calendar), nil
		}
		drawn = standing.DrawLike(p.day, calendar, p.problem.Region)
	}

	problem := d.Problem
	problem.Customers = make([]Customer, len(drawn.At))
	for i, at := range drawn.At {
		problem.Customers[i].Demand = 1
		if drawn.Like != nil {
			problem.Customers[i] = d.Problem.Customers[drawn.Like[i]]
		}
		problem.Customers[i].At = at
	}
	p, err = pool(ctx, problem, drawn.Calendar)
	if lost := float64(len(p.day.Unserved)) / float64(len(drawn.At)); len(h.Areas) > 0 && lost >= 0.005 {
		d.Notes = append(d.Notes, fmt.Sprintf("%.0f%% of the expected stops cannot be served: "+
			"they are outside the region, beyond the deadline or far from a road", 100*lost))
	}
	if err != nil {
		return p, standing.History{}, err
	}
	return p, p.history(drawn.Calendar), nil
}

func internalAreas(areas []ExpectedArea) (internal []standing.Area) {
	for _, a := range areas {
		internal = append(internal, standing.Area(a))
	}
	return internal
}

func pool(ctx context.Context, problem Problem, c standing.Calendar) (prepared, error) {
	s, err := survey(ctx, problem)
	if err != nil {
		return prepared{}, err
	}
	s.days = len(c.Days)
	return prepare(s, demand.Pool)
}

func (p *prepared) history(c standing.Calendar) standing.History {
	perDay := p.density.Scaled(1 / float64(len(c.Days)))
	return standing.History{Work: p.work, Calendar: c, Density: perDay, Literal: !p.problem.Polish}
}

func (d *Design) describe(p prepared, c standing.Calendar, onTime float64) {
	d.Problem, d.Unserved = p.problem, p.unserved()
	d.Days, d.HeldOut = len(c.Days), c.Count(standing.HeldOut)
	d.Trend = c.Trend()
	_, strays := parcel.AreasOfOrders(p.areas, p.day)
	d.Notes = slices.Concat(p.notes, strays, c.Warnings(onTime))
	for _, day := range c.Days {
		if day.Role == standing.Freak {
			d.FreakDays = append(d.FreakDays, DayVolume{day.Date, day.Stops})
		}
	}
}

// fill puts the chosen draft into the public types.
func (d *Design) fill(p prepared, draft *standing.Draft, onTime float64) (err error) {
	names := previous.Name(draft.Partition, draft.Districts, &p.zoning, &p.memory)
	land := p.describeLand(draft.Districts, names.IDs, draft.Tiles, func(k int) int { return draft.Vehicles[k] })
	d.Areas = land.areas
	d.Notes = append(d.Notes, land.notes...)
	var works []partition.Work
	for k, colour := range p.zoning.Colours(draft.Districts, draft.Tiles.Neighbours) {
		r, depot := draft.Records[k], int(p.zoning.DepotOf(draft.Districts[k]))
		d.Districts = append(d.Districts, StandingDistrict{
			ID: names.IDs[k], Depot: depot, Ring: names.Rings[k], Colour: colour, Area: draft.Tiles.Districts[k],
			Strategy: draft.Replayed[k].Strategy, Vehicles: draft.Vehicles[k], Shape: land.shapes[k],
			MeanStops: r.MeanStops, MeanFinish: route.Duration(r.MeanFinish), OnTime: draft.DistrictOnTime[k],
		})
		d.MeanStops += r.MeanStops
		works = append(works, partition.Work{ID: names.IDs[k], Depot: depot, Seconds: r.MeanFinish, Stops: r.MeanStops})
	}
	slices.SortFunc(d.Districts, func(a, b StandingDistrict) int {
		return cmp.Or(cmp.Compare(a.Depot, b.Depot), strings.Compare(a.ID, b.ID))
	})
	d.OutOfReach, d.OnTime = draft.Tiles.OutOfReach, draft.OnTime
	d.MeanDistance, d.MeanCost = draft.MeanDay()
	for _, w := range draft.Weekdays() {
		d.Weekdays = append(d.Weekdays, WeekdayVolume(w))
	}
	d.Notes = slices.Concat(d.Notes, draft.Warnings(onTime))
	if d.Problem.DistrictCount > 0 {
		var notes []string
		d.Imbalance, notes = partition.JudgeBalance(works, d.Problem.Balance)
		d.Notes = append(d.Notes, notes...)
	} else {
		for _, promise := range draft.Promises(onTime) {
			d.Promises = append(d.Promises, Promise(promise))
		}
	}

	drawn := previous.Drawn{
		Partition: draft.Partition, Districts: draft.Districts, Names: names, Areas: draft.Tiles.Districts,
		Handicaps: p.catchments.Handicaps,
	}
	if d.Problem.Previous != nil {
		d.Changes = changes(&p.zoning, drawn)
		d.Changes.Kept, d.Changes.Moved = draft.Kept(p.zoning.Of)
	}
	d.Memory, err = p.memory.Next(string(d.Problem.Borders), drawn)
	return err
}

// CheckHistory audits given districts against many days. The faults are those of [Check], except
// that a district is overloaded when its share of days on time is clearly below onTime, and a position
// in no district is one fault however often it orders.
// There is a record for each zone, in order.
func CheckHistory(
	ctx context.Context, problem Problem, history History, zones []Zone, onTime float64,
) (faults []Fault, records []Record, err error) {
	if err := history.validate(&problem, onTime); err != nil {
		return nil, nil, err
	}
	p, err := prepareZones(ctx, problem, internalZones(zones), demand.Pool)
	if err != nil {
		return nil, nil, err
	}
	seen := map[geo.LonLat]bool{}
	customerFaults := slices.DeleteFunc(p.customerFaults(), func(f Fault) bool {
		isRepeat := seen[f.At]
		seen[f.At] = true
		return isRepeat
	})
	faults = slices.Concat(p.landFaults(), idFaults(zones), p.pieceFaults(), customerFaults)

	problem.report("routing past days", 0)
	days := p.history(standing.NewCalendar(history.Dates, len(problem.Customers)))
	replayed, err := days.Review(ctx, p.zoning.WithoutGaps(p.day.Locations), problem.Effort)
	for k, r := range replayed {
		z, finish := zones[k], route.Duration(r.MeanFinish)
		records = append(records, Record{z.ID, max(z.Vehicles, 1), r.Days, r.DaysOnTime, r.MeanStops, finish})
		if r.IsBelow(onTime, len(zones)) {
			faults = append(faults, areaFault(OverloadedDistrict, z, fmt.Sprintf(
				"%s is on time on %d of %d days with its own vehicles; on_time is %.4g%%", z.ID, r.DaysOnTime, r.Days, 100*onTime)))
		}
	}
	return faults, records, err
}
