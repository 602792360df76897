package layout

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// latestMinutes is the deadline, thirty days, at which the search for one gives up.
const latestMinutes = 30 * 24 * 60

// EarliestDeadline returns a deadline, in whole minutes, at which [Solve] needs no
// more than so many vehicles, given as its [Problem.MaxVehicles], has no shortfall, and leaves
// nobody but [Strays] beyond reach, while a minute less does not do. The problem's own
// deadline is ignored. It plans several times over.
func EarliestDeadline(ctx context.Context, problem Problem, vehicles int) (time.Duration, error) {
	if vehicles < 1 {
		return 0, inputError("max_vehicles must be at least 1")
	}
	if problem.DistrictCount > 0 {
		return 0, inputError("district_count sets the deadline by itself, so it cannot be used with max_vehicles to find one")
	}
	problem.Deadline, problem.MaxVehicles = latestMinutes*time.Minute, vehicles
	if progress := problem.Progress; progress != nil {
		problem.Progress = func(_ string, done float64) { progress("finding the earliest deadline", done) }
	}
	// A stray that is within reach of the deadline found would be served, so it has to count.
	for {
		strays := len(problem.strays())
		deadline, err := searchDeadline(ctx, problem, vehicles)
		problem.Deadline = deadline
		if err != nil || len(problem.strays()) >= strays {
			return deadline, err
		}
	}
}

func searchDeadline(ctx context.Context, problem Problem, vehicles int) (time.Duration, error) {
	s, err := survey(ctx, problem)
	if err != nil {
		return 0, err
	}
	full := deadlineSearch{surveyed: s, vehicles: vehicles, tooShort: s.leastMinutes() - 1}

	// Cutting rings with no search finds the neighbourhood at a fraction of the work.
	// Where that never fits the fleet, a search still may.
	rough := full
	rough.problem.Effort, rough.problem.Borders = 0, Ring
	guess, err := rough.from(ctx, rough.tooShort+1)
	if _, isInput := errors.AsType[*InputError](err); isInput {
		guess = latestMinutes
	} else if err != nil {
		return 0, err
	}
	minutes, err := full.from(ctx, guess)
	return time.Duration(minutes) * time.Minute, err
}

// leastMinutes is the time that the hardest customer takes with a vehicle of its own.
func (s *surveyed) leastMinutes() int {
	seconds := 1.0
	for _, l := range s.day.Locations {
		depot := travel.Quickest(s.travel, l.Place, s.travel.Depots()[0])
		for _, order := range l.Orders {
			span := s.day.Orders[order].Span(true)
			seconds = max(seconds, max(s.travel.Seconds(depot.Place, l.Place), span.Earliest)+span.Seconds)
		}
	}
	return int(math.Ceil(seconds / 60))
}

type deadlineSearch struct {
	surveyed
	vehicles int
	// tooShort is a deadline, in minutes, that no fleet can meet.
	tooShort int
}

// from closes in on the earliest deadline from a guess. The fleet falls about in
// inverse proportion to the deadline, which gives each next guess; where that
// stalls it halves the range.
func (d deadlineSearch) from(ctx context.Context, minutes int) (int, error) {
	fails, does := d.tooShort, latestMinutes+1
	for tries := 1; ; tries++ {
		needed, used, err := d.try(ctx, minutes)
		switch {
		case err != nil:
			return 0, err
		case needed <= d.vehicles:
			does = minutes
		case minutes >= latestMinutes:
			return 0, inputError("max_vehicles is %d, but at any deadline the plan needs %d: raise it, or the capacity",
				d.vehicles, needed)
		default:
			fails = minutes
		}
		if does == fails+1 {
			return does, nil
		}
		minutes = int(math.Round(float64(minutes) * min(used/float64(d.vehicles), 100)))
		if tries > 4 {
			minutes = min((fails+does)/2, 2*fails)
		}
		minutes = min(max(minutes, fails+1), does-1)
	}
}

// try plans for a deadline. It returns the vehicles needed, and the same less half of what
// they have to spare.
func (d deadlineSearch) try(ctx context.Context, minutes int) (needed int, used float64, err error) {
	d.problem.Deadline = time.Duration(minutes) * time.Minute
	r, err := share(ctx, d.surveyed)
	if _, isInput := errors.AsType[*InputError](err); isInput && minutes < latestMinutes {
		// The production line cannot keep up.
		return math.MaxInt, 2 * float64(d.vehicles), nil
	}
	if err != nil {
		return 0, 0, err
	}
	for _, trips := range r.trips {
		needed += len(trips)
	}
	if r.shortfall > 0 {
		needed = d.vehicles + r.shortfall
	}
	used = float64(needed)
	for _, division := range r.partition.Divisions {
		spare := division.Instance.Spare(rings.Routes(division.Districts))
		used -= spare * float64(needed) / float64(len(r.partition.Divisions)) / 2
	}
	return needed, used, nil
}
