package standing

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// makePoints stands for the fitted days by points of about equal work, whose sizes are the shares of
// a vehicle that the paper's formulas give them (Equation 8).
func (d *designer) makePoints() (err error) {
	w, sizes := d.Work, d.history.formulaSizes()
	total := 0.0
	for _, size := range sizes {
		total += size
	}
	input := d.Territories()
	input.Density, input.Sizing = d.history.Density, w.Vehicle
	input.Slenderest = tuning.Slenderest
	if d.Vehicle.IsLiteral {
		input.Slenderest = math.Inf(1)
	}
	if count := float64(d.Limits.Districts); count > 0 {
		// At about this deadline so many districts would be full, and have a Size of 1.
		spec := w.Vehicle.Spec()
		spec.Deadline = route.Duration(w.Farthest() + spec.Deadline.Seconds()*total/count)
		input.Sizing = new(route.NewEvaluator(spec, w.Travel.Pace().Speed))
		for i := range sizes {
			sizes[i] *= count / total
		}
		total = count
	}

	var groups [][]int
	switch {
	case input.Units != nil:
		groups = byUnit(w.Locations, input.Units)
	case d.hasFreeBorders():
		groups = byStretch(w.Locations, sizes, min(1, total)/tuning.FreePoints)
	default:
		groups = byStretch(w.Locations, sizes, min(1.0/tuning.RingPoints, total/tuning.FreePoints))
	}
	// Every point has one order, of the mean stop time and demand, for its ideal district.
	model := w.Model(w.Locations, w.Vehicle.Spec(), w.Travel.Pace())
	mean := demand.Order{StopTime: model.StopTime.Seconds(), Particulars: demand.Ordinary}
	if model.MaxStops > 0 {
		mean.Demand = w.Vehicle.Spec().Capacity / model.MaxStops
	}
	input.Work = &demand.Work{Day: demand.Day{Orders: []demand.Order{mean}}, Fleet: w.Fleet}
	for _, group := range groups {
		var members []demand.Location
		size := 0.0
		for _, i := range group {
			members = append(members, w.Locations[i])
			size += sizes[i]
		}
		point := central(members)
		point.Orders = []int32{0}
		input.Work.Locations = append(input.Work.Locations, point)
		d.sizes = append(d.sizes, max(size, 1e-6))
	}
	d.points, err = territory.NewMap(input)
	for i := 0; i < len(d.points.Territories) && input.Units != nil; i++ {
		t := d.points.Territories[i]
		t.Sample = d.history.sample(t.Depot)
	}
	return err
}

// byStretch groups neighbours along the Hilbert curve until they have about a size. It leaves out a group
// with none, unless that is a depot's only one.
func byStretch(locations []demand.Location, sizes []float64, each float64) (groups [][]int) {
	var group []int
	size := 0.0
	for i, l := range locations {
		group = append(group, i)
		size += sizes[i]
		isLast := i+1 == len(locations) || locations[i+1].Depot != l.Depot
		if !isLast && (size == 0 || size+sizes[i+1]/2 < each) {
			continue
		}
		if size > 0 || len(groups) == 0 || locations[groups[len(groups)-1][0]].Depot != l.Depot {
			groups = append(groups, group)
		}
		group, size = nil, 0
	}
	return groups
}

// byUnit groups the locations of each base area or street block.
func byUnit(locations []demand.Location, units *territory.Units) (groups [][]int) {
	groupOf := map[int32]int{}
	for i, l := range locations {
		unit := units.Of[l.Place]
		if _, isListed := groupOf[unit]; !isListed {
			groupOf[unit] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[unit]] = append(groups[groupOf[unit]], i)
	}
	return groups
}

// formulaSizes is each location's orders a day, over the stops of the ideal district there.
func (h *History) formulaSizes() []float64 {
	w, pace := h.Work, h.Work.Travel.Pace()
	model := w.Model(w.Locations, w.Vehicle.Spec(), pace)
	days := float64(h.Calendar.Count(Fitted))
	sizes := make([]float64, len(w.Locations))
	parallel.Each(len(sizes), func(i int) {
		l := &w.Locations[i]
		stops := model.District(geo.Metres(l.Out/pace.SecondsPerMetre()), h.Density.At(l.Anchor)).Stops
		for _, order := range l.Orders {
			if h.Calendar.Days[h.Calendar.DayOf[order]].Role == Fitted {
				sizes[i] += 1 / days / stops
			}
		}
	})
	return sizes
}

// central returns the location nearest to the middle of some.
func central(locations []demand.Location) demand.Location {
	origin := locations[0].At
	narrowing := math.Cos(origin.Lat * math.Pi / 180)
	offset := func(l demand.Location) geo.XY {
		return geo.XY{X: math.Remainder(l.At.Lon-origin.Lon, 360) * narrowing, Y: l.At.Lat - origin.Lat}
	}
	var middle geo.XY
	for _, l := range locations {
		middle.X += offset(l).X / float64(len(locations))
		middle.Y += offset(l).Y / float64(len(locations))
	}
	away := func(l demand.Location) float64 { return math.Hypot(offset(l).X-middle.X, offset(l).Y-middle.Y) }
	return slices.MinFunc(locations, func(a, b demand.Location) int { return cmp.Compare(away(a), away(b)) })
}

// sized returns the map of the points, on which a district fits if its Size is within the limit, and costs
// the length of a route through them. A short route is a compact district, near its depot.
func (d *designer) sized(limit float64) *territory.Map {
	// The token fixed cost makes a district worth saving.
	vehicle := route.TypeSpec{FixedCost: 1e-6, CostPerKm: 1}
	spec := route.Spec{Deadline: prepare.NoDeadline, MostSize: limit, TypeSpec: vehicle}
	m, work := *d.points, *d.points.Work
	work.Vehicle = new(route.NewEvaluator(spec, d.Travel.Pace().Speed))
	m.Work, m.Territories = &work, nil
	for _, t := range d.points.Territories {
		in := *t.Instance
		in.Evaluator, in.Stops = *work.Vehicle, slices.Clone(in.Stops)
		for i := range in.Stops {
			// A place that needs more than a vehicle makes a district with several.
			in.Stops[i].Work = route.Work{Size: min(d.sizes[int(t.First)+i], 0.99)}
		}
		own := *t
		own.Instance, own.WorstCase = &in, &in
		own.MaxVehicles = math.Inf(1) // the promise sets the fleet
		m.Territories = append(m.Territories, &own)
	}
	return &m
}
