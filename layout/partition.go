package layout

import (
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// budget is the work of one search at an effort of 1, in counted steps.
type budget struct {
	// A plan gets base, and perSpot for each spot, but a small one no more than
	// most for each spot.
	base, perSpot, most float64
}

var (
	wallBudget   = budget{base: 1.4e9, perSpot: 15e3, most: 1.5e6}
	fittedBudget = budget{base: 4.5e9, perSpot: 100e3, most: 5e6}
	wholeBudget  = budget{base: 3e9, perSpot: 100e3, most: 2e6}
)

// kickBudget is the kicks of the last polish at an effort of 1, over all routes.
const kickBudget = 8000

// work is a territory's part of a budget.
func (p *planner) work(t *territory, b budget) int {
	if b != wallBudget && !p.Polish {
		return 0 // moves across free borders do not keep to strips
	}
	n := float64(len(p.spots))
	return int(p.Effort * min(b.base/n+b.perSpot, b.most) * float64(len(t.spots)))
}

// kicks is for each stop.
func (p *planner) kicks() float64 { return min(p.Effort, 4) * min(1, kickBudget/float64(len(p.spots))) }

// repairEffort is never so low that a repair just halves districts, unless strips
// must stay literal behind free borders.
func (p *planner) repairEffort() float64 {
	if p.isFreeForm && !p.Polish {
		return 0
	}
	return min(max(p.Effort, 0.25), 4)
}

// partition divides each territory into districts.
func (p *planner) partition() error {
	if p.Previous != nil {
		return p.adapt()
	}
	if err := p.eachTerritory(p.cutRings); err != nil {
		return err
	}
	if p.Roads != nil {
		p.isFreeForm = true
		if err := p.eachTerritory(p.makeWhole); err != nil {
			return err
		}
	}
	switch {
	case p.Borders == Ring:
	case !p.Polish:
		p.note("borders stay arcs and radials, since literal strips (polish: false) need districts of that shape")
	default:
		return p.fitBorders()
	}
	return nil
}

func (p *planner) eachTerritory(do func(t *territory) error) error {
	for _, t := range p.territories {
		if err := do(t); err != nil {
			return err
		}
	}
	return nil
}

// finelyCut is the most spots, at an effort of 1, for which rings are cut at more radials.
const finelyCut = 30_000

// radials is the number of places to cut across an ideal district.
func (p *planner) radials() int {
	if float64(len(p.spots)) < finelyCut*p.Effort {
		return 6
	}
	return 4
}

// cutRings gives a territory ring districts.
func (p *planner) cutRings(t *territory) error {
	districts, err := rings.NewIndex(t.cautious, t.rim).Cut(p.ctx, p.radials(), p.phase("cutting rings", t))
	if err != nil {
		return err
	}
	s := search.Walls(t.in, districts, nil)
	if p.Roads == nil {
		err = s.Improve(p.ctx, p.work(t, wallBudget), p.phase("moving arcs and radials", t))
	}
	t.districts = p.finishRoutes(t, s.Districts())
	return err
}

// finishRoutes gives each route its last polish, for cost alone.
func (p *planner) finishRoutes(t *territory, districts []route.District) []route.District {
	if !p.Polish {
		return districts
	}
	parallel.With(len(districts), func() *route.Router { return route.NewRouter(t.in) }, func(r *route.Router, k int) {
		if len(districts[k].Stops) > 0 {
			r.Finalise(&districts[k], p.kicks())
		}
	})
	return districts
}
