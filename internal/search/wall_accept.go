package search

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// bar is what a draft must clear to be accepted.
type bar struct {
	// value is what the sum of its routes' values must stay under.
	value float64
	// excess is the most that they may have.
	excess float64
}

// judge routes the draft, and keeps it if the annealing accepts it. It returns the change
// in the objective. The cheap tests come first, since most drafts fail.
func (m *wallMover) judge(old [2]*rings.District) (change float64) {
	moved, handovers := m.shareOutStops(old)
	leg := (m.typicalLeg(old[0]) + m.typicalLeg(old[1])) / 2
	threshold := m.group.threshold(leg)
	if m.Handover != nil && moved == 0 {
		threshold = -tuning.RedrawPrice * m.vehicle
	}
	limit := bar{threshold - handovers, m.addedExcess}
	for side, k := range m.pair {
		limit.value += m.value(k, &old[side].Totals) + m.shapePrice(k)*m.shapePenalty[k]
		limit.excess += m.excess(k)
	}

	// Until it is routed, a draft has the old routes' driving. That is a fair guess if few
	// stops move.
	hopedSaving := leg * geo.Metres(tuning.PolishGain*math.Sqrt(float64(moved)))
	isSmall := moved < len(m.stops)/4
	if isSmall && !m.clears(limit, 2*hopedSaving) || m.in.IsOverloaded(&m.draft[0].Totals, limit.excess) {
		return 0
	}
	var shapePenalty [2]float64
	for side, k := range m.pair {
		d := &m.draft[side]
		if len(d.Stops) > 0 && len(d.Shape) == 0 {
			return 0
		}
		shapePenalty[side] = m.penaltyOf(d.Shape, d.Stops)
		limit.value -= m.shapePrice(k) * shapePenalty[side]
	}
	m.steps += 200 + 3*len(m.stops)
	if isSmall && !m.clears(limit, 2*hopedSaving) {
		return 0
	}

	if moved > 0 {
		m.insertMoved()
		if !m.clears(limit, hopedSaving) {
			return 0
		}
		m.polish()
	}
	if !m.clears(limit, 0) {
		return 0
	}
	for side, k := range m.pair {
		old[side].Set(&m.draft[side])
		m.shapePenalty[k] = shapePenalty[side]
	}
	value, _ := m.draftValue(0)
	return threshold + value - limit.value
}

func (m *wallMover) typicalLeg(d *rings.District) geo.Metres {
	return typicalLeg(d.Drive, m.in.Stops[d.Stops[0]].Out, len(d.Stops))
}

// shareOutStops gives the draft's districts their stops, and the old routes' driving. It
// returns how many stops change sides, and the change in the price of handovers.
func (m *wallMover) shareOutStops(old [2]*rings.District) (moved int, handovers float64) {
	for side := range m.draft {
		d := &m.draft[side]
		d.Stops = d.Stops[:0]
		d.Totals = old[side].Totals
		d.Work = route.Work{Release: m.in.QueuedRelease(&old[side].Totals)}
	}
	for _, s := range m.stops {
		d := &m.draft[s.side]
		d.Stops = append(d.Stops, s.stop)
		d.Join(&m.in.Stops[s.stop].Work)
		if s.side != s.was {
			moved++
			handovers += m.handover(s.stop, m.pair[s.side]) - m.handover(s.stop, m.pair[s.was])
		}
	}
	if moved > 0 {
		m.draft[0].Late, m.draft[1].Late = 0, 0
	}
	m.steps += 5 * len(m.stops)
	return moved, handovers
}

// clears reports whether the draft would be accepted with so much less driving.
func (m *wallMover) clears(limit bar, saving geo.Metres) bool {
	value, excess := m.draftValue(saving)
	return excess <= limit.excess && value < limit.value
}

// draftValue returns the value and the excess of the draft's routes with less driving.
// Either route might make the saving, so it counts for both their limits, but once as money.
func (m *wallMover) draftValue(saving geo.Metres) (value, excess float64) {
	value = -m.drivePrice().of(saving)
	for side, k := range m.pair {
		if len(m.draft[side].Stops) == 0 {
			value += m.emptied
			continue
		}
		hoped := m.draft[side].Totals
		hoped.Drive -= saving
		hoped.Late -= m.in.Seconds(hoped.Type, saving)
		value += m.value(k, &hoped) + m.drivePrice().of(saving)
		excess += m.in.Excess(&hoped)
	}
	return value, excess
}

// insertMoved gives each router the old route of its side, less the stops that left, and
// inserts those that came.
func (m *wallMover) insertMoved() {
	for side := range int32(2) {
		r := m.routers[side]
		r.Reset(m.draft[side].Type, m.timeWeight(), m.draft[side].Release)
		followsGap := false
		for _, s := range m.stops {
			if s.was != side {
				continue
			}
			if s.side == side {
				r.Append(s.stop, followsGap)
			}
			followsGap = s.side != side
		}
		for _, s := range m.stops {
			if s.side == side && s.was != side {
				r.Insert(s.stop)
			}
		}
		m.draft[side].Totals = r.Totals
	}
}

func (m *wallMover) polish() {
	for side, r := range m.routers {
		if d := &m.draft[side]; len(d.Stops) > 0 {
			r.Polish(0)
			r.Store(&d.Duty)
		}
	}
}
