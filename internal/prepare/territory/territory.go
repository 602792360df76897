// Package territory sets out each depot's work as a routing problem, in polar coordinates
// and with the paper's ideal district at each stop. It also holds the districts that later
// stages cut from it.
package territory

import (
	"cmp"
	"math"
	"sync"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/mesh"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Ground is the land to divide.
type Ground struct {
	Region *geo.Region
	Land   *tiling.Land
	// Tolerance is how far outside the region a location may be.
	Tolerance geo.Metres
}

// Input is what territories are made from.
type Input struct {
	Ground
	Work    *demand.Work
	Density *density.Grid
	// Units is nil unless districts are made of whole units.
	Units *Units
	// Frames holds the polar coordinates that depots at these positions had before.
	Frames map[geo.LonLat]sector.Frame

	// Sizing, unless nil, is the vehicle that districts are sized for, and their number is left open.
	Sizing *route.Evaluator
	// Slenderest, unless 0, replaces the most length over width of an ideal district.
	Slenderest float64
}

// Map is all the work, by depot. No later stage changes it.
type Map struct {
	Input
	// Territories has one for each depot that serves anyone.
	Territories []*Territory
	// Mesh says which of the work's locations are neighbours. It is made when it is first
	// wanted, since ring borders do without.
	Mesh func() *mesh.Mesh
}

// Territory is one depot's work.
type Territory struct {
	Depot travel.Depot
	// Locations is a stretch of the work's, starting at First. The instance numbers them from 0.
	Locations []demand.Location
	First     int32

	Plane geo.Plane
	Frame sector.Frame
	// Rim is a radius beyond all land that the depot serves.
	Rim float64
	// MaxVehicles is the most that the fleet allows, apart from shuttles, or +Inf.
	MaxVehicles float64
	// Count, unless 0, is exactly how many districts it has.
	Count int
	// UnitGraph is nil unless districts are made of whole units. A district's Areas are its members.
	UnitGraph *units.Graph
	// Sample, for standing districts of whole units, is some days of the history.
	Sample *search.Sample

	Instance *route.Instance
	// WorstCase is Instance, unless goods are made during the run. It then allows for the latest
	// that each stop's goods can be ready, so that any routes which fit it can be scheduled.
	WorstCase *route.Instance

	// pooled, in a territory of all depots, has it as each of them serves it.
	pooled []*Territory
	// hops is the drive from each stop to its own neighbours. It stands for the δ^-½ of Equations
	// 8 and 10, since customers along streets are closer together than their density says.
	hops []geo.Metres
}

// NewMap makes the territories. A set number of districts is shared among them, and sized for the working
// time that so many take.
func NewMap(in Input) (*Map, error) {
	m := &Map{Input: in}
	first := 0
	for _, locations := range in.Work.ByDepot() {
		m.Territories = append(m.Territories, in.newTerritory(locations, first))
		first += len(locations)
	}
	sizing, count := cmp.Or(in.Sizing, in.Work.Vehicle), 0
	switch {
	case in.Sizing != nil:
	case in.Work.Limits.Districts > 0:
		sizing, count = m.vehicleForCount(), in.Work.Limits.Districts
	case in.Work.Vehicle.HasTypes():
		m.planTypes()
	}
	for _, t := range m.Territories {
		t.MaxVehicles = in.Work.MaxVehicles(t.Depot.Index) - float64(len(t.shuttles(m)))
		in.size(t, sizing)
	}
	m.Mesh = sync.OnceValue(func() *mesh.Mesh {
		return mesh.New(in.Land, geo.NewPlane(in.Work.Travel.Depots()[0].At), in.Work.Anchors())
	})
	if count > 0 {
		return m, Apportion(m.Territories, count)
	}
	return m, nil
}

func (in *Input) newTerritory(locations []demand.Location, first int) *Territory {
	w, n := in.Work, len(locations)
	t := &Territory{Depot: w.Travel.Depots()[locations[0].Depot], Locations: locations, First: int32(first)}
	t.Plane = geo.NewPlane(t.Depot.At)
	points := make([]geo.XY, n)
	parallel.Each(n, func(i int) { points[i] = t.Plane.XY(locations[i].At) })

	t.WorstCase = &route.Instance{
		Evaluator: *w.Vehicle,
		Legs:      w.Travel.Legs(),
		Stops:     make([]route.Stop, n),
		Ideal:     make([]route.Ideal, n),
	}
	t.Frame, t.WorstCase.Polar = in.polar(t, points)
	t.Rim = in.rim(t)
	if in.Units != nil {
		t.UnitGraph = in.Units.Among(func(unit int32) bool { return in.Units.Depot[unit] == t.Depot.Index })
	}

	detour := w.Travel.Pace().Detour
	tree := nearby.NewTree(points)
	t.hops = make([]geo.Metres, n)
	parallel.Each(n, func(i int) {
		l, s := &locations[i], &t.WorstCase.Stops[i]
		*s = w.Stop(l, l.Orders)
		s.X, s.Y = points[i].X*detour, points[i].Y*detour
		nearest, second := tree.Nearest(i)
		t.hops[i] = min(geo.Metres((nearest+second)/2*detour), s.Out)
	})
	return t
}

// size sets each stop's share of a vehicle and its ideal district.
func (in *Input) size(t *Territory, v *route.Evaluator) {
	w, locations := in.Work, t.Locations
	models := []approx.Model{w.Model(locations, v.Spec(), w.Travel.Pace())}
	for _, vehicle := range v.Spec().Types {
		spec := v.Spec()
		spec.TypeSpec = vehicle
		models = append(models, w.Model(locations, spec, w.Travel.Pace()))
	}
	parallel.Each(len(locations), func(i int) {
		s, ideal := &t.WorstCase.Stops[i], &t.WorstCase.Ideal[i]
		vehicle := ideal.Type
		model := models[vehicle]
		model.Deadline -= route.Duration(s.Release)
		if shift := v.Spec().Shift; shift > 0 {
			model.Deadline = min(model.Deadline, shift-route.Duration(v.Seconds(vehicle, s.Back)))
		}
		s.Size = v.Size(vehicle, s, t.hops[i])
		*ideal = in.ideal(model, geo.Metres(t.WorstCase.Polar[i].Rho), in.Density.At(locations[i].Anchor))
		ideal.Type = vehicle
		ideal.Price = float32(price(v, vehicle, s, t.hops[i]))
	})
	t.hops = nil
	t.Instance = t.WorstCase
	if w.LoadingRate > 0 {
		t.Instance = t.WorstCase.Queued(w.Production(locations))
	}
}

// polar returns the coordinates of the territory's anchors, given its locations' in the plane.
func (in *Input) polar(t *Territory, points []geo.XY) (sector.Frame, []sector.Point) {
	anchors := make([]geo.XY, len(points))
	parallel.Each(len(points), func(i int) {
		anchors[i] = points[i]
		if l := &t.Locations[i]; l.Anchor != l.At {
			anchors[i] = t.Plane.XY(l.Anchor)
		}
	})
	frame, isKnown := in.Frames[t.Depot.At]
	if !isKnown {
		frame = sector.NewFrame(anchors)
	}
	onMap := make([]sector.Point, len(points))
	parallel.Each(len(points), func(i int) { onMap[i] = frame.Polar(anchors[i]) })
	return frame, in.Work.Travel.Polar(t.Depot, demand.Places(t.Locations), onMap, frame.Seam)
}

// rim is a hundredth past the land and the vehicles' range, and 20 m more for a moved pole.
func (in *Input) rim(t *Territory) float64 {
	metres := in.Work.Vehicle.Spec().Deadline.Seconds() / in.Work.Travel.Pace().SecondsPerMetre()
	rim := 1.01*min(travel.FarthestLand(in.Region, t.Depot), metres+float64(in.Tolerance)) + 20
	for _, p := range t.WorstCase.Polar {
		rim = max(rim, 1.01*p.Rho)
	}
	return rim
}

const (
	// slenderest is the length over the width to which the paper's districts are
	// held. On long routes its optimum is a thread, which saves next to nothing.
	slenderest = 6
	// A district is a sliver when it is sliverLatitude times as slender as its ideal,
	// and at least leastSliver times as long as it is wide.
	sliverLatitude, leastSliver = 1.6, 4
)

// ideal is the paper's district at a stop: its strategy (Equation 13), width (21) and depth (22).
func (in *Input) ideal(model approx.Model, rho geo.Metres, delta geo.PerKm2) route.Ideal {
	d := model.District(rho, delta)
	area := float64(d.Width * d.Length)
	width := max(float64(d.Width), math.Sqrt(area/cmp.Or(in.Slenderest, slenderest)))
	return route.Ideal{
		Width:      float32(width),
		Depth:      float32(area / width),
		Slenderest: float32(max(leastSliver, sliverLatitude*area/width/width)),
		G:          float32(d.G),
		Dual:       d.Strategy == approx.Dual,
	}
}
