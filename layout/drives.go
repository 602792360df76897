package layout

import (
	"context"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// DrivingTimes returns how long a plan of the problem allows for each of some drives, from door to door.
// The time is negative where no vehicle from the depots can stop at an end. The customers play no part.
func DrivingTimes(ctx context.Context, problem Problem, drives [][2]geo.LonLat) ([]time.Duration, error) {
	problem.Customers = nil
	if len(problem.Depots) == 0 {
		return nil, inputError("there is no depot")
	}
	var positions []geo.LonLat
	places := map[geo.LonLat]int32{}
	for _, drive := range drives {
		for _, at := range drive {
			if !at.Valid() {
				return nil, inputError("%v, %v is not a longitude and a latitude", at.Lon, at.Lat)
			}
			if _, isKnown := places[at]; !isKnown {
				places[at] = int32(len(positions))
				positions = append(positions, at)
			}
		}
	}
	in := problem.input()
	t, err := travel.New(ctx, positions, in.Depots, in.TravelOptions())
	if err != nil {
		return nil, publicError(refusal.From(ctx, err))
	}
	times := make([]time.Duration, len(drives))
	parallel.Each(len(drives), func(i int) {
		from, to := places[drives[i][0]], places[drives[i][1]]
		times[i] = -1
		if t.Obstacle(from) == "" && t.Obstacle(to) == "" {
			times[i] = route.Duration(t.Seconds(from, to))
		}
	})
	return times, ctx.Err()
}
