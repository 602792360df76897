package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// wallMover redraws the border between two districts at a time. A move first drafts their
// land, and then routes the draft to judge it.
type wallMover struct {
	*walls
	group   *group
	routers [2]*route.Router
	// steps are counted as the routers count theirs.
	steps int

	// pair is the two districts, which the draft calls sides 0 and 1.
	pair [2]int32
	// stops holds theirs in route order, side 0's first.
	stops []draftStop
	draft [2]rings.District
	// between is the walls between the draft's shapes.
	between []sector.Wall

	spareShapes [2]sector.Shape
	places      []float64
}

type draftStop struct {
	sector.Point
	stop int32
	// was is its side before the move.
	was, side int32
}

func (w *walls) newMover() *wallMover {
	return &wallMover{walls: w, routers: [2]*route.Router{route.NewRouter(w.in), route.NewRouter(w.in)}}
}

func (w *walls) newAnnealer() func(*group) { return w.newMover().anneal }

func (m *wallMover) anneal(g *group) {
	m.group = g
	m.steps = 0
	m.routers[0].Steps, m.routers[1].Steps = 0, 0
	for m.steps+m.routers[0].Steps+m.routers[1].Steps < g.steps {
		m.steps += 20
		a := g.focus[g.rng.IntN(len(g.focus))]
		if len(m.neighbours[a]) == 0 {
			continue
		}
		b := m.neighbours[a][g.rng.IntN(len(m.neighbours[a]))]
		if m.groupOf[b] != g.id {
			continue
		}
		if g.rng.IntN(2) == 1 {
			a, b = b, a
		}
		m.try(a, b)
	}
}

// try draws one move between two districts, in which a gains land, and makes it if it is
// accepted. It returns the change in the objective.
func (m *wallMover) try(a, b int32) (change float64) {
	old := [2]*rings.District{&m.districts[a], &m.districts[b]}
	m.between = sector.Between(old[0].Shape, old[1].Shape, m.between[:0])
	if len(m.between) == 0 || len(old[0].Stops) == 0 || len(old[1].Stops) == 0 {
		return 0
	}
	m.pair = [2]int32{a, b}
	m.startDraft(old)
	m.steps += 100 + 2*len(m.stops)

	var isDrafted bool
	switch draw := m.group.rng.Float64(); {
	case draw < tuning.RecutShare:
		isDrafted = m.recut()
	case draw < tuning.RecutShare+tuning.MergeShare && m.mightMerge(old):
		isDrafted = m.give(0, everywhere, false)
	default:
		isDrafted = m.slideOrSwap()
	}
	if !isDrafted {
		return 0
	}
	return m.judge(old)
}

func (m *wallMover) startDraft(old [2]*rings.District) {
	count := len(old[0].Stops) + len(old[1].Stops)
	m.stops = slices.Grow(m.stops[:0], count)[:count]
	stops, polar := m.stops, m.in.Polar
	for side, d := range old {
		m.draft[side].Shape = append(m.draft[side].Shape[:0], d.Shape...)
		m.draft[side].Home = d.Home
		for i, stop := range d.Stops {
			stops[i] = draftStop{polar[stop], stop, int32(side), int32(side)}
		}
		stops = stops[len(d.Stops):]
	}
}

// mightMerge reports whether one vehicle could serve both districts, driving aside.
func (m *wallMover) mightMerge(old [2]*rings.District) bool {
	both := route.Totals{Work: old[0].Work}
	both.Join(&old[1].Work)
	both.Release = 0
	const mergeSize = 1.3 // sizes are only estimates
	return both.Size < mergeSize && m.in.Fits(&both)
}

var everywhere = sector.Slab{From: -1, To: 2 * sector.Turn, Inner: -1, Outer: math.MaxFloat32}

// give drafts one side the pair's land in the box, as [sector.Redivide] does. It reports
// whether both shapes are still valid, and the new walls clear of every stop.
func (m *wallMover) give(side int32, box sector.Slab, recut bool) bool {
	m.steps += 150 + 4*len(m.stops)
	own, other := &m.draft[side].Shape, &m.draft[1-side].Shape
	newOwn, newOther, ok := sector.Redivide(*own, *other, box, recut, m.spareShapes[0][:0], m.spareShapes[1][:0])
	if !ok {
		return false
	}
	m.spareShapes = [2]sector.Shape{*own, *other}
	*own, *other = newOwn, newOther
	for i := range m.stops {
		s := &m.stops[i]
		switch {
		case s.side == side && !recut:
		case box.Grazes(s.Point):
			return false
		case box.Holds(s.Point):
			s.side = side
		default:
			s.side = 1 - side
		}
	}
	return true
}

// slideOrSwap slides a wall one way and, sometimes, a wall back, so that full districts
// can exchange stops.
func (m *wallMover) slideOrSwap() bool {
	isDrafted := m.slide(0)
	if !isDrafted || m.group.rng.Float64() >= tuning.SwapShare {
		return isDrafted
	}
	m.between = sector.Between(m.draft[0].Shape, m.draft[1].Shape, m.between[:0])
	if len(m.between) == 0 {
		return false
	}
	return m.slide(1)
}

