package solve

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// solver holds what all the phases of one plan share.
type solver struct {
	ctx context.Context
	*territory.Map
	Options
}

func (s solver) isLiteral() bool { return s.Work.Vehicle.Spec().IsLiteral }

// phase starts a phase in one territory, and returns a function that reports its progress.
func (s solver) phase(name string, t *territory.Territory) func(done float64) {
	if len(s.Work.Travel.Depots()) > 1 {
		name += " for " + t.Depot.Name
	}
	s.Progress(name, 0)
	return func(done float64) { s.Progress(name, done) }
}

// job is one stage's attempts at one division.
type job struct {
	solver
	territory.Division
	budget          budget
	goal            search.Goal
	isFree, crosses bool

	constructed []rings.District
	// best is nil until an attempt has ended.
	best *outcome
	// spent is the steps of the retries, and clearMisses those that came nowhere near saving a vehicle.
	spent, clearMisses int

	// These are made when they are first wanted.
	land    *land
	nearest *search.Graph
}

// outcome is where an attempt ended.
type outcome struct {
	districts []rings.District
	// graph, which has the corridors of these districts, is made when it is first wanted.
	graph *search.Graph
}

func (o *outcome) vehicles() int { return len(rings.Duties(o.districts)) }

func (s solver) newJob(stage stage, d *territory.Division) *job {
	j := &job{solver: s, Division: *d, budget: stage.budget, isFree: stage.freesBorders, crosses: stage.crosses}
	j.constructed = d.Vehicles()
	if stage.crosses && d.Duties == nil {
		j.constructed = atHome(d.Districts)
	}
	j.goal = stage.goal(j)
	return j
}

// with returns the job's division, with other districts.
func (j *job) with(districts []rings.District) *territory.Division {
	d := j.Division
	if j.crosses {
		d.Duties = districts
	} else {
		d.Districts = districts
	}
	return &d
}

func (j *job) result() *territory.Division {
	if j.best == nil {
		return j.with(j.constructed)
	}
	return j.with(j.best.districts)
}

func (j *job) keepIfBest(districts []rings.District) {
	switch next := (&outcome{districts: districts}); {
	case j.best == nil || j.rank(next).Beats(j.rank(j.best)):
		if j.best != nil && next.vehicles() < j.best.vehicles() {
			j.clearMisses = 0
		}
		j.best = next
	case next.vehicles() < j.best.vehicles():
		j.clearMisses++ // fewer vehicles fit, and do not pay
	}
}

// atHome returns a copy in which each district is its vehicle's home.
func atHome(districts []rings.District) []rings.District {
	districts = rings.Copy(districts, nil)
	for k := range districts {
		districts[k].Home = int32(k)
	}
	return districts
}

// rank scores an attempt with the job's own prices: on handovers, and on districts in pieces.
func (j *job) rank(o *outcome) rank.Score {
	score := j.score(j.with(o.districts))
	score.Cost *= 1 + tuning.PiecePrice*float64(j.inPieces(o))/float64(o.vehicles())
	for k := 0; k < len(o.districts) && j.goal.Handover != nil; k++ {
		for _, unit := range o.districts[k].Units() {
			score.Cost += j.goal.Handover(unit, o.districts[k].Home)
		}
	}
	return score
}

// inPieces counts the districts that would be drawn so, if their borders are free.
func (j *job) inPieces(o *outcome) int {
	if !j.isFree {
		return 0
	}
	return j.graphOf(o).InPieces(o.districts)
}

func (j *job) graphOf(o *outcome) *search.Graph {
	if o.graph == nil {
		o.graph = j.Graph(j.Territory, o.districts)
	}
	return o.graph
}

// polish gives each duty its last polish, for cost alone.
func (j *job) polish(districts []rings.District) []rings.District {
	in := j.Instance
	for k := range districts {
		in.Update(&districts[k].Duty)
	}
	in.Schedule(rings.Duties(districts), route.KeepLimits)
	in.InParallel(len(districts), func(r *route.Router, k int) { r.Finalise(&districts[k].Duty, j.kicks()) })
	return districts
}
