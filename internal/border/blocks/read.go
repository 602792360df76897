package blocks

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// class is a kind of line, from the best border to the worst.
type class uint8

const (
	// barrier is a railway, a river or a canal.
	barrier class = iota
	mainRoad
	street
	// lane is a service road, a path or a stream. It divides only blocks that are too large.
	lane
	// unmapped is a line that was drawn here, between customers or across a strip.
	unmapped
	// These are never borders.
	tunnel
	building
)

// classOf returns the class of a way, and whether it is of any use.
func classOf(tags pbf.Tags) (_ class, isUseful bool) {
	highway, railway, waterway := tags.Get("highway"), tags.Get("railway"), tags.Get("waterway")
	var c class
	switch {
	case tags.Get("building") != "":
		return building, true
	case isOneOf(highway, "motorway", "trunk", "primary", "secondary", "tertiary"):
		c = mainRoad
	case isOneOf(highway, "residential", "unclassified", "living_street", "pedestrian", "road",
		"motorway_link", "trunk_link", "primary_link", "secondary_link", "tertiary_link"):
		c = street
	case isOneOf(highway, "service", "track", "path", "footway", "cycleway", "bridleway", "steps"),
		isOneOf(waterway, "stream", "ditch", "drain"):
		c = lane
	case isOneOf(railway, "rail", "light_rail", "narrow_gauge", "subway"), isOneOf(waterway, "river", "canal"):
		c = barrier
	case isOneOf(tags.Get("natural"), "water", "coastline"):
		c = street
	default:
		return 0, false
	}
	if !isOneOf(tags.Get("tunnel"), "", "no") || !isOneOf(tags.Get("indoor"), "", "no") {
		return tunnel, c == mainRoad || c == street
	}
	// A square or a pavement would put a second line beside the street's own.
	isBeside := tags.Get("area") == "yes" || isOneOf(tags.Get("footway"), "sidewalk", "crossing")
	return c, !isBeside
}

// nameOf is a way's name, or else its number. A railway's bare number would mean nothing to a driver.
func nameOf(tags pbf.Tags) string {
	if tags.Get("railway") != "" && tags.Get("highway") == "" && tags.Get("name") == "" {
		return "the railway"
	}
	return tags.First("name", "ref")
}

func isOneOf(value string, choices ...string) bool { return slices.Contains(choices, value) }

// way is an unbroken stretch of a line on the map.
type way struct {
	id    int64
	class class
	name  string
	// isDriven says that it takes a vehicle across any barrier that it meets.
	isDriven bool
	line     geo.Line
}

// Streets is the lines and the buildings of an OpenStreetMap extract.
type Streets struct {
	ways      []way
	buildings []geo.Ring
}

// node is kept small, since every node in the box is held.
type node struct {
	id       int64
	lon, lat int32
}

// perDegree is the number of OpenStreetMap's units in a degree.
const perDegree = 1e7

// margin, in degrees of latitude, takes in the far ends of the lines that leave the region: about 2 km.
const margin = 0.02

// Read returns the streets around some positions.
func Read(ctx context.Context, r io.ReadSeeker, around []geo.LonLat) (*Streets, error) {
	file, err := pbf.Open(r)
	if err != nil {
		return nil, err
	}
	isNear := boxAround(around)
	found, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) (nodes []node) {
		b.Nodes(func(n pbf.Node) {
			if isNear(n.At) {
				nodes = append(nodes, node{n.ID, int32(math.Round(n.At.Lon * perDegree)), int32(math.Round(n.At.Lat * perDegree))})
			}
		})
		return nodes
	})
	if err != nil {
		return nil, err
	}
	nodes := slices.Concat(found...)
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
	position := func(w pbf.Way, i int) (geo.LonLat, bool) {
		if file.HasPositionsOnWays && i < len(w.Positions) {
			return w.Positions[i], isNear(w.Positions[i])
		}
		n, ok := slices.BinarySearchFunc(nodes, w.Nodes[i], func(n node, id int64) int { return cmp.Compare(n.id, id) })
		if !ok {
			return geo.LonLat{}, false
		}
		return geo.LonLat{Lon: float64(nodes[n].lon) / perDegree, Lat: float64(nodes[n].lat) / perDegree}, true
	}
	ways, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) (ways []way) {
		b.Ways(func(w pbf.Way) { ways = appendWay(ways, w, position) })
		return ways
	})
	return newStreets(slices.Concat(ways...)), err
}

// boxAround returns a test for being in the padded box around some positions.
func boxAround(positions []geo.LonLat) func(geo.LonLat) bool {
	origin := positions[0]
	offset := func(p geo.LonLat) orb.Point {
		return orb.Point{math.Remainder(p.Lon-origin.Lon, 360) * math.Cos(origin.Lat*math.Pi/180), p.Lat - origin.Lat}
	}
	var box orb.Bound
	for _, p := range positions {
		box = box.Extend(offset(p))
	}
	box = box.Pad(margin)
	return func(p geo.LonLat) bool { return p.Valid() && box.Contains(offset(p)) }
}

// appendWay breaks a way wherever a node is missing.
func appendWay(ways []way, w pbf.Way, position func(w pbf.Way, i int) (geo.LonLat, bool)) []way {
	c, isUseful := classOf(w.Tags)
	if !isUseful {
		return ways
	}
	run := way{id: w.ID, class: c, name: nameOf(w.Tags)}
	run.isDriven = c != lane && !isOneOf(w.Tags.Get("highway"), "", "motorway", "pedestrian")
	endRun := func() {
		if len(run.line) > 1 {
			ways = append(ways, run)
		}
		run.line = nil
	}
	for i := range w.Nodes {
		if at, ok := position(w, i); ok {
			run.line = append(run.line, at)
		} else {
			endRun()
		}
	}
	endRun()
	return ways
}

func newStreets(ways []way) *Streets {
	s := &Streets{}
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	for _, w := range ways {
		if w.class == building {
			s.buildings = append(s.buildings, geo.Ring(w.line))
		} else {
			s.ways = append(s.ways, w)
		}
	}
	return s
}
