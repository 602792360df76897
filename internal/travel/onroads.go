package travel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// onRoads travels by the fastest paths that a van may take.
type onRoads struct {
	places
	*roads.Travel
	tolerance geo.Metres
	pace      Pace
	factor    float64
	// walks has the seconds from each place's kerb to within a doorstep of its door.
	walks []float64
}

// walkingSpeed is that of a driver with a parcel.
const walkingSpeed = 5 * geo.KmPerHour

func newOnRoads(ctx context.Context, all places, o Options) (Travel, error) {
	o.Progress("finding roads", 0)
	locations := all.depots[0].Place
	snapped, err := o.Roads.Snap(ctx, all.positions[locations:], all.positions[:locations], o.RoadTolerance)
	if far, ok := errors.AsType[*roads.DepotError](err); ok {
		return nil, refusal.Of("roads", "depot %q: %v", all.depots[far.Depot].Name, err)
	}
	if err != nil {
		return nil, refusal.Of("roads", "%v", err)
	}
	for _, d := range all.depots {
		if closure := snapped.Closure(d.Place); closure != "" {
			return nil, refusal.Of("roads", "depot %q is cut off by %s", d.Name, closure)
		}
	}
	t := &onRoads{places: all, Travel: snapped, tolerance: o.RoadTolerance, factor: cmp.Or(o.RoadFactor, 1)}
	t.walks = make([]float64, len(all.positions))
	var lineHauls trips
	for place := range locations {
		offset, _ := t.Offset(place)
		t.walks[place] = float64(max(offset-roads.Doorstep, 0)) / float64(walkingSpeed)
		if t.Obstacle(place) == "" {
			depot := Quickest(t, place, t.depots[0])
			lineHauls.add(snapped, depot.Place, place, geo.Distance(depot.At, t.positions[place]))
		}
	}
	lineHauls.seconds *= t.factor
	t.pace = lineHauls.meanPace(o.Pace)
	return t, nil
}

// trips sums some trips by road, to find their mean pace.
type trips struct{ seconds, driven, straight float64 }

func (s *trips) add(t *roads.Travel, from, to int32, straight geo.Metres) {
	s.seconds += t.Seconds(from, to)
	s.driven += float64(t.Metres(from, to))
	s.straight += float64(straight)
}

func (s *trips) meanPace(ifNone Pace) Pace {
	if s.seconds == 0 || s.straight == 0 {
		return ifNone
	}
	return Pace{Speed: geo.Speed(s.driven / s.seconds), Detour: max(1, s.driven/s.straight)}
}

func (t *onRoads) Pace() Pace                      { return t.pace }
func (t *onRoads) LeastSeconds(geo.Metres) float64 { return 0 } // two doors may share a kerb

func (t *onRoads) Legs() Legs {
	speed := float64(t.pace.Speed)
	return Legs{func(from, to int32, limit geo.Metres) geo.Metres {
		return geo.Metres(speed * t.secondsUpTo(from, to, float64(limit)/speed))
	}}
}

// Seconds runs from door to door, so that an arrival is when the delivery can begin.
func (t *onRoads) Seconds(from, to int32) float64 { return t.secondsUpTo(from, to, math.Inf(1)) }

func (t *onRoads) secondsUpTo(from, to int32, limit float64) float64 {
	if from == to {
		return 0
	}
	return t.factor * (t.walks[from] + t.SecondsUpTo(from, to, limit/t.factor) + t.walks[to])
}

func (t *onRoads) Within(seconds float64) geo.MultiPolygon {
	return t.Travel.Within(seconds / t.factor)
}

func (t *onRoads) Approach(place int32) Approach {
	return Approach{IsLongWalk: t.walks[place] > 0, PartTime: t.PartTime(place)}
}

func (t *onRoads) Obstacle(place int32) string {
	offset, isNear := t.Offset(place)
	if isNear {
		return ""
	}
	far := fmt.Sprintf("%.0f m from the nearest usable road", offset)
	if offset > t.tolerance {
		far += fmt.Sprintf("; the road tolerance is %.0f m", t.tolerance)
	}
	if closure := t.Closure(place); closure != "" {
		return "cut off by " + closure + ": " + far
	}
	return far
}

func (t *onRoads) Back(place int32, depot Depot, _ float64) float64 {
	return t.Seconds(place, depot.Place)
}

func (t *onRoads) Drive(from, to int32, path geo.Line) (float64, geo.Metres, geo.Line) {
	length, path := t.Leg(from, to, path)
	return t.Seconds(from, to), length, path
}

// metres is the straight line that would take as long as a drive.
func (t *onRoads) metres(from, to int32) geo.Metres {
	return geo.Metres(t.Seconds(from, to) / t.pace.SecondsPerMetre())
}

func (t *onRoads) Catchments(places []int32, _ []geo.LonLat) Catchments {
	c := Catchments{Depot: make([]int32, len(places))}
	parallel.Each(len(places), func(i int) { c.Depot[i] = Quickest(t, places[i], t.depots[0]).Index })
	return c
}

// Polar bends the coordinates to the roads, as the paper's Discussion has it: the radius
// is the time from the depot, and the angle goes round the tree of fastest paths. The
// places keep the gaps between their bearings, so an angle stands for about the same width.
func (t *onRoads) Polar(depot Depot, places []int32, onMap []sector.Point, seam float64) []sector.Point {
	bearings := make([]float64, len(places))
	for i, p := range onMap {
		bearings[i] = math.Mod(p.Theta+seam+sector.Turn, sector.Turn)
	}
	slices.Sort(bearings)
	clockwise := slices.Clone(places)
	t.Clockwise(depot.Place, clockwise)

	polar := make([]sector.Point, len(places))
	for rank, place := range clockwise {
		// Places on one kerb would tie, and no cut could part them. So a tenth of the angle
		// is spread evenly, and the radius gains up to a metre, 10 m clear of the pole.
		even := (float64(rank) + 0.5) / float64(len(places))
		i, _ := slices.BinarySearch(places, place)
		polar[i].Theta = 0.9*bearings[rank] + 0.1*even*sector.Turn
		polar[i].Rho = float64(t.metres(depot.Place, place)) + 10 + float64(rank%100)/100
	}
	return polar
}

func (t *onRoads) Reach(seconds float64, _ *geo.Region, served iter.Seq2[float64, geo.Metres]) geo.MultiPolygon {
	for out := range served {
		seconds = max(seconds, out)
	}
	return t.Within(seconds)
}

// mostContours is as many as a map can show.
const mostContours = 8

func (t *onRoads) Contours(farthest time.Duration) (times []time.Duration) {
	var step time.Duration
	for _, minutes := range []time.Duration{1, 2, 5, 10, 15, 20, 30, 60, 120, 360, 1440} {
		step = minutes * time.Minute
		if step*mostContours >= farthest {
			break
		}
	}
	for i := range farthest/step + 1 {
		times = append(times, step*(i+1))
	}
	return times
}
