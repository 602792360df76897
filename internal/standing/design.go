// Package standing designs districts that last: from the orders of many days, so that a
// district's own vehicle is enough on a set share of them.
//
// The history becomes points that each carry a share of a vehicle, at first by the paper's
// formulas. The points are cut into districts of equal size, as any plan's stops are. Routing the past days
// in those districts shows what each really needs, which corrects its points for the next cut.
package standing

import (
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/solve"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

type designer struct {
	ctx context.Context
	*prepare.Problem
	history History
	// onTime is the share of days on which a district's own vehicles should be enough.
	onTime  float64
	options solve.Options
	target  target

	points *territory.Map
	// sizes has each point's, as the replays so far give them.
	sizes []float64
}

// measured is a draft, with what it says of its points' sizes.
type measured = rings.Draft[*Draft]

// The first cuts correct the formulas' sizes, with plain rings.
var (
	pointCuts  = rings.Cuts{Rough: 2, Usual: 9, Most: 14}
	unitCuts   = rings.Cuts{Rough: 1, Usual: 5, Most: 14}
	redrawCuts = rings.Cuts{Rough: 1, Usual: 2, Most: len(tolerated)}
)

// bestDraft drafts districts afresh, or from the earlier ones.
func (d *designer) bestDraft() (*Draft, error) {
	d.target = d.newTarget()
	if err := d.makePoints(); err != nil {
		return nil, err
	}
	if len(d.Zoning.Zones) > 0 {
		return rings.Resize(d.sizes, redrawCuts, d.redrawing())
	}
	cuts, o := d.schedule()
	return rings.Resize(d.sizes, cuts, d.drawing(cuts, o))
}

// hasFreeBorders reports whether districts of points are drawn without arcs and radials.
func (d *designer) hasFreeBorders() bool {
	return d.options.Fitted && !d.Vehicle.IsLiteral || d.isOnRoads()
}
func (d *designer) isOnRoads() bool { return !d.Travel.Legs().IsPlanar() }

// schedule is how often to cut afresh, and how to search each cut.
func (d *designer) schedule() (rings.Cuts, solve.Options) {
	o := d.options
	if d.points.Units != nil && math.IsInf(d.target.unitBalance, 1) {
		// Sizes then matter only to the rings, so one cut is enough.
		return rings.Cuts{Usual: 1}, o
	}
	o.Progress = func(string, float64) {}
	if d.points.Units != nil {
		// Their borders weigh more, since evening them out would leave them ragged.
		o.Effort, o.Balance = 2*tuning.PointEffort*o.Effort, d.target.unitBalance
		o.Compactness *= tuning.PointCompactness / 3
		return unitCuts, o
	}
	o.Effort, o.Balance = tuning.PointEffort*max(o.Effort, 0.2), 0.01
	o.Compactness *= tuning.PointCompactness
	return pointCuts, o
}

// drawing returns the function that makes each cut of a fresh design.
func (d *designer) drawing(cuts rings.Cuts, o solve.Options) func(int, *measured) (measured, error) {
	var (
		last     *Draft
		patterns = make([]rings.Pattern, len(d.points.Territories))
		// spare is a share of further districts, since they are never quite equal.
		spare float64
	)
	return func(n int, best *measured) (measured, error) {
		d.options.Progress("sizing districts", min(float64(n)/float64(cuts.Usual), 1))
		switch since := n - cuts.Rough; {
		case since > 2 && !best.IsSettled:
			spare += tuning.SpareGrowth * float64(since-1)
		case since == 4:
			// Another number has another pattern, so one district fewer may do if the sizes nearly allow it.
			const mostThrift = 0.03
			spare -= min(mostThrift, 1/float64(len(best.Plan.Districts)))
		}
		m := d.sized(d.target.mostSize)
		if err := d.target.count(m, spare); err != nil {
			return measured{}, err
		}
		isFree := m.Units != nil || d.isOnRoads() || d.hasFreeBorders() && n >= cuts.Rough
		starts := make([][]rings.District, len(m.Territories))
		for i, t := range m.Territories {
			isNew := n <= cuts.Rough || patterns[i].Count() != t.Count
			if isFree && !isNew {
				starts[i] = last.Divisions[i].Districts
				continue
			}
			if isNew || d.followsPaper(t) {
				patterns[i] = d.pattern(t)
			}
			starts[i] = patterns[i].Cut(t.Instance, t.Rim)
		}
		draft, err := d.draft(m, solve.From(starts, isFree), o)
		if err != nil {
			return measured{}, err
		}
		last = draft
		score := d.target.score(draft, d.onTime)
		return measure(draft, d.target.needs(draft), score, score.Miss == 0 && !d.sharesDistricts(draft)), nil
	}
}

// sharesDistricts reports whether a draft has a second vehicle in more districts than a hundredth, apart
// from those of points that nearly fill one.
func (d *designer) sharesDistricts(draft *Draft) bool {
	crowded := len(slices.DeleteFunc(slices.Clone(d.sizes), func(size float64) bool { return size <= 0.5 }))
	shared := len(slices.DeleteFunc(slices.Clone(draft.Crews), func(n int) bool { return n == 1 }))
	return shared > crowded+len(draft.Districts)/100
}

// draft divides the points, draws the borders, and replays the history in them.
func (d *designer) draft(m *territory.Map, method solve.Method, o solve.Options) (*Draft, error) {
	parts, err := solve.Divide(d.ctx, m, method, o)
	if err != nil {
		return nil, err
	}
	sketch, err := solve.Tile(d.Problem, parts, solve.List(parts, &d.Zoning))
	if err != nil {
		return nil, err
	}
	return d.evaluate(sketch)
}

func measure(draft *Draft, needs []float64, score rank.Score, isSettled bool) measured {
	m := measured{Plan: draft, Needs: needs, Score: score, IsSettled: isSettled}
	for _, district := range draft.Districts {
		var points []int32
		for _, stop := range district.Stops {
			points = append(points, district.Division.First+stop)
		}
		m.Stops = append(m.Stops, points)
	}
	return m
}
