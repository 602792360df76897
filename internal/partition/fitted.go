package partition

import (
	"cmp"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/timetable"
)

// fitBorders frees the borders of ring districts, unless that would cost more.
func (c cutter) fitBorders(p territory.Partition) (territory.Partition, error) {
	fitted := territory.Partition{Map: p.Map, IsFree: true}
	saving := 0.0
	for _, d := range p.Divisions {
		districts, err := c.fit(d.Territory, d.Districts, fittedBudget, "fitting borders")
		if err != nil {
			return p, err
		}
		fitted.Divisions = append(fitted.Divisions, &territory.Division{Territory: d.Territory, Districts: districts})
		saving += c.drivenCost(d.Territory, d.Districts) - c.drivenCost(d.Territory, districts)
	}
	// Rounder districts are meant to cost more.
	isBetter := saving >= 0 || c.Compactness > 1
	if c.Counts != nil {
		// Meeting the balance comes before the cost.
		if before, after := imbalanceOf(p), imbalanceOf(fitted); max(before, after) > c.Balance {
			isBetter = after < before
		}
	}
	if !isBetter {
		p.Notes = []string{"fitted borders saved nothing, so they stay as they are with borders: ring"}
		return p, nil
	}
	return fitted, nil
}

// fitPasses are shares of a fit's work. In the first, districts may be in pieces at a price.
// Each later one starts by giving away the pieces that no corridor reaches. The last runs
// only if the moves before it closed corridors in over fragmentedShare of the districts.
var fitPasses = [...]float64{0.8, 0.2, 0.1}

const fragmentedShare = 0.01

// fit returns the districts with free borders, each in one piece.
func (c cutter) fit(
	t *territory.Territory, districts []rings.District, b budget, phase string,
) ([]rings.District, error) {
	report := c.phase(phase, t)
	done := 0.0
	for pass, share := range fitPasses {
		var corridorsOf []rings.District
		if pass > 0 {
			corridorsOf = districts
		}
		s := search.Free(t.Instance, districts, c.Graph(t, corridorsOf), nil)
		s.WeighBorders(cmp.Or(c.Compactness, 1))
		c.aim(s.Search)
		if pass == len(fitPasses)-1 && s.FragmentedShare() <= fragmentedShare {
			break
		}
		if pass > 0 {
			s.GiveAwayFragments(func(int) bool { return true })
			if err := s.Repair(c.ctx, c.repairEffort(true)); err != nil {
				return nil, err
			}
		}
		work := int(share * float64(c.work(b, t.Instance)))
		if err := s.Improve(c.ctx, work, func(part float64) { report(min(1, done+part*share)) }); err != nil {
			return nil, err
		}
		districts = s.Districts()
		done += share
	}
	return c.finalRoutes(t.Instance, districts), nil
}

// drivenCost is that of the districts' routes by their true lengths, which on roads is not
// quite what the search counts.
func (c cutter) drivenCost(t *territory.Territory, districts []rings.District) (sum float64) {
	costs := make([]float64, len(districts))
	parallel.Each(len(districts), func(k int) {
		if stops := districts[k].Stops; len(stops) > 0 {
			costs[k] = timetable.Drive(c.Work, t, stops).Cost
		}
	})
	for _, cost := range costs {
		sum += cost
	}
	return sum
}
