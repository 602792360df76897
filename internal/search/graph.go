package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Link joins two units whose nearest land meets.
type Link struct {
	To int32
	// Border is what a border between them counts for, in metres of driving. It is
	// negative where a border is wanted.
	Border float32
	// Joins says that a district which holds both is connected there.
	Joins bool
}

func (l Link) border() geo.Metres { return geo.Metres(l.Border) }

// Graph says which units are neighbours. A search never changes it.
type Graph struct {
	// links[first[i]:first[i+1]] are those of unit i.
	first []int32
	links []Link
	// mass is the land mass of each unit.
	mass []int32
}

// NewGraph calls describe for each stop in turn, to append its links and name its land
// mass. Each link needs an equal one that leads back. Links across a barrier, such as a
// river with no bridge near, do not join a district, and draw a border to them.
func NewGraph(in *route.Instance, describe func(stop int32, links []Link) (_ []Link, mass int32)) *Graph {
	n := len(in.Stops)
	// A planar graph has under six links for each vertex.
	g := &Graph{first: make([]int32, n+1), links: make([]Link, 0, 6*n), mass: make([]int32, n)}
	for stop := range int32(n) {
		g.links, g.mass[stop] = describe(stop, g.links)
		g.first[stop+1] = int32(len(g.links))
	}
	g.cutAtBarriers(in)
	return g
}

func (g *Graph) of(stop int32) []Link { return g.links[g.first[stop]:g.first[stop+1]] }

const (
	// Two neighbours have a barrier between them if the drive there and back is over barrierRatio
	// times the straight line's, plus barrierSeconds for a trip round the block.
	barrierRatio, barrierSeconds = 4, 2 * 150
	// barrierWeight is how much a border along one is wanted, against how much one elsewhere is not.
	barrierWeight = 10
)

// cutAtBarriers spares the shortest crossings that keep each land mass connected
// (Kruskal's rule).
func (g *Graph) cutAtBarriers(in *route.Instance) {
	roundTrip := func(a, b int32) geo.Metres { return in.Leg(a, b) + in.Leg(b, a) }
	isBarrier := make([]bool, len(g.links))
	parallel.Each(len(g.mass), func(i int) {
		from := int32(i)
		for l := g.first[i]; l < g.first[i+1]; l++ {
			if to := g.links[l].To; g.links[l].Joins && to > from {
				isBarrier[l] = roundTrip(from, to) > barrierRatio*2*in.Apart(from, to)+in.Metres(barrierSeconds)
			}
		}
	})
	if !slices.Contains(isBarrier, true) {
		return
	}

	type crossing struct {
		from, to int32
		length   geo.Metres
	}
	var crossings []crossing
	connected := disjoint.New(len(g.mass))
	for from := range int32(len(g.mass)) {
		for i, l := range g.of(from) {
			if isBarrier[int(g.first[from])+i] {
				crossings = append(crossings, crossing{from, l.To, roundTrip(from, l.To)})
			} else if l.Joins && l.To > from {
				connected.Join(from, l.To)
			}
		}
	}
	slices.SortStableFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.length, b.length) })
	for _, c := range crossings {
		isNeeded := connected.Join(c.from, c.to)
		if !isNeeded {
			g.cut(c.from, c.to)
			g.cut(c.to, c.from)
		}
	}
}

func (g *Graph) cut(from, to int32) {
	links := g.of(from)
	l := &links[slices.IndexFunc(links, func(l Link) bool { return l.To == to })]
	l.Joins = false
	l.Border *= -barrierWeight
}

// Raggedness is the share of the links that cross a border, each weighed by its facing.
func (g *Graph) Raggedness(in *route.Instance, districts []rings.District) float64 {
	owner := make([]int, len(in.Stops))
	for k, d := range districts {
		for _, stop := range d.Stops {
			owner[stop] = k
		}
	}
	crossing, all := 0.0, math.SmallestNonzeroFloat64
	for stop := range int32(len(owner)) {
		for _, l := range g.of(stop) {
			weight := max(0, facing(in, stop, l))
			all += weight
			if owner[stop] != owner[l.To] {
				crossing += weight
			}
		}
	}
	return crossing / all
}

// facing is how squarely two neighbours face each other: their border over their distance.
func facing(in *route.Instance, from int32, l Link) float64 {
	return float64(l.Border) / max(float64(in.Apart(from, l.To)), 1e-9)
}

// withLongerBorders returns a graph on which a border counts for so many metres
// more at each link, times its facing.
func (g *Graph) withLongerBorders(in *route.Instance, metres float64) *Graph {
	penalised := &Graph{g.first, slices.Clone(g.links), g.mass}
	for stop := range int32(len(g.mass)) {
		for i, l := range g.of(stop) {
			penalised.of(stop)[i].Border += float32(metres * facing(in, stop, l))
		}
	}
	return penalised
}
