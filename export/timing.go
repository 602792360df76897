package export

import (
	"cmp"
	"fmt"
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Reserve is the time that a result keeps in hand. Share and Vehicles are those of [layout.Reserve].
type Reserve struct {
	Share    float64 `json:"share"`
	Vehicles int     `json:"vehicles"`
	// Punctuality is the share of routes that is promised to be on time, with a timing.
	Punctuality float64 `json:"punctuality,omitempty"`
	// Note, unless empty, says why the routes may be late on the road, and how to do better.
	Note string `json:"note,omitempty"`
}

// caution says why times may not hold on the road, and what to do. Both are empty if there is no cause.
func (s *source) caution() (why, advice string) {
	p, usual := &s.Problem, layout.NewProblem(nil, geo.LonLat{}, 0)
	isUsual := p.StopTime == usual.StopTime && p.Roads == nil && math.Abs(float64(p.Speed-usual.Speed)) < 1e-9
	for i := 0; isUsual && i < len(p.Customers); i++ {
		isUsual = p.Customers[i].StopTime == nil
	}
	const learn, orReserve = "run learn on delivery records and set timing", ", or set a reserve such as 15%"
	switch {
	case p.Timing != nil:
	case p.Reserve == 0 && isUsual:
		return "routes are timed to the minute, at the default speed and stop time", learn + orReserve
	case p.Reserve == 0:
		return "routes are timed to the minute, so any delay makes a full one late", learn + orReserve
	case isUsual:
		return "the speed and the stop time are only the defaults", learn + ", or set your own"
	}
	return "", ""
}

func (s *source) reserve() Reserve {
	r := Reserve{Share: layer.Round(s.Reserve.Share, shareDecimals), Vehicles: s.Reserve.Vehicles}
	if s.Problem.Timing != nil {
		r.Punctuality = cmp.Or(s.Problem.Punctuality, layout.NewProblem(nil, geo.LonLat{}, 0).Punctuality)
	}
	if why, advice := s.caution(); why != "" {
		r.Note = why + "; " + advice
	}
	return r
}

// addReserve tells what is promised of the times on the road, and what that costs.
func (d *description) addReserve() {
	r, label := d.reserve(), "Reserve"
	if r.Share > 0 || r.Punctuality > 0 {
		promise := "more time than expected still keeps every limit"
		switch {
		case r.Punctuality > 0 && d.isStanding:
			promise = "for each night's routes; the days on time allow for the road, by the timing"
		case r.Punctuality > 0:
			promise = "over the timing's times, for " + words.Percent(r.Punctuality) + " of routes to be on time"
		}
		cost := fmt.Sprintf("costs about %s of the %s", words.Int(r.Vehicles), words.Count(d.totals.Vehicles, "vehicle"))
		if d.Problem.DistrictCount > 0 {
			cost = "is in the deadline, since district_count fixes the fleet"
		}
		d.addFigure(label, words.Percent(r.Share), promise)
		d.addFigure("", "", "that "+cost)
		d.addHeadline(label, words.Percent(r.Share), cost, false)
		label = ""
	}
	if why, advice := d.caution(); why != "" {
		if label != "" {
			why = "none: " + why
		}
		d.addLine(label, why+";")
		d.addLine("", advice)
	}
}
