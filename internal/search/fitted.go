package search

import (
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

var fittedSchedule = schedule{hot: 1, cold: 0.03, roundWork: 5000}

const (
	// borderWeight prices a length of border as this share of the same length driven.
	borderWeight = 0.12
	// The price of a stray piece of a district, in vehicles, rises from strayFirst to
	// strayLast, so that districts can reshape early. Once they have been made whole it
	// is strayBan, which nothing repays.
	strayFirst, strayLast, strayBan = 0.003, 0.05, 2
	// inheritedStray is the weight of a stray that an earlier plan left.
	inheritedStray = 0.005
)

// Fitted returns a search that moves spots between districts, and aims for each
// to be one piece on each land mass. The districts lose their shapes, and the
// mesh is the search's to change.
func Fitted(in *route.Instance, districts []route.District, mesh *Mesh, home *Home) *Search {
	s := newSearch(in, districts, home, fittedSchedule)
	f := &fitted{state: &s.state, mesh: mesh, nodes: make([]node, len(in.Spots)), marks: make([]uint32, len(in.Spots))}
	for k := range f.districts {
		f.districts[k].Shape = nil
	}
	f.reload()
	f.score()
	f.borderPrice = borderWeight * (in.DriveCost + f.timePrice())
	if s.moves = f; home != nil {
		f.resistFraying()
		f.inherited = make([]int32, len(f.tours))
		for k, t := range f.tours {
			f.inherited[k] = t.strays
		}
	}
	return s
}

// depot ends a route at both ends, and is the owner of a spot that is on none.
const depot = -1

// node is a spot's place on its route.
type node struct {
	next, prev, owner int32
	// group is fixed for a round, so any goroutine may read it. The other fields
	// belong to that group.
	group int32
	// leg is the drive from the stop before.
	leg float64
}

// tour is a route as a linked list, so that a move costs the same on any length.
type tour struct {
	route.Sums
	first, last, stops int32
	// strays counts the district's pieces beyond one on each land mass.
	strays int32
}

type fitted struct {
	*state
	mesh  *Mesh
	nodes []node
	tours []tour
	// marks says which spots a group's current walk has reached.
	marks                   []uint32
	strayPrice, borderPrice float64
	// isWhole is set once strays have been given away.
	isWhole bool
	// inherited is each district's strays at the start, if there is a home.
	inherited []int32
	// border is the length of all borders as the round starts.
	border float64
}

// link makes district k's tour from its stops.
func (f *fitted) link(k int32) {
	d, t := &f.districts[k], &f.tours[k]
	t.Sums, t.first, t.last, t.stops = d.Sums, depot, depot, int32(len(d.Stops))
	for _, spot := range d.Stops {
		n := &f.nodes[spot]
		n.prev, n.next, n.owner, n.leg = t.last, depot, k, f.leg(t.last, spot)
		if t.last == depot {
			t.first = spot
		} else {
			f.nodes[t.last].next = spot
		}
		t.last = spot
	}
}

func (f *fitted) leg(from, to int32) float64 {
	if from == depot {
		return f.in.Spots[to].Out
	}
	return f.in.Leg(from, to)
}

func (f *fitted) reload() {
	f.tours = make([]tour, len(f.districts))
	for k := range f.districts {
		f.link(int32(k))
	}
	w := f.newWalker()
	for k := range f.tours {
		f.tours[k].strays = w.strays(int32(k))
	}
}

func (f *fitted) neighbours() [][]int32 {
	neighbours, borders := make([][]int32, len(f.districts)), make([]float64, len(f.districts))
	parallel.Each(len(f.districts), func(k int) {
		for _, spot := range f.districts[k].Stops {
			for _, l := range f.mesh.of(spot) {
				if other := f.nodes[l.To].owner; other != int32(k) {
					if borders[k] += float64(l.Border) / 2; !slices.Contains(neighbours[k], other) {
						neighbours[k] = append(neighbours[k], other)
					}
				}
			}
		}
	})
	f.border = 0
	for _, b := range borders {
		f.border += b
	}
	return neighbours
}

func (f *fitted) prepare() {
	for k, d := range f.districts {
		f.tours[k].Release = d.Release
		for _, spot := range d.Stops {
			f.nodes[spot].group = f.groupOf[k]
		}
	}
	clear(f.marks)
	f.strayPrice = f.vehicle * strayBan
	if f.isLoose() {
		f.strayPrice = f.vehicle * strayFirst * math.Pow(strayLast/strayFirst, f.elapsed)
	}
}

// isLoose reports whether districts may still come apart, at a price.
func (f *fitted) isLoose() bool { return f.home == nil && !f.isWhole }

// strayCount weighs a district's stray pieces. Those that it came with, if it
// has a home, are only strays on the mesh: its polygon joins them.
func (f *fitted) strayCount(k, strays int32) float64 {
	if int(k) >= len(f.inherited) {
		return float64(strays)
	}
	old := min(strays, f.inherited[k])
	return float64(strays-old) + inheritedStray*float64(old)
}

func (f *fitted) flaws() float64 {
	strays := 0.0
	for k, t := range f.tours {
		strays += f.strayCount(int32(k), t.strays)
	}
	price := float64(strayBan)
	if f.isLoose() {
		price = strayLast
	}
	return price*f.vehicle*strays + f.borderPrice*f.border
}
