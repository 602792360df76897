package standing

import "github.com/geodistrict/geodistrict/internal/rings"

var (
	// The first cuts correct the formulas' sizes, with plain rings.
	pointCuts  = rings.Cuts{Rough: 2, Usual: 9, Most: 14}
	unitCuts   = rings.Cuts{Rough: 1, Usual: 5, Most: 14}
	redrawCuts = rings.Cuts{Rough: 1, Usual: 2, Most: len(tolerated)}
)

const (
	ringPoints, freePoints                      = 200, 50
	slenderest                                  = 2.5
	spareGrowth, mostThrift                     = 0.003, 0.03
	evenSlack                                   = 0.1
	pointEffort, pointBalance, pointCompactness = 0.1, 0.01, 12
	unitEffort, unitBalance, unitCompactness    = 0.2, 0.03, 4
)
