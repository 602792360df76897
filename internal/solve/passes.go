package solve

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// pass opens a search of some districts, with one kind of move and a share of the stage's budget.
type pass func(j *job, districts []rings.District) opened

type opened struct {
	*search.Search
	steps        int
	repairEffort float64
	// vehicles, unless 0, is how many it first packs the work onto, as far as it can with so many steps.
	vehicles, packingSteps int
}

// open names a search's phase, unless it is a retry.
func (j *job) open(s *search.Search, share float64, name string) opened {
	if j.spent > 0 {
		name = "trying for fewer vehicles"
	}
	s.Progress = j.phase(name, j.Territory)
	if j.isFree && j.isLiteral() {
		// Moves across free borders do not keep to strips.
		return opened{Search: s}
	}
	repairEffort := min(max(j.Effort, leastRepairEffort), mostEffort)
	return opened{Search: s, steps: int(share * j.steps(j.budget)), repairEffort: repairEffort}
}

// walls moves arcs and radials, and keeps districts to one side of water.
func walls(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		return j.open(search.Walls(j.Instance, districts, j.goal, j.Shores(j.Territory)), share, "moving arcs and radials")
	}
}

// apart moves stops, and lets districts come apart at a price.
func apart(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		s := search.Free(j.Instance, districts, j.Graph(j.Territory, nil), j.goal, search.AtAPrice)
		return j.open(s, share, "fitting borders")
	}
}

// together moves stops, and lets no district come further apart.
func together(share float64) pass { return joining(share, nil) }

// whole is together, once the pieces that no corridor reaches have gone to their neighbours.
func whole(share float64) pass { return joining(share, func(int) bool { return true }) }

func joining(share float64, giveAway func(district int) bool) pass {
	return func(j *job, districts []rings.District) opened {
		from, pieces := &outcome{districts: districts}, search.NoMore
		if j.best != nil && &j.best.districts[0] == &districts[0] {
			from = j.best
		}
		pieces.GiveAway = giveAway
		return j.open(search.Free(j.Instance, districts, j.graphOf(from), j.goal, pieces), share, "joining up districts")
	}
}

// across moves stops among routes that may cross.
func across(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		if j.nearest == nil {
			j.nearest = j.Graph(j.Territory, nil).Nearest(j.Instance)
		}
		return j.open(search.Free(j.Instance, districts, j.nearest, j.goal, search.Pieces{}), share, "handing stops over")
	}
}

// withWhatIsLeft takes the steps of the retries off a pass, up to half of its own.
func withWhatIsLeft(p pass) pass {
	return func(j *job, districts []rings.District) opened {
		s := p(j, districts)
		s.steps -= min(j.spent, s.steps/2)
		return s
	}
}

// withinLand moves stops among the vehicles of each district.
func withinLand(j *job, vehicles []rings.District) opened {
	graph := j.Graph(j.Territory, nil).Nearest(j.Instance).Within(j.goal.LandOf)
	return j.open(search.Free(j.Instance, vehicles, graph, j.goal, search.Pieces{}), 1, "planning early and late vehicles")
}

// estimated moves whole units, going by estimates of the routes.
func estimated(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		steps := j.Effort * estimateBudget.share(len(j.UnitGraph.Members), len(j.Units.Units))
		return j.openUnits(districts, true, share*steps, "sharing out ")
	}
}

// packed is estimated, on as few vehicles as the work would nearly fill. Units are lumpy, so few of them can
// move while every district stays within its limits.
func packed(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		s, duties, used := estimated(share)(j, districts), rings.Duties(districts), 0.0
		for _, duty := range duties {
			used += j.Instance.Use(duty)
		}
		if fewer := int(math.Ceil(used / (1 - tuning.PackedSpare))); j.goal.Surplus != nil && fewer < len(duties) {
			s.vehicles, s.packingSteps, s.steps = fewer, s.steps, s.steps/2
		}
		return s
	}
}

// routed moves whole units, going by real routes.
func routed(share float64) pass {
	return func(j *job, districts []rings.District) opened {
		steps := j.steps(routedBudget)
		if j.Sample != nil {
			all := 0
			for _, t := range j.Territories {
				all += len(t.Sample.Day)
			}
			steps = j.Effort * standingBudget.share(len(j.Sample.Day), all)
		}
		return j.openUnits(districts, false, share*steps, "trading ")
	}
}

func (j *job) openUnits(districts []rings.District, isEstimating bool, steps float64, verb string) opened {
	s := search.Units(j.WorstCase, &j.unitLand().Land, districts, j.goal, isEstimating)
	s.Progress = j.phase(verb+j.Units.Noun, j.Territory)
	// Districts that are new to their units nearly all start over their limits, and a full repair of each would
	// outweigh a short search.
	const fullRepairSteps, least, whenSettled = 2e8, 0.02, 10
	repairEffort := max(steps/float64(len(districts))/fullRepairSteps, least)
	if len(districts[0].Days) > 0 && districts[0].Days[0].Drive > 0 {
		repairEffort *= whenSettled
	}
	return opened{Search: s, steps: int(steps), repairEffort: min(repairEffort, mostEffort)}
}
