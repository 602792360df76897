package solve

import (
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
)

// poolDepots joins a plan's divisions into one, where it can, so that stops may change depot.
func poolDepots(p territory.Partition) territory.Partition {
	pooled := p.Pooled()
	if pooled == nil {
		return p
	}
	first := p.Divisions[0]
	all := &territory.Division{Territory: pooled, HandoverCost: first.HandoverCost, OrderCost: first.OrderCost}
	for depot, d := range p.Divisions {
		renumbered := func(districts []rings.District) []rings.District {
			districts = rings.Copy(districts, nil)
			for k := range districts {
				districts[k].Depot = int32(depot)
				districts[k].Home += int32(len(all.Districts))
				for i := range districts[k].Stops {
					districts[k].Stops[i] += d.First
				}
			}
			return districts
		}
		all.Duties = append(all.Duties, renumbered(withHomes(d))...)
		all.Districts = append(all.Districts, renumbered(d.Districts)...)
	}
	p.Divisions = []*territory.Division{all}
	return p
}

// partDepots gives each depot its own land again, and its vehicles, from a plan whose depots were pooled.
func partDepots(before, after territory.Partition) territory.Partition {
	if len(before.Divisions) == len(after.Divisions) {
		return after
	}
	all, firstHome := after.Divisions[0], int32(0)
	after.Divisions = slices.Clone(before.Divisions)
	for depot, d := range before.Divisions {
		own := *d
		own.Pooled, own.Duties = all.From(int32(depot)), []rings.District{}
		for _, duty := range all.Duties {
			if duty.Depot == int32(depot) && len(duty.Stops) > 0 {
				duty.Home = max(duty.Home-firstHome, search.NoHome)
				own.Duties = append(own.Duties, duty)
			}
		}
		after.Divisions[depot] = &own
		firstHome += int32(len(d.Districts))
	}
	return after
}

// Sharing is how a plan's land is shared among the depots: its score, and what each of them does.
type Sharing struct {
	Score rank.Score
	Usage []demand.Usage
}

// AmongDepots makes a plan. While that passes a limit on vehicles, or is less level than was asked, it shares the
// land among the depots anew. It returns the best of those plans.
func AmongDepots[Plan any](
	ctx context.Context, placed prepare.Placed,
	prepared func(prepare.Placed) (prepare.Problem, error), plan func(prepare.Problem) (Plan, Sharing, error),
) (best Plan, _ error) {
	var bestScore rank.Score
	for try := range sharings {
		problem, err := prepared(placed)
		if err != nil && try > 0 {
			// The production line of a depot cannot keep up with its new share.
			return best, ctx.Err()
		}
		if err != nil {
			return best, err
		}
		next, s, err := plan(problem)
		if err != nil {
			return best, err
		}
		if try == 0 || s.Score.Beats(bestScore) {
			best, bestScore = next, s.Score
		}
		if s.Score.Shortfall == 0 && s.Score.Miss == 0 {
			break
		}
		if placed.Quotas = problem.Work.NextQuotas(s.Usage); placed.Quotas == nil {
			break
		}
	}
	return best, nil
}
