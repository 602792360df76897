// Package standing designs districts that last: from the orders of many days, so that a
// district's own vehicle is enough on a set share of them.
//
// The history becomes points that each carry a share of a vehicle, at first by the paper's
// formulas. The points are cut into rings of equal districts. Routing the past days in those
// districts shows what each really needs, which corrects its points for the next cut. A third of
// the days are held out of that, to show how far new days stray from the fitted ones.
package standing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/partition"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
	"github.com/geodistrict/geodistrict/internal/territory"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// input is what a design depends on.
type input struct {
	History
	// Territory needs no work and no density.
	Territory  territory.Input
	Catchments travel.Catchments
	Reach      geo.MultiPolygon
	// Zoning has no zones for a fresh design.
	Zoning *previous.Zoning
	Memory *previous.Memory

	// OnTime is the share of days on which a district's own vehicles should be enough.
	OnTime float64
	// Count, unless 0, is the number of districts. It then sizes them in place of OnTime.
	Count   int
	Options partition.Options
}

// chooseDraft drafts districts afresh, or from the earlier ones, and returns the best.
func chooseDraft(ctx context.Context, in input) (*Draft, error) {
	isFree := in.Options.Fitted && !in.Literal || !in.Work.Travel.Legs().IsPlanar()
	d := designer{ctx: ctx, input: in, points: in.pointsMap(isFree), isFree: isFree}
	for _, t := range d.points.Territories {
		d.sizes = append(d.sizes, t.Instance)
	}
	if in.Territory.Units != nil {
		d.days = in.samples()
	}
	switch {
	case len(in.Zoning.Zones) > 0:
		return d.redraw()
	case in.Territory.Units != nil:
		return d.inUnits()
	}
	return d.afresh()
}

type designer struct {
	ctx context.Context
	input
	isFree bool
	points *territory.Map
	// sizes holds each territory's points, with the Size that the replays so far give them.
	sizes []*route.Instance
	// days is nil unless districts are made of whole units.
	days []search.Sample
}

const (
	// The first roughCuts correct the formulas' sizes, with plain rings. A design ends after
	// usualCuts if it keeps its promise by then, and otherwise after mostCuts.
	roughCuts, usualCuts, mostCuts = 2, 9, 14
	// The last thriftyCuts try one district fewer, if the sizes are within mostThrift of allowing it,
	// since another number has another pattern.
	thriftyCuts, mostThrift = 3, 0.03
	// evenSlack is the share by which districts may be larger than their vehicles while the free
	// borders even them out, and evenTolerance how even they aim to be.
	evenSlack, evenTolerance = 0.1, 0.01
	// compactness weighs the length of free borders, against a day's plan. With no real routes to
	// save, a short border is worth more.
	compactness = 12
	// freeEffort is the share of a plan's search that each cut with free borders gets.
	freeEffort = 0.1
)

// afresh cuts and replays until the sizes settle, and returns the best of the drafts.
func (d *designer) afresh() (best *Draft, err error) {
	var (
		last     *Draft
		patterns = make([]rings.Pattern, len(d.sizes))
		// spare allows for districts that are never quite equal.
		spare = 0.0
	)
	for cut := 0; cut < usualCuts || cut < mostCuts && !d.isSettled(best); cut++ {
		d.Options.Progress("sizing districts", min(float64(cut)/usualCuts, 1))
		m := sized(d.points, d.sizes, 1+evenSlack)
		counts, err := d.counts(m, spare)
		if err != nil {
			return nil, err
		}
		p := territory.Partition{Map: m, IsFree: d.isFree && (cut >= roughCuts || !m.Work.Travel.Legs().IsPlanar())}
		for i, t := range m.Territories {
			isNew := cut <= roughCuts || patterns[i].Count() != counts[i]
			if isNew || d.followsPaper(t) {
				patterns[i] = d.pattern(t, counts[i])
			}
			districts := patterns[i].Cut(t.Instance, t.Rim)
			if p.IsFree && !isNew {
				districts = last.Divisions[i].Districts
			}
			if p.IsFree {
				districts, err = partition.Free(d.ctx, m, t, districts, d.searchOptions(counts))
			}
			if err != nil {
				return nil, err
			}
			p.Divisions = append(p.Divisions, &territory.Division{Territory: t, Districts: districts})
		}
		last, err = d.try(p)
		if err != nil {
			return nil, err
		}
		if cut >= roughCuts && (best == nil || d.isBetter(last, best)) {
			best = last
		}
		if cut > roughCuts+1 && !d.isSettled(best) {
			spare += 0.003 * float64(cut-roughCuts)
		} else if cut == usualCuts-1-thriftyCuts {
			spare -= min(mostThrift, 1/float64(len(best.Districts)))
		}
		d.resize(last, d.measuredSizes(last))
	}
	return best, nil
}

