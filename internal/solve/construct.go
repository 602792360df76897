package solve

import (
	"cmp"

	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rank"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
)

// construct gives each territory its first districts, in some steps.
func (s solver) construct(steps ...func(d *territory.Division) error) (territory.Partition, error) {
	p := territory.Partition{Map: s.Map}
	for _, t := range s.Territories {
		d := &territory.Division{Territory: t}
		for _, step := range steps {
			if err := cmp.Or(step(d), s.CheckCount(d.Territory)); err != nil {
				return p, err
			}
		}
		p.Divisions = append(p.Divisions, d)
	}
	return p, nil
}

// cutRings fills ring districts from the outside in or, if their number is set, cuts them evenly.
func (s solver) cutRings(d *territory.Division) (err error) {
	report := s.phase("cutting rings", d.Territory)
	if d.Count > 0 {
		d.Districts = cutEven(d.Territory, d.Count, byWorkingTime)
		return s.ctx.Err()
	}
	d.Districts, err = rings.Cut(s.ctx, d.WorstCase, d.Rim, s.radials(), report)
	return err
}

// cutEven returns so many ring districts, of about the same size by some measure. The search does the rest.
func cutEven(
	t *territory.Territory, count int, measure func(*route.Instance, []rings.District) []float64,
) []rings.District {
	var pattern rings.Pattern
	sizes, cuts := t.Instance.Sizes(), rings.Cuts{Rough: 1, Usual: 4}
	type draft = rings.Draft[[]rings.District]
	districts, _ := rings.Resize(sizes, cuts, func(n int, _ *draft) (d draft, _ error) {
		sized := t.Instance.WithSizes(sizes)
		if n <= cuts.Rough {
			pattern = rings.NewPattern(sized, count, false)
		}
		d.Plan = pattern.Cut(sized, t.Rim)
		routeAfresh(t.Instance, d.Plan)
		for _, district := range d.Plan {
			d.Stops = append(d.Stops, district.Stops)
		}
		d.Needs = measure(t.Instance, d.Plan)
		d.Score = rank.Score{Miss: Imbalance(d.Needs)}
		return d, nil
	})
	return districts
}

// byWorkingTime has the districts finish together.
func byWorkingTime(in *route.Instance, districts []rings.District) []float64 {
	shifts := make([]Shift, len(districts))
	for k, d := range districts {
		shifts[k] = Shift{in.Finish(&d.Totals), in.Seconds(d.Type, in.LineHaul(d.Stops))}
	}
	return EvenSizes(shifts)
}

// byNeed has them come equally near their limits. So a place whose windows are hard to meet gets more vehicles.
func byNeed(in *route.Instance, districts []rings.District) []float64 {
	needs := make([]float64, len(districts))
	for k, d := range districts {
		d.Late = 0 // the windows' need tells that better
		needs[k] = max(in.Need(&d.Totals, in.LineHaul(d.Stops)), in.WindowNeed(d.Stops), 1e-3)
	}
	return needs
}

// routeAfresh gives each district a duty through its stops.
func routeAfresh(in *route.Instance, districts []rings.District) {
	in.InParallel(len(districts), func(r *route.Router, k int) {
		stops := districts[k].Stops
		districts[k].Duty = route.Duty{}
		r.Amend(&districts[k].Duty, stops)
	})
	in.Schedule(rings.Duties(districts), route.KeepLimits)
}
