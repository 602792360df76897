package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// Amounts has one for each named capacity, such as weight and volume.
type Amounts [3]float64

// TypeSpec is one type of vehicle as the user gives it.
type TypeSpec struct {
	// Count is how many there are, Capacity is in units of demand, and Capacities are the named
	// ones. For each of these 0 is no limit.
	Count, Capacity float64
	Capacities      Amounts
	// FixedCost is C₀ and CostPerKm is C_d.
	FixedCost, CostPerKm float64
	// Speed is 0 for the plain one.
	Speed geo.Speed
}

func (s *TypeSpec) capacities() Load {
	return Load{s.Capacity, s.Capacities[0], s.Capacities[1], s.Capacities[2]}
}

// Type counts [Spec.Types] from 1.
type Type int32

// AnyType has a duty judged by the type that suits it best, however few of those there are.
const AnyType Type = 0

type vehicleType struct {
	// pace is the seconds for a metre.
	pace, speed float64
	// capacity and count are +Inf without a limit.
	capacity Load
	count    float64
	// fixedCost and driveCost, for a metre, are what the search counts.
	fixedCost, driveCost float64
	spec                 TypeSpec
}

func (e *Evaluator) setTypes() {
	specs := e.spec.Types
	if len(specs) == 0 {
		specs = []TypeSpec{e.spec.TypeSpec}
	}
	var most Load
	var quickest geo.Speed
	for _, spec := range specs {
		quickest = max(quickest, cmp.Or(spec.Speed, e.speed))
		for i, capacity := range spec.capacities() {
			most[i] = max(most[i], capacity)
		}
	}
	for i, capacity := range most {
		if capacity > 0 {
			// The largest capacity becomes a whole number of ten digits.
			e.scales[i] = math.Pow10(9 - int(math.Floor(math.Log10(capacity))))
		}
	}
	for _, spec := range specs {
		e.types = append(e.types, e.newType(spec))
	}
	largest := slices.MaxFunc(e.types, func(a, b vehicleType) int { return slices.Compare(a.capacity[:], b.capacity[:]) })
	e.spec.TypeSpec = largest.spec
	largest.spec.Speed = quickest
	e.types = slices.Insert(e.types, int(AnyType), e.newType(largest.spec))
}

func (e *Evaluator) newType(spec TypeSpec) vehicleType {
	v := vehicleType{spec: spec, speed: float64(cmp.Or(spec.Speed, e.speed)), count: orNoLimit(spec.Count)}
	v.pace = 1 / v.speed
	for i, capacity := range spec.capacities() {
		v.capacity[i] = orNoLimit(math.Round(capacity * e.scales[i]))
	}
	v.fixedCost = spec.FixedCost
	if spec.FixedCost == 0 && spec.CostPerKm == 0 {
		v.fixedCost = 1
	}
	// Where driving is free it gets a token cost, so that routes are still short.
	v.driveCost = max(spec.CostPerKm/float64(geo.Kilometre), 0.01*v.fixedCost/e.deadline*v.pace)
	return v
}

func (v *vehicleType) seconds(drive geo.Metres) float64  { return float64(drive) * v.pace }
func (v *vehicleType) metres(seconds float64) geo.Metres { return geo.Metres(seconds * v.speed) }

func (v *vehicleType) finish(t *Totals) float64 {
	return t.Release + t.Making + v.seconds(t.Drive) + t.Service
}

// away is the time from leaving the depot to being back, if there is no waiting.
func (v *vehicleType) away(t *Totals) float64 { return v.seconds(t.Drive+t.Back) + t.Service }

func (v *vehicleType) cost(t *Totals) float64 {
	return v.fixedCost + v.driveCost*float64(t.Drive+t.Back)
}

// holds is a quick test that the fullness is at most 1.
func (v *vehicleType) holds(t *Totals) bool {
	l, c := &t.Load, &v.capacity
	return l[0] <= c[0] && l[1] <= c[1] && l[2] <= c[2] && l[3] <= c[3]
}

// fullness is the share that a duty fills of the capacity that it is nearest.
func (v *vehicleType) fullness(t *Totals) float64 {
	most := t.Load[0] / v.capacity[0]
	for i := 1; i < len(t.Load); i++ {
		if t.Load[i] > most*v.capacity[i] {
			most = t.Load[i] / v.capacity[i]
		}
	}
	return most
}

// TypeFor is a duty's type. For AnyType that is the cheapest of those whose limits it passes least.
func (e *Evaluator) TypeFor(t *Totals) Type {
	if t.Type != AnyType {
		return t.Type
	}
	best := Type(1)
	for k := best + 1; int(k) < len(e.types); k++ {
		if e.harmOf(k, t).Beats(e.harmOf(best, t)) {
			best = k
		}
	}
	return best
}

// Load turns an order's amounts into whole numbers. Those add up exactly, so ten demands of 0.1
// fill a capacity of 1.
func (e *Evaluator) Load(demand float64, amounts Amounts) Load {
	load := Load{demand, amounts[0], amounts[1], amounts[2]}
	for i, amount := range load {
		// A thousandth of a unit is above the error of the product, and below any real demand.
		load[i] = max(math.Ceil(amount*e.scales[i]-1e-3), 0)
	}
	for k := range e.types {
		if v := &e.types[k]; demand <= v.spec.Capacity {
			load[0] = min(load[0], v.capacity[0])
		}
	}
	return load
}

// Carries reports whether some type has the capacity for one order.
func (e *Evaluator) Carries(demand float64, amounts Amounts) bool {
	return !e.IsOverloaded(&Totals{Work: Work{Load: e.Load(demand, amounts)}}, 0)
}

// LargestFirst lists the types by their capacities.
func (e *Evaluator) LargestFirst() (types []Type) {
	for k := 1; k < len(e.types); k++ {
		types = append(types, Type(k))
	}
	slices.SortStableFunc(types, func(a, b Type) int {
		return slices.Compare(e.types[b].capacity[:], e.types[a].capacity[:])
	})
	return types
}
