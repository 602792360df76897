package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

// wallMover redraws the border between two districts at a time.
type wallMover struct {
	*walls
	*group
	routers [2]*route.Router
	work    int

	pair [2]int32
	// The draft of the pair: their spots, each with its new side, and their land.
	spots   []draftSpot
	shapes  [2]sector.Shape
	spare   [2]sector.Shape
	between []sector.Wall
	places  []float64
	next    [2]route.District
}

type draftSpot struct {
	sector.Point
	spot      int32
	was, side int32
}

func (w *walls) newAnnealer() func(*group) {
	m := &wallMover{walls: w, routers: [2]*route.Router{route.NewRouter(w.in), route.NewRouter(w.in)}}
	return func(g *group) {
		m.group, m.work, m.routers[0].Work, m.routers[1].Work = g, 0, 0, 0
		for m.work+m.routers[0].Work+m.routers[1].Work < g.work {
			m.work += 20
			a := g.focus[g.rng.IntN(len(g.focus))]
			if len(w.adjacent[a]) == 0 {
				continue
			}
			if b := w.adjacent[a][g.rng.IntN(len(w.adjacent[a]))]; w.groupOf[b] == g.id && g.rng.IntN(2) == 0 {
				m.try(a, b)
			} else if w.groupOf[b] == g.id {
				m.try(b, a)
			}
		}
	}
}

// The shares of moves that cut a pair afresh or, failing that, merge one that is small
// enough; and of slides that are followed by one back, or that move only part of a wall.
const recutShare, mergeShare, swapShare, partShare = 0.04, 0.16, 0.4, 0.3

// mergeSize is the most estimated work, in vehicles, that might fit on one.
const mergeSize = 1.3

// try makes one random move between two districts, in which a gains land.
func (m *wallMover) try(a, b int32) {
	m.pair = [2]int32{a, b}
	da, db := &m.walls.districts[a], &m.walls.districts[b]
	if m.between = sector.Between(da.Shape, db.Shape, m.between[:0]); len(m.between) == 0 || len(da.Stops) == 0 || len(db.Stops) == 0 {
		return
	}
	m.spots = m.spots[:0]
	for side, d := range [2]*route.District{da, db} {
		m.shapes[side] = append(m.shapes[side][:0], d.Shape...)
		for _, spot := range d.Stops {
			m.spots = append(m.spots, draftSpot{m.in.Polar[spot], spot, int32(side), int32(side)})
		}
	}
	m.work += 100 + 2*len(m.spots)

	var drafted bool
	switch draw := m.rng.Float64(); {
	case draw < recutShare:
		drafted = m.recut()
	case draw < recutShare+mergeShare && da.Service+db.Service < m.in.Deadline && da.Load+db.Load <= m.in.Capacity && da.Size+db.Size < mergeSize:
		drafted = m.paint(0, everywhere, false)
	default:
		drafted = m.slide(0)
		if drafted && m.rng.Float64() < swapShare {
			m.between = sector.Between(m.shapes[0], m.shapes[1], m.between[:0])
			drafted = len(m.between) > 0 && m.slide(1)
		}
	}
	if drafted {
		m.judge()
	}
}

var everywhere = sector.Slab{From: -1, To: 2 * sector.Turn, Inner: -1, Outer: math.MaxFloat32}

// paint gives one side the pair's land in the box, as [sector.Repaint] does.
func (m *wallMover) paint(side int32, box sector.Slab, recut bool) bool {
	other := 1 - side
	m.work += 150 + 4*len(m.spots)
	var ok bool
	m.spare[side], m.spare[other], ok = sector.Repaint(m.shapes[side], m.shapes[other], box, recut, m.spare[side][:0], m.spare[other][:0])
	if !ok {
		return false
	}
	m.shapes, m.spare = m.spare, m.shapes
	for i := range m.spots {
		s := &m.spots[i]
		if s.side == side && !recut {
			continue
		}
		if box.Grazes(s.Point) {
			return false
		}
		if s.side = other; box.Holds(s.Point) {
			s.side = side
		}
	}
	return true
}

