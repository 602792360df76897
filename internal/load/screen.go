package load

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/layout"
)

// Screen does the checks that the verb would start with, on what was read from the sources.
func (in *Input) Screen(ctx context.Context, s *Sources, onTime float64) (layout.Screening, error) {
	if s.CustomerOptions.Days == input.ManyDays {
		return layout.ScreenHistory(ctx, in.Problem, in.History, onTime)
	}
	return layout.Screen(ctx, in.Problem, in.Zones)
}
