// Package streets turns an OpenStreetMap extract into the streets that a
// delivery van may drive: links between junctions, with a time for each
// direction, and the turns that are banned.
//
// All that depends on the meaning of a tag is here. The result does not depend
// on the order of the file's elements.
package streets

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Map is a street network.
type Map struct {
	// Box is the area that was read.
	Box Box
	// Points holds the shapes of the links, one after another. Their longitudes
	// are those of Box: they run on past the antimeridian.
	Points []geo.LonLat
	// Along is the distance of each point from the start of its link, in centimetres.
	Along []uint32
	Links []Link
	// Junctions is how many there are. A dead end counts, as does a place where
	// one way continues as another.
	Junctions int32
	// Banned holds the turns that signs forbid.
	Banned map[Turn]bool

	leaving      []Dart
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
	// Kerb is whether a van may stop on it.
	Kerb bool
}

// Dart is a link with a direction: twice its index, and one more for backward.
type Dart int32

// Forward returns the dart that follows a link from its first point to its last.
func Forward(link int32) Dart { return Dart(2 * link) }

// Link returns the index of the dart's link.
func (d Dart) Link() int32 { return int32(d >> 1) }

// Backward reports whether the dart runs from its link's last point to its first.
func (d Dart) Backward() bool { return d&1 == 1 }

// Reverse returns the same link the other way.
func (d Dart) Reverse() Dart { return d ^ 1 }

// Turn is a move from the end of one dart to the start of another.
type Turn struct{ From, To Dart }

// Start returns the junction that d leaves.
func (m *Map) Start(d Dart) int32 { return m.Links[d>>1].Ends[d&1] }

// End returns the junction that d reaches.
func (m *Map) End(d Dart) int32 { return m.Start(d.Reverse()) }

// Millis returns the time to drive d, or 0 if that is not allowed.
func (m *Map) Millis(d Dart) uint32 { return m.Links[d>>1].Millis[d&1] }

// Length returns the length of a link in centimetres. It is at least 1.
func (m *Map) Length(link int32) uint32 { return m.Along[m.Links[link].Last] }

// Leaving returns the darts that start at a junction, allowed or not.
func (m *Map) Leaving(junction int32) []Dart {
	return m.leaving[m.firstLeaving[junction]:m.firstLeaving[junction+1]]
}

// Bearing returns the direction in which d sets off, in radians clockwise from north.
func (m *Map) Bearing(d Dart) float64 {
	l := m.Links[d>>1]
	if d.Backward() {
		return Bearing(m.Points[l.Last], m.Points[l.Last-1])
	}
	return Bearing(m.Points[l.First], m.Points[l.First+1])
}

// Bearing returns the direction from a to b nearby, in radians clockwise from north.
func Bearing(a, b geo.LonLat) float64 {
	east, north := Degree(a.Lat)
	return math.Atan2((b.Lon-a.Lon)*east, (b.Lat-a.Lat)*north)
}

// indexJunctions fills in what Leaving returns.
func (m *Map) indexJunctions() {
	m.leaving, m.firstLeaving = make([]Dart, 2*len(m.Links)), make([]int32, m.Junctions+1)
	for d := range Dart(len(m.leaving)) {
		m.firstLeaving[m.Start(d)]++
	}
	for j := range m.Junctions {
		m.firstLeaving[j+1] += m.firstLeaving[j]
	}
	for d := Dart(len(m.leaving)) - 1; d >= 0; d-- {
		m.firstLeaving[m.Start(d)]--
		m.leaving[m.firstLeaving[m.Start(d)]] = d
	}
}
