package partition

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
)

// wallSearch starts the search for the arcs and radials of a fresh plan.
func (c cutter) wallSearch(t *territory.Territory, districts []rings.District) *search.Search {
	s := search.Walls(t.Instance, districts, nil)
	if t.Instance.Legs.IsPlanar() {
		s.KeepToOneShore(c.Shores(t))
	}
	return c.aim(s)
}

// joiningShare is the part of a fit's work that goes on its last pieces, and wholeDistrict the
// vehicles that it is worth to have one more district in one piece.
const joiningShare, wholeDistrict = 0.1, 0.3

// joinLastPieces tries to make whole the few districts that a fit leaves in pieces, and keeps the
// result if that costs little.
func (c cutter) joinLastPieces(t *territory.Territory, districts []rings.District) ([]rings.District, error) {
	s := c.startFit(t, districts, true)
	before := s.FragmentedShare()
	if before == 0 || c.Counts != nil || t.Instance.HasWindows() {
		return districts, nil
	}
	s.GiveAwayFragments(func(int) bool { return true })
	if err := s.Repair(c.ctx, c.repairEffort(true)); err != nil {
		return nil, err
	}
	work := int(joiningShare * float64(c.work(fittedBudget, t.Instance)))
	if err := s.Improve(c.ctx, work, c.phase("joining the last pieces", t)); err != nil {
		return nil, err
	}
	joined := c.finalRoutes(t.Instance, s.Districts())
	worth := wholeDistrict * (before - c.startFit(t, joined, true).FragmentedShare())
	isCheap := c.drivenCost(t, joined) <= (1+worth)*c.drivenCost(t, districts)
	if worth > 0 && isCheap && c.over(t, joined) <= c.over(t, districts) {
		return joined, nil
	}
	return districts, nil
}
