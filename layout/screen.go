package layout

import (
	"cmp"
	"context"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/previous"
)

// Screening is what is known of a problem before anything is drawn or routed.
type Screening struct {
	// Unserved are the customers that no plan could serve.
	Unserved []Unserved
	Warnings []Warning
}

// Screen does the checks that [SolveForFleet] starts with or, if there are zones, those of [RouteZones].
func Screen(ctx context.Context, problem Problem, zones []Zone) (Screening, error) {
	if problem.DistrictCount == 0 || zones != nil {
		problem.Deadline = cmp.Or(problem.Deadline, prepare.NoDeadline)
	}
	tidy, warnings := previous.Tidy(internalZones(zones))
	place := problem.place
	if zones != nil {
		place = func(ctx context.Context) (prepare.Placed, error) { return problem.placeIn(ctx, tidy) }
	}
	placed, err := place(ctx)
	if err != nil {
		return Screening{}, err
	}
	day, err := prepare.Day(ctx, placed)
	if err != nil {
		return Screening{}, publicError(err)
	}
	screening := Screening{publicUnserved(day.Unserved()), append(warnings, day.Notes...)}
	screening.Warnings = append(screening.Warnings, strayWarnings(problem)...)
	if zones != nil {
		misplaced := each(day.Misplaced(), func(m prepare.Misplaced) Misplaced { return Misplaced(m) })
		served := len(problem.Customers) - len(screening.Unserved)
		screening.Warnings = append(screening.Warnings, zonesElsewhere(misplaced, served)...)
	}
	return screening, nil
}

// ScreenHistory does the checks that [DesignDistricts] starts with.
func ScreenHistory(ctx context.Context, problem Problem, history History, onTime float64) (Screening, error) {
	if err := history.validate(&problem, onTime); err != nil {
		return Screening{}, err
	}
	pooled, err := history.pool(ctx, problem, onTime)
	if err != nil {
		return Screening{}, publicError(err)
	}
	return Screening{publicUnserved(pooled.Past.Unserved), append(strayWarnings(problem), pooled.Past.Notes...)}, nil
}
