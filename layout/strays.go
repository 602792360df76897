package layout

import (
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/demand"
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

// Strays lists the customers of a problem without a region whose positions are likely mistakes, such as
// a geocoder's: they lie alone, far from all others and beyond the deadline's reach. They are left
// unserved, and count for nothing in the hull, the roads that are read or the earliest deadline.
func Strays(problem Problem) (unserved []Unserved) {
	strays := problem.strays()
	for i := 0; i < len(problem.Customers) && len(strays) > 0; i++ {
		c := problem.Customers[i]
		if detail := strays[c.At]; detail != "" && !c.NoCoordinates {
			unserved = append(unserved, Unserved{i, Reason(problem.strayReason()), detail})
		}
	}
	return unserved
}

func (p *Problem) strays() demand.Strays {
	if p.Roads != nil {
		return p.straysBeyond(p.Roads.strayDistance)
	}
	return p.straysBeyond(p.strayDistance(p.Speed / geo.Speed(p.Detour)))
}

func (p *Problem) straysBeyond(least geo.Metres) demand.Strays {
	if p.Region != nil {
		return nil
	}
	positions := make([]geo.LonLat, 0, len(p.Customers))
	for _, c := range p.Customers {
		if !c.NoCoordinates && c.LeftOut == "" && c.At.Valid() {
			positions = append(positions, c.At)
		}
	}
	var depots []geo.LonLat
	for _, d := range p.Depots {
		depots = append(depots, d.At)
	}
	return demand.FindStrays(positions, depots, least)
}

func (p *Problem) hasDeadline() bool { return p.Deadline > 0 && p.Deadline < latestMinutes*time.Minute }

// strayDistance is how far a stray is from every depot at least. Whoever can be reached in time is none.
func (p *Problem) strayDistance(speed geo.Speed) geo.Metres {
	if !p.hasDeadline() {
		return openReach
	}
	const sphereError = 1.01 // strays are measured on a sphere
	return max(nearestStray, geo.Metres(sphereError*float64(speed)*p.Deadline.Seconds()))
}

// strayReason is the deadline where that is certain. A stray is always outside the hull of the others.
func (p *Problem) strayReason() demand.Reason {
	if p.hasDeadline() && p.Roads == nil && len(p.Depots) > 0 {
		return demand.BeyondDeadline
	}
	return demand.OutsideRegion
}
