package roadtest

import (
	"math"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Tags reads tags such as "highway=primary, maxspeed=30 mph".
func Tags(text string) (tags pbf.Tags) {
	for pair := range strings.SplitSeq(text, ", ") {
		if key, value, ok := strings.Cut(pair, "="); ok {
			tags = append(tags, pbf.Tag{Key: key, Value: value})
		}
	}
	return tags
}

// Sketch draws an extract in metres east and north of a centre. Ways meet
// where they have a point in common.
type Sketch struct {
	Extract
	plane geo.Plane
	nodes map[geo.XY]int64
}

// NewSketch returns an empty sketch.
func NewSketch(centre geo.LonLat) *Sketch {
	return &Sketch{plane: geo.NewPlane(centre), nodes: map[geo.XY]int64{}}
}

// At returns the position of a point, exactly as the file will have it.
func (s *Sketch) At(p geo.XY) geo.LonLat {
	at := s.plane.LonLat(p)
	return geo.LonLat{Lon: math.Round(at.Lon*1e7) / 1e7, Lat: math.Round(at.Lat*1e7) / 1e7}
}

// Node returns the id of the node at a point, and adds some tags to it.
func (s *Sketch) Node(p geo.XY, tags string) int64 {
	id, known := s.nodes[p]
	if !known {
		id = int64(len(s.Nodes) + 1)
		s.nodes[p] = id
		s.Nodes = append(s.Nodes, pbf.Node{ID: id, At: s.At(p)})
	}
	s.Nodes[id-1].Tags = append(s.Nodes[id-1].Tags, Tags(tags)...)
	return id
}

// Way adds a way and returns its id.
func (s *Sketch) Way(tags string, points ...geo.XY) int64 {
	w := pbf.Way{ID: int64(len(s.Ways) + 1), Tags: Tags(tags)}
	for _, p := range points {
		w.Nodes = append(w.Nodes, s.Node(p, ""))
	}
	s.Ways = append(s.Ways, w)
	return w.ID
}

// Restrict adds a turn restriction from one way to another at a node.
func (e *Extract) Restrict(tags string, from, via, to int64) {
	e.Relations = append(e.Relations, pbf.Relation{
		ID: int64(len(e.Relations) + 1), Tags: Tags("type=restriction, " + tags),
		Members: []pbf.Member{
			{Kind: pbf.WayMember, ID: from, Role: "from"},
			{Kind: pbf.NodeMember, ID: via, Role: "via"},
			{Kind: pbf.WayMember, ID: to, Role: "to"},
		},
	})
}

// RestrictVia adds a turn restriction from the first of some ways to the last, via those between.
func (e *Extract) RestrictVia(tags string, ways ...int64) {
	r := pbf.Relation{ID: int64(len(e.Relations) + 1), Tags: Tags("type=restriction, " + tags)}
	for _, id := range ways {
		r.Members = append(r.Members, pbf.Member{Kind: pbf.WayMember, ID: id, Role: "via"})
	}
	r.Members[0].Role = "from"
	r.Members[len(ways)-1].Role = "to"
	e.Relations = append(e.Relations, r)
}
