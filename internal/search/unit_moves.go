package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// unitMover moves units between the districts of one group at a time. A move is a short chain of
// transfers across borders, such as a swap. It is estimated first, and routed only if it has hope.
type unitMover struct {
	*wholeUnits
	walker
	group  *group
	router *route.Router

	// The move at hand: the units that left a district, and the districts as they would be.
	moved   []removal
	changed []changedDistrict
	// borderChange is the change in the length of borders.
	borderChange geo.Metres

	// rim is the units that stay, beside those that a transfer has taken.
	rim []int32
	// exposed is the units whose exposure the move may change.
	exposed []int32
}

type changedDistrict struct {
	district         int32
	units            []int32
	estimate, totals route.Totals
	days             []route.Duty
}

func (w *wholeUnits) newMover() *unitMover {
	return &unitMover{wholeUnits: w, router: route.NewRouter(w.Stops)}
}

func (w *wholeUnits) newAnnealer() func(*group) { return w.newMover().anneal }

func (m *unitMover) start(g *group) {
	m.group = g
	m.walker = walker{of: &m.assignment, groupID: g.id, queue: m.queue}
	m.router.Steps = 0
	m.found[g.id] = routeMemo{}
}

func (m *unitMover) anneal(g *group) {
	m.start(g)
	borders := make([]geo.Metres, len(g.focus))
	for i, k := range g.focus {
		borders[i] = m.typicalBorder(k)
	}
	for m.steps+m.router.Steps < g.steps {
		i := g.rng.IntN(len(g.focus))
		m.try(g.focus[i], borders[i])
	}
	if m.isEstimating || m.IsStanding {
		return
	}
	for _, k := range g.districts {
		m.polish(k)
	}
}

// typicalBorder is the mean between two units of a district, which sets the scale of what a move
// there can gain or lose.
func (m *unitMover) typicalBorder(k int32) geo.Metres {
	var border, count geo.Metres
	for _, unit := range m.districts[k].Areas {
		for _, l := range m.graph.of(unit) {
			border += l.border()
			count++
		}
	}
	return border / max(count, 1)
}

// polish kicks a plan's route, since adding a whole unit's stops leaves it looser than it could be.
func (m *unitMover) polish(k int32) {
	d := &m.districts[k]
	m.amend(m.router, k, d.Areas, 0, d.Days[0].Stops)
	r := m.polished(m.router, tuning.FreshKicks/25)
	r.Type = d.Type
	if m.in.Excess(&r.Totals) <= m.excess(k) {
		d.Days, d.Totals = []route.Duty{r}, r.Totals
		m.found[m.group.id][m.keyOf(d.Areas)] = d.Days
	}
}

// try draws one move out of a district, and makes it if it is accepted. It returns the change in
// the objective.
func (m *unitMover) try(k int32, scale geo.Metres) (change float64) {
	if m.draw(k) {
		change, isAccepted := m.judge(m.group.threshold(scale))
		if isAccepted {
			m.apply()
			return change
		}
	}
	for _, r := range m.moved {
		m.member[r.unit].district = r.from
	}
	return 0
}

// anyDistrict stands for whichever is across a border.
const anyDistrict = -1

// draw makes a chain of transfers, the first out of district k. Each further one takes work out
// of the district that last gained some, and half of them bring it back to k.
func (m *unitMover) draw(k int32) bool {
	m.moved, m.changed = m.moved[:0], m.changed[:0]
	m.borderChange = 0
	rng := m.group.rng
	from, to := k, int32(anyDistrict)
	for range 1 + rng.IntN(tuning.LongestChain) {
		unit, across, ok := m.drawBorder(from, to)
		if !ok {
			break
		}
		m.transfer(unit, across)
		from, to = across, anyDistrict
		if from != k && rng.IntN(2) == 0 {
			to = k
		}
	}
	return len(m.moved) > 0 && m.listChanges()
}

// drawBorder finds a unit of one district that joins another district.
func (m *unitMover) drawBorder(from, to int32) (unit, across int32, ok bool) {
	units := m.districts[from].Areas
	m.steps += 30
	const mostTries = 40
	for range min(4*len(units), mostTries) {
		m.steps += 20
		unit = units[m.group.rng.IntN(len(units))]
		links := m.graph.of(unit)
		if len(links) == 0 || m.member[unit].district != from {
			continue
		}
		l := links[m.group.rng.IntN(len(links))]
		across = m.districtOf(l.To)
		if l.Joins && across != unrouted && across != from && (to == anyDistrict || across == to) {
			return unit, across, true
		}
	}
	return 0, 0, false
}

