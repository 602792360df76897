package solve

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/search"
)

// flexing lets the vehicles of given zones serve their neighbours' stops. An extra vehicle is no zone's own.
func flexing(z *previous.Zoning) stage {
	st, neighbours := crossing(flexBudget, 0.6), tiling.Neighbours(z.Areas())
	st.begin = func(s solver, p territory.Partition) territory.Partition {
		s.priceHandovers(p)
		for _, d := range p.Divisions {
			shareAmongOwn(d, z)
		}
		return p
	}
	st.goal = func(j *job) search.Goal {
		return j.crossingGoal(func(land, home int32) bool {
			return home == search.NoHome || slices.Contains(neighbours[j.Zones[land]], j.Zones[home])
		})
	}
	st.choose = func(_ solver, _, after territory.Partition) territory.Partition {
		for _, d := range after.Divisions {
			house(d)
		}
		return after
	}
	return st
}

// shareAmongOwn shares each zone's stops among the vehicles that it has, even if they are too few.
func shareAmongOwn(d *territory.Division, z *previous.Zoning) {
	d.Duties = withHomes(d)
	router := route.NewRouter(d.Instance)
	for k, zone := range d.Zones {
		vehicles := z.Zones[zone].Vehicles
		if vehicles < 2 || d.Instance.Fits(&d.Duties[k].Totals) {
			continue
		}
		filled := router.Split(d.Duties[k].Stops)
		d.Duties[k].Duty = filled[0]
		for i, duty := range filled[1:] {
			if i+1 < vehicles {
				d.Duties = append(d.Duties, rings.District{Home: int32(k)})
			}
			router.Amend(&d.Duties[len(d.Duties)-1].Duty, duty.Stops)
		}
	}
}

// withExtraVehicles leaves each own vehicle as much as fits, and gives the rest to new ones. A repair
// would rather hand that to the neighbours, whatever the price.
func withExtraVehicles(j *job) ([]rings.District, int) {
	districts, router := slices.Clone(j.constructed), route.NewRouter(j.Instance)
	isPinned := func(stop int32) bool { return j.Pinned != nil && j.Pinned[stop] }
	for k, own := range j.constructed {
		if j.Instance.Fits(&own.Totals) || slices.ContainsFunc(own.Stops, isPinned) {
			continue
		}
		router.From(own.Depot)
		filled := router.Split(own.Stops)
		districts[k].Duty = filled[0]
		for _, duty := range filled[1:] {
			districts = append(districts, rings.District{Duty: duty, Home: j.goal.HomeFor(own.Depot, duty.Stops...)})
		}
	}
	return when(len(districts) > len(j.constructed), districts)
}

// house gives each extra vehicle a home: the district that holds most of its stops. It prefers one that
// sends a vehicle already, since an extra one may go further afield than a district's own.
func house(d *territory.Division) {
	landOf, sends := d.LandOf(), map[int32]bool{}
	for _, duty := range d.Duties {
		sends[duty.Home] = sends[duty.Home] || len(duty.Stops) > 0
	}
	for k, duty := range d.Duties {
		if duty.Home != search.NoHome || len(duty.Stops) == 0 {
			continue
		}
		claims := map[int32]int{}
		for _, stop := range stopsNear(d, duty.Stops) {
			land := landOf[stop]
			if claims[land]++; claims[land] == 1 && sends[land] {
				claims[land] += len(duty.Stops)
			}
			if claims[land] > claims[d.Duties[k].Home] {
				d.Duties[k].Home = land
			}
		}
	}
}

// stopsNear returns those of a duty's stops that lie in its depot's land or, if none does, the nearest that does.
func stopsNear(d *territory.Division, duty []int32) []int32 {
	if own := d.OwnStops(duty); len(own) > 0 {
		return own
	}
	apart := func(stop int32) geo.Metres { return d.Pooled.Instance.Apart(duty[0], d.First+stop) }
	return []int32{slices.MinFunc(d.Instance.All(), func(a, b int32) int { return cmp.Compare(apart(a), apart(b)) })}
}
