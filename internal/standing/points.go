package standing

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// A district stands on so many points. Arcs and radials can pass between any number, and cut more
// finely among more. Free borders are drawn round the points, so they are smoother among fewer.
const ringPoints, freePoints = 200, 50

// slenderest is the most length over width of an ideal district, unless its routes are the paper's
// strips. A district that lasts should be easy to describe, and to help from next door.
const slenderest = 2.5

// pointsMap stands for the fitted days by points of about equal work, whose Size is the share of
// a vehicle that the paper's formulas give them (Equation 8).
func (in *input) pointsMap(isFree bool) *territory.Map {
	w := in.Work
	sizes := in.formulaSizes()
	total := 0.0
	for _, size := range sizes {
		total += size
	}
	each := float64(ringPoints)
	if isFree {
		each = freePoints
	}
	if in.Count > 0 {
		each *= float64(in.Count) / total
	}
	pointSize := min(1/each, total/freePoints)

	// Every point has one order, of the mean stop time and demand, for its ideal district.
	model := w.Model(w.Locations, w.Vehicle.Spec(), w.Travel.Pace())
	mean := demand.Order{StopTime: model.StopTime.Seconds(), Particulars: demand.Ordinary}
	if model.MaxStops > 0 {
		mean.Demand = w.Vehicle.Spec().Capacity / model.MaxStops
	}
	points := &demand.Work{Day: demand.Day{Orders: []demand.Order{mean}}, Fleet: w.Fleet}
	var pointSizes []float64
	// Neighbours along the Hilbert curve are joined until they make a point.
	first, size := 0, 0.0
	for i, l := range w.Locations {
		size += sizes[i]
		isLast := i+1 == len(w.Locations) || w.Locations[i+1].Depot != l.Depot
		if !isLast && (size == 0 || size+sizes[i+1]/2 < pointSize) {
			continue
		}
		isOnly := len(points.Locations) == 0 || points.Locations[len(points.Locations)-1].Depot != l.Depot
		if size > 0 || isOnly {
			point := central(w.Locations[first : i+1])
			point.Orders = []int32{0}
			points.Locations = append(points.Locations, point)
			pointSizes = append(pointSizes, max(size, 1e-6))
		}
		first, size = i+1, 0
	}
	if in.Territory.Units != nil {
		points.Locations, pointSizes = in.unitPoints(sizes)
	}

	input := in.Territory
	input.Work, input.Density = points, in.Density
	input.Count, input.Sizing = 0, w.Vehicle
	input.Slenderest = slenderest
	if in.Literal {
		input.Slenderest = math.Inf(1)
	}
	if in.Count > 0 {
		input.Sizing = in.vehicleForCount(total)
	}
	m := territory.NewMap(input)
	for _, t := range m.Territories {
		for i := range t.Instance.Stops {
			t.Instance.Stops[i].Size = pointSizes[int(t.First)+i]
		}
	}
	return m
}

// formulaSizes is each location's orders a day, over the stops of the ideal district there.
func (in *input) formulaSizes() []float64 {
	w, pace := in.Work, in.Work.Travel.Pace()
	model := w.Model(w.Locations, w.Vehicle.Spec(), pace)
	days := float64(in.Calendar.Count(Fitted))
	sizes := make([]float64, len(w.Locations))
	parallel.Each(len(sizes), func(i int) {
		l := &w.Locations[i]
		stops := model.District(geo.Metres(l.Out/pace.SecondsPerMetre()), in.Density.At(l.Anchor)).Stops
		for _, order := range l.Orders {
			if in.Calendar.Days[in.Calendar.DayOf[order]].Role == Fitted {
				sizes[i] += 1 / days / stops
			}
		}
	})
	return sizes
}

// vehicleForCount has about the deadline at which the set number of districts would be full,
// given how many the real vehicle needs.
func (in *input) vehicleForCount(needed float64) *route.Vehicle {
	spec := in.Work.Vehicle.Spec()
	spec.Deadline = route.Duration(in.Work.Farthest() + spec.Deadline.Seconds()*needed/float64(in.Count))
	return new(route.NewVehicle(spec, in.Work.Travel.Pace().Speed))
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

// fullVehicle is the service time that stands for a Size of 1. Beside it the driving is nothing.
const fullVehicle = 1e9 * time.Second

// sized returns the map on which a route fits if its points' Size is within the limit, and costs
// its length. The searches can then move points as they do stops: a short route through a
// district's points is a compact district, near its depot.
func sized(m *territory.Map, instances []*route.Instance, limit float64) *territory.Map {
	spec := route.Spec{Deadline: route.Duration(limit * fullVehicle.Seconds()), CostPerKm: 1}
	resized := *m
	resized.Literal = false
	resized.Territories = nil
	for i, t := range m.Territories {
		in := *instances[i]
		in.Vehicle = route.NewVehicle(spec, m.Work.Travel.Pace().Speed)
		in.Literal = false
		in.Stops = slices.Clone(in.Stops)
		for i := range in.Stops {
			// A place that needs more than a vehicle makes a district with several.
			s := &in.Stops[i]
			s.Size = min(s.Size, 0.99)
			s.Service, s.Load = s.Size*fullVehicle.Seconds(), 0
		}
		own := *t
		own.Instance, own.Cautious = &in, &in
		resized.Territories = append(resized.Territories, &own)
	}
	return &resized
}
