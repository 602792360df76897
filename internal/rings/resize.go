package rings

import "github.com/geodistrict/geodistrict/internal/rank"

// Draft is what one cut turned out to be.
type Draft[Plan any] struct {
	Plan Plan
	// Stops has those of each district, and Needs the Size that they turn out to have together.
	Stops [][]int32
	Needs []float64
	Score rank.Score
	// IsSettled says that it is good enough to stop at.
	IsSettled bool
}

// Cuts is how often to cut. The first Rough cuts only correct the sizes. There are Usual in all, or up to
// Most while the best is not settled.
type Cuts struct{ Rough, Usual, Most int }

// Resize cuts districts by their stops' sizes, measures them, and corrects the sizes for the next cut. The
// formulas give averages, so only real routes show what a district needs. It returns the best cut.
//
// It changes the sizes in place. Each cut is given its number, and the best draft so far, which may be nil.
func Resize[Plan any](
	sizes []float64, cuts Cuts, cut func(n int, best *Draft[Plan]) (Draft[Plan], error),
) (none Plan, _ error) {
	var best *Draft[Plan]
	for n := 0; n < cuts.Usual || n < cuts.Most && !best.IsSettled; n++ {
		draft, err := cut(n, best)
		if err != nil {
			return none, err
		}
		if n >= cuts.Rough && (best == nil || draft.Score.Beats(best.Score)) {
			best = &draft
		}
		for k, stops := range draft.Stops {
			size := 0.0
			for _, stop := range stops {
				size += sizes[stop]
			}
			for _, stop := range stops {
				sizes[stop] *= draft.Needs[k] / size
			}
		}
	}
	return best.Plan, nil
}
