package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	minuteDecimals  = 2 // under a second
	kmDecimals      = 3 // a metre
	areaDecimals    = 6 // a square metre
	costDecimals    = 2
	densityDecimals = 4 // one customer on 10,000 km²
	loadDecimals    = 6 // demand has the user's unit: a gram in tonnes
	meanDecimals    = 2 // of a mean count: one stop in a hundred days
	shareDecimals   = 4 // one day in thirty years
)

func districtsLayer() layer.Layer {
	return layer.Layer{Name: "districts", Title: "Districts", Geometry: layer.MultiPolygon, Style: districtStyle(),
		About: "The land of each vehicle. Neighbours differ in colour."}
}

func (s *source) districts() layer.Layer {
	type R = *district
	finish := func(d R) time.Duration { return d.Finish }
	return layer.Fill(
		districtsLayer(),
		slices.Values(measure(s.Plan, s.handedFrom)),
		func(d R) orb.Geometry { return layer.Area(d.Area) },
		layer.TextColumn("district_id", "District", func(d R) string { return d.ID }),
		layer.TextColumn("depot", "Depot", func(d R) string { return s.Problem.Depots[d.Depot].Name }),
		layer.IntegerColumn("ring", "Ring", func(d R) int { return d.Ring }),
		layer.TextColumn("strategy", "Strategy", R.strategy),
		layer.IntegerColumn("stops", "Stops", func(d R) int { return d.Stops }),
		layer.IntegerColumn("vehicles", "Vehicles", func(d R) int { return d.Vehicles }),
		layer.RealColumn("load", "Load", loadDecimals, func(d R) float64 { return d.Load }),
		areaColumn(func(d R) geo.Km2 { return d.area }),
		layer.RealColumn("density_per_km2", "Stops per km²", densityDecimals, R.density),
		layer.RealColumn("distance_km", "Distance (km)", kmDecimals, func(d R) float64 { return d.Distance.Km() }),
		minutesColumn("finish_min", "Finish (min)", finish),
		clockColumn("finish_time", "Finish time", s.StartTime, finish),
		minutesColumn("slack_min", "Slack (min)", func(d R) time.Duration { return s.Problem.Deadline - d.Finish }),
		layer.RealColumn("cost", "Cost", costDecimals, func(d R) float64 { return d.Cost }),
		layer.IntegerColumn("overloaded", "Overloaded", R.overloaded),
		layer.IntegerColumn("handed_over", "Handed over", func(d R) int { return d.handedOver }).If(s.Flex != nil),
		layer.IntegerColumn("taken_over", "Taken over", func(d R) int { return d.takenOver }).If(s.Flex != nil),
		compactnessColumn(func(d R) geo.MultiPolygon { return d.Area }),
		piecesColumn(func(d R) layout.Shape { return d.Shape }),
		streetsColumn(&s.Problem, func(d R) layout.Shape { return d.Shape }),
		layer.StyleColumn("colour", "Colour", func(d R) int { return d.Colour }))
}

func (s *source) standingDistricts(districts []layout.StandingDistrict) layer.Layer {
	type R = layout.StandingDistrict
	finish := func(d R) time.Duration { return d.MeanFinish }
	area := func(d R) geo.Km2 { return d.Area.Area() }
	density := func(d R) float64 { return perKm2(d.MeanStops, area(d)) }
	return layer.Fill(
		districtsLayer(),
		slices.Values(districts),
		func(d R) orb.Geometry { return layer.Area(d.Area) },
		layer.TextColumn("district_id", "District", func(d R) string { return d.ID }),
		layer.TextColumn("depot", "Depot", func(d R) string { return s.Problem.Depots[d.Depot].Name }),
		layer.IntegerColumn("ring", "Ring", func(d R) int { return d.Ring }),
		layer.TextColumn("strategy", "Strategy", func(d R) string { return string(d.Strategy) }),
		layer.IntegerColumn("vehicles", "Vehicles", func(d R) int { return d.Vehicles }),
		layer.TextColumn("vehicle_type", "Vehicle type", func(d R) string { return d.VehicleType }).
			If(len(s.Problem.Fleet) > 1),
		layer.RealColumn("mean_stops", "Stops a day", meanDecimals, func(d R) float64 { return d.MeanStops }),
		areaColumn(area),
		layer.RealColumn("density_per_km2", "Stops per km²", densityDecimals, density),
		minutesColumn("mean_finish_min", "Mean finish (min)", finish),
		clockColumn("mean_finish_time", "Mean finish time", s.StartTime, finish),
		onTimeColumn(func(d R) float64 { return d.OnTime }),
		compactnessColumn(func(d R) geo.MultiPolygon { return d.Area }),
		piecesColumn(func(d R) layout.Shape { return d.Shape }),
		streetsColumn(&s.Problem, func(d R) layout.Shape { return d.Shape }),
		layer.StyleColumn("colour", "Colour", func(d R) int { return d.Colour }))
}

