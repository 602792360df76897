package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/rank"
)

// HasTypes reports whether duties must be given types.
func (e *Evaluator) HasTypes() bool { return len(e.spec.Types) > 0 }

// Counts lists how many vehicles there are of each type; +Inf is no limit.
func (e *Evaluator) Counts() (counts []float64) {
	for _, v := range e.types[1:] {
		counts = append(counts, v.count)
	}
	return counts
}

// WithCounts returns the evaluator for a part of the fleet.
func (e Evaluator) WithCounts(counts []float64) Evaluator {
	e.types = slices.Clone(e.types)
	for k, count := range counts {
		e.types[k+1].count = count
	}
	return e
}

// Shortfall is the vehicles that duties use beyond the counts of their types.
func (e *Evaluator) Shortfall(duties []*Totals) (short float64) {
	left := e.Counts()
	for _, t := range duties {
		left[e.TypeFor(t)-1]--
	}
	for _, count := range left {
		short += max(-count, 0)
	}
	return short
}

// Priority says what gives way when the fleet lacks the types that the duties need.
type Priority int

const (
	// KeepLimits uses more of a type than there are.
	KeepLimits Priority = iota
	// KeepCounts overloads duties, for a search to relieve, unless there are more of them than vehicles.
	KeepCounts
)

// ChooseTypes gives the duties the types that cost least in all. It deals out two types at a
// time among the duties that have either, until no pair gains.
func (e *Evaluator) ChooseTypes(duties []*Totals, priority Priority) {
	if !e.HasTypes() {
		return
	}
	vehicles := 0.0
	for _, count := range e.Counts() {
		vehicles += count
	}
	if float64(len(duties)) > vehicles {
		priority = KeepLimits
	}
	for _, t := range duties {
		t.Type = e.TypeFor(t)
	}
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for a := Type(2); int(a) < len(e.types); a++ {
			for b := Type(1); b < a; b++ {
				hasChanged = e.deal(duties, a, b, priority) || hasChanged
			}
		}
	}
}

// harmOf scores a duty on a type, its windows apart. The score is rounded to binary places, so that
// sums of them are exact in any order.
func (e *Evaluator) harmOf(vehicle Type, t *Totals) rank.Score {
	v := &e.types[vehicle]
	excess := max(v.fullness(t)-1, 0) + max(e.overtime(v, t)-onTime, 0)/e.day()
	return rank.Score{Excess: math.Ceil(excess*0x1p32) / 0x1p32, Cost: math.Round(v.cost(t)*0x1p16) / 0x1p16}
}

// deal shares two types among the duties that have either, and reports whether that gained.
func (e *Evaluator) deal(duties []*Totals, a, b Type, priority Priority) bool {
	// A claim holds the harm of giving a duty type a rather than b.
	type claim struct {
		duty         *Totals
		excess, cost float64
	}
	var claims []claim
	for _, t := range duties {
		if t.Type == a || t.Type == b {
			onA, onB := e.harmOf(a, t), e.harmOf(b, t)
			claims = append(claims, claim{t, onA.Excess - onB.Excess, onA.Cost - onB.Cost})
		}
	}
	slices.SortStableFunc(claims, func(x, y claim) int {
		return cmp.Or(cmp.Compare(x.excess, y.excess), cmp.Compare(x.cost, y.cost))
	})
	// with returns the score once one more duty has type a, and so many have it.
	with := func(s rank.Score, c claim, onA int) rank.Score {
		short := max(float64(onA)-e.types[a].count, 0) + max(float64(len(claims)-onA)-e.types[b].count, 0)
		if priority == KeepCounts {
			return rank.Score{Shortfall: short, Miss: s.Miss + c.excess, Cost: s.Cost + c.cost}
		}
		return rank.Score{Excess: s.Excess + c.excess, Shortfall: short, Cost: s.Cost + c.cost}
	}
	allOnB := with(rank.Score{}, claim{}, 0)
	least, onA := allOnB, 0
	for _, c := range claims {
		if c.duty.Type == a {
			onA++
			least = with(least, c, onA)
		}
	}
	best, score := -1, allOnB
	for count := range len(claims) + 1 {
		if count > 0 {
			score = with(score, claims[count-1], count)
		}
		if score.Beats(least) {
			best, least = count, score
		}
	}
	for i := 0; best >= 0 && i < len(claims); i++ {
		claims[i].duty.Type = b
		if i < best {
			claims[i].duty.Type = a
		}
	}
	return best >= 0
}

// HasVehicleToSave reports whether taking a vehicle from some duties could pay. It cannot where vehicles
// cost nothing, or where one fewer of the largest could not carry the load.
func (e *Evaluator) HasVehicleToSave(duties []*Totals) bool {
	var all Totals
	isPaidFor := false
	for _, t := range duties {
		all.Join(&t.Work)
		isPaidFor = isPaidFor || e.types[t.Type].fixedCost > 0
	}
	return isPaidFor && e.fullness(&all) <= float64(len(duties)-1)
}

// CheapestType returns the type for a duty, among those that are at hand, whose capacity holds it. It is
// AnyType if there is none.
func (e *Evaluator) CheapestType(t *Totals, isAtHand func(Type) bool) (best Type) {
	least := math.Inf(1)
	for k := Type(1); int(k) < len(e.types); k++ {
		if v := &e.types[k]; v.holds(t) && v.cost(t) < least && isAtHand(k) {
			best, least = k, v.cost(t)
		}
	}
	return best
}
