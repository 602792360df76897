// Package units divides the land into the pieces that districts are built from when their borders
// must follow a map: base areas such as postcodes, or street blocks.
//
// Units tile the region exactly, whatever they were made from, so any way of sharing them among
// districts does too.
package units

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// None stands for no unit, or for no owner of one.
const None = overlay.None

// Map is the land in units. It never changes and is safe for concurrent use.
type Map struct {
	Units []Unit

	faces tiling.Faces
	// unitOf is each face's unit, or None for water.
	unitOf []int32
}

// Unit is some land that goes whole to one district. A base area outside the region has none.
type Unit struct {
	// Centre is the middle of its outline, and Inside a point that is on it.
	Centre, Inside geo.LonLat
	// Links are in the order of the units that they lead to.
	Links []Link

	outline []overlay.Edge
}

// HasLand reports whether any of the unit is in the region.
func (u *Unit) HasLand() bool { return len(u.outline) > 0 }

// Link leads to a neighbouring unit.
type Link struct {
	To int32
	// Border is the length of the border between the two, each stretch times its [Line.Weight].
	Border geo.Metres
	// Joins says that a district which holds both is connected there.
	Joins bool
}

// Line says what an edge between two units is like as a border.
type Line struct {
	// Weight is what a metre of it counts for. A line that is easy to follow counts for less.
	Weight float64
	// IsBarrier says that no vehicle can cross it nearby.
	IsBarrier bool
}

// In metres.
const (
	// sliverWidth is the widest crack across which two units are neighbours. Simplifying each
	// polygon by itself leaves about this much, and no river is narrower.
	sliverWidth = 2
	// insideDepth is how far a unit's inside point is from its longest edge: beyond the rounding
	// of another program, and within any unit that holds a house.
	insideDepth = 0.5
)

// New returns the map of so many units, given that of each face of land, and None for water. Two units
// join if they have leastBorder metres of border that is no barrier.
func New(faces tiling.Faces, unitOf []int32, count int, leastBorder float64, lineAt func(overlay.Edge) Line) *Map {
	m := &Map{Units: make([]Unit, count), faces: faces, unitOf: unitOf}
	for face, u := range unitOf {
		for _, e := range faces.Boundary(int32(face)) {
			if u != None && m.across(e) != u {
				m.Units[u].outline = append(m.Units[u].outline, e)
			}
		}
	}
	stretches := make([][]stretch, count)
	parallel.Each(count, func(u int) {
		if m.Units[u].HasLand() {
			m.Units[u].Centre, m.Units[u].Inside = m.middle(int32(u))
			stretches[u] = m.stretches(int32(u), lineAt)
		}
	})
	all := slices.Concat(stretches...)
	for _, seam := range faces.Seams() {
		west, east := unitOf[faces.Face(seam[0])], unitOf[faces.Face(seam[1])]
		if west != east && west != None && east != None {
			all = append(all, stretch{min(west, east), max(west, east), 0, leastBorder})
		}
	}
	m.link(all, leastBorder)
	return m
}

// across returns the unit on the right of an edge.
func (m *Map) across(e overlay.Edge) int32 { return m.unitOf[m.faces.Face(e.Twin())] }

// middle returns a unit's centre and inside point.
func (m *Map) middle(u int32) (centre, inside geo.LonLat) {
	outline := m.Units[u].outline
	origin, _ := m.faces.Ends(outline[0])
	var east, north, perimeter, longest float64
	inside = origin
	for _, e := range outline {
		from, to := m.faces.Ends(e)
		length := m.faces.Length(e)
		east += length * math.Remainder((from.Lon+to.Lon)/2-origin.Lon, 360)
		north += length * (from.Lat + to.Lat) / 2
		perimeter += length
		if length <= longest {
			continue
		}
		if p := m.faces.Left(e, insideDepth); m.unitOf[m.faces.Locate(p)] == u {
			inside, longest = p, length
		}
	}
	centre = geo.LonLat{Lon: math.Remainder(origin.Lon+east/perimeter, 360), Lat: north / perimeter}
	if m.unitOf[m.faces.Locate(centre)] == u {
		inside = centre
	}
	return centre, inside
}

