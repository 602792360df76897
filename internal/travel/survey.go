package travel

import (
	"context"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/refusal"
)

// Survey is rough travel between any two of some places, for choosing where depots should be.
type Survey struct {
	Pace Pace
	// Metres is the distance of the formulas: the straight line that would take as long.
	Metres func(from, to int32) geo.Metres
	// IsAccessible reports whether a vehicle can stop at a place.
	IsAccessible func(place int32) bool
	// Circuity is as in [Travel].
	Circuity func(places []int32, points []geo.XY) (inTime, inLength float64)
}

// SurveyInput is the places of a survey.
type SurveyInput struct {
	// Places starts with so many Customers.
	Places    []geo.LonLat
	Customers int32
	// Straight is the distance on the map between two of them.
	Straight func(from, to int32) geo.Metres
	// Hub says which part of a road network is meant.
	Hub geo.LonLat
}

const (
	// anyOffset lets every place snap to a road, since many have none near.
	anyOffset = 1000 * geo.Kilometre
	// paceTrips is how many trips between customers give the roads' mean pace.
	paceTrips = 1000
)

// NewSurvey has the errors of [New].
func NewSurvey(ctx context.Context, in SurveyInput, o Options) (Survey, error) {
	if o.Roads == nil {
		return Survey{o.Pace, in.Straight, func(int32) bool { return true }, new(straightLines).Circuity}, nil
	}
	o.Progress("finding roads", 0)
	t, err := o.Roads.Snap(ctx, []geo.LonLat{in.Hub}, in.Places, anyOffset)
	if err != nil {
		return Survey{}, refusal.Of("roads", "%v", err)
	}
	isAccessible := func(place int32) bool {
		offset, isServed := t.Offset(place)
		return isServed && offset <= o.RoadTolerance
	}
	var customers []int32
	for place := range in.Customers {
		if isAccessible(place) {
			customers = append(customers, place)
		}
	}
	n := len(customers)
	if n == 0 {
		return Survey{}, refusal.Of("roads", "no customer is within the road_tolerance of %.0f m", o.RoadTolerance)
	}
	// Each trip goes a quarter of the way through the customers, which are in order on the map.
	var sample trips
	for i := 0; i < n; i += 1 + n/paceTrips {
		from, to := customers[i], customers[(i+n/4+1)%n]
		sample.add(t, from, to, in.Straight(from, to))
	}
	// Nobody walks to a depot, and any place may become one.
	onRoads := &onRoads{Travel: t, pace: sample.meanPace(o.Pace), walks: make([]float64, len(in.Places))}
	return Survey{onRoads.pace, onRoads.metres, isAccessible, onRoads.Circuity}, nil
}