func (s *source) routes() layer.Layer {
	type R = route
	depart := func(r R) time.Duration { return r.Depart }
	finish := func(r R) time.Duration { return r.Finish }
	back := func(r R) time.Duration { return r.Return }
	firstStop := func(r R) int { return scene.FirstStop(r.Route, s.Problem.Customers) }
	lastStop := func(r R) int { return scene.LastStop(r.Route, s.Problem.Customers) }
	columns := []layer.Column[R]{
		layer.TextColumn("route_id", "Route", func(r R) string { return r.ID }),
		layer.TextColumn("district_id", "District", func(r R) string { return r.district.ID }),
		layer.TextColumn("depot", "Depot", func(r R) string { return s.Problem.Depots[r.district.Depot].Name }),
		layer.TextColumn("strategy", "Strategy", func(r R) string { return string(r.Strategy) }),
		layer.TextColumn("vehicle_type", "Vehicle type", func(r R) string { return r.VehicleType }).
			If(len(s.Problem.Fleet) > 0),
		layer.IntegerColumn("stops", "Stops", func(r R) int { return len(r.Stops) }),
		layer.RealColumn("load", "Load", loadDecimals, func(r R) float64 { return r.Load }),
		layer.RealColumn("distance_km", "Distance (km)", kmDecimals, func(r R) float64 { return r.Distance.Km() }),
		minutesColumn("depart_min", "Departure (min)", depart),
		clockColumn("depart_time", "Departure time", s.StartTime, depart),
		minutesColumn("finish_min", "Finish (min)", finish),
		clockColumn("finish_time", "Finish time", s.StartTime, finish),
		minutesColumn("return_min", "Return (min)", back),
		clockColumn("return_time", "Return time", s.StartTime, back),
		layer.RealColumn("cost", "Cost", costDecimals, func(r R) float64 { return r.Cost }),
		layer.StyleColumn("first_stop_vertex", "Vertex of the first stop", firstStop),
		layer.StyleColumn("last_stop_vertex", "Vertex of the last stop", lastStop),
	}
	var loads []layer.Column[R]
	for i, c := range s.Problem.Capacities {
		loads = append(loads, layer.RealColumn("load_"+c.Name, "", loadDecimals, func(r R) float64 { return r.Loads[i] }))
	}
	return layer.Fill(
		layer.Layer{Name: "routes", Title: "Routes", Geometry: layer.LineString, Style: s.routeStyle(),
			About: "Each vehicle's tour, from the depot and back. " + s.travel.Note},
		routesOf(s.Plan),
		R.line,
		layer.WithUserColumns(columns, loads)...)
}

func (s *source) stops() layer.Layer {
	return layer.Fill(
		layer.Layer{Name: "stops", Title: "Stops", Geometry: layer.Point, Style: s.stopStyle(),
			About: "The customers who are served, in route order."},
		stopsOn(routesOf(s.Plan), s.Problem.Customers),
		func(v *stop) orb.Geometry { return v.row.At.Orb() },
		s.stopColumns()...)
}