// stretch is some of the border between two units, the lower-numbered first.
type stretch struct {
	low, high int32
	// weighted is as [Link.Border], and open the metres that are no barrier.
	weighted, open float64
}

// stretches lists a unit's borders with those that come after it.
func (m *Map) stretches(u int32, lineAt func(overlay.Edge) Line) (stretches []stretch) {
	for _, e := range m.Units[u].outline {
		other := m.across(e)
		if other == None {
			other = m.unitOf[m.faces.Locate(m.faces.Left(e.Twin(), sliverWidth))]
		}
		if other <= u {
			continue
		}
		if len(stretches) == 0 || stretches[len(stretches)-1].high != other {
			stretches = append(stretches, stretch{low: u, high: other})
		}
		last := &stretches[len(stretches)-1]
		line, length := lineAt(e), m.faces.Length(e)
		last.weighted += line.Weight * length
		if !line.IsBarrier {
			last.open += length
		}
	}
	return stretches
}

// link adds up the stretches between each two units.
func (m *Map) link(stretches []stretch, leastBorder float64) {
	order := func(a, b stretch) int { return cmp.Or(cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high)) }
	slices.SortStableFunc(stretches, order)
	var weighted, open float64
	for i, s := range stretches {
		weighted += s.weighted
		open += s.open
		if i+1 < len(stretches) && order(s, stretches[i+1]) == 0 {
			continue
		}
		low, high := &m.Units[s.low], &m.Units[s.high]
		low.Links = append(low.Links, Link{s.high, geo.Metres(weighted), open >= leastBorder})
		high.Links = append(high.Links, Link{s.low, geo.Metres(weighted), open >= leastBorder})
		weighted, open = 0, 0
	}
}

// At returns the unit that holds an anchor.
func (m *Map) At(anchor geo.LonLat) int32 { return m.unitOf[m.faces.LandAt(anchor)] }

// Within reports for each unit whether it has land in an area. A nil area is everywhere.
func (m *Map) Within(area geo.MultiPolygon) []bool {
	isWithin := make([]bool, len(m.Units))
	locator := tiling.NewLocator([]geo.MultiPolygon{area})
	parallel.Each(len(m.Units), func(u int) {
		isWithin[u] = slices.ContainsFunc(m.Units[u].outline, func(e overlay.Edge) bool {
			corner, _ := m.faces.Ends(e)
			return area == nil || len(locator.Holders(corner)) > 0
		})
	})
	for _, corner := range slices.Concat(slices.Concat(area...)...) {
		if u := m.unitOf[m.faces.Locate(corner)]; u != None {
			isWithin[u] = true
		}
	}
	return isWithin
}

// Polygons returns each unit's land.
func (m *Map) Polygons() []geo.MultiPolygon {
	return overlay.Dissolve[geo.MultiPolygon](m.faces.Arrangement, m.unitOf, len(m.Units))
}

// Tile draws so many districts, given the owner of each unit. Units with none are out of reach.
func (m *Map) Tile(owner []int32, owners int) tiling.Tiling {
	labels := m.faces.NoLabels()
	for face, u := range m.unitOf {
		switch {
		case u == None:
		case owner[u] == None:
			labels[face] = int32(owners)
		default:
			labels[face] = owner[u]
		}
	}
	areas := overlay.Dissolve[geo.MultiPolygon](m.faces.Arrangement, labels, owners+1)
	neighbours := make([][]int32, owners)
	for u, k := range owner {
		for _, l := range m.Units[u].Links {
			if other := owner[l.To]; k != None && other != None && other != k {
				neighbours[k] = append(neighbours[k], other)
			}
		}
	}
	for k := range neighbours {
		slices.Sort(neighbours[k])
		neighbours[k] = slices.Compact(neighbours[k])
	}
	return tiling.Tiling{Districts: areas[:owners:owners], OutOfReach: areas[owners], Neighbours: neighbours}
}
