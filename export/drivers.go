package export

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/drivers"
	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// driversFiles returns the sheets and the GPX files, if they are asked for.
func (s *source) driversFiles(drawn *scene.Scene) (list []files.File) {
	if !s.Sheets && !s.GPX {
		return nil
	}
	routes := s.driversRoutes()
	if s.Sheets {
		sheets := drivers.Sheets{Scene: drawn, Routes: routes, Note: s.mapNote()}
		list = append(list, files.New("sheets.html", sheets, drivers.WriteSheets))
	}
	if s.GPX {
		for i, name := range drivers.GPXNames(routes) {
			list = append(list, files.New(name, routes[i], drivers.WriteGPX))
		}
	}
	return list
}

func (s *source) driversRoutes() (routes []drivers.Route) {
	columns := s.driversColumns()
	position := func(v *stop) orb.Geometry { return v.row.At.Orb() }
	for i := range s.Districts {
		d := &s.Districts[i]
		for j := range d.Routes {
			r := route{&d.Routes[j], d}
			stops := stopsOn(slices.Values([]route{r}), s.Problem.Customers)
			routes = append(routes, drivers.Route{
				Route: r.Route, District: i, Depot: s.Problem.Depots[d.Depot], OnRoads: s.Problem.Roads != nil,
				Facts: s.routeFacts(r), Table: layer.Fill(layer.Layer{Geometry: layer.Point}, stops, position, columns...),
			})
		}
	}
	return routes
}

// driversColumns are those of the stops, less what a sheet's heading says, minutes
// that have a clock time beside them, and a demand that is 1 for everyone. They gain the window.
func (s *source) driversColumns() []layer.Column[*stop] {
	all := s.stopColumns()
	unwanted := []string{"district_id", "route_id", "sequence", "depot"}
	for _, c := range all[:len(all)-len(s.Columns)] {
		if stem, isClock := strings.CutSuffix(c.Name, "_time"); isClock && s.StartTime != nil {
			unwanted = append(unwanted, stem+"_min")
		}
	}
	hasDemand := false
	for v := range stopsOn(routesOf(s.Plan), s.Problem.Customers) {
		hasDemand = hasDemand || v.row.Demand != 1
	}
	if !hasDemand {
		unwanted = append(unwanted, "demand")
	}
	if s.Problem.HasWindows() {
		window := layer.TextColumn("window", "Window", func(v *stop) string { return s.window(v.row) })
		afterArrival := slices.IndexFunc(all, func(c layer.Column[*stop]) bool { return c.Name == "wait_min" })
		all = slices.Insert(all, afterArrival, window)
		unwanted = append(unwanted, "window_start", "window_end") // the user's, which would repeat it
	}
	return slices.DeleteFunc(all, func(c layer.Column[*stop]) bool { return slices.Contains(unwanted, c.Name) })
}

// window words when a delivery may begin. It is empty if any time will do.
func (s *source) window(c *layout.Customer) string {
	switch {
	case c.WindowStart > 0 && c.WindowEnd != nil:
		return s.when(c.WindowStart) + "–" + s.when(*c.WindowEnd)
	case c.WindowStart > 0:
		return "from " + s.when(c.WindowStart)
	case c.WindowEnd != nil:
		return "by " + s.when(*c.WindowEnd)
	}
	return ""
}

func (s *source) routeFacts(r route) (facts []drivers.Fact) {
	add := func(name, value string) { facts = append(facts, drivers.Fact{Name: name, Value: value}) }
	add("District", r.district.ID)
	if len(s.Problem.Depots) > 1 {
		add("Depot", s.Problem.Depots[r.district.Depot].Name)
	}
	if r.VehicleType != "" {
		add("Vehicle", r.VehicleType)
	}
	add("Stops", words.Int(len(r.Stops)))
	add("Load", words.Exact(layer.Round(r.Load, loadDecimals)))
	for i, c := range s.Problem.Capacities {
		add("Load: "+c.Name, words.Exact(layer.Round(r.Loads[i], loadDecimals)))
	}
	add("Distance", words.Number(r.Distance.Km(), 1)+" km")
	add("Leave", s.when(r.Depart))
	add("Finish", s.when(r.Finish))
	add("Deadline", s.when(s.Problem.Deadline))
	add("Back", s.when(r.Return))
	return facts
}
