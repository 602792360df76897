package roads

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// cutOff has the roads that a van from the depots cannot use, and the closure to blame for each.
type cutOff struct {
	// lines has a link for each closure, and then for each link that is not reached.
	lines *streets.Map
	*segmentIndex
	// blame is the first closure on the way to each line, or nil.
	blame []*streets.Closure
}

func (t *Travel) newCutOff() *cutOff {
	m := t.net.streets
	c := &cutOff{lines: &streets.Map{Box: m.Box}}
	meeting := map[geo.LonLat][]int32{}
	add := func(line []geo.LonLat) {
		for _, p := range line {
			meeting[p] = append(meeting[p], int32(len(c.lines.Links)))
		}
		first := int32(len(c.lines.Points))
		c.lines.Points = append(c.lines.Points, line...)
		c.lines.Links = append(c.lines.Links, streets.Link{First: first, Last: first + int32(len(line)) - 1})
	}
	for _, closure := range m.Closures {
		add(closure.Line)
	}
	for i, link := range m.Links {
		if !t.isReached[i] {
			add(m.Points[link.First : link.Last+1])
		}
	}
	c.segmentIndex = newSegmentIndex(c.lines, func(int32) bool { return true })

	// A breadth-first search starts from the roads that are reached.
	c.blame = make([]*streets.Closure, len(c.lines.Links))
	var queue []int32
	visit := func(points []geo.LonLat, blame *streets.Closure) {
		for _, p := range points {
			lines := meeting[p]
			delete(meeting, p)
			// Closures come first, and a barrier is to blame for what else meets at its point.
			here := blame
			for _, line := range lines {
				own := here
				if own == nil && int(line) < len(m.Closures) {
					own = &m.Closures[line]
				}
				if own != nil && own.Line[0] == own.Line[1] {
					here = own
				}
				if c.blame[line] == nil {
					c.blame[line] = own
					queue = append(queue, line)
				}
			}
		}
	}
	for i, link := range m.Links {
		if t.isReached[i] {
			visit(m.Points[link.First:link.Last+1], nil)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		line := c.lines.Links[queue[0]]
		visit(c.lines.Points[line.First:line.Last+1], c.blame[queue[0]])
	}
	// An area to avoid is the cause for its own roads, whatever else lies before them.
	for i := range m.Closures {
		if c.blame[i] == nil || m.Closures[i].IsAvoided {
			c.blame[i] = &m.Closures[i]
		}
	}
	return c
}

// closureNear returns what keeps a van from the nearest such road within a radius, or nil.
func (c *cutOff) closureNear(at geo.LonLat, radius geo.Metres, wanted func(*streets.Closure) bool) *streets.Closure {
	var nearest *streets.Closure
	least := math.Inf(1)
	c.search(at, radius, func(p projection) bool {
		blame := c.blame[p.link]
		isNearer := p.distance2 < least && blame != nil && wanted(blame)
		if isNearer {
			nearest, least = blame, p.distance2
		}
		return isNearer
	})
	return nearest
}

// findClosure returns what cuts a place off, or nil. Nobody walks further than a doorstep
// to make up for an area to avoid, since that may be a flood.
func (t *Travel) findClosure(p *place) *streets.Closure {
	if t.net.hasAvoided && p.offset > Doorstep {
		isAvoided := func(c *streets.Closure) bool { return c.IsAvoided }
		_, nearest := t.net.segments.nearest(p.position, anywhere, t.usable)
		radius := min(nearest-Doorstep, t.limit)
		if c := t.cutOff().closureNear(p.position, radius, isAvoided); c != nil && radius > 0 {
			return c
		}
	}
	if p.offset <= t.limit {
		return nil
	}
	return t.cutOff().closureNear(p.position, t.limit, func(*streets.Closure) bool { return true })
}

// Closure names the closed road or the barrier that cuts a place off, if one does.
func (t *Travel) Closure(place int32) string {
	if c := t.places[place].closure; c != nil {
		return c.Cause
	}
	return ""
}

// PartTime returns the rule of a road on the way to a stop that may be closed for a part
// of the run, if there is one.
func (t *Travel) PartTime(stop int32) string {
	rules := t.net.streets.PartTime
	if len(rules) == 0 {
		return ""
	}
	out := &t.depots[0].out
	for _, e := range edgesBack(out.steps, out.last[stop]) {
		if rule := rules[e.Link()]; rule != "" {
			return rule
		}
	}
	return ""
}
