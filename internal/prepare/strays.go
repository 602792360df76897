package prepare

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
)

const (
	// nearestStray is the least distance at which a customer is doubted, however short the deadline.
	nearestStray = 50 * geo.Kilometre
	// openReach stands in for how far a vehicle gets in time, where there is no deadline.
	openReach = 100 * geo.Kilometre
	// nearestOffMap takes the place of both where an extract of roads does not reach to every customer.
	nearestOffMap = 10 * geo.Kilometre
	// fastestOnRoads is as the crow flies. No van keeps it up for long.
	fastestOnRoads = 100 * geo.KmPerHour
)

// Strays returns the positions that are likely mistakes. A problem with a region has none.
func (in *Input) Strays() demand.Strays {
	if in.Roads != nil {
		return in.straysBeyond(in.Roads.strayDistance)
	}
	return in.straysBeyond(in.strayDistance(in.Pace.Speed / geo.Speed(in.Pace.Detour)))
}

func (in *Input) straysBeyond(least geo.Metres) demand.Strays {
	if in.Region != nil {
		return nil
	}
	positions := make([]geo.LonLat, 0, len(in.Orders))
	for _, o := range in.Orders {
		if !o.NoCoordinates && o.LeftOut == "" && o.At.Valid() {
			positions = append(positions, o.At)
		}
	}
	return demand.FindStrays(positions, in.DepotPositions(), least)
}

// DepotPositions is in the order of the depots.
func (in *Input) DepotPositions() (positions []geo.LonLat) {
	for _, d := range in.Depots {
		positions = append(positions, d.At)
	}
	return positions
}

// strayDistance is how far a stray is from every depot at least. Whoever can be reached in time is none.
func (in *Input) strayDistance(speed geo.Speed) geo.Metres {
	if !in.HasDeadline() {
		return openReach
	}
	const sphereError = 1.01 // strays are measured on a sphere
	return max(nearestStray, geo.Metres(sphereError*float64(speed)*in.Vehicle.Deadline.Seconds()))
}

// StrayReason is the deadline where that is certain. A stray is always outside the hull of the others.
func (in *Input) StrayReason() demand.Reason {
	if in.HasDeadline() && in.Roads == nil && len(in.Depots) > 0 {
		return demand.BeyondDeadline
	}
	return demand.OutsideRegion
}