// slide pushes a wall, or one end of it, past a few of the other side's spots.
func (m *wallMover) slide(side int32) bool {
	wall := m.between[m.rng.IntN(len(m.between))]
	if m.rng.Float64() < partShare {
		cut := m.placeBetween(!wall.Radial, wall.From, wall.To, m.rng.Float64())
		if m.rng.IntN(2) == 0 {
			wall.From = cut
		} else {
			wall.To = cut
		}
	}
	direction := 1.0
	if wall.High == side {
		direction = -1
	}
	// The distances of the spots in the wall's way, up to the first that it spares.
	passed := int(m.rng.ExpFloat64()*(1+float64(len(m.spots))/150) + 0.8)
	ahead := m.places[:0]
	for i := range m.spots {
		s := &m.spots[i]
		across, along := wall.Split(s.Point)
		d := (across - wall.At) * direction
		if s.side == side || d <= 0 || along < wall.From || along >= wall.To || len(ahead) > passed && d > ahead[passed] {
			continue
		}
		at, _ := slices.BinarySearch(ahead, d)
		ahead = slices.Insert(ahead[:min(len(ahead), passed)], min(at, passed), d)
	}
	m.places = ahead
	m.work += 50 + 3*len(m.spots)

	near, far := 0.0, 0.0
	if passed = min(passed, len(ahead)); passed > 0 {
		near = ahead[passed-1]
	}
	switch {
	case passed < len(ahead):
		far = ahead[passed]
	case m.rng.IntN(2) == 0:
		return m.paint(side, wall.Sweep(direction*math.MaxFloat32), false)
	default:
		far = near + m.reachOf(m.shapes[1-side], wall, direction)
	}
	near, far = wall.At+direction*near, wall.At+direction*far
	return m.paint(side, wall.Sweep(m.placeBetween(wall.Radial, min(near, far), max(near, far), 0.25+m.rng.Float64()/2)), false)
}

// reachOf is how far a shape extends ahead of a wall.
func (m *wallMover) reachOf(shape sector.Shape, wall sector.Wall, direction float64) (reach float64) {
	for _, slab := range shape {
		for _, edge := range slab.Edges(wall.Radial) {
			reach = max(reach, (edge-wall.At)*direction)
		}
	}
	return reach
}

// placeBetween returns an angle (for a radial) or a radius between from and to.
// It lines up with an edge of the pair where it can, which saves a corner.
func (m *wallMover) placeBetween(radial bool, from, to, share float64) float64 {
	place, edges := from+(to-from)*share, 0
	if m.rng.IntN(4) == 0 {
		return place
	}
	for _, shape := range m.shapes {
		for _, slab := range shape {
			for _, edge := range slab.Edges(radial) {
				if edge > from+snap && edge < to-snap {
					if edges++; m.rng.IntN(edges) == 0 {
						place = edge
					}
				}
			}
		}
	}
	return place
}

// snap is above the rounding in an angle or a radius that was found by adding.
const snap = 1e-9

// recut divides the pair afresh by one arc or one radial, near the middle.
func (m *wallMover) recut() bool {
	wall := sector.Wall{Radial: m.rng.IntN(2) == 0, At: -1, From: -1, To: math.MaxFloat32}
	m.places = m.places[:0]
	first := 0
	for _, s := range m.spots {
		across, _ := wall.Split(s.Point)
		m.places = append(m.places, across)
		first += int(1 - s.was)
	}
	slices.Sort(m.places)
	m.work += 25 * len(m.spots)
	count := [3]int{first, len(m.spots) - first, len(m.spots) / 2}[m.rng.IntN(3)] + m.rng.IntN(3) - 1
	if count < 1 || count >= len(m.spots) {
		return false
	}
	box := wall.Sweep(m.placeBetween(wall.Radial, m.places[count-1], m.places[count], 0.5))
	// Each district takes the part that holds more of its own spots.
	own := 0
	for _, s := range m.spots {
		if box.Holds(s.Point) == (s.was == 0) {
			own++
		}
	}
	if 2*own < len(m.spots) {
		return m.paint(1, box, true)
	}
	return m.paint(0, box, true)
}