// counts is the number of districts for each territory.
func (d *designer) counts(m *territory.Map, spare float64) (counts []int, err error) {
	if d.Count > 0 {
		return partition.Apportion(m.Territories, d.Count)
	}
	for _, t := range m.Territories {
		size := t.Instance.TotalSize()
		// Rounding a small fleet up is reserve enough.
		count := max(math.Ceil(size*(1+spare)), math.Floor(size*(1+reserve(d.OnTime))))
		counts = append(counts, min(int(count), len(t.Locations)))
	}
	return counts, nil
}

func (d *designer) searchOptions(counts []int) partition.Options {
	return partition.Options{
		Fitted: d.Options.Fitted, Effort: freeEffort * max(d.Options.Effort, 0.2),
		Counts: counts, Balance: evenTolerance, Compactness: compactness * cmp.Or(d.Options.Compactness, 1),
		Samples:  d.days,
		Progress: func(string, float64) {},
	}
}

// measuredSizes is the vehicles that each of a draft's districts needs for the promise or, with
// a set number of them, its share of the work.
func (d *designer) measuredSizes(draft *Draft) []float64 {
	if d.Count > 0 {
		return partition.EvenSizes(draft.shifts())
	}
	sizes, margin := make([]float64, len(draft.Districts)), draft.forecast.margin(d.OnTime)
	for k := range sizes {
		sizes[k] = max(draft.forecast.size(k, margin), 1e-3)
	}
	return sizes
}

// resize gives the points of each of a draft's districts a size.
func (d *designer) resize(draft *Draft, sizes []float64) {
	for i, division := range draft.Divisions {
		var (
			own      []rings.District
			ownSizes []float64
		)
		for k, district := range draft.Districts {
			if district.Division == division {
				own = append(own, rings.District{Route: route.Route{Stops: district.Stops}})
				ownSizes = append(ownSizes, sizes[k])
			}
		}
		d.sizes[i] = rings.Resize(d.sizes[i], own, ownSizes)
	}
}

func (d *designer) isGood(draft *Draft) bool {
	if d.Count > 0 {
		return draft.Imbalance <= d.Options.Balance
	}
	return draft.OnTime >= d.OnTime
}

// isSettled reports whether a draft is good, with a second vehicle in hardly any district but those
// of points that nearly fill one.
func (d *designer) isSettled(draft *Draft) bool {
	crowded := 0
	for _, in := range d.sizes {
		for i := range in.Stops {
			if in.Stops[i].Size > 0.5 {
				crowded++
			}
		}
	}
	shared := len(slices.DeleteFunc(slices.Clone(draft.Vehicles), func(n int) bool { return n == 1 }))
	return d.isGood(draft) && shared <= crowded+len(draft.Districts)/100
}

// isBetter prefers a draft that keeps the promise, then one with fewer vehicles, and then the more
// even. A second vehicle in a district counts double, since its drivers have no land of their own.
func (d *designer) isBetter(a, b *Draft) bool {
	weight := func(draft *Draft) int { return 2*draft.TotalVehicles() - len(draft.Districts) }
	switch {
	case d.Count > 0:
		return a.Imbalance < b.Imbalance
	case d.isGood(a) != d.isGood(b):
		return d.isGood(a)
	case !d.isGood(a):
		return a.OnTime > b.OnTime
	case weight(a) != weight(b):
		return weight(a) < weight(b)
	}
	return slices.Min(a.DistrictOnTime) > slices.Min(b.DistrictOnTime)
}

// try draws a partition's borders, and replays the history in them.
func (d *designer) try(p territory.Partition) (*Draft, error) {
	districts := partition.List(p, d.Zoning)
	tiles, hasArcs, err := border.Draw(border.Input{
		Partition: p, Districts: districts, Catchments: d.Catchments, Reach: d.Reach, Earlier: d.Zoning.Earlier(districts),
	})
	if err != nil {
		return nil, err
	}
	p.IsFree = !hasArcs
	return d.evaluate(&Draft{Partition: p, Districts: districts, Tiles: tiles})
}