func (s *source) stopColumns() []layer.Column[*stop] {
	type R = *stop
	arrival := func(v R) time.Duration { return v.Arrival }
	handedFrom := func(v R) string { return s.handedFrom[v.Customer] }
	ours := []layer.Column[R]{
		layer.TextColumn("customer_id", "Customer", func(v R) string { return v.row.ID }),
		layer.TextColumn("district_id", "District", func(v R) string { return cmp.Or(handedFrom(v), v.district.ID) }),
		layer.TextColumn("route_id", "Route", func(v R) string { return v.ID }),
		layer.IntegerColumn("sequence", "Stop number", func(v R) int { return v.sequence }),
		minutesColumn("arrival_min", "Arrival (min)", arrival),
		clockColumn("arrival_time", "Arrival time", s.StartTime, arrival),
		minutesColumn("wait_min", "Wait (min)", func(v R) time.Duration { return v.Wait }).If(s.Problem.HasWindows()),
		layer.RealColumn("demand", "Demand", loadDecimals, func(v R) float64 { return v.row.Demand }),
		layer.TextColumn("depot", "Depot", func(v R) string { return s.Problem.Depots[v.district.Depot].Name }),
		layer.TextColumn(stored.AreaField, "Area", func(v R) string { return s.AreaOf[v.Customer] }).If(s.AreaOf != nil),
		layer.TextColumn(stored.HandedFromField, "Handed over from", handedFrom).If(s.Flex != nil),
	}
	return layer.WithUserColumns(ours, userColumns(s.Columns, func(v R) int { return v.Customer }))
}

func (s *source) handovers() layer.Layer {
	type R = *stop
	return layer.Fill(
		layer.Layer{Name: "handovers", Title: "Stops handed over", Geometry: layer.Point, Sparse: true,
			Style: handoverStyle, About: "The stops that another district's vehicle serves."},
		s.handedOver,
		func(v R) orb.Geometry { return v.row.At.Orb() },
		layer.TextColumn("customer_id", "Customer", func(v R) string { return v.row.ID }),
		layer.TextColumn("from_district_id", "From", func(v R) string { return s.handedFrom[v.Customer] }),
		layer.TextColumn("to_district_id", "To", func(v R) string { return v.district.ID }),
		layer.TextColumn("route_id", "Route", func(v R) string { return v.ID }),
		layer.IntegerColumn("sequence", "Stop number", func(v R) int { return v.sequence }))
}

func (s *source) unserved() layer.Layer {
	type R = layout.Unserved
	customers := s.Problem.Customers
	ours := []layer.Column[R]{
		layer.TextColumn("customer_id", "Customer", func(u R) string { return customers[u.Customer].ID }),
		layer.TextColumn("reason", "Reason", func(u R) string { return string(u.Reason) }),
		layer.TextColumn("detail", "Detail", func(u R) string { return u.Detail }),
	}
	return layer.Fill(
		layer.Layer{Name: "unserved", Title: "Unserved customers", Geometry: layer.Point, Sparse: true,
			Style: unservedStyle, About: "The customers on no route, each with the reason."},
		slices.Values(s.Unserved),
		func(u R) orb.Geometry {
			if c := customers[u.Customer]; scene.OnMap(c) {
				return c.At.Orb()
			}
			return nil
		},
		layer.WithUserColumns(ours, userColumns(s.Columns, func(u R) int { return u.Customer }))...)
}

func (s *source) outOfReach() layer.Layer {
	var areas []geo.MultiPolygon
	if len(s.OutOfReach) > 0 {
		areas = append(areas, s.OutOfReach)
	}
	return layer.Fill(
		layer.Layer{Name: "out_of_reach", Title: "Out of reach", Geometry: layer.MultiPolygon, Sparse: true,
			Style: hatched(scene.OutOfReach, 0.25), About: "The land that no vehicle can serve in time."},
		slices.Values(areas), layer.Area, areaColumn(geo.MultiPolygon.Area))
}

func (s *source) density(title, about string) layer.Layer {
	type R = density.Cell
	return layer.Fill(
		layer.Layer{Name: "density", Title: title, Geometry: layer.Polygon, Style: s.densityStyle(), About: about},
		s.cells(),
		func(c R) orb.Geometry { return c.Outline.Orb() },
		layer.RealColumn("density_per_km2", title, densityDecimals, func(c R) float64 { return float64(c.Density) }),
		layer.RealColumn("land_km2", "Land (km²)", areaDecimals, func(c R) float64 { return float64(c.Land) }))
}

