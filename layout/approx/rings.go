package approx

import (
	"fmt"
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// Ring is one row of Table 2: a band of equal districts around the depot.
type Ring struct {
	// Outer is r₁ and Inner is r₀.
	Outer, Inner geo.Metres
	Strategy     Strategy
	// Stops is N and Area is A, of one district.
	Stops float64
	Area  geo.Km2
	// Districts is m, which is also the number of vehicles.
	Districts float64
	// Cost is that of the whole ring.
	Cost float64
	// Core marks the middle of the disc where it is too small for a ring of its
	// own. The districts of the ring around it reach in to the depot, and its
	// Districts and Cost are what it adds to that ring's.
	Core bool
}

// rule holds the paper's rounded √χ, φ and ψ, with which it draws rings
// (Equations 15 and 21). They cost within 0.7% of the optimum (Table 1).
type rule struct {
	strategy        Strategy
	width, phi, psi float64
}

var (
	dualRule   = rule{Dual, 2.83, 0.576, 0.753}
	singleRule = rule{Single, 1.38, 0.937, 0.574}
)

const (
	// firstRingStretch is how much longer a district is best made when it
	// comes to a point at the depot.
	firstRingStretch = 1.4
	// maxRings is passed only by thousands of millions of customers.
	maxRings = 100_000
)

// Rings divides a disc around the depot, with delta customers on each square
// kilometre, into rings from the outside in (Equations 24 to 28). Together
// they cover the disc, or as much of it as lies within [Model.Reach].
func (m Model) Rings(radius geo.Metres, delta geo.PerKm2) ([]Ring, error) {
	switch {
	case !(radius > 0):
		return nil, fmt.Errorf("the radius must be above 0, not %g km", radius.Km())
	case !(delta > 0):
		return nil, fmt.Errorf("the density must be above 0, not %g per km²", delta)
	case !(m.Reach() > 0):
		return nil, fmt.Errorf("a deadline of %v leaves no time to drive to a stop of %v", m.Deadline, m.StopTime)
	}
	p, first := m.scaled(delta), m.FirstRing(delta)
	var rings []Ring
	for outer := min(radius, m.Reach()); outer > 0; {
		if len(rings) == maxRings {
			return nil, fmt.Errorf("a radius of %g km at %g per km² needs more than %d rings", radius.Km(), delta, maxRings)
		}
		r := singleRule
		inner := p.inner(r, outer)
		if m.District((outer+inner)/2, delta).Strategy == Dual {
			r = dualRule
			inner = p.inner(r, outer)
		}
		rho := float64(outer+inner) / 2
		stops := p.clampStops((p.timeRange - rho) / p.alpha(r)) // Equation 19
		ring := Ring{Strategy: r.strategy, Stops: stops, Area: geo.Km2(stops / float64(delta))}
		add := func(outer, inner geo.Metres) {
			customers := math.Pi * (outer + inner).Km() * (outer - inner).Km() * float64(delta)
			ring.Outer, ring.Inner = outer, inner
			ring.Districts = customers / stops
			ring.Cost = customers * p.costPerStop(rho, stops, r.phi)
			rings = append(rings, ring)
		}
		add(outer, inner)
		// The first ring is the one whose outer radius is nearest the ideal.
		if inner > 0 && outer-first <= first-inner {
			ring.Core = true
			add(inner, 0)
			break
		}
		outer = inner
	}
	return rings, nil
}

// FirstRing returns the ideal radius of the ring at the depot: 1.4kUτ₀, or
// less where capacity binds.
func (m Model) FirstRing(delta geo.PerKm2) geo.Metres {
	p := m.scaled(delta)
	length := func(r rule) geo.Metres { // Equation 27a with r₀ = 0
		perStop := p.spacing / r.width
		return geo.Metres(perStop * p.clampStops(p.timeRange/(p.alpha(r)+perStop/2)))
	}
	if dual := length(dualRule); m.District(dual/2, delta).Strategy == Dual {
		return firstRingStretch * dual
	}
	return firstRingStretch * length(singleRule)
}

// alpha is the distance that could be driven while one customer is served
// (Equations 17 and 18).
func (p *scaledModel) alpha(r rule) float64 { return p.stop + r.psi*p.spacing }

// inner returns r₀ for r₁. It is Equation 27b, solved for the stops first so
// that capacity can limit them.
func (p *scaledModel) inner(r rule, outer geo.Metres) geo.Metres {
	perStop := p.spacing / r.width
	stops := p.clampStops((p.timeRange - float64(outer)) / (p.alpha(r) - perStop/2))
	return max(0, outer-geo.Metres(stops*perStop))
}
