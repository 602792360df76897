package approx

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
)

// Model describes the vehicles and the service. No field may be negative.
type Model struct {
	// Deadline is τ₀, by when the last delivery is finished, and StopTime is S.
	Deadline, StopTime time.Duration
	// Speed is U.
	Speed geo.Speed
	// Detour is the distance driven over the straight line; 0 counts as 1.
	Detour float64
	// FixedCost is C₀, for each vehicle, and CostPerKm is C_d, on the distance driven.
	FixedCost, CostPerKm float64
	// MaxStops is a vehicle's capacity in stops; 0 is no limit.
	MaxStops float64
}

// District is the cheapest district at some distance and density.
type District struct {
	Strategy Strategy
	// G is what a metre driven before the last delivery costs in lost stops,
	// over what it costs to drive. It is g of Equation 9, up to 1,000, where
	// time alone binds; it is 0 where capacity alone does.
	G float64
	// Chi is χ, the customers in a square as wide as the district.
	Chi float64
	// Stops is N, the shipment size. It is at least 1.
	Stops float64
	// Width is ℓ and Length is ℓ′, toward the depot, both on the map.
	Width, Length geo.Metres
	// CostPerStop is ĉ. It is never more than the cost of a trip for one stop.
	CostPerStop float64
}

const (
	// maxG keeps G finite where driving is free or no time is left. It is the
	// last row of Table 1; χ has long stopped changing there.
	maxG = 1000
	// Densities are held between these, far beyond any on Earth, so that 0 and
	// +Inf give finite districts.
	minDensity, maxDensity geo.PerKm2 = 1e-12, 1e18
)

// District returns the cheapest district whose centre lies rho from the depot
// in a straight line, among delta customers a square kilometre. Where not even
// one stop fits in the time, it describes a trip to one customer.
func (m Model) District(rho geo.Metres, delta geo.PerKm2) District {
	p := m.scaled(delta)
	g := p.ratio(float64(rho))

	// Time is worth saving only until the vehicle is full, which it is once ψ
	// has fallen to this.
	full := math.Inf(-1)
	if m.MaxStops > 0 {
		full = ((p.timeRange-float64(rho))/p.maxStops - p.stop) / p.spacing
	}
	weight := min(g, Dual.weightFor(full))
	if weight <= criticalG {
		return p.district(Dual, weight, float64(rho))
	}
	single := p.district(Single, min(g, Single.weightFor(full)), float64(rho))
	if single.G > criticalG {
		return single
	}
	// A single strip would fill the vehicle with time to spare, and dual strips
	// would not fill it. A mixture would be best, and its weight is the critical one.
	best := p.district(Dual, weight, float64(rho))
	if single.CostPerStop < best.CostPerStop {
		best = single
	}
	best.G = criticalG
	return best
}

// Reach returns the straight-line distance of the farthest customer whom a
// vehicle can serve in time. It is negative if one stop outlasts the deadline.
func (m Model) Reach() geo.Metres {
	p := m.scaled(1)
	return geo.Metres(p.timeRange - p.stop)
}

// CriticalDistance returns ρ_c, beyond which a single strip is cheaper than
// dual strips unless capacity binds (Equation 13).
func (m Model) CriticalDistance() geo.Metres {
	p := m.scaled(1)
	return geo.Metres(max(0, (criticalG*p.timeRange-p.fixedMetres())/(2+criticalG)))
}

// scaledModel is a model at one density, in the paper's terms: lengths are metres
// on the map, and a detour is a slower and dearer vehicle.
type scaledModel struct {
	timeRange, stop float64 // Uτ₀ and US
	fixed, perMetre float64 // C₀ and C_d
	maxStops        float64
	spacing         float64 // δ^-½
}

func (m Model) scaled(delta geo.PerKm2) scaledModel {
	detour := m.Detour
	if detour == 0 {
		detour = 1
	}
	speed := float64(m.Speed) / detour
	p := scaledModel{
		timeRange: speed * m.Deadline.Seconds(),
		stop:      speed * m.StopTime.Seconds(),
		fixed:     m.FixedCost,
		perMetre:  m.CostPerKm * detour / float64(geo.Kilometre),
		maxStops:  math.Inf(1),
		spacing:   float64(geo.Kilometre) / math.Sqrt(float64(min(max(delta, minDensity), maxDensity))),
	}
	if m.MaxStops > 0 {
		p.maxStops = max(1, m.MaxStops)
	}
	return p
}

// fixedMetres is C₀/C_d. Where nothing costs anything, distance alone counts.
func (p *scaledModel) fixedMetres() float64 {
	if p.fixed == 0 {
		return 0
	}
	return p.fixed / p.perMetre
}

// ratio is g, the line-haul-to-local cost ratio (Equation 9).
func (p *scaledModel) ratio(rho float64) float64 {
	if rho >= p.timeRange {
		return maxG
	}
	return min(maxG, (p.fixedMetres()+2*rho)/(p.timeRange-rho))
}

func (p *scaledModel) district(s Strategy, g, rho float64) District {
	chi := s.BestChi(g)
	phi, root := s.Phi(chi), math.Sqrt(chi)
	stops := p.clampStops((p.timeRange - rho) / (p.stop + p.spacing*(phi+s.lastStop(chi)))) // Equations 8 and 11
	return District{
		Strategy: s, G: g, Chi: chi, Stops: stops,
		Width:       geo.Metres(p.spacing * root),
		Length:      geo.Metres(p.spacing * stops / root),
		CostPerStop: p.costPerStop(rho, stops, phi),
	}
}

// clampStops holds a shipment between one stop and the capacity.
func (p *scaledModel) clampStops(stops float64) float64 { return min(max(stops, 1), p.maxStops) }

// costPerStop is Equation 5, or individual service where that is cheaper.
func (p *scaledModel) costPerStop(rho, stops, phi float64) float64 {
	trip := p.fixed + 2*rho*p.perMetre
	return min(trip, trip/stops+p.perMetre*p.spacing*phi)
}
