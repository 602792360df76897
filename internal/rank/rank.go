// Package rank is the one way to compare two plans. Rounds of the search, attempts, kinds of border,
// shares among depots and drafts of a design are all ranked by it.
package rank

import "cmp"

// Score is what counts against a plan. Each field outweighs all those after it.
type Score struct {
	// Excess is the vehicles' worth of work that is past the limits of the duties.
	Excess float64
	// Shortfall is the vehicles that the plan uses beyond the fleet.
	Shortfall float64
	// Miss is how far it is from the balance or the promise that was asked for.
	Miss float64
	// Cost includes any prices on the districts' shapes, and on handing stops over.
	Cost float64
}

// Beats reports whether a is the better plan. Of two equal ones neither is.
func (a Score) Beats(b Score) bool {
	return cmp.Or(
		cmp.Compare(a.Excess, b.Excess),
		cmp.Compare(a.Shortfall, b.Shortfall),
		cmp.Compare(a.Miss, b.Miss),
		cmp.Compare(a.Cost, b.Cost),
	) < 0
}
