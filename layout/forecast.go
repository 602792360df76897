package layout

import (
	"context"

	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/estimate"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Outlook is what the formulas expect of a problem.
type Outlook struct {
	// Estimate is the same as a plan's.
	Estimate
	// Rings shares it out by even steps of distance from the depots, from the
	// outside in. It leaves out what rounds each depot's fleet up to a whole number.
	Rings []approx.Ring
	// Unserved holds the same as a plan's.
	Unserved []Unserved
}

// Forecast applies the formulas to a problem, and routes nobody. Its errors are
// those of [Solve].
func Forecast(ctx context.Context, problem Problem) (Outlook, error) {
	s, err := survey(ctx, problem)
	if err != nil {
		return Outlook{}, err
	}
	p, err := prepare(s, demand.Assign)
	if err != nil {
		return Outlook{}, err
	}
	return p.outlook(), ctx.Err()
}

func (p *prepared) outlook() Outlook {
	tally := estimate.Forecast(p.work, p.density)
	return Outlook{Estimate{tally.Vehicles, tally.Cost}, tally.Rings(), p.unserved()}
}
