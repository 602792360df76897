package estimate

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// ring sums up locations of one class between two distances from the depot.
type ring struct {
	work
	locations         int
	outer, inner      geo.Metres
	spacing, undriven geo.Metres // sums over the locations
	rho               geo.Metres // the sum over the customers
	// release is the sum over the customers, and first and last its range.
	release, first, last float64
}

// plus returns the ring with one more location, which is its innermost.
func (r ring) plus(s *location) ring {
	if r.locations == 0 {
		r.outer, r.first = s.rho, s.release
	}
	r.add(s.work)
	r.locations++
	r.inner = s.rho
	r.spacing += s.spacing
	r.undriven += s.undriven
	r.rho += s.rho * geo.Metres(s.customers)
	r.release += s.release * s.customers
	r.last = s.release
	return r
}

// centre is that of its districts. Where the ring thins toward its outer edge,
// most of them stop short of that, and their centre of gravity is nearer.
func (r ring) centre() geo.Metres { return min((r.outer+r.inner)/2, r.rho/geo.Metres(r.customers)) }

// gap is the hop from one location to the next, where a vehicle makes so many stops.
// Vehicles that share a location share its hop.
func (r ring) gap(stops float64) geo.Metres {
	return r.spacing / geo.Metres(max(float64(r.locations), r.customers/stops))
}

// hop is δ^-½ for each customer. Further customers at a location add no distance.
func (r ring) hop() geo.Metres { return r.spacing / geo.Metres(r.customers) }

// formulas is the model as it applies to rings of real customers.
type formulas struct {
	approx.Model
	capacity float64
}

func newFormulas(m approx.Model, capacity float64) formulas {
	m.Detour, m.StopTime = max(m.Detour, 1), 0
	return formulas{m, capacity}
}

// maxSlenderness caps the length over the width of a ring's district. It is the
// estimate's own limit, and is looser than the 6 to which the planner draws them.
const maxSlenderness = 10

// depth is the length of a ring's district as it is drawn.
func (f formulas) depth(r ring) geo.Metres {
	d := f.district(r, 0)
	width := float64(d.Width) * r.customers / float64(r.locations) // locations set it, not customers
	return min(d.Length, geo.Metres(math.Sqrt(maxSlenderness*float64(d.Length)*width)))
}

// outerRing takes locations until the ring is as deep as the district at its
// centre is long (Equation 24).
func (f formulas) outerRing(locations []location) ring {
	r := ring{}.plus(&locations[0])
	for i := 1; i < len(locations) && locations[i].class == locations[0].class; i++ {
		deeper := r.plus(&locations[i])
		if deeper.outer-deeper.inner > f.depth(deeper) {
			break
		}
		r = deeper
	}
	return r
}

// district is the best one for a ring's average customer, with some further
// driving for each.
func (f formulas) district(r ring, further geo.Metres) approx.District {
	m := f.Model
	// A vehicle waits for the last of its load, which is half a load after the mean.
	seconds := (r.stopSeconds+r.productionSeconds/2)/r.customers + f.seconds(further)
	m.StopTime = duration(min(seconds, m.Deadline.Seconds()))
	m.MaxStops = 0
	m.Deadline = max(0, m.Deadline-duration(f.productionDelay(r)))
	if f.capacity > 0 {
		m.MaxStops = f.capacity * r.customers / r.demand
	}
	hop := r.hop().Km()
	return m.District(r.centre(), geo.PerKm2(1/(hop*hop)))
}

// productionDelay is the time that a ring loses to the production line. Its vehicles leave
// one after another, and the late ones carry less, so the time that counts is
// the harmonic mean of what they have left.
func (f formulas) productionDelay(r ring) float64 {
	mean := r.release / r.customers
	left := f.Deadline.Seconds() - f.seconds(r.centre()) - mean
	if left <= 0 {
		return mean
	}
	return mean + left*(1-harmonic((r.last-r.first)/2/left))
}

