package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// An arm one unit wide adds little to the length of the borders, and much to what a driver has to learn. Its
// tip has other districts nearly all round it. A price on such units draws arms in from their tips.

// exposure is the length of a unit's border with other districts, beyond what a corner of a district has.
func (w *walker) exposure(unit int32) geo.Metres {
	const corner = 0.55
	var foreign, all geo.Metres
	for _, l := range w.of.graph.of(unit) {
		all += l.border()
		if w.districtOf(l.To) != w.districtOf(unit) {
			foreign += l.border()
		}
	}
	w.steps += 30
	return max(foreign-corner*all, 0)
}

func (w *wholeUnits) armPrice() perMetre { return perMetre(tuning.ArmWeight) * w.borderPrice }

// measureArms brings each unit's exposure up to date, and returns their price.
func (w *wholeUnits) measureArms() (price float64) {
	walker := w.newWalker()
	for unit := range w.exposures {
		w.exposures[unit] = walker.exposure(int32(unit))
		price += w.armPrice().of(w.exposures[unit])
	}
	return price
}

// armChange is that in their price, for the units that a move takes and those beside them.
func (m *unitMover) armChange() (change float64) {
	m.exposed = m.exposed[:0]
	expose := func(unit int32) {
		if m.districtOf(unit) != unrouted && !slices.Contains(m.exposed, unit) {
			m.exposed = append(m.exposed, unit)
			change += m.armPrice().of(m.exposure(unit) - m.exposures[unit])
		}
	}
	for i := 0; i < len(m.moved) && m.exposures != nil; i++ {
		expose(m.moved[i].unit)
		for _, l := range m.graph.of(m.moved[i].unit) {
			expose(l.To)
		}
	}
	return change
}

// armsMoved is the price on the units that a move takes: about the most that it can save of that.
func (m *unitMover) armsMoved() (price float64) {
	for i := 0; i < len(m.moved) && m.exposures != nil; i++ {
		price += m.armPrice().of(m.exposures[m.moved[i].unit])
	}
	return price
}
