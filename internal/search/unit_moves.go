package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
)

// unitMover moves units between the districts of one group at a time. A move is a short chain of
// transfers across borders, such as a swap. It is estimated first, and routed only if it has hope.
type unitMover struct {
	*wholeUnits
	walker walker
	group  *group
	router *route.Router

	// The move at hand: the units that left a district, and the districts as they would be.
	moved   []removal
	changed []changedDistrict
	// borderChange is the change in the length of borders.
	borderChange float64

	shores []int32
}

type changedDistrict struct {
	district         int32
	units            []int32
	estimate, totals route.Totals
	days             []route.Route
}

func (w *wholeUnits) newMover() *unitMover {
	return &unitMover{wholeUnits: w, router: route.NewRouter(w.Stops)}
}

func (w *wholeUnits) newAnnealer() func(*group) { return w.newMover().anneal }

func (m *unitMover) start(g *group) {
	m.group = g
	m.walker = walker{free: m.free, groupID: g.id, queue: m.walker.queue}
	m.router.Work = 0
	m.found[g.id] = routeMemo{}
}

func (m *unitMover) anneal(g *group) {
	m.start(g)
	borders := make([]float64, len(g.focus))
	for i, k := range g.focus {
		borders[i] = m.typicalBorder(k)
	}
	for m.walker.work+m.router.Work < g.work {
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
func (m *unitMover) typicalBorder(k int32) float64 {
	var border, count float64
	for _, unit := range m.districts[k].Stops {
		for _, l := range m.graph.of(unit) {
			border += float64(l.Border)
			count++
		}
	}
	return border / max(count, 1)
}

// polish kicks a plan's route, since adding a whole unit's stops leaves it looser than it could be.
func (m *unitMover) polish(k int32) {
	d := &m.districts[k]
	m.amend(m.router, k, d.Stops, 0, d.Days[0].Stops)
	r := m.polished(m.router, roundKicks)
	r.Type = d.Type
	if m.in.Excess(&r.Totals) <= m.excess(k) {
		d.Days, d.Totals = []route.Route{r}, r.Totals
		m.found[m.group.id][m.keyOf(d.Stops)] = d.Days
	}
}

// try draws one move out of a district, and makes it if it is accepted. It returns the change in
// the objective.
func (m *unitMover) try(k int32, scale float64) (change float64) {
	if m.draw(k) {
		change, isAccepted := m.judge(m.group.threshold(scale))
		if isAccepted {
			m.apply()
			return change
		}
	}
	for _, r := range m.moved {
		m.member[r.stop].district = r.from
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
	for range 1 + rng.IntN(longestChain) {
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
	units := m.districts[from].Stops
	m.walker.work += 30
	for range min(4*len(units), borderTries) {
		m.walker.work += 20
		unit = units[m.group.rng.IntN(len(units))]
		links := m.graph.of(unit)
		if len(links) == 0 || m.member[unit].district != from {
			continue
		}
		l := links[m.group.rng.IntN(len(links))]
		across = m.walker.districtOf(l.To)
		if l.Joins && across != unrouted && across != from && (to == anyDistrict || across == to) {
			return unit, across, true
		}
	}
	return 0, 0, false
}

// transfer gives a district a unit, at times a few beside it, and any land that this cuts off.
func (m *unitMover) transfer(unit, to int32) {
	from, rng := m.member[unit].district, m.group.rng
	m.shores = m.shores[:0]
	for {
		m.give(unit, to)
		m.shores = slices.DeleteFunc(m.shores, func(shore int32) bool { return shore == unit })
		for _, l := range m.graph.of(unit) {
			if l.Joins && m.walker.districtOf(l.To) == from && !slices.Contains(m.shores, l.To) {
				m.shores = append(m.shores, l.To)
			}
		}
		if len(m.shores) == 0 || rng.Float64() > clusterGrowth {
			break
		}
		unit = m.shores[rng.IntN(len(m.shores))]
	}
	if len(m.shores) > 1 && !m.areConnected(m.shores) {
		m.giveCutOff(to)
	}
}

func (m *unitMover) give(unit, to int32) {
	from := m.member[unit].district
	if !slices.ContainsFunc(m.moved, func(r removal) bool { return r.stop == unit }) {
		m.moved = append(m.moved, removal{unit, from})
	}
	for _, l := range m.graph.of(unit) {
		switch m.walker.districtOf(l.To) {
		case from:
			m.borderChange += float64(l.Border)
		case to:
			m.borderChange -= float64(l.Border)
		}
	}
	m.member[unit].district = to
	m.walker.work += 100
}

func (m *unitMover) areConnected(units []int32) bool {
	w := &m.walker
	w.mark += 2
	for _, unit := range units {
		m.marks[unit] = w.mark - 1
	}
	return w.flood(units[0], w.mark-1, len(units)) == 0
}

// giveCutOff gives away all the pieces at the shores but the one with most work.
func (m *unitMover) giveCutOff(to int32) {
	w := &m.walker
	w.mark++
	var starts []int32
	kept, most := int32(0), -1.0
	for _, shore := range m.shores {
		if m.marks[shore] == w.mark {
			continue
		}
		w.flood(shore, w.mark, -1)
		starts = append(starts, shore)
		size := 0.0
		for _, unit := range w.queue {
			size += m.in.Stops[unit].Size
		}
		if size > most {
			kept, most = shore, size
		}
	}
	w.mark++
	for _, start := range starts {
		if start == kept {
			continue
		}
		w.flood(start, w.mark, -1)
		for _, unit := range w.queue {
			m.give(unit, to)
		}
	}
}

// listChanges finds the units of each district that the move touches, and reports whether each
// such district may be.
func (m *unitMover) listChanges() bool {
	for _, r := range m.moved {
		m.touch(r.from)
		m.touch(m.member[r.stop].district)
	}
	for i := range m.changed {
		c := &m.changed[i]
		for _, unit := range m.districts[c.district].Stops {
			if m.member[unit].district == c.district {
				c.units = append(c.units, unit)
			}
		}
		for _, r := range m.moved {
			if r.from != c.district && m.member[r.stop].district == c.district {
				c.units = append(c.units, r.stop)
			}
		}
		m.walker.work += 100 + 12*len(c.units)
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
			hasAlone = hasAlone || m.IsAlone[unit]
		}
	}
	return len(units) == 0 || loaded == 1 || loaded > 1 && !hasAlone
}

// judge returns the change in the objective, and whether it is under the threshold.
func (m *unitMover) judge(threshold float64) (change float64, isAccepted bool) {
	change = m.borderPrice * m.borderChange
	stops := 0.0
	for _, r := range m.moved {
		change += m.reassignmentCost(r.stop, m.member[r.stop].district) - m.reassignmentCost(r.stop, r.from)
		stops += m.units[r.stop].meanStops
	}
	for i := range m.changed {
		c := &m.changed[i]
		change += m.countPenalty(len(c.units)) - m.countPenalty(len(m.districts[c.district].Stops))
		c.estimate = m.estimate(c.units)
		c.totals, c.days = c.estimate, m.districts[c.district].Days
	}
	if !m.isEstimating {
		if stops > 0 && !m.hasHope(threshold-change, stops) {
			return change, false
		}
		m.routeChanges()
	}
	change += m.valueChange()
	return change, change < threshold
}

// hasHope reports whether the districts' values might change by less than a limit, going by their
// estimates and by what routing so many moved stops may gain on those.
func (m *unitMover) hasHope(limit, stops float64) bool {
	for i := range m.changed {
		c := &m.changed[i]
		was, estimated := &m.districts[c.district], &m.estimates[c.district]
		leg := typicalLeg(was.Drive, m.lineHaul(c.district), m.meanStops(c.district))
		c.totals.Drive += was.Drive - estimated.Drive - routingGain*leg*math.Sqrt(stops)/float64(len(m.changed))
		c.totals.Back += was.Back - estimated.Back
	}
	return m.valueChange()+edgeEffect*m.drivePrice()*m.borderChange < limit
}

func (m *unitMover) lineHaul(k int32) float64 { return m.estimates[k].Back }

func (m *unitMover) meanStops(k int32) (stops int) {
	for i := range m.districts[k].Days {
		stops += len(m.districts[k].Days[i].Stops)
	}
	return stops / m.Days
}

// routeChanges gives the changed districts their real totals.
func (m *unitMover) routeChanges() {
	found := m.found[m.group.id]
	for i := range m.changed {
		c := &m.changed[i]
		key := m.keyOf(c.units)
		switch {
		case key == m.keyOf(m.districts[c.district].Stops):
		case found[key] != nil:
			c.days = found[key]
		case m.known[key] != nil:
			c.days = m.known[key]
		default:
			c.days = m.reroute(m.router, c.district, c.units, 0)
			found[key] = c.days
			m.walker.work += 30 * m.Days * m.meanStops(c.district)
		}
		c.totals = m.totals(c.estimate, c.days)
		m.walker.work += 200
	}
}

// valueChange is that of the changed districts. It is infinite if they gain more excess than a move
// may add.
func (m *unitMover) valueChange() (change float64) {
	excess := 0.0
	for i := range m.changed {
		c := &m.changed[i]
		change -= m.value(c.district, &m.districts[c.district].Totals)
		excess -= m.excess(c.district)
		if len(c.units) == 0 {
			change += m.emptied
			continue
		}
		c.totals.Type = m.districts[c.district].Type
		change += m.value(c.district, &c.totals)
		excess += m.in.Excess(&c.totals)
	}
	if excess > m.addedExcess+roundedExcess {
		return math.Inf(1)
	}
	return change
}

// roundedExcess is above what the order of summing makes of an excess that stays the same.
const roundedExcess = 1e-13

func (m *unitMover) apply() {
	for i := range m.changed {
		c := &m.changed[i]
		d := &m.districts[c.district]
		d.Stops = append(d.Stops[:0], c.units...)
		d.Totals, d.Days = c.totals, c.days
		m.estimates[c.district] = c.estimate
	}
}
