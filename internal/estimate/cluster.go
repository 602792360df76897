package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/density"
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/layout/approx"
)

// Cluster is some neighbouring customers, who can be priced from any depot
// without regard to the others.
type Cluster struct {
	// Place is that of the one nearest their middle.
	Place     int32
	Customers int

	formulas formulas
	sum      ring
	// deadline is in seconds, before any packing loss.
	deadline float64
}

// Clusters groups the stops into at most limit clusters, by splitting boxes. It
// ignores their Rho and their Making.
func Clusters(
	m approx.Model, capacity float64, stops []Stop, grid *density.Grid, circuity Circuity, limit int,
) []Cluster {
	f := newFormulas(m, capacity)
	boxes := []box{newBox(locationsOf(stops, grid, circuity, f.Reach()))}
	for len(boxes) < limit {
		worst := 0
		for i := range boxes {
			if boxes[i].spread > boxes[worst].spread {
				worst = i
			}
		}
		if boxes[worst].spread == 0 {
			break
		}
		low, high := boxes[worst].split()
		boxes[worst] = low
		boxes = append(boxes, high)
	}

	clusters := make([]Cluster, len(boxes))
	for i, p := range boxes {
		var sum ring
		for k := range p.locations {
			sum = sum.plus(&p.locations[k])
		}
		sum.productionSeconds = 0
		clusters[i] = Cluster{
			Place: p.middle().place, Customers: int(sum.customers),
			formulas: f.lessPackingLoss(p.locations, sum.centredAt(0, 0)), sum: sum, deadline: m.Deadline.Seconds(),
		}
	}
	return clusters
}

// Cost returns what the cluster costs at a distance from its depot, and whether
// that is within reach. If not, each customer is charged for a vehicle of its
// own, which is what the cost rises to at the edge.
func (c *Cluster) Cost(rho geo.Metres) (cost float64, isServed bool) {
	f, r := c.formulas, c.sum
	if f.seconds(rho)+r.stopSeconds/r.customers > c.deadline {
		return r.customers * f.trip(rho), false
	}
	// The formulas take a district's centre. Its customers lie on both sides of
	// that, and 1/(Uτ₀ − ρ) is convex, so their own distances would overstate it.
	// Near the depot that fades out, so that the cost always rises with the distance.
	half := f.depth(r.centredAt(rho, 0)) / 2
	left := max(f.Reach()-rho, 1)
	centre := rho + left - left/geo.Metres(harmonic(float64(min(half, rho/2)/left)))
	return r.customers * f.meanDistrict(r.centredAt(centre, half)).CostPerStop, true
}

// centredAt moves a ring to a centre, with a depth of twice half.
func (r ring) centredAt(centre, half geo.Metres) ring {
	r.outer = centre + half
	r.inner = centre - half
	r.rho = centre * geo.Metres(r.customers)
	return r
}

// box is some locations and their bounding box.
type box struct {
	locations []location
	low, high geo.XY
	// spread measures the error of letting one point stand for them all.
	spread float64
}

func newBox(locations []location) box {
	p, customers := box{locations: locations, low: locations[0].at, high: locations[0].at}, 0.0
	for i := range locations {
		at := locations[i].at
		p.low = geo.XY{X: min(p.low.X, at.X), Y: min(p.low.Y, at.Y)}
		p.high = geo.XY{X: max(p.high.X, at.X), Y: max(p.high.Y, at.Y)}
		customers += locations[i].customers
	}
	// A box under a centimetre is not split: rounding could put its middle on a side.
	if across := math.Hypot(p.high.X-p.low.X, p.high.Y-p.low.Y); across > 0.01 {
		p.spread = across * math.Sqrt(customers)
	}
	return p
}

// split cuts the box across its longer side.
func (p box) split() (low, high box) {
	isWide, n := p.high.X-p.low.X > p.high.Y-p.low.Y, 0
	for i := range p.locations {
		if at := p.locations[i].at; isWide && 2*at.X < p.low.X+p.high.X || !isWide && 2*at.Y < p.low.Y+p.high.Y {
			p.locations[n], p.locations[i] = p.locations[i], p.locations[n]
			n++
		}
	}
	return newBox(p.locations[:n]), newBox(p.locations[n:])
}

// middle returns the location nearest the customers' centre of gravity.
func (p box) middle() location {
	var x, y, customers float64
	for _, s := range p.locations {
		x += s.customers * s.at.X
		y += s.customers * s.at.Y
		customers += s.customers
	}
	away := func(s location) float64 { return math.Hypot(s.at.X-x/customers, s.at.Y-y/customers) }
	return slices.MinFunc(p.locations, func(a, b location) int { return cmp.Compare(away(a), away(b)) })
}
