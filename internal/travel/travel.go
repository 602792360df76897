// Package travel times the drives between places, in straight lines or on roads.
//
// Places are numbered: the customers' locations from 0, and then the depots. A pair
// of places has one time, whatever was asked before and on any number of cores.
package travel

import (
	"context"
	"iter"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// Travel is how vehicles get between places. It is safe for concurrent use.
type Travel interface {
	// Depots lists the depots with their places.
	Depots() []Depot
	// Obstacle says in words why no vehicle can stop at a place, or is empty if one can.
	Obstacle(place int32) string
	// Approach tells how a vehicle gets to a location that has no obstacle.
	Approach(place int32) Approach

	// Seconds is the time to get from one place to another, with any long walk at either end.
	Seconds(from, to int32) float64
	// Back is the time from a place to a depot, given that from the depot to it.
	Back(place int32, depot Depot, out float64) float64
	// Drive also returns the length of the leg, and appends its line, less the start, to path.
	Drive(from, to int32, path geo.Line) (seconds float64, length geo.Metres, _ geo.Line)
	// Legs measures the many legs that a search tries.
	Legs() Legs
	// LeastSeconds is a time that no drive across so many metres of the map beats.
	LeastSeconds(apart geo.Metres) float64

	// Pace is the one speed and the one detour that the paper's formulas want.
	Pace() Pace
	// Circuity is how many times longer, in time and in length, a visit to some neighbouring places is than
	// straight lines between their points would be at that pace.
	Circuity(places []int32, points []geo.XY) (inTime, inLength float64)

	// Catchments shares places among the depots. Borders keep clear of their anchors.
	Catchments(places []int32, anchors []geo.LonLat) Catchments
	// Polar returns the coordinates in which a depot's rings are cut, given those on
	// the map, whose angles start at the bearing seam.
	Polar(depot Depot, places []int32, onMap []sector.Point, seam float64) []sector.Point

	// Within returns the area that a vehicle gets to from a depot in the time.
	Within(seconds float64) geo.MultiPolygon
	// Reach is Within, widened to take in the served locations, each given by its drive
	// from the depot and its distance outside the region. It may be nil for everywhere.
	Reach(seconds float64, region *geo.Region, served iter.Seq2[float64, geo.Metres]) geo.MultiPolygon
	// Contours returns the times whose contours are worth drawing, out to the farthest
	// stop. There are none where they would be circles.
	Contours(farthest time.Duration) []time.Duration
}

// Approach is what a dispatcher should know of the way to a location.
type Approach struct {
	// IsLongWalk says that it is further from the kerb than a stop time allows for.
	IsLongWalk bool
	// PartTime, unless empty, is the rule by which its street may be closed for a part of the run.
	PartTime string
}

// Depot is where vehicles start and end.
type Depot struct {
	Name string
	At   geo.LonLat
	// Index counts the depots from 0, and Place is its number as a place. [New] sets both.
	Index, Place int32
}

// Pace turns distances on the map into times.
type Pace struct {
	Speed geo.Speed
	// Detour is the distance driven over the geodesic distance.
	Detour float64
}

// SecondsPerMetre is the time that it takes to get a metre across the map.
func (p Pace) SecondsPerMetre() float64 { return p.Detour / float64(p.Speed) }

// Options choose the way of travelling.
type Options struct {
	// Pace holds on straight lines.
	Pace Pace
	// Roads, unless nil, are followed. A place may be RoadTolerance from one.
	Roads         *roads.Network
	RoadTolerance geo.Metres
	// RoadFactor multiplies every time on them, walks too; 0 counts as 1.
	RoadFactor float64
	// Progress is told when a slow phase starts.
	Progress func(phase string, done float64)
}

// New returns the travel between the locations and the depots. Its errors, unless the
// context's, are faults of the input.
func New(ctx context.Context, locations []geo.LonLat, depots []Depot, o Options) (Travel, error) {
	all := places{positions: locations[:len(locations):len(locations)]}
	for k, d := range depots {
		d.Index = int32(k)
		d.Place = int32(len(all.positions))
		all.depots = append(all.depots, d)
		all.positions = append(all.positions, d.At)
	}
	if o.Roads != nil {
		return newOnRoads(ctx, all, o)
	}
	return &straightLines{all, o.Pace}, nil
}

// places holds the position of every place.
type places struct {
	positions []geo.LonLat
	depots    []Depot
}

func (p *places) Depots() []Depot { return p.depots }

// Quickest returns the depot from which a place is reached soonest. A tie goes to
// the favoured depot, and otherwise to the first.
func Quickest(t Travel, place int32, favoured Depot) Depot {
	best := favoured
	for _, d := range t.Depots() {
		if t.Seconds(d.Place, place) < t.Seconds(best.Place, place) {
			best = d
		}
	}
	return best
}
