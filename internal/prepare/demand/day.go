// Package demand turns a day's orders into the work that vehicles will do: it groups them
// into locations, leaves out those that cannot be served, gives each a depot, and packs
// the locations that are too much for one vehicle.
//
// The result owes nothing to the order of the rows, as long as their ids are distinct.
package demand

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Order is one row of the input: one delivery.
type Order struct {
	ID     string
	At     geo.LonLat
	Demand float64
	// StopTime is the seconds that it takes as a vehicle's first at its location, and
	// ExtraStopTime as a further one.
	StopTime, ExtraStopTime float64
	// HasOwnStopTime says that those came with the row.
	HasOwnStopTime bool
	NoCoordinates  bool
	// Particulars is never nil. Most orders have none and share [Ordinary], which nearly halves
	// their memory.
	*Particulars
}

// Ordinary is the particulars of an order that has none.
var Ordinary = &Particulars{}

// Particulars is what only some orders have. It never changes.
type Particulars struct {
	// LeftOut, unless empty, says why it has no coordinates, is not in the region or is Unreadable.
	LeftOut    string
	Unreadable bool
	// Amounts are what it takes of the named capacities.
	Amounts route.Amounts
	// Window is nil if the delivery may begin at any time.
	Window *Window
	// Pin, unless empty, is the id of the district that must serve it.
	Pin string
}

// Window is the seconds between which a delivery must begin. Closes may be +Inf.
type Window struct{ Opens, Closes float64 }

// Span is the order's time and its window. It may be a vehicle's first at its location.
func (o *Order) Span(isFirst bool) route.Span {
	if o.Window == nil {
		return route.Span{Seconds: o.Seconds(isFirst), Latest: math.Inf(1)}
	}
	return route.Span{Seconds: o.Seconds(isFirst), Earliest: o.Window.Opens, Latest: o.Window.Closes}
}

// compareWindows puts first the order that must begin soonest, and then the one that may.
func compareWindows(a, b *Order) int {
	first, second := a.Span(true), b.Span(true)
	return cmp.Or(cmp.Compare(first.Latest, second.Latest), cmp.Compare(first.Earliest, second.Earliest))
}

// Seconds is the time spent on the order, which may be a vehicle's first at its location.
func (o *Order) Seconds(isFirst bool) float64 {
	if isFirst {
		return o.StopTime
	}
	return o.ExtraStopTime
}

// Location is the orders at one position.
type Location struct {
	At geo.LonLat
	// Orders index [Day.Orders]. In a [Work] they are those on the district's own route,
	// and Shuttles are those of vehicles that serve this location alone.
	Orders   []int32
	Shuttles [][]int32

	// [OnLand] sets these. Anchor stands for the location among the borders. It is on land,
	// even when the location is just outside the region. Place is its number for travel.
	Anchor  geo.LonLat
	Outside geo.Metres
	Place   int32

	// [Assign] sets these: the index of its depot, and the seconds from there and back.
	Depot     int32
	Out, Back float64
}

// AllOrders yields a location's orders, and whether each is its vehicle's first there.
func (l *Location) AllOrders() iter.Seq2[int32, bool] {
	return func(yield func(int32, bool) bool) {
		for k := range len(l.Shuttles) + 1 {
			load := l.Orders
			if k < len(l.Shuttles) {
				load = l.Shuttles[k]
			}
			for i, order := range load {
				if !yield(order, i == 0) {
					return
				}
			}
		}
	}
}

// Day is one day's orders. Each is at one of the locations, or is unserved.
type Day struct {
	Orders []Order
	// Locations run along a Hilbert curve, which keeps neighbours close in memory.
	Locations []Location
	Unserved  []Unserved
}

// Locate groups the orders into locations.
func Locate(orders []Order) (Day, error) {
	type keyed struct {
		key   Key
		order int32
	}
	day := Day{Orders: orders}
	sorted := make([]keyed, 0, len(orders))
	for i := range int32(len(orders)) {
		switch o := &orders[i]; {
		case o.Unreadable:
			day.Unserved = append(day.Unserved, Unserved{i, Unreadable, cmp.Or(o.LeftOut, "the row cannot be read")})
		case o.NoCoordinates:
			day.Unserved = append(day.Unserved, Unserved{i, NoCoordinates, cmp.Or(o.LeftOut, "the row has no position")})
		case o.LeftOut != "":
			day.Unserved = append(day.Unserved, Unserved{i, OutsideRegion, o.LeftOut})
		default:
			sorted = append(sorted, keyed{order: i})
		}
	}
	parallel.Each(len(sorted), func(i int) { sorted[i].key = KeyOf(orders[sorted[i].order].At) })
	slices.SortFunc(sorted, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return day.compareAtLocation(a.order, b.order)
	})

	all := make([]int32, len(sorted))
	day.Locations = make([]Location, 0, len(sorted))
	first := 0
	for i := range sorted {
		all[i] = sorted[i].order
		if i+1 == len(sorted) || sorted[i+1].key != sorted[i].key {
			day.Locations = append(day.Locations, Location{At: orders[all[first]].At, Orders: all[first : i+1 : i+1]})
			first = i + 1
		}
	}
	return day, day.anyServed()
}

// Key names a location: a cell 1e-7 degrees or about a centimetre wide, across which no
// border could be drawn. It is the cell's place along a Hilbert curve.
type Key uint64

// KeyOf returns a position's key, which it keeps when written with nine decimals and read back.
func KeyOf(at geo.LonLat) Key {
	cell := func(degrees, offset float64) uint32 {
		return uint32((int64(math.Round(degrees*1e9)+offset*1e9) + 50) / 100 % 360e7)
	}
	return Key(nearby.HilbertKey(cell(at.Lon, 180), cell(at.Lat, 90)))
}

// compareAtLocation goes by the windows. It then puts the orders with a stop time of their own
// first, so that the others count as further ones.
func (d *Day) compareAtLocation(a, b int32) int {
	if byWindow := compareWindows(&d.Orders[a], &d.Orders[b]); byWindow != 0 {
		return byWindow
	}
	switch own := d.Orders[a].HasOwnStopTime; {
	case own == d.Orders[b].HasOwnStopTime:
		return d.Compare(a, b)
	case own:
		return -1
	}
	return 1
}

// Compare sorts orders by id, and then by row.
func (d *Day) Compare(a, b int32) int {
	return cmp.Or(CompareIDs(d.Orders[a].ID, d.Orders[b].ID), cmp.Compare(a, b))
}

// CompareIDs puts 9 before 10.
func CompareIDs(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }

// Positions lists where the locations are.
func (d *Day) Positions() []geo.LonLat {
	positions := make([]geo.LonLat, len(d.Locations))
	for i := range positions {
		positions[i] = d.Locations[i].At
	}
	return positions
}

// Anchors lists the locations' anchors.
func (d *Day) Anchors() []geo.LonLat {
	anchors := make([]geo.LonLat, len(d.Locations))
	for i := range anchors {
		anchors[i] = d.Locations[i].Anchor
	}
	return anchors
}

// Places lists the locations' places.
func Places(locations []Location) []int32 {
	places := make([]int32, len(locations))
	for i := range places {
		places[i] = locations[i].Place
	}
	return places
}

// Minutes words a time for a message.
func Minutes(seconds float64) string { return fmt.Sprintf("%.1f min", seconds/60) }
