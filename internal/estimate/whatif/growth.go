package whatif

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/delaunay"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/layout"
)

const (
	// scatter is the radius within which a copy is put, over the distance to its
	// original's second neighbour. Any nearer, and pairs would shorten the routes.
	scatter = 2
	// maxTries is how many positions are drawn to find one in the region. After that a
	// copy takes its original's.
	maxTries = 10
)

// Grow returns the customers with a share more of them, or fewer if it is
// negative. Whole addresses are drawn in a seeded order, and dropped or copied to
// a random position near by. So the pattern of density stays, a larger share adds
// to a smaller one, and the order of the rows is of no account. region may be nil.
func Grow(customers []layout.Customer, region *geo.Region, share float64) []layout.Customer {
	addresses, grown := groupByPosition(customers)
	change := int(math.Round(share * float64(len(customers)-len(grown))))
	if change == 0 {
		return customers
	}
	rng := rand.New(rand.NewPCG(1, 2))
	plane, points := sortAndProject(addresses)
	order, tree := rng.Perm(len(addresses)), nearby.NewTree(points)
	for _, i := range order {
		dropped := min(max(-change, 0), len(addresses[i]))
		grown = append(grown, addresses[i][dropped:]...)
		change += dropped
	}
	for n := 0; change > 0; n++ {
		i := order[n%len(order)]
		at := addresses[i][0].At
		_, radius := tree.Nearest(i)
		// One outside the region is unserved, and so is its copy.
		if !math.IsInf(radius, 1) && (region == nil || region.Contains(at)) {
			for range maxTries {
				r := scatter * radius * math.Sqrt(rng.Float64())
				sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
				p := plane.LonLat(geo.XY{X: points[i].X + r*cos, Y: points[i].Y + r*sin})
				if region == nil || region.Contains(p) {
					at = p
					break
				}
			}
		}
		for _, c := range addresses[i][:min(change, len(addresses[i]))] {
			c.ID, c.At = c.ID+"+"+strconv.Itoa(1+n/len(order)), at
			grown = append(grown, c)
			change--
		}
	}
	return grown
}

// groupByPosition returns the customers at each position, and those that have none.
func groupByPosition(customers []layout.Customer) (addresses [][]layout.Customer, nowhere []layout.Customer) {
	var rows []layout.Customer
	for _, c := range customers {
		if c.NoCoordinates {
			nowhere = append(nowhere, c)
		} else {
			rows = append(rows, c)
		}
	}
	slices.SortFunc(rows, func(a, b layout.Customer) int {
		if a.At != b.At {
			return cmp.Or(cmp.Compare(a.At.Lon, b.At.Lon), cmp.Compare(a.At.Lat, b.At.Lat))
		}
		return strings.Compare(a.ID, b.ID)
	})
	for first, i := 0, 1; i <= len(rows); i++ {
		if i == len(rows) || rows[i].At != rows[first].At {
			addresses = append(addresses, rows[first:i])
			first = i
		}
	}
	return addresses, nowhere
}

// sortAndProject puts the addresses in order along a Hilbert curve, and returns them on a plane.
func sortAndProject(addresses [][]layout.Customer) (geo.Plane, []geo.XY) {
	plane := geo.NewPlane(addresses[len(addresses)/2][0].At)
	points := make([]geo.XY, len(addresses))
	for i, a := range addresses {
		points[i] = plane.XY(a[0].At)
	}
	before, unsorted := slices.Clone(addresses), slices.Clone(points)
	for to, from := range delaunay.HilbertOrder(unsorted) {
		addresses[to], points[to] = before[from], unsorted[from]
	}
	return plane, points
}
