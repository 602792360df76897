package export

import (
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	minuteDecimals  = 2 // under a second
	kmDecimals      = 3 // a metre
	areaDecimals    = 6 // a square metre
	costDecimals    = 2
	densityDecimals = 4 // one customer on 10,000 km²
	loadDecimals    = 6 // demand has the user's unit: a gram in tonnes
)

// source is all that the files are made from.
type source struct {
	*layout.Plan
	Options
	measured []*district
	summary  Summary
}

// layers lists the layers from the top of the map down. One added here is
// written in every format and appears in the QGIS project.
func (s *source) layers() []layer.Layer {
	return slices.Concat(
		[]layer.Layer{s.depot(), s.unserved(), s.stops(), s.routes()},
		s.occasional(),
		[]layer.Layer{s.density(), s.districts(), s.outOfReach()})
}

func (s *source) districts() layer.Layer {
	type R = *district
	return layer.Fill(
		layer.Layer{Name: "districts", Title: "Districts", Geometry: layer.MultiPolygon, Look: districtLook(),
			About: "The land of each vehicle. Neighbours differ in colour."},
		slices.Values(s.measured),
		func(d R, to *layer.Shape) { to.Area = d.Area },
		slices.Concat([]layer.Column[R]{
			layer.TextColumn("district_id", "District", func(d R) string { return d.ID }),
			layer.TextColumn("depot", "Depot", func(d R) string { return s.Problem.Depots[d.Depot].Name }),
			layer.IntegerColumn("ring", "Ring", func(d R) int { return d.Ring }),
			layer.TextColumn("strategy", "Strategy", R.strategy),
			layer.IntegerColumn("stops", "Stops", func(d R) int { return d.Stops }),
			layer.IntegerColumn("vehicles", "Vehicles", func(d R) int { return d.Vehicles }),
			layer.RealColumn("load", "Load", loadDecimals, func(d R) float64 { return d.Load }),
			layer.RealColumn("area_km2", "Area (km²)", areaDecimals, func(d R) float64 { return float64(d.area) }),
			layer.RealColumn("density_per_km2", "Stops per km²", densityDecimals, R.density),
			layer.RealColumn("distance_km", "Distance (km)", kmDecimals, func(d R) float64 { return d.Distance.Km() }),
		}, timeColumns(s.StartTime, "finish", "Finish", func(d R) time.Duration { return d.Finish }), []layer.Column[R]{
			layer.RealColumn("slack_min", "Slack (min)", minuteDecimals, func(d R) float64 { return (s.Problem.Deadline - d.Finish).Minutes() }),
			layer.RealColumn("cost", "Cost", costDecimals, func(d R) float64 { return d.Cost }),
			layer.IntegerColumn("overloaded", "Overloaded", R.overloaded),
			layer.StyleColumn("colour", "Colour", func(d R) int { return d.Colour }),
		})...)
}

func (s *source) routes() layer.Layer {
	type R = route
	return layer.Fill(
		layer.Layer{Name: "routes", Title: "Routes", Geometry: layer.LineString, Look: s.routeLook(),
			About: "Each vehicle's tour, from the depot and back. " + s.summary.Travel.Note},
		routesOf(s.Plan),
		func(r R, to *layer.Shape) { to.Line = appendUnbroken(to.Line[:0], r.Path) },
		slices.Concat([]layer.Column[R]{
			layer.TextColumn("route_id", "Route", func(r R) string { return r.ID }),
			layer.TextColumn("district_id", "District", func(r R) string { return r.district.ID }),
			layer.TextColumn("depot", "Depot", func(r R) string { return s.Problem.Depots[r.district.Depot].Name }),
			layer.TextColumn("strategy", "Strategy", func(r R) string { return string(r.Strategy) }),
			layer.IntegerColumn("stops", "Stops", func(r R) int { return len(r.Stops) }),
			layer.RealColumn("load", "Load", loadDecimals, func(r R) float64 { return r.Load }),
			layer.RealColumn("distance_km", "Distance (km)", kmDecimals, func(r R) float64 { return r.Distance.Km() }),
		},
			timeColumns(s.StartTime, "depart", "Departure", func(r R) time.Duration { return r.Depart }),
			timeColumns(s.StartTime, "finish", "Finish", func(r R) time.Duration { return r.Finish }),
			timeColumns(s.StartTime, "return", "Return", func(r R) time.Duration { return r.Return }),
			[]layer.Column[R]{
				layer.RealColumn("cost", "Cost", costDecimals, func(r R) float64 { return r.Cost }),
				layer.StyleColumn("first_stop_vertex", "Vertex of the first stop", func(r R) int { return scene.FirstStop(r.Route, s.Problem.Customers) }),
				layer.StyleColumn("last_stop_vertex", "Vertex of the last stop", func(r R) int { return scene.LastStop(r.Route, s.Problem.Customers) }),
			})...)
}