// slide pushes a wall, or one end of it, past a few of the other side's stops.
func (m *wallMover) slide(side int32) bool {
	rng := m.group.rng
	wall := m.between[rng.IntN(len(m.between))]
	if rng.Float64() < tuning.PartShare {
		cut := m.placeBetween(!wall.Radial, wall.From, wall.To, rng.Float64())
		if rng.IntN(2) == 0 {
			wall.From = cut
		} else {
			wall.To = cut
		}
	}
	direction := 1.0
	if wall.High == side {
		direction = -1
	}
	// It mostly passes one or two stops, and more on long routes.
	passed := int(rng.ExpFloat64()*(1+float64(len(m.stops))/150) + 0.8)
	ahead := m.stopsAhead(side, wall, direction, passed+1)
	passed = min(passed, len(ahead))

	// The wall ends up between near and far from where it is.
	var near, far float64
	if passed > 0 {
		near = ahead[passed-1]
	}
	switch {
	case passed < len(ahead):
		far = ahead[passed]
	case rng.IntN(2) == 0:
		return m.give(side, wall.Sweep(direction*math.MaxFloat32), false)
	default:
		far = near + depthAhead(m.draft[1-side].Shape, wall, direction)
	}
	near = wall.At + direction*near
	far = wall.At + direction*far
	place := m.placeBetween(wall.Radial, min(near, far), max(near, far), 0.25+rng.Float64()/2)
	return m.give(side, wall.Sweep(place), false)
}

// stopsAhead returns, in rising order, how far one side's wall is from the first count
// of the other side's stops in its way.
func (m *wallMover) stopsAhead(side int32, wall sector.Wall, direction float64, count int) []float64 {
	m.steps += 50 + 3*len(m.stops)
	ahead, farthest := m.places[:0], math.Inf(1)
	for _, s := range m.stops {
		if s.side == side {
			continue
		}
		across, along := wall.Split(s.Point)
		distance := (across - wall.At) * direction
		if distance > farthest || distance <= 0 || along < wall.From || along >= wall.To {
			continue
		}
		// An insertion sort, since count is small.
		if len(ahead) < count {
			ahead = append(ahead, 0)
		}
		at := len(ahead) - 1
		for ; at > 0 && ahead[at-1] > distance; at-- {
			ahead[at] = ahead[at-1]
		}
		ahead[at] = distance
		if len(ahead) == count {
			farthest = ahead[count-1]
		}
	}
	m.places = ahead
	return ahead
}

// depthAhead is how far a shape extends ahead of a wall.
func depthAhead(shape sector.Shape, wall sector.Wall, direction float64) (depth float64) {
	for _, slab := range shape {
		for _, edge := range slab.Edges(wall.Radial) {
			depth = max(depth, (edge-wall.At)*direction)
		}
	}
	return depth
}

// rounding is above the error in an angle or a radius that was found by adding.
const rounding = 1e-9

// placeBetween returns an angle (for a radial) or a radius between from and to. Three
// times in four it lines up with an edge of the pair if it can, which saves a corner.
func (m *wallMover) placeBetween(radial bool, from, to, share float64) float64 {
	place := from + (to-from)*share
	if m.group.rng.IntN(4) == 0 {
		return place
	}
	edges := 0
	for side := range m.draft {
		for _, slab := range m.draft[side].Shape {
			for _, edge := range slab.Edges(radial) {
				if edge <= from+rounding || edge >= to-rounding {
					continue
				}
				edges++
				if m.group.rng.IntN(edges) == 0 {
					place = edge
				}
			}
		}
	}
	return place
}

// wholeWall is a radial or an arc that crosses any shape, placed before all of it.
func wholeWall(radial bool) sector.Wall {
	return sector.Wall{Radial: radial, At: -1, From: -1, To: math.MaxFloat32}
}

// recut divides the pair afresh by one arc or one radial, into about the present numbers
// of stops or into halves.
func (m *wallMover) recut() bool {
	rng := m.group.rng
	wall := wholeWall(rng.IntN(2) == 0)
	m.places = m.places[:0]
	for _, s := range m.stops {
		across, _ := wall.Split(s.Point)
		m.places = append(m.places, across)
	}
	slices.Sort(m.places)
	m.steps += 25 * len(m.stops)

	first := len(m.districts[m.pair[0]].Stops)
	count := [3]int{first, len(m.stops) - first, len(m.stops) / 2}[rng.IntN(3)]
	count += rng.IntN(3) - 1
	if count < 1 || count >= len(m.stops) {
		return false
	}
	box := wall.Sweep(m.placeBetween(wall.Radial, m.places[count-1], m.places[count], 0.5))
	// Each district takes the part that holds more of its own stops.
	staying := 0
	for _, s := range m.stops {
		if box.Holds(s.Point) == (s.was == 0) {
			staying++
		}
	}
	if 2*staying < len(m.stops) {
		return m.give(1, box, true)
	}
	return m.give(0, box, true)
}
