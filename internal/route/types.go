package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
)

// Loads has an amount for each named capacity, such as weight and volume.
type Loads [3]float64

// Plus returns the sum of l and so many times another.
func (l Loads) Plus(times float64, other Loads) Loads {
	for i := range l {
		l[i] += times * other[i]
	}
	return l
}

// TypeSpec is one type of vehicle as the user gives it. Its fields are those of [Spec].
type TypeSpec struct {
	// Count is how many there are; +Inf is no limit.
	Count                float64
	Capacity             float64
	Capacities           Loads
	FixedCost, CostPerKm float64
}

// Type counts [Spec.Types] from 1.
type Type int32

// AnyType has a route judged by the type that suits it best, however few of those there are.
const AnyType Type = 0

type vehicleType struct {
	spec TypeSpec
	// The capacities are in loads. Without a limit they are +Inf.
	capacity float64
	named    Loads
	// fixedCost and driveCost, for a second, are what the search counts.
	fixedCost, driveCost float64
}

func (v *Vehicle) setTypes(speed geo.Speed) {
	s := &v.spec
	specs := s.Types
	if len(specs) == 0 {
		specs = []TypeSpec{{math.Inf(1), s.Capacity, s.Capacities, s.FixedCost, s.CostPerKm}}
	}
	var most TypeSpec
	for _, spec := range specs {
		most.Capacity = max(most.Capacity, spec.Capacity)
		for i, capacity := range spec.Capacities {
			most.Capacities[i] = max(most.Capacities[i], capacity)
		}
	}
	v.loadScale = scaleFor(most.Capacity)
	for i, capacity := range most.Capacities {
		v.namedScales[i] = scaleFor(capacity)
	}
	for _, spec := range specs {
		v.types = append(v.types, v.newType(spec, speed))
	}
	v.largest = slices.MaxFunc(v.types, func(a, b vehicleType) int {
		return cmp.Or(cmp.Compare(a.capacity, b.capacity), slices.Compare(a.named[:], b.named[:]))
	})
	s.Capacity, s.Capacities = v.largest.spec.Capacity, v.largest.spec.Capacities
	s.FixedCost, s.CostPerKm = v.largest.spec.FixedCost, v.largest.spec.CostPerKm
}

// scaleFor makes a capacity a whole number of ten digits.
func scaleFor(capacity float64) float64 {
	if capacity == 0 {
		return 0
	}
	return math.Pow10(9 - int(math.Floor(math.Log10(capacity))))
}

func (v *Vehicle) newType(spec TypeSpec, speed geo.Speed) vehicleType {
	t := vehicleType{spec: spec, capacity: orNoLimit(math.Round(spec.Capacity * v.loadScale))}
	for i, capacity := range spec.Capacities {
		t.named[i] = orNoLimit(math.Round(capacity * v.namedScales[i]))
	}
	t.fixedCost = spec.FixedCost
	t.driveCost = spec.CostPerKm * geo.Metres(speed).Km()
	if t.fixedCost == 0 && t.driveCost == 0 {
		t.fixedCost = 1
	}
	// Where driving is free it gets a token cost, so that routes are still short.
	t.driveCost = max(t.driveCost, 0.01*t.fixedCost/v.deadline)
	return t
}

func (t *vehicleType) cost(r *Totals) float64 { return t.fixedCost + t.driveCost*(r.Drive+r.Back) }

func (t *vehicleType) costOver(length geo.Metres) float64 {
	return t.spec.FixedCost + t.spec.CostPerKm*length.Km()
}

// fullness is the share that a route fills of the capacity that it is nearest.
func (t *vehicleType) fullness(r *Totals) float64 {
	most := r.Load / t.capacity
	for i := range r.Loads {
		if r.Loads[i] > most*t.named[i] {
			most = r.Loads[i] / t.named[i]
		}
	}
	return most
}

func (v *Vehicle) fullness(t *Totals) float64 {
	if t.Type != AnyType {
		return v.types[t.Type-1].fullness(t)
	}
	least := math.Inf(1)
	for k := range v.types {
		least = min(least, v.types[k].fullness(t))
	}
	return least
}

// typeOf returns the index of a route's type. For AnyType that is the cheapest of those that
// it overloads least.
func (v *Vehicle) typeOf(t *Totals) (best int) {
	if t.Type != AnyType {
		return int(t.Type - 1)
	}
	for k := 1; k < len(v.types); k++ {
		a, b := &v.types[k], &v.types[best]
		if cmp.Or(cmp.Compare(max(a.fullness(t), 1), max(b.fullness(t), 1)), cmp.Compare(a.cost(t), b.cost(t))) < 0 {
			best = k
		}
	}
	return best
}

// Carries reports whether some type has the capacity for one order.
func (v *Vehicle) Carries(demand float64, amounts Loads) bool {
	return v.fullness(&Totals{Load: v.Load(demand), Loads: v.Loads(amounts)}) <= 1
}

// Load turns a demand into a whole number. Loads add up exactly, so ten demands of 0.1
// fill a capacity of 1.
func (v *Vehicle) Load(demand float64) float64 {
	load := toLoad(demand, v.loadScale)
	for k := range v.types {
		if t := &v.types[k]; demand <= t.spec.Capacity {
			load = min(load, t.capacity)
		}
	}
	return load
}

// Loads is Load for the named capacities.
func (v *Vehicle) Loads(amounts Loads) (loads Loads) {
	for i, amount := range amounts {
		loads[i] = toLoad(amount, v.namedScales[i])
	}
	return loads
}

func toLoad(amount, scale float64) float64 {
	// A thousandth of a unit is above the error of the product, and below any real demand.
	return max(math.Ceil(amount*scale-1e-3), 0)
}

// TypeFor is a route's type, or the one that suits it best.
func (v *Vehicle) TypeFor(t *Totals) Type { return Type(v.typeOf(t) + 1) }

// DriveCostOn is [Vehicle.DriveCost] for one type.
func (v *Vehicle) DriveCostOn(vehicle Type) float64 {
	if vehicle == AnyType {
		return v.DriveCost()
	}
	return v.types[vehicle-1].driveCost
}

// CostOn is [Vehicle.CostOver] for a route's own type.
func (v *Vehicle) CostOn(t *Totals, length geo.Metres) float64 {
	return v.types[v.typeOf(t)].costOver(length)
}
