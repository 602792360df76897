package search

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// judge returns the change in the objective, and whether it is under the threshold.
func (m *unitMover) judge(threshold float64) (change float64, isAccepted bool) {
	change = m.borderPrice.of(m.borderChange) + m.handovers(m.moved)
	stops := 0.0
	for _, r := range m.moved {
		stops += m.sampled[r.unit].meanStops
	}
	for i := range m.changed {
		c := &m.changed[i]
		change += m.countPenalty(len(c.units)) - m.countPenalty(len(m.districts[c.district].Areas))
		c.estimate = m.estimate(c.units)
		c.totals, c.days = c.estimate, m.districts[c.district].Days
	}
	if !m.isEstimating {
		if stops > 0 && !m.hasHope(threshold-change+m.armsMoved(), stops) {
			return change, false
		}
		m.routeChanges()
	}
	change += m.valueChange()
	if change-m.armsMoved() >= threshold {
		return change, false
	}
	change += m.armChange()
	return change, change < threshold
}

// hasHope reports whether the districts' values might change by less than a limit, going by their
// estimates and by what routing so many moved stops may gain on those.
func (m *unitMover) hasHope(limit, stops float64) bool {
	for i := range m.changed {
		c := &m.changed[i]
		was, estimated := &m.districts[c.district], &m.estimates[c.district]
		leg := typicalLeg(was.Drive, m.lineHaul(c.district), m.meanStops(c.district))
		gain := leg * geo.Metres(tuning.RoutingGain*math.Sqrt(stops)/float64(len(m.changed)))
		c.totals.Drive += was.Drive - estimated.Drive - gain
		c.totals.Back += was.Back - estimated.Back
	}
	return m.valueChange()+edgeEffect*m.drivePrice().of(m.borderChange) < limit
}

func (m *unitMover) lineHaul(k int32) geo.Metres { return m.estimates[k].Back }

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
		case key == m.keyOf(m.districts[c.district].Areas):
		case found[key] != nil:
			c.days = found[key]
		case m.known[key] != nil:
			c.days = m.known[key]
		default:
			c.days = m.reroute(m.router, c.district, c.units, 0)
			found[key] = c.days
			m.steps += 30 * m.Days * m.meanStops(c.district)
		}
		c.totals = m.totals(m.districts[c.district].Type, c.estimate, c.days)
		m.steps += 200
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
	for _, unit := range m.exposed {
		m.exposures[unit] = m.exposure(unit)
	}
	for i := range m.changed {
		c := &m.changed[i]
		d := &m.districts[c.district]
		d.Areas = append(d.Areas[:0], c.units...)
		d.Totals, d.Days = c.totals, c.days
		m.estimates[c.district] = c.estimate
	}
}
