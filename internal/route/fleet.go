package route

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// HasTypes reports whether routes must be given types.
func (v *Vehicle) HasTypes() bool { return len(v.spec.Types) > 0 }

// Counts lists how many vehicles there are of each type.
func (v *Vehicle) Counts() (counts []float64) {
	for _, t := range v.types {
		counts = append(counts, t.spec.Count)
	}
	return counts
}

// Count is the vehicles of all types together, or +Inf.
func (v *Vehicle) Count() (count float64) {
	for _, t := range v.types {
		count += t.spec.Count
	}
	return count
}

// WithCounts returns the evaluator for a part of the fleet.
func (v Vehicle) WithCounts(counts []float64) Vehicle {
	v.types = slices.Clone(v.types)
	for k := range v.types {
		v.types[k].spec.Count = counts[k]
	}
	return v
}

// Shortfall is the vehicles that routes use beyond the counts of their types.
func (v *Vehicle) Shortfall(routes []*Totals) (short float64) {
	left := v.Counts()
	for _, t := range routes {
		left[v.typeOf(t)]--
	}
	for _, count := range left {
		short += max(-count, 0)
	}
	return short
}

// Priority says what gives way when the fleet lacks the types that the routes need.
type Priority int

const (
	// KeepCapacities uses more of a type than there are.
	KeepCapacities Priority = iota
	// KeepCounts overloads routes, for a search to relieve.
	KeepCounts
)

// ChooseTypes gives the routes the types that cost least in all. It deals out two types at a
// time among the routes that have either, until no pair gains.
func (v *Vehicle) ChooseTypes(routes []*Totals, priority Priority) {
	if !v.HasTypes() {
		return
	}
	for _, t := range routes {
		t.Type = v.TypeFor(t)
	}
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for a := range Type(len(v.types)) {
			for b := range a {
				if v.deal(routes, a+1, b+1, priority) {
					hasChanged = true
				}
			}
		}
	}
}

// harm is what a choice of types is ranked by.
type harm struct{ overload, shortfall, cost float64 }

// harmRounding is above the error in a sum of costs or of overloads.
const harmRounding = 1e-11

func (a harm) isLess(b harm, priority Priority) bool {
	compare := func(x, y float64) int {
		if math.Abs(x-y) <= harmRounding*max(1, math.Abs(x)) {
			return 0
		}
		return cmp.Compare(x, y)
	}
	first, second := compare(a.overload, b.overload), compare(a.shortfall, b.shortfall)
	if priority == KeepCounts {
		first, second = second, first
	}
	return cmp.Or(first, second, compare(a.cost, b.cost)) < 0
}

// deal shares two types among the routes that have either, and reports whether that gained.
func (v *Vehicle) deal(routes []*Totals, a, b Type, priority Priority) bool {
	// A claim holds the harm of giving a route type a rather than b.
	type claim struct {
		route *Totals
		harm
	}
	var (
		claims  []claim
		present harm
		onA     int
	)
	typeA, typeB := &v.types[a-1], &v.types[b-1]
	for _, t := range routes {
		if t.Type != a && t.Type != b {
			continue
		}
		overload := max(typeA.fullness(t), 1) - max(typeB.fullness(t), 1)
		c := claim{t, harm{overload: overload, cost: typeA.cost(t) - typeB.cost(t)}}
		claims = append(claims, c)
		if t.Type == a {
			present.overload += c.overload
			present.cost += c.cost
			onA++
		}
	}
	shortfall := func(onA int) float64 {
		return max(float64(onA)-typeA.spec.Count, 0) + max(float64(len(claims)-onA)-typeB.spec.Count, 0)
	}
	present.shortfall = shortfall(onA)
	slices.SortStableFunc(claims, func(x, y claim) int {
		return cmp.Or(cmp.Compare(x.overload, y.overload), cmp.Compare(x.cost, y.cost))
	})

	best, least := -1, present
	var sum harm
	for count := range len(claims) + 1 {
		if count > 0 {
			sum.overload += claims[count-1].overload
			sum.cost += claims[count-1].cost
		}
		sum.shortfall = shortfall(count)
		if sum.isLess(least, priority) {
			best, least = count, sum
		}
	}
	if best < 0 {
		return false
	}
	for i, c := range claims {
		c.route.Type = b
		if i < best {
			c.route.Type = a
		}
	}
	return true
}

// Driven lists the totals of those routes that have a stop.
func Driven(routes iter.Seq[*Route]) (totals []*Totals) {
	for r := range routes {
		if len(r.Stops) > 0 {
			totals = append(totals, &r.Totals)
		}
	}
	return totals
}