func (s *source) depot() layer.Layer {
	type R = layout.Depot
	return layer.Fill(
		layer.Layer{Name: "depot", Title: "Depot", Geometry: layer.Point, Style: scene.DepotStyle,
			About: "Where vehicles start and end."},
		slices.Values(s.Problem.Depots),
		func(d R) orb.Geometry { return d.At.Orb() },
		layer.TextColumn("name", "Name", func(d R) string { return d.Name }))
}

func (s *source) misplaced() layer.Layer {
	type R = layout.Misplaced
	customers := s.Problem.Customers
	distance := func(m R) float64 { return float64(m.Distance) }
	return layer.Fill(
		layer.Layer{Name: "misplaced", Title: "Customers in gaps and overlaps", Geometry: layer.Point,
			Style: misplacedStyle, About: "The served customers that no given district holds, or that several do."},
		slices.Values(s.Misplaced),
		func(m R) orb.Geometry { return customers[m.Customer].At.Orb() },
		layer.TextColumn("customer_id", "Customer", func(m R) string { return customers[m.Customer].ID }),
		layer.TextColumn("district_id", "Served by", func(m R) string { return m.District }),
		layer.TextColumn("held_by", "Held by", func(m R) string { return strings.Join(m.Holders, ", ") }),
		layer.RealColumn("distance_m", "Distance to the district (m)", 1, distance))
}

func (s *source) changes() layer.Layer {
	type R = layout.LandChange
	return layer.Fill(
		layer.Layer{Name: "changes", Title: "Land that changed hands", Geometry: layer.MultiPolygon, Sparse: true,
			Style: hatched(scene.Highlight, 0.35), About: "The land that was in another district in the previous plan."},
		slices.Values(s.Changes.Land),
		func(c R) orb.Geometry { return layer.Area(c.Area) },
		layer.TextColumn("from_district_id", "From", func(c R) string { return c.From }),
		layer.TextColumn("to_district_id", "To", func(c R) string { return c.To }),
		areaColumn(func(c R) geo.Km2 { return c.Area.Area() }))
}

func (s *source) isochrones() layer.Layer {
	type R = layout.Isochrone
	return layer.Fill(
		layer.Layer{Name: "isochrones", Title: "Minutes from the depot", Geometry: layer.MultiPolygon, Sparse: true,
			Style: isochroneStyle, About: "The land that a vehicle gets to within each time. " + roadCredit},
		slices.Values(s.Isochrones),
		func(i R) orb.Geometry { return layer.Area(i.Area) },
		minutesColumn("minutes", "Driving time (min)", func(i R) time.Duration { return i.Time }),
		areaColumn(func(i R) geo.Km2 { return i.Area.Area() }))
}

func areaColumn[R any](get func(R) geo.Km2) layer.Column[R] {
	return layer.RealColumn("area_km2", "Area (km²)", areaDecimals, func(r R) float64 { return float64(get(r)) })
}

func onTimeColumn[R any](get func(R) float64) layer.Column[R] {
	c := layer.RealColumn("on_time", "Days on time", shareDecimals, get)
	c.Share = true
	return c
}

func minutesColumn[R any](name, alias string, get func(R) time.Duration) layer.Column[R] {
	return layer.RealColumn(name, alias, minuteDecimals, func(r R) float64 { return get(r).Minutes() })
}

// clockColumn is left out where the start time is nil.
func clockColumn[R any](name, alias string, start *time.Duration, get func(R) time.Duration) layer.Column[R] {
	return layer.TextColumn(name, alias, func(r R) string { return words.Clock(*start + get(r)) }).If(start != nil)
}

func userColumns[R any](user []Column, customer func(R) int) (columns []layer.Column[R]) {
	for _, c := range user {
		columns = append(columns, layer.TextColumn(c.Name, "", func(r R) string { return c.Values[customer(r)] }))
	}
	return columns
}
