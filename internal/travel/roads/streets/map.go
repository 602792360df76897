// Package streets turns an OpenStreetMap extract into the streets that a
// delivery van may drive: links between junctions, with a time and an access for each
// direction, the turns that are banned, and the roads that are closed.
//
// All that depends on the meaning of a tag is here. The result does not depend
// on the order of the file's elements.
package streets

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

// Map is a street network.
type Map struct {
	// Box is the area that was read.
	Box osm.Box
	// Points holds the shapes of the links, one after another. Their longitudes
	// are those of Box: they run on past the antimeridian.
	Points []geo.LonLat
	// Along is the distance of each point from the start of its link, in centimetres.
	Along []uint32
	Links []Link
	// Junctions is how many there are. A dead end counts, as does a place where
	// one way continues as another.
	Junctions int32
	// Banned holds the runs of edges that signs forbid: two at a node, and more via ways.
	Banned [][]Edge
	// TurnMillis is the time that it takes to leave a junction other than straight on.
	TurnMillis uint32
	// PartTime has the rule of each link that may be closed for a part of the run.
	PartTime map[int32]string
	Closures []Closure

	straightOn   []Edge
	leaving      []Edge
	firstLeaving []int32
}

// Link is a stretch of one way between two junctions.
type Link struct {
	// First and Last are indices into [Map.Points].
	First, Last int32
	// Ends are the junctions at First and at Last.
	Ends [2]int32
	// Millis is the time to drive it forward and backward; 0 where that is not allowed.
	Millis [2]uint32
	// Wait is the milliseconds at the signals where it ends, forward and backward.
	Wait [2]uint32
	// Access is forward and backward, and Gate that of any gate at each of its Ends.
	Access, Gate [2]Access
	Stopping     Stopping
}

// Stopping says how well a van can stop on a link.
type Stopping uint8

// A bridge, an expressway or the middle of a banned turn is Awkward.
const (
	NoStopping Stopping = iota
	Awkward
	Ordinary
)

// Closure is a road that a van cannot drive, or a barrier that it cannot pass.
type Closure struct {
	// Line has the same positions as the links and closures that it meets. A barrier's has no length.
	Line geo.Line
	// Cause names the road and why it is closed.
	Cause string
	// IsAvoided is set if that is only by [Options.Avoid].
	IsAvoided bool
}

// Edge is a directed link: twice its index, and one more for backward.
type Edge int32

// Forward returns the edge that follows a link from its first point to its last.
func Forward(link int32) Edge { return Edge(2 * link) }

// Link returns the index of the edge's link.
func (e Edge) Link() int32 { return int32(e >> 1) }

// Backward reports whether the edge runs from its link's last point to its first.
func (e Edge) Backward() bool { return e&1 == 1 }

// Reverse returns the same link the other way.
func (e Edge) Reverse() Edge { return e ^ 1 }

// NoEdge stands in for an edge where there is none.
const NoEdge Edge = -1

// Start returns the junction that e leaves.
func (m *Map) Start(e Edge) int32 { return m.Links[e.Link()].Ends[e&1] }

// End returns the junction that e reaches.
func (m *Map) End(e Edge) int32 { return m.Start(e.Reverse()) }

// Millis returns the time to drive e, or 0 if that is not allowed.
func (m *Map) Millis(e Edge) uint32 { return m.Links[e.Link()].Millis[e&1] }

// Wait returns the milliseconds at the signals where e ends.
func (m *Map) Wait(e Edge) uint32 { return m.Links[e.Link()].Wait[e&1] }

// Access returns who may drive e.
func (m *Map) Access(e Edge) Access { return m.Links[e.Link()].Access[e&1] }

// Gate returns who may pass any gate where e starts.
func (m *Map) Gate(e Edge) Access { return m.Links[e.Link()].Gate[e&1] }

// Length returns the length of a link in centimetres. It is at least 2, so it has a middle.
func (m *Map) Length(link int32) uint32 { return m.Along[m.Links[link].Last] }

// Leaving returns the edges that start at a junction, allowed or not.
func (m *Map) Leaving(junction int32) []Edge {
	return m.leaving[m.firstLeaving[junction]:m.firstLeaving[junction+1]]
}

// Bearing returns the direction in which e sets off, in radians clockwise from north.
func (m *Map) Bearing(e Edge) float64 {
	l := m.Links[e.Link()]
	if e.Backward() {
		return Bearing(m.Points[l.Last], m.Points[l.Last-1])
	}
	return Bearing(m.Points[l.First], m.Points[l.First+1])
}

// Bearing returns the direction from a to b nearby, in radians clockwise from north.
func Bearing(a, b geo.LonLat) float64 {
	east, north := osm.MetresPerDegree(a.Lat)
	return math.Atan2((b.Lon-a.Lon)*east, (b.Lat-a.Lat)*north)
}

// indexJunctions sorts the edges by the junction that they leave, with a counting sort.
func (m *Map) indexJunctions() {
	m.leaving = make([]Edge, 2*len(m.Links))
	m.firstLeaving = make([]int32, m.Junctions+1)
	for e := range Edge(len(m.leaving)) {
		m.firstLeaving[m.Start(e)]++
	}
	for j := range m.Junctions {
		m.firstLeaving[j+1] += m.firstLeaving[j]
	}
	for e := Edge(len(m.leaving)) - 1; e >= 0; e-- {
		m.firstLeaving[m.Start(e)]--
		m.leaving[m.firstLeaving[m.Start(e)]] = e
	}
}
