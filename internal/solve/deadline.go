package solve

import (
	"context"
	"math"
	"time"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// latestMinutes is the deadline at which the search for one gives up.
const latestMinutes = int(prepare.NoDeadline / time.Minute)

// EarliestDeadline returns a whole number of minutes at which [Route] makes do with the input's limit
// on all vehicles and reaches all but the strays, while a minute less does not do.
func EarliestDeadline(ctx context.Context, in prepare.Input, o Options) (time.Duration, error) {
	in.Vehicle.Deadline = prepare.NoDeadline
	// A stray that is within reach of the deadline found would be served, so it has to count.
	for {
		strays := len(in.Strays())
		deadline, err := searchDeadline(ctx, in, o)
		in.Vehicle.Deadline = deadline
		if err != nil || len(in.Strays()) >= strays {
			return deadline, err
		}
	}
}

func searchDeadline(ctx context.Context, in prepare.Input, o Options) (time.Duration, error) {
	s, err := prepare.Place(ctx, in)
	if err != nil {
		return 0, err
	}
	full := deadlineSearch{placed: s, options: o, vehicles: in.Limits.Total, tooShort: leastMinutes(&s) - 1}

	// Cutting rings with no search finds the neighbourhood at a fraction of the work.
	// Where that never fits the fleet, a search still may.
	rough := full
	rough.placed.Borders = prepare.Ring
	rough.options.Fitted = false
	rough.options.Effort = 0
	guess, err := rough.from(ctx, rough.tooShort+1)
	if refusal.Is(err) {
		guess = latestMinutes
	} else if err != nil {
		return 0, err
	}
	minutes, err := full.from(ctx, guess)
	return time.Duration(minutes) * time.Minute, err
}

// leastMinutes is the time that the hardest customer takes with a vehicle of its own.
func leastMinutes(s *prepare.Placed) int {
	seconds := 1.0
	for _, l := range s.Day.Locations {
		depot := travel.Quickest(s.Travel, l.Place, s.Travel.Depots()[0])
		for _, order := range l.Orders {
			span := s.Day.Orders[order].Span(true)
			seconds = max(seconds, max(s.Travel.Seconds(depot.Place, l.Place), span.Earliest)+span.Seconds)
		}
	}
	return int(math.Ceil(seconds / 60))
}

type deadlineSearch struct {
	placed   prepare.Placed
	options  Options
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
			return 0, refusal.New("max_vehicles is %d, and even with no deadline the best plan that was found needs %d: "+
				"raise it, or the capacity", d.vehicles, needed)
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
	d.placed.Vehicle.Deadline = time.Duration(minutes) * time.Minute
	r, err := Route(ctx, d.placed, d.options)
	if refusal.Is(err) && minutes < latestMinutes {
		// The production line cannot keep up.
		return math.MaxInt, 2 * float64(d.vehicles), nil
	}
	if err != nil {
		return 0, 0, err
	}
	needed = r.vehicles()
	if r.Shortfall() > 0 {
		needed = d.vehicles + r.Shortfall()
	}
	used = float64(needed)
	for _, division := range r.Partition.Divisions {
		spare := division.Instance.Spare(rings.Duties(division.Districts))
		used -= spare * float64(needed) / float64(len(r.Partition.Divisions)) / 2
	}
	return needed, used, nil
}