// transfer gives a district a unit, at times a few beside it, and any land that this cuts off.
func (m *unitMover) transfer(unit, to int32) {
	from, rng := m.member[unit].district, m.group.rng
	m.rim = m.rim[:0]
	for {
		m.give(unit, to)
		m.rim = slices.DeleteFunc(m.rim, func(edge int32) bool { return edge == unit })
		for _, l := range m.graph.of(unit) {
			if l.Joins && m.districtOf(l.To) == from && !slices.Contains(m.rim, l.To) {
				m.rim = append(m.rim, l.To)
			}
		}
		if len(m.rim) == 0 || rng.Float64() > tuning.ClusterGrowth {
			break
		}
		unit = m.rim[rng.IntN(len(m.rim))]
	}
	if len(m.rim) > 1 && !m.areConnected(m.rim) {
		m.giveCutOff(to)
	}
}

func (m *unitMover) give(unit, to int32) {
	from := m.member[unit].district
	if !slices.ContainsFunc(m.moved, func(r removal) bool { return r.unit == unit }) {
		m.moved = append(m.moved, removal{unit, from})
	}
	for _, l := range m.graph.of(unit) {
		switch m.districtOf(l.To) {
		case from:
			m.borderChange += l.border()
		case to:
			m.borderChange -= l.border()
		}
	}
	m.member[unit].district = to
	m.steps += 100
}

func (m *unitMover) areConnected(units []int32) bool {
	m.mark += 2
	for _, unit := range units {
		m.marks[unit] = m.mark - 1
	}
	return m.flood(units[0], m.mark-1, len(units)) == 0
}

// giveCutOff gives away all the pieces along the rim but the one with most work.
func (m *unitMover) giveCutOff(to int32) {
	m.mark++
	var starts []int32
	kept, most := int32(0), -1.0
	for _, edge := range m.rim {
		if m.marks[edge] == m.mark {
			continue
		}
		m.flood(edge, m.mark, -1)
		starts = append(starts, edge)
		size := 0.0
		for _, unit := range m.queue {
			size += m.Units[unit].Size
		}
		if size > most {
			kept, most = edge, size
		}
	}
	m.mark++
	for _, start := range starts {
		if start == kept {
			continue
		}
		m.flood(start, m.mark, -1)
		for _, unit := range m.queue {
			m.give(unit, to)
		}
	}
}

// listChanges finds the units of each district that the move touches, and reports whether each
// such district may be.
func (m *unitMover) listChanges() bool {
	for _, r := range m.moved {
		m.touch(r.from)
		m.touch(m.member[r.unit].district)
	}
	for i := range m.changed {
		c := &m.changed[i]
		for _, unit := range m.districts[c.district].Areas {
			if m.member[unit].district == c.district {
				c.units = append(c.units, unit)
			}
		}
		for _, r := range m.moved {
			if r.from != c.district && m.member[r.unit].district == c.district {
				c.units = append(c.units, r.unit)
			}
		}
		m.steps += 100 + 12*len(c.units)
		if !m.mayBeDistrict(c.units) {
			return false
		}
	}
	return true
}

// touch lists a district as changed, in the space that an earlier move left.
func (m *unitMover) touch(k int32) {
	for i := range m.changed {
		if m.changed[i].district == k {
			return
		}
	}
	m.changed = slices.Grow(m.changed, 1)[:len(m.changed)+1]
	c := &m.changed[len(m.changed)-1]
	c.district, c.units = k, c.units[:0]
}

// mayBeDistrict refuses land with no work, and work beside a unit that must be alone.
func (m *unitMover) mayBeDistrict(units []int32) bool {
	loaded, hasAlone := 0, false
	for _, unit := range units {
		if m.isLoaded(unit) {
			loaded++
			hasAlone = hasAlone || m.Units[unit].IsAlone
		}
	}
	return len(units) == 0 || loaded == 1 || loaded > 1 && !hasAlone
}