// harmonic is the harmonic mean of the numbers from 1 − x to 1 + x.
func harmonic(x float64) float64 {
	if x <= 0 {
		return 1
	}
	// At 1 the last vehicle has no time at all, but it still serves someone.
	x = min(x, 0.95)
	return x / math.Atanh(x)
}

// lessPackingLoss takes off the time and capacity that a ring's vehicles leave unused,
// since a location is served whole. Filling one until the next location does not fit
// leaves half a location on average, where a location's chance of being that one goes
// with its size (the inspection paradox).
func (f formulas) lessPackingLoss(locations []location, r ring) formulas {
	left := f.Deadline.Seconds() - f.seconds(r.centre())
	var demand, seconds float64
	least, most := math.Inf(1), 0.0
	for _, s := range locations {
		piece := s.work
		if s.stopSeconds > left || f.capacity > 0 && s.demand > f.capacity { // vehicles share it
			piece.demand, piece.stopSeconds = s.demand/s.customers, s.stopSeconds/s.customers
		}
		demand += s.demand * piece.demand
		seconds += s.stopSeconds * piece.stopSeconds
		if piece.demand > 0 {
			least, most = min(least, piece.demand), max(most, piece.demand)
		}
	}
	// Where stops are brief, it is the driving for one more, ψ, that does not fit.
	d := f.district(r, 0)
	hop := f.seconds(r.gap(d.Stops))
	unused := hop * d.Strategy.Psi(d.Chi) / 2
	if r.stopSeconds > 0 {
		unused = max(unused, seconds/r.stopSeconds/2)
	}
	// The formulas count N hops between N stops, so one is spare.
	f.Deadline -= duration(unused - hop)
	switch {
	case f.capacity == 0 || r.demand == 0:
	case least == most:
		f.capacity = least * max(1, math.Floor(f.capacity/least*(1+roundingError)))
	default: // the smallest locations top a vehicle up
		f.capacity -= (demand/r.demand - least) / 2
	}
	return f
}

// shortestTour is the length of the best tour through random points, for each
// point and in units of δ^-½ (Beardwood, Halton and Hammersley's constant).
const shortestTour = 0.7124

// meanDistrict returns a ring's mean district.
//
// φ and ψ are low because a district's length is on the way from the depot. A
// ring that is not that deep cannot save as much: no route beats the shortest
// tour, less the depth that it does cover.
func (f formulas) meanDistrict(r ring) approx.District {
	d := f.district(r, 0)
	covered := (r.outer - r.inner) / geo.Metres(d.Stops)
	shortfall := func(factor float64, saved geo.Metres) geo.Metres {
		return max(0, geo.Metres(shortestTour-factor)*r.hop()-saved)
	}
	driven := shortfall(d.Strategy.Phi(d.Chi), covered)
	timed := shortfall(d.Strategy.Psi(d.Chi), covered/2)
	d = f.district(r, timed)
	// The spare hop is not driven, but the line-haul always is.
	trip := f.trip(r.centre())
	spare := r.gap(d.Stops) / geo.Metres(d.Stops)
	d.CostPerStop = min(max(d.CostPerStop+f.drive(driven-spare), trip/d.Stops), trip)
	if r.spacing > 0 {
		hops := d.CostPerStop - trip/d.Stops
		d.CostPerStop -= hops * float64(r.undriven/r.spacing)
	}
	return d
}

// seconds and drive are the time and the cost of covering a straight line.
func (f formulas) seconds(straight geo.Metres) float64 {
	return float64(straight) * f.Detour / float64(f.Speed)
}

func (f formulas) drive(straight geo.Metres) float64 { return straight.Km() * f.Detour * f.CostPerKm }

// trip is the cost of a vehicle that goes to one place and back.
func (f formulas) trip(rho geo.Metres) float64 { return f.FixedCost + f.drive(2*rho) }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
