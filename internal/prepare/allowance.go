package prepare

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
)

// Allowance says how a problem's times relate to those on the road. The zero value takes them as they are.
type Allowance struct {
	// Reserve is the share by which every drive and stop is longer than expected.
	Reserve float64
	// Deviation, unless 0, is the standard deviation of a real route's time, as a share of that expected.
	Deviation float64
}

// NeedAt is the vehicles that some work fills, windows apart, if its drives and stops take pace times as long.
func NeedAt(v *route.Evaluator, t route.Totals, lineHaul geo.Metres, pace float64) float64 {
	t.Drive *= geo.Metres(pace)
	t.Back *= geo.Metres(pace)
	t.Service *= pace
	t.Late = 0
	return v.Need(&t, lineHaul*geo.Metres(pace))
}
