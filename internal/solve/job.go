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
	budget budget
	goal   search.Goal
	isFree bool
	serves service

	constructed []rings.District
	// best is nil until an attempt has ended.
	best *outcome
	// spent is the steps of the retries, and clearMisses those that came nowhere near saving a vehicle.
	spent, clearMisses int
	// idle is the attempts in a row that have gained next to nothing.
	idle int

	// These are made when they are first wanted.
	land    *land
	nearest *search.Graph
}

// outcome is where an attempt ended.
type outcome struct {
	districts []rings.District
	// land is the job's districts at the time, where those above are only their vehicles.
	land []rings.District
	// graph, which has the corridors of these districts, is made when it is first wanted.
	graph *search.Graph
}

func (o *outcome) vehicles() int { return len(rings.Duties(o.districts)) }

func (s solver) newJob(stage stage, d *territory.Division) *job {
	j := &job{solver: s, Division: *d, budget: stage.budget, isFree: stage.freesBorders, serves: stage.serves}
	j.constructed = d.Vehicles()
	if stage.serves != byOwnVehicle {
		j.constructed = withHomes(d)
	}
	j.goal = stage.goal(j)
	return j
}

// with returns the job's division, with other districts.
func (j *job) with(districts []rings.District) *territory.Division {
	d := j.Division
	switch {
	case j.serves == byOwnVehicle:
		d.Districts = districts
	case j.goal.SharesLand:
		d.Districts, d.Duties = landOfCrews(j.Instance, districts, len(j.Districts)), districts
	default:
		d.Duties = districts
	}
	return &d
}

func (j *job) result() *territory.Division {
	if j.best == nil {
		return j.with(j.constructed)
	}
	j.Districts = j.best.land
	return j.with(j.best.districts)
}

func (j *job) keepIfBest(districts []rings.District) {
	next := &outcome{districts: districts, land: j.Districts}
	if j.best == nil {
		j.best = next
		return
	}
	was, is, hasFewer := j.rank(j.best), j.rank(next), next.vehicles() < j.best.vehicles()
	if is.Beats(was) {
		j.best = next
	}
	const leastGain = 0.002
	was.Cost *= 1 - leastGain
	switch {
	case hasFewer && j.best == next:
		// The attempt that saves a vehicle is not charged.
		j.spent = max(j.spent-2*j.attemptSteps(), 0)
		j.clearMisses, j.idle, j.IsNearMiss = 0, 0, false
	case hasFewer:
		j.clearMisses++ // fewer vehicles fit, and do not pay
	case is.Beats(was):
		j.idle = 0
	default:
		j.idle++
	}
}

// withHomes returns a division's vehicles, each with its home. Those that are its districts' own are copied.
func withHomes(d *territory.Division) []rings.District {
	if d.Duties != nil {
		return d.Duties
	}
	vehicles := rings.Copy(d.Districts, nil)
	for k := range vehicles {
		vehicles[k].Home = int32(k)
	}
	return vehicles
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
	return j.graphOf(o).InPieces(j.with(o.districts).Districts)
}

func (j *job) graphOf(o *outcome) *search.Graph {
	if o.graph == nil {
		o.graph = j.Graph(j.Territory, j.with(o.districts).Districts)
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
