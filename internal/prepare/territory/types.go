package territory

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/allot"
)

const (
	// lotStops is the neighbouring stops that get one type together: enough to even out their
	// demands. A large map has at most about mostLots, to keep the auction short.
	lotStops, mostLots = 12, 5000
	// plannedFill is the share of a type's count that its stops' sizes may add up to.
	plannedFill = 0.97
)

// lot is a stretch of a territory's stops.
type lot struct{ territory, from, to int }

// planTypes gives each stop the type that should serve it most cheaply, and each territory its part
// of the fleet. A scarce type goes where it saves most. This only sizes the first districts: the
// searches then give each route its own type.
func (m *Map) planTypes() {
	v := m.Work.Vehicle
	var (
		lots []lot
		bids [][]allot.Bid
	)
	step := max(lotStops, len(m.Work.Locations)/mostLots)
	for i, t := range m.Territories {
		for from := 0; from < len(t.Locations); from += step {
			l := lot{i, from, min(from+step, len(t.Locations))}
			lots = append(lots, l)
			bids = append(bids, t.bids(v, l))
		}
	}
	quotas := v.Counts()
	for k := range quotas {
		quotas[k] *= plannedFill
	}
	_, types := allot.Auction(bids, quotas)

	claims := make([][]float64, len(quotas))
	for k := range claims {
		// A depot with no claim still gets what the others leave.
		claims[k] = slices.Repeat([]float64{0.01}, len(m.Territories))
	}
	for i, l := range lots {
		claims[types[i]][l.territory] += bids[i][types[i]].Size
		in := m.Territories[l.territory].WorstCase
		for stop := l.from; stop < l.to; stop++ {
			alone := in.Stops[stop].Alone()
			alone.Type = route.Type(types[i] + 1)
			if !v.IsOverloaded(alone, 0) {
				in.Ideal[stop].Type = alone.Type
			}
		}
	}
	m.shareFleet(claims)
}

// bids prices a lot on each type, as the stops' share of its routes (Equation 16).
func (t *Territory) bids(v *route.Evaluator, l lot) []allot.Bid {
	// The mean stop tells whether time or load fills a vehicle.
	var mean route.Stop
	var hop geo.Metres
	count := float64(l.to - l.from)
	for stop := l.from; stop < l.to; stop++ {
		s := &t.WorstCase.Stops[stop]
		mean.Out += s.Out / geo.Metres(count)
		mean.Back += s.Back / geo.Metres(count)
		mean.Join(new(s.Scaled(1 / count)))
		hop += t.hops[stop] / geo.Metres(count)
	}
	bids := make([]allot.Bid, len(v.Counts()))
	for k := range bids {
		size := count * v.Size(route.Type(k+1), &mean, hop)
		bids[k] = allot.Bid{Cost: count * price(v, route.Type(k+1), &mean, hop), Size: size, Rate: size}
	}
	return bids
}

// price is a stop's share of the cost of a route on one type, given the drive to it from the stop before.
func price(v *route.Evaluator, vehicle route.Type, s *route.Stop, hop geo.Metres) float64 {
	alone := s.Alone()
	alone.Type = vehicle
	return v.Cost(alone)*v.Size(vehicle, s, hop) + v.DriveCost(vehicle)*float64(hop)
}

// shareFleet divides each type's count among the territories, by their claims on it.
func (m *Map) shareFleet(claims [][]float64) {
	n := len(m.Territories)
	counts := make([][]float64, n)
	for k, count := range m.Work.Vehicle.Counts() {
		if math.IsInf(count, 1) {
			for i := range counts {
				counts[i] = append(counts[i], count)
			}
			continue
		}
		for i, seats := range allot.Seats(make([]int, n), claims[k], slices.Repeat([]float64{count}, n), int(count)) {
			counts[i] = append(counts[i], float64(seats))
		}
	}
	for i, t := range m.Territories {
		in := t.WorstCase
		for _, shuttle := range t.shuttles(m) {
			k := in.TypeFor(shuttle.Alone()) - 1
			counts[i][k] = max(counts[i][k]-1, 0)
		}
		in.Evaluator = in.WithCounts(counts[i])
	}
}

func (t *Territory) shuttles(m *Map) (stops []route.Stop) {
	for i := range t.Locations {
		for _, orders := range t.Locations[i].Shuttles {
			stops = append(stops, m.Work.Stop(&t.Locations[i], orders))
		}
	}
	return stops
}
