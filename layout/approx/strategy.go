package approx

import (
	"math"
	"sort"
)

// Strategy is the way in which a vehicle sweeps its district.
type Strategy string

const (
	// Single is one outbound lap, which ends at the far side (Figure 2).
	Single Strategy = "single"
	// Dual goes out along one half and back along the other (Figure 1).
	Dual Strategy = "dual"
)

// criticalG is the g at which both strategies cost the same (Equation 14).
const criticalG = 2

// Phi returns φ: what each stop adds to the length of a route, in units of
// δ^-½, in a district whose width squared holds chi customers (Equations 2
// and A4).
func (s Strategy) Phi(chi float64) float64 {
	if s == Single {
		return hop(chi)
	}
	// Each lap is half as wide, and the laps replace part of the line-haul.
	return hop(chi/4) - 1/math.Sqrt(chi)
}

// Psi returns ψ, which is like [Strategy.Phi] but counts only the way to the
// last delivery (Equations 4 and A5).
func (s Strategy) Psi(chi float64) float64 { return s.Phi(chi) + s.lastStop(chi) }

// lastStop is ψ − φ: the last stop lies half a district from the centre.
func (s Strategy) lastStop(chi float64) float64 {
	if s == Single {
		return -0.5 / math.Sqrt(chi)
	}
	return 0.5 / math.Sqrt(chi)
}

// hop is the mean distance between successive points of a strip (Equation A1).
func hop(chi float64) float64 {
	root := math.Sqrt(chi)
	return root/3 + 2*((1+chi)*math.Log1p(chi)-chi)/(chi*chi*root)
}

// BestChi returns the χ that minimises φ + gψ, to four figures (Figure 3).
// g runs from 0 to +Inf; anything else counts as 0.
func (s Strategy) BestChi(g float64) float64 {
	table := s.optima()
	if !(g > 0) {
		return table[0].chi
	}
	at := (1 - 1/(1+g)) * steps
	i := min(int(at), steps-1)
	return table[i].chi + (at-float64(i))*(table[i+1].chi-table[i].chi)
}

// weightFor returns the least g at which the best district's ψ is at most psi.
func (s Strategy) weightFor(psi float64) float64 {
	table := s.optima()
	if psi >= table[0].psi {
		return 0
	}
	if psi <= table[steps].psi {
		return math.Inf(1)
	}
	i := sort.Search(steps, func(i int) bool { return table[i+1].psi <= psi })
	at := float64(i) + (table[i].psi-psi)/(table[i].psi-table[i+1].psi)
	return at / (steps - at)
}

// optima holds the best district at even steps of g/(1+g), in which χ is
// nearly linear. ψ falls from each entry to the next.
type optima [steps + 1]struct{ chi, psi float64 }

// steps is enough for linear interpolation to give χ to four figures.
const steps = 64

var singleOptima, dualOptima = tabulate(Single), tabulate(Dual)

func (s Strategy) optima() *optima {
	if s == Single {
		return singleOptima
	}
	return dualOptima
}

func tabulate(s Strategy) *optima {
	var table optima
	for i := range table {
		f := func(chi float64) float64 { return s.Phi(chi) + float64(i)/steps*s.lastStop(chi) }
		// A ternary search: f has one minimum, between 1.6 and 9.3. It stops two
		// digits beyond the four that BestChi promises.
		lo, hi := 1.0, 10.0
		for hi-lo > 1e-6 {
			if third := (hi - lo) / 3; f(lo+third) < f(hi-third) {
				hi -= third
			} else {
				lo += third
			}
		}
		table[i].chi, table[i].psi = lo, s.Psi(lo)
	}
	return &table
}
