package standing

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// With base areas or street blocks, each unit that has orders is one point. Its Size comes from all
// the fitted days, as any point's does. What a district costs comes from real tours on a few of them.

// unitPoints returns a location for each unit with orders, and its Size, given each location's.
func (in *input) unitPoints(sizes []float64) (points []demand.Location, pointSizes []float64) {
	first := 0
	for _, locations := range in.Work.ByDepot() {
		members := make([][]demand.Location, len(in.Territory.Units.Units))
		sums := make([]float64, len(members))
		var order []int32
		for i, l := range locations {
			unit := in.Territory.Units.Of[l.Place]
			if members[unit] == nil {
				order = append(order, unit)
			}
			members[unit] = append(members[unit], l)
			sums[unit] += sizes[first+i]
		}
		for _, unit := range order {
			point := central(members[unit])
			point.Orders = []int32{0}
			points = append(points, point)
			pointSizes = append(pointSizes, max(sums[unit], 1e-6))
		}
		first += len(locations)
	}
	return points, pointSizes
}

// A sample has as many days as sampleStops fill, within these bounds. With fewer, the search fits their
// luck; with more, it tries fewer moves.
const sampleStops, fewestSampleDays, mostSampleDays = 40_000, 2, 12

// samples returns some of the fitted days, evenly spaced, for each depot.
func (in *input) samples() []search.Sample {
	fitted := in.Calendar.with(Fitted)
	stopsADay := len(in.Work.Orders)/len(in.Calendar.Days) + 1
	count := min(max(sampleStops/stopsADay, fewestSampleDays), mostSampleDays, len(fitted))
	isWanted := make([]bool, len(in.Calendar.Days))
	for i := range count {
		isWanted[fitted[(2*i+1)*len(fitted)/(2*count)]] = true
	}

	depots := in.Work.Travel.Depots()
	members := make([][]int32, len(depots))
	for i, l := range in.Work.Locations {
		members[l.Depot] = append(members[l.Depot], int32(i))
	}
	samples := make([]search.Sample, len(depots))
	for k, locations := range members {
		if len(locations) == 0 {
			continue
		}
		stops, byDay := in.instance(locations, depots[k], isWanted, approx.Single)
		s := search.Sample{Stops: stops, Day: make([]int32, len(stops.Stops))}
		for day, d := range byDay {
			for _, stop := range d.stops {
				s.Day[stop] = int32(s.Days)
			}
			if isWanted[day] {
				s.Days++
			}
		}
		for _, stop := range stops.Stops {
			s.Unit = append(s.Unit, in.Territory.Units.Of[stop.Place])
		}
		samples[k] = s
	}
	return samples
}

const (
	// Units are shared out from rings on the first freshUnitCuts, and whenever their number changes. A design
	// ends after usualUnitCuts if it keeps its promise by then. Each cut gets unitEffort of a full search.
	freshUnitCuts, usualUnitCuts, unitEffort = 2, 5, 0.2
	// unitTolerance is how even districts of units aim to be. Any closer takes ragged shapes.
	unitTolerance = 0.03
	// unitCompactness weighs their borders against that evenness, which would otherwise leave them ragged.
	unitCompactness = 4
	// noLimit is a Size that no district reaches, where their number is set.
	noLimit = 9
)

// inUnits is afresh for districts of whole units.
func (d *designer) inUnits() (best *Draft, err error) {
	o := d.Options
	o.Samples, o.Progress = d.days, func(string, float64) {}
	limit := float64(noLimit)
	if d.Count == 0 {
		limit, o.Balance = 1+evenSlack, unitTolerance
	}
	if math.IsInf(o.Balance, 1) {
		// Sizes then matter only to the rings, so one cut is enough.
		o.Progress = d.Options.Progress
		return d.cutUnits(limit, nil, 0, o)
	}
	o.Effort *= unitEffort
	o.Compactness = unitCompactness * cmp.Or(o.Compactness, 1)

	var last *Draft
	spare := 0.0
	for cut := 0; cut < usualUnitCuts || cut < mostCuts && !d.isGood(best); cut++ {
		d.Options.Progress("sizing districts", min(float64(cut)/usualUnitCuts, 1))
		if cut < freshUnitCuts {
			last = nil
		}
		last, err = d.cutUnits(limit, last, spare, o)
		if err != nil {
			return nil, err
		}
		if cut > 0 && (best == nil || d.isBetter(last, best)) {
			best = last
		}
		if cut > freshUnitCuts && !d.isGood(best) {
			spare += 0.01
		}
		d.resize(last, d.measuredSizes(last))
	}
	return best, nil
}

// cutUnits makes one draft, from the last one if there is any.
func (d *designer) cutUnits(limit float64, last *Draft, spare float64, o partition.Options) (_ *Draft, err error) {
	if d.Count > 0 {
		d.scaleSizes(o.Balance)
	}
	m := sized(d.points, d.sizes, limit)
	m.Count = d.Count
	o.Counts, err = d.counts(m, spare)
	if err != nil {
		return nil, err
	}
	p := territory.Partition{Map: m, IsFree: true}
	for i, t := range m.Territories {
		count := d.countForUnits(t, o.Counts[i])
		var districts []rings.District
		if last != nil && len(last.Divisions[i].Districts) == count {
			districts = last.Divisions[i].Districts
		} else {
			districts = d.pattern(t, count).Cut(t.Instance, t.Rim)
		}
		districts, err = partition.WholeUnits(d.ctx, m, t, districts, count, o)
		if err != nil {
			return nil, err
		}
		p.Divisions = append(p.Divisions, &territory.Division{Territory: t, Districts: districts})
	}
	return d.try(p)
}

// countForUnits raises a territory's number of districts, unless that is set, until none needs too many units.
func (d *designer) countForUnits(t *territory.Territory, count int) int {
	if d.Count > 0 {
		return count
	}
	own := 0.0
	for _, depot := range d.Territory.Units.Depot {
		if depot == t.Depot.Index {
			own++
		}
	}
	return max(count, min(int(math.Ceil(own/float64(d.Territory.Units.Most))), len(t.Locations)))
}

// scaleSizes makes the mean district's Size 1, as [search.Search.KeepEven] wants. With no balance to
// keep it is that of all districts together, so that none can reach a limit.
func (d *designer) scaleSizes(balance float64) {
	wanted, total := float64(d.Count), 0.0
	if math.IsInf(balance, 1) {
		wanted = 1
	}
	for _, in := range d.sizes {
		total += in.TotalSize()
	}
	for i, in := range d.sizes {
		scaled := *in
		scaled.Stops = slices.Clone(in.Stops)
		for stop := range scaled.Stops {
			scaled.Stops[stop].Size *= wanted / total
		}
		d.sizes[i] = &scaled
	}
}
