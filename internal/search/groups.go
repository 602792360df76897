package search

import (
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tuning"
)

// group is districts that one goroutine anneals for a round.
type group struct {
	id        int32
	districts []int32
	// focus is those of them at which moves start.
	focus []int32
	// idle is districts with no stop, whose routes its moves may open, and spare is the unused vehicles
	// of each type that they may take.
	idle  []int32
	spare []float64
	steps int
	// temperature is taken of a district's typical leg.
	temperature perMetre
	rng         *rand.Rand
}

// threshold draws the most by which the next move may raise the objective (Metropolis).
func (g *group) threshold(leg geo.Metres) float64 { return g.temperature.of(leg) * g.rng.ExpFloat64() }

// focusOn has more moves start at district k, and beside it, since a neighbour may first have to pass
// work on to make room.
func (g *group) focusOn(k int32, neighbours, groupOf []int32) {
	for _, n := range neighbours {
		if groupOf[n] == g.id {
			g.focus = append(g.focus, n, k)
		}
	}
	g.focus = append(g.focus, k)
}

// A district that is in no group is ungrouped, or frozen if it may not change.
const ungrouped, frozen = -1, -2

// group grows connected groups of movable districts around the seeds, in random order.
func (s *Search) group(seeds []int32, neighbours [][]int32) (groups []group) {
	s.groupOf = slices.Repeat([]int32{frozen}, len(s.districts))
	movable := s.movable()
	for _, k := range movable {
		s.groupOf[k] = ungrouped
	}
	const smallestGroup = 8 // a small plan has two groups if each can have so many
	size := min(tuning.GroupSize, max((len(movable)+1)/2, smallestGroup))
	size = max(size, s.cooling.leastGroup*len(movable)/s.units)
	s.rng.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	for _, seed := range seeds {
		if s.groupOf[seed] != ungrouped {
			continue
		}
		g := group{id: int32(len(groups)), districts: []int32{seed}, rng: rand.New(rand.NewPCG(s.rng.Uint64(), 1))}
		s.groupOf[seed] = g.id
		// smallest is the smallest of the groups beside this one.
		var smallest *group
		for i := 0; i < len(g.districts); i++ {
			for _, k := range neighbours[g.districts[i]] {
				switch other := s.groupOf[k]; {
				case other == ungrouped && len(g.districts) < size:
					s.groupOf[k] = g.id
					g.districts = append(g.districts, k)
				case other < 0 || other == g.id:
				case smallest == nil || len(groups[other].districts) < len(smallest.districts):
					smallest = &groups[other]
				}
			}
		}
		if smallest == nil || 3*len(g.districts) >= size {
			groups = append(groups, g)
			continue
		}
		// A few districts left between groups join one of them.
		smallest.districts = append(smallest.districts, g.districts...)
		for _, k := range g.districts {
			s.groupOf[k] = smallest.id
		}
	}
	if s.SharesLand {
		s.uniteCrews(groups)
	}
	return groups
}

// uniteCrews moves the vehicles that share a district into the last group that has one of them.
func (s *state) uniteCrews(groups []group) {
	groupOfLand := map[int32]int32{}
	for i := range groups {
		for _, k := range groups[i].districts {
			groupOfLand[s.land(k)] = groups[i].id
		}
		groups[i].districts = nil
	}
	for _, k := range s.movable() {
		if id, isGrouped := groupOfLand[s.land(k)]; isGrouped {
			s.groupOf[k] = id
			groups[id].districts = append(groups[id].districts, k)
		}
	}
}

// hopsFrom returns the number of borders between each district and the nearest source.
func hopsFrom(sources []int32, neighbours [][]int32) []int {
	const farthestHop = 30 // beyond which no price changes
	hops := slices.Repeat([]int{farthestHop}, len(neighbours))
	for _, k := range sources {
		hops[k] = 0
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, n := range neighbours[queue[0]] {
			if next := hops[queue[0]] + 1; next < hops[n] {
				hops[n] = next
				queue = append(queue, n)
			}
		}
	}
	return hops
}
