package main

import (
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/load"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// settings holds the value of every setting.
type settings struct {
	load.Sources
	// problem lacks only what is read from files.
	problem layout.Problem
	fleet   []fleetEntry

	onTime float64
	flex   bool

	out       string
	formats   []string
	startTime *time.Duration
	// deadlineClock is the deadline, if that was given as a time of day.
	deadlineClock *time.Duration

	strict, quiet, json bool
	isDryRun            bool
	logFormat           string
	logsProgress        bool

	// deadlineFromCount says that the deadline is auto because district_count stood in for it.
	deadlineFromCount bool
	// flagged holds the keys that were given as flags, even empty ones.
	flagged map[string]bool
	// isStated holds the keys whose values are not just their defaults.
	isStated map[string]bool
}

func (s *settings) autoDeadline() bool { return s.problem.Deadline == 0 && s.Given["deadline"] != "" }

func (s *settings) exceedsFleet(vehicles float64) bool {
	return s.problem.MaxVehicles > 0 && vehicles > float64(s.problem.MaxVehicles)
}

func newSettings() *settings {
	problem := layout.NewProblem(nil, geo.LonLat{}, 0)
	sources := load.Sources{Given: map[string]string{}}
	return &settings{Sources: sources, problem: problem, flagged: map[string]bool{}, isStated: map[string]bool{}}
}

// setting is a key of the config file, a variable and a flag.
type setting struct {
	key string
	// kind stands for the value in help, and picks the few that are not plain text.
	kind kind
	// def is the default, and example a value to show where there is none.
	def, example string
	help         string
	set          func(text string) error
	// needs is the key of a setting without which this one means nothing.
	needs string
}

type kind string

const (
	// A switch needs no value as a flag.
	kindSwitch kind = ""
	// In a config file, paths are relative to that file.
	kindFile    kind = "FILE"
	kindFolder  kind = "DIR"
	kindProgram kind = "PROGRAM"
	// In a config file these have a structure. The flag for a list may be repeated.
	kindPosition kind = "LON,LAT"
	kindDepots   kind = "NAME=LON,LAT"
	kindIDs      kind = "ID,..."
	kindFleet    kind = "NAME:KEY=VALUE,..."
	kindLimits   kind = "COLUMN=NUMBER"
	kindSpeeds   kind = "CLASS=SPEED"
	kindFormats  kind = "FORMAT,..."
	kindFilters  kind = "NAME=VALUE"
)

// group is a heading and the settings under it.
type group struct {
	title    string
	settings []setting
	// unrecorded marks settings that do not affect the files. They are left out
	// of the summary, so that it is the same wherever and however a plan is made.
	unrecorded bool
}

// table is the one list of settings. Flags, variables, config keys, help, the
// plan.yaml of init and the settings in the summary all come from it.
func (s *settings) table() []group {
	p, in := &s.problem, &s.CustomerOptions
	return []group{
		{title: "The problem", settings: []setting{
			{key: "customers", kind: kindFile, example: "customers.csv", set: into(&s.Customers, text),
				help: "Points, with columns id, lon, lat and perhaps demand and stop_time; - is standard input. Required"},
			{key: "region", kind: kindFile, example: "region.geojson", set: into(&s.Region, text),
				help: "Polygons, whose union is cut into districts. Without it, a padded hull of the customers"},
			{key: "depot", kind: kindPosition, example: "{lon: 4.70, lat: 50.88}", set: into(&p.Depots, oneDepot),
				help: "Where vehicles start, in degrees, longitude first. Required, unless depots is set"},
			{key: "depots", kind: kindDepots, set: into(&p.Depots, namedDepots),
				example: "[{name: north, lon: 4.70, lat: 50.92}, {name: south, lon: 4.72, lat: 50.84}]",
				help: "Several depots, in place of depot. Repeat the flag, or put ; between them. " +
					"Each may have its own max_vehicles, in a flag as north=4.70,50.92:6"},
			{key: "deadline", kind: "DURATION", example: "4h", set: s.parseDeadline,
				help: "When the last delivery is finished, such as 90m or 1h30m, or 07:30 with start_time, " +
					"or auto for the earliest that max_vehicles can meet. The drive home is not timed. " +
					"Required, unless district_count is set"},
			{key: "tolerance", kind: "LENGTH", def: "250m", set: into(&p.Tolerance, length),
				help: "A customer this near the region is still served (m, km, ft or mi)"},
		}},
		{title: "Vehicles", settings: []setting{
			{key: "speed", kind: "SPEED", def: "30km/h", set: into(&p.Speed, positive(speed)),
				help: "Mean driving speed (km/h, mph or m/s)"},
			{key: "detour", kind: "NUMBER", def: "1.3", set: into(&p.Detour, atLeast(1)),
				help: "The distance driven over the straight-line distance"},
			{key: "stop_time", kind: "DURATION", def: "3m", set: into(&p.StopTime, duration),
				help: "Time at each customer (s, m or h)"},
			{key: "extra_stop_time", kind: "DURATION", example: "30s", set: into(&p.ExtraStopTime, orNone(pointer(duration))),
				help: "Time for each further customer at one spot. Without it, stop_time"},
			{key: "capacity", kind: "NUMBER", example: "120", set: into(&p.Capacity, orNone(positive(atLeast(0)))),
				help: "The most demand on one vehicle. Without it, no limit"},
			{key: "capacities", kind: kindLimits, example: "{weight: 1200, volume: 9}",
				set:  into(&p.Capacities, orNone(namedCapacities)),
				help: "Further limits on a vehicle's load, each on the customers' column of that name"},
			{key: "shift", kind: "DURATION", example: "8h", set: into(&p.Shift, orNone(positive(duration))),
				help: "The most time from leaving the depot to being back. Without it, no limit"},
			{key: "fixed_cost", kind: "NUMBER", def: "150", set: into(&p.FixedCost, atLeast(0)),
				help: "The cost of one vehicle, in any currency"},
			{key: "cost_per_km", kind: "NUMBER", def: "0.6", set: into(&p.CostPerKm, atLeast(0)),
				help: "The cost of a kilometre, in the same currency"},
			{key: "fleet", kind: kindFleet, set: into(&s.fleet, orNone(fleetEntries)),
				example: "[{name: van, count: 5, capacity: 180}, {name: bike, capacity: 45, fixed_cost: 45}]",
				help: "Types of vehicle, each with its count, capacity, fixed_cost and cost_per_km. " +
					"What a type leaves out comes from the plain settings. Repeat the flag"},
			{key: "max_vehicles", kind: "COUNT", example: "12", set: into(&p.MaxVehicles, orNone(count)),
				help: "The fleet to try for. A plan that needs more says so, and what deadline this fleet can meet"},
			{key: "loading_rate", kind: "NUMBER", example: "2000", set: into(&p.LoadingRate, orNone(positive(atLeast(0)))),
				help: "Demand that comes off the line each hour. Without it, all is ready at the start"},
		}},
		s.timingSettings(),
		{title: "The method", settings: []setting{
			{key: "borders", kind: "ring|fitted|areas|streets", def: "ring",
				set: into(&p.Borders, oneOf(layout.Ring, layout.Fitted, layout.Areas, layout.Streets)),
				help: "ring draws arcs and radials; fitted then moves them to save cost; " +
					"areas keeps base areas whole; streets follows the streets of roads"},
			{key: "soft_borders", kind: kindSwitch, def: "false", set: into(&p.SoftBorders, boolean),
				help: "For plan: let a vehicle serve stops outside its own district, at handover_cost each"},
			{key: "compactness", kind: "NUMBER", example: "5", set: into(&p.Compactness, orNone(positive(atLeast(0)))),
				help: "For borders other than ring: more gives rounder districts, at some cost. Without it, 1"},
			{key: "polish", kind: kindSwitch, def: "true", set: into(&p.Polish, boolean),
				help: "Shorten each route. false keeps the literal strip order, with districts sized for it"},
			{key: "effort", kind: "NUMBER", def: "1", set: into(&p.Effort, atLeast(0)),
				help: "How long to search for a cheaper plan: 2 is twice the work, 0 is none"},
			{key: "cell_size", kind: "LENGTH", def: "auto", set: into(&p.CellSize, orElse("auto", positive(length))),
				help: "The side of a cell of the density grid, such as 500m"},
		}},
		{title: "The size of districts (for plan and design)", settings: []setting{
			{key: "on_time", kind: "PERCENT", def: "95%", set: into(&s.onTime, shareOfDays),
				help: "For design, and check with a history: how often a district's own vehicles are to be enough"},
			{key: "district_count", kind: "COUNT", example: "12", set: into(&p.DistrictCount, orNone(count)),
				help: "Exactly so many districts. deadline is then optional"},
			{key: "balance", kind: "PERCENT", def: "5%", needs: "district_count", set: into(&p.Balance, balance),
				help: "How far a district's working time may be from the mean, or off"},
		}},
		{title: "Staying close to earlier districts (for plan and design)", settings: []setting{
			{key: "previous", kind: kindFolder, example: "out", set: into(&s.Previous, text),
				help: "An earlier output folder whose districts change only where today's customers force it. " +
					"It may be the same as out"},
			{key: "lock", kind: kindIDs, example: "[R01-02, R02-05]", needs: "previous", set: into(&s.Lock, list),
				help: "Districts of the previous plan whose borders may not move"},
		}},
		{title: "Given districts (for route and check)", settings: []setting{
			{key: "districts", kind: kindFile, example: "reviewed.geojson", set: into(&s.Districts, text),
				help: "Polygons, each with an id. Required by route and check"},
			{key: "district_field", kind: "NAME", def: stored.IDField, set: into(&s.DistrictField, text),
				help: "The attribute that holds each district's id"},
			{key: "districts_layer", kind: "NAME", example: "postcodes", set: into(&s.DistrictOptions.Layer, text),
				help: "The layer that holds the districts"},
			{key: "districts_filter", kind: kindFilters, example: "town=Leuven", set: into(&s.DistrictOptions.Filter, text),
				help: "Keep the districts with one of these values; NAME!=VALUE keeps the others"},
			{key: "flex", kind: kindSwitch, def: "false", set: into(&s.flex, boolean),
				help: "For route: let a vehicle take stops from a neighbouring district. No border moves"},
			{key: "handover_cost", kind: "NUMBER", def: "auto", needs: flexOrSoft,
				set:  into(&p.HandoverCost, orElse("auto", pointer(atLeast(0)))),
				help: "The price of a stop that goes to another driver. More keeps more stops with their own"},
		}},
		{title: "Base areas", settings: []setting{
			{key: "areas", kind: kindFile, example: "postcodes.gpkg", set: into(&s.Areas, text),
				help: "Polygons such as postcodes. Without region, their union is the region"},
			{key: "area_field", kind: "NAME", example: "postcode", needs: "areas", set: into(&s.AreaField, text),
				help: "The attribute that holds each area's id"},
			{key: "area_stops_field", kind: "NAME", example: "stops", needs: "areas", set: into(&s.AreaStopsField, text),
				help: "For design, in place of customers: the attribute with an area's expected stops a day"},
			{key: "areas_per_district", kind: "RANGE", example: "4-8", needs: "areas", set: s.setAreasPerDistrict,
				help: "With borders: areas, how many areas a district should have"},
			{key: "areas_layer", kind: "NAME", example: "postcodes", needs: "areas", set: into(&s.BaseOptions.Layer, text),
				help: "The layer that holds the areas"},
			{key: "areas_filter", kind: kindFilters, example: "town=Leuven", needs: "areas",
				set:  into(&s.BaseOptions.Filter, text),
				help: "Keep the areas with one of these values; NAME!=VALUE keeps the others"},
		}},
		{title: "Roads", settings: []setting{
			{key: "roads", kind: kindFile, example: "belgium.osm.pbf", set: into(&s.Roads, text),
				help: "An OpenStreetMap extract. Travel then follows its roads, in place of speed and detour"},
			{key: "road_speeds", kind: kindSpeeds, needs: "roads", set: into(&s.RoadOptions.Speeds, roadSpeeds),
				example: "{residential: 20km/h, service: 10km/h}",
				help:    "Mean speeds for classes of road, where no limit is lower. Repeat the flag, or put commas between them"},
			{key: "traffic", kind: "NUMBER", def: "1", needs: "roads", set: into(&s.RoadOptions.Traffic, traffic),
				help: "Multiplies every driving time: 1.25 takes a quarter longer"},
			{key: "country", kind: "CODE", example: "BE", needs: "roads", set: into(&s.RoadOptions.Country, country),
				help: "The country whose speed limits hold where a road states none"},
			{key: "road_tolerance", kind: "LENGTH", def: "500m", needs: "roads", set: into(&p.RoadTolerance, length),
				help: "A customer this near a usable road is still served"},
			{key: "turn_time", kind: "DURATION", def: "5s", needs: "roads", set: into(&s.RoadOptions.TurnTime, turnTime),
				help: "Time lost in turning at a junction. Turning round takes four times as long"},
			{key: "signal_time", kind: "DURATION", def: "10s", needs: "roads",
				set: into(&s.RoadOptions.SignalTime, signalTime), help: "The mean wait at traffic lights"},
			{key: "vehicle_height", kind: "LENGTH", def: "2.6m", needs: "roads", set: into(&s.RoadOptions.Height, height),
				help: "Roads with a lower limit are closed"},
			{key: "vehicle_width", kind: "LENGTH", def: "2.1m", needs: "roads", set: into(&s.RoadOptions.Width, width),
				help: "Roads with a narrower limit are closed"},
			{key: "vehicle_weight", kind: "WEIGHT", def: "3.5t", needs: "roads", set: into(&s.RoadOptions.Tonnes, weight),
				help: "The laden weight (t, kg or lb). Over 3.5t, the rules for lorries hold too"},
			{key: "avoid", kind: kindFile, example: "flood.geojson", needs: "roads", set: into(&s.Avoid, text),
				help: "Polygons whose roads are closed. Customers whom they cut off are unserved"},
			{key: "avoid_layer", kind: "NAME", example: "zones", needs: "avoid", set: into(&s.AvoidOptions.Layer, text),
				help: "The layer that holds those polygons"},
			{key: "avoid_filter", kind: kindFilters, example: "status=closed", needs: "avoid",
				set:  into(&s.AvoidOptions.Filter, text),
				help: "Keep the polygons with one of these values; NAME!=VALUE keeps the others"},
		}},
		{title: "Reading input (needed only where a file leaves it open)", settings: []setting{
			{key: "crs", kind: "CODE", example: "EPSG:25832", set: into(&in.CRS, text),
				help: "The coordinate system of inputs that state none"},
			{key: "customers_layer", kind: "NAME", example: "Orders", set: into(&in.Layer, text),
				help: "The layer or sheet that holds the customers"},
			{key: "customers_filter", kind: kindFilters, example: "date=2026-03-02", set: into(&in.Filter, text),
				help: "Keep the customers with one of these values; NAME!=VALUE keeps the others. Repeated, all must hold"},
			{key: "hidden_rows", kind: "keep|skip", example: "skip", set: into(&in.HiddenRows, oneOf("keep", "skip")),
				help: "Whether the rows that a workbook hides, as with a filter, are customers"},
			{key: "region_layer", kind: "NAME", example: "boroughs", needs: "region", set: into(&s.RegionOptions.Layer, text),
				help: "The layer that holds the region"},
			{key: "region_filter", kind: kindFilters, example: "borough=North,East", needs: "region",
				set:  into(&s.RegionOptions.Filter, text),
				help: "Keep the region's features with one of these values; NAME!=VALUE keeps the others"},
			{key: "id_column", kind: "NAME", example: "Order", set: into(&in.IDColumn, text),
				help: "The column of customers' ids"},
			{key: "lon_column", kind: "NAME", example: "Easting", set: into(&in.LonColumn, text),
				help: "The column of longitudes or eastings"},
			{key: "lat_column", kind: "NAME", example: "Northing", set: into(&in.LatColumn, text),
				help: "The column of latitudes or northings"},
			{key: "geometry_column", kind: "NAME", example: "Position", set: into(&in.GeometryColumn, text),
				help: `One column of "lat, lon", WKT or hex EWKB`},
			{key: "demand_column", kind: "NAME", example: "Parcels", set: into(&in.DemandColumn, text),
				help: "The column of demands"},
			{key: "stop_time_column", kind: "NAME", example: "Service", set: into(&in.StopTimeColumn, text),
				help: "The column of each customer's own stop time"},
			{key: "stop_time_unit", kind: "s|min|h", example: "min", set: into(&in.StopTimeUnit, text),
				help: "The unit of bare numbers in that column"},
			{key: "window_start_column", kind: "NAME", example: "Opens", needs: "start_time",
				set: into(&in.WindowStartColumn, text), help: "The column with the earliest clock time for each delivery"},
			{key: "window_end_column", kind: "NAME", example: "Closes", needs: "start_time",
				set: into(&in.WindowEndColumn, text), help: "The column with the latest clock time at which it may begin"},
			{key: "window_column", kind: "NAME", example: "Slot", needs: "start_time",
				set: into(&in.WindowColumn, text), help: "One column of windows such as 08:00-10:30"},
			{key: "pin_column", kind: "NAME", example: "Round", set: into(&in.PinColumn, text),
				help: "For route, check and previous: the column with the id of the district that must serve a customer"},
			{key: "date_column", kind: "NAME", example: "Delivered", set: into(&in.DateColumn, text),
				help: "The column with the day of each order"},
			{key: "date_order", kind: "dmy|mdy|ymd", example: "dmy", set: into(&in.DateOrder, text),
				help: "Whether 03/04/2026 is 3 April (dmy) or 4 March (mdy)"},
			{key: "time_zone", kind: "NAME", example: "Europe/Brussels", set: into(&in.TimeZone, text),
				help: "The IANA zone that times with an offset or Z are converted to"},
			{key: "area_column", kind: "NAME", example: "Postcode", needs: "area_field", set: into(&in.AreaColumn, text),
				help: "The column with the id of the area in which a customer without coordinates is placed"},
			{key: "delimiter", kind: "CHARACTER", example: "semicolon", set: into(&in.Delimiter, text),
				help: "What parts a table's columns: one character, or comma, semicolon, tab or bar"},
			{key: "decimal", kind: "point|comma", example: "comma", set: into(&in.Decimal, text),
				help: "A table's decimal mark"},
			{key: "encoding", kind: "NAME", example: "windows-1250", set: into(&in.Encoding, text),
				help: "The character set of inputs that state none"},
			{key: "ogr2ogr", kind: kindProgram, example: "/opt/gdal/bin/ogr2ogr", set: into(&in.Ogr2ogr, text),
				help: "GDAL's converter, for other formats and coordinate systems, if it is not found by itself"},
		}},
		{title: "Output", settings: []setting{
			{key: "format", kind: kindFormats, def: plainFormat, set: into(&s.formats, formatList),
				help: "What to write besides GeoJSON, with commas between: gpkg, every layer in one GeoPackage; " +
					"sheets, to print for the drivers; gpx, a file for each route; kml, the districts for Google Earth"},
			{key: "start_time", kind: "HH:MM", example: `"04:30"`, set: into(&s.startTime, orNone(pointer(clockTime))),
				help: "When distribution starts. Clock times then stand beside the minutes, and windows are kept"},
		}},
		{title: "The run", unrecorded: true, settings: []setting{
			{key: "out", kind: kindFolder, def: "out", set: into(&s.out, text),
				help: "The output folder"},
			{key: "strict", kind: kindSwitch, def: "false", set: into(&s.strict, boolean),
				help: "Exit with status 3 if anyone is unserved or the plan needs more vehicles than there are"},
			{key: "quiet", kind: kindSwitch, def: "false", set: into(&s.quiet, boolean),
				help: "Print nothing but errors, and what json asks for"},
			{key: "json", kind: kindSwitch, def: "false", set: into(&s.json, boolean),
				help: "Print the result as JSON, for programs"},
			{key: "log_format", kind: "text|json", def: "text", set: into(&s.logFormat, oneOf("text", "json")),
				help: "json writes standard error as one JSON object a line"},
			{key: "progress", kind: kindSwitch, def: "false", set: into(&s.logsProgress, boolean),
				help: "With log_format json, also log how far each phase has come, for a progress bar"},
		}},
	}
}

// all returns the table's settings without their groups.
func (s *settings) all() (all []setting) {
	for _, g := range s.table() {
		all = append(all, g.settings...)
	}
	return all
}