func (s *source) stops() layer.Layer {
	type R = stop
	customers := s.Problem.Customers
	ours := slices.Concat([]layer.Column[R]{
		layer.TextColumn("customer_id", "Customer", func(v R) string { return customers[v.Customer].ID }),
		layer.TextColumn("district_id", "District", func(v R) string { return v.district.ID }),
		layer.TextColumn("route_id", "Route", func(v R) string { return v.ID }),
		layer.IntegerColumn("sequence", "Stop number", func(v R) int { return v.sequence }),
	}, timeColumns(s.StartTime, "arrival", "Arrival", func(v R) time.Duration { return v.Arrival }), []layer.Column[R]{
		layer.RealColumn("demand", "Demand", loadDecimals, func(v R) float64 { return customers[v.Customer].Demand }),
		layer.TextColumn("depot", "Depot", func(v R) string { return s.Problem.Depots[v.district.Depot].Name }),
	})
	return layer.Fill(
		layer.Layer{Name: "stops", Title: "Stops", Geometry: layer.Point, Look: s.stopLook(),
			About: "The customers who are served, in route order."},
		stopsOf(s.Plan),
		func(v R, to *layer.Shape) { to.Line = append(to.Line[:0], customers[v.Customer].At) },
		// arrival_time is always taken, so that a start time renames no column.
		layer.WithOwn(ours, ownColumns(s.Columns, func(v R) int { return v.Customer }), "arrival_time")...)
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
		layer.Layer{Name: "unserved", Title: "Unserved customers", Geometry: layer.Point, Sparse: true, Look: unservedLook,
			About: "The customers on no route, each with the reason."},
		slices.Values(s.Unserved),
		func(u R, to *layer.Shape) {
			to.Line = to.Line[:0]
			if c := customers[u.Customer]; !c.NoCoordinates && c.At.Valid() {
				to.Line = append(to.Line, c.At)
			}
		},
		layer.WithOwn(ours, ownColumns(s.Columns, func(u R) int { return u.Customer }))...)
}

func (s *source) outOfReach() layer.Layer {
	type R = geo.MultiPolygon
	var areas []R
	if len(s.OutOfReach) > 0 {
		areas = append(areas, s.OutOfReach)
	}
	return layer.Fill(
		layer.Layer{Name: "out_of_reach", Title: "Out of reach", Geometry: layer.MultiPolygon, Sparse: true, Look: outOfReachLook,
			About: "The land that no vehicle can serve in time."},
		slices.Values(areas),
		func(a R, to *layer.Shape) { to.Area = a },
		layer.RealColumn("area_km2", "Area (km²)", areaDecimals, func(a R) float64 { return float64(a.Area()) }))
}

func (s *source) density() layer.Layer {
	type R = density.Cell
	return layer.Fill(
		layer.Layer{Name: "density", Title: "Customers per km²", Geometry: layer.Polygon, Look: s.densityLook(),
			About: "The smoothed density of customers on land."},
		s.cells(),
		func(c R, to *layer.Shape) { to.Area = append(to.Area[:0], c.Outline) },
		layer.RealColumn("density_per_km2", "Customers per km²", densityDecimals, func(c R) float64 { return float64(c.Density) }),
		layer.RealColumn("land_km2", "Land (km²)", areaDecimals, func(c R) float64 { return float64(c.Land) }))
}

func (s *source) depot() layer.Layer {
	type R = layout.Depot
	return layer.Fill(
		layer.Layer{Name: "depot", Title: "Depot", Geometry: layer.Point, Look: depotLook,
			About: "Where vehicles start and end."},
		slices.Values(s.Problem.Depots),
		func(d R, to *layer.Shape) { to.Line = append(to.Line[:0], d.At) },
		layer.TextColumn("name", "Name", func(d R) string { return d.Name }))
}

// timeColumns gives a time in minutes and, where the start is known, by the clock.
func timeColumns[R any](start *time.Duration, name, alias string, get func(R) time.Duration) []layer.Column[R] {
	columns := []layer.Column[R]{
		layer.RealColumn(name+"_min", alias+" (min)", minuteDecimals, func(r R) float64 { return get(r).Minutes() }),
	}
	if start != nil {
		columns = append(columns, layer.TextColumn(name+"_time", alias+" time", func(r R) string { return clock(*start, get(r)) }))
	}
	return columns
}

func ownColumns[R any](own []Column, customer func(R) int) []layer.Column[R] {
	columns := make([]layer.Column[R], len(own))
	for i, c := range own {
		columns[i] = layer.TextColumn(c.Name, "", func(r R) string { return c.Values[customer(r)] })
	}
	return columns
}
