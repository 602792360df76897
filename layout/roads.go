package layout

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// Roads is a driving network from OpenStreetMap. Whatever is made from it must
// credit "© OpenStreetMap contributors".
type Roads struct{ read prepare.Roads }

// RoadOptions set which roads are driven, and how fast. The zero value suits a 3.5 t van.
type RoadOptions struct {
	// Speeds replace the default speeds of some classes of road.
	Speeds []RoadSpeed
	// Traffic multiplies every driving time; 0 counts as 1.
	Traffic float64
	// Country is the ISO code whose limits hold where a road states none. It may be empty.
	Country string
	// TurnTime and SignalTime, unless nil, replace the 5 s that a turn takes and the 10 s at traffic lights.
	TurnTime, SignalTime *time.Duration
	// Height, Width and Tonnes are the vehicle's, against the roads' limits. 0 stands for 2.6 m, 2.1 m and 3.5 t.
	Height, Width geo.Metres
	Tonnes        float64
	// StartTime, unless nil, is the time since midnight at which distribution starts. Rules that
	// depend on the hour are then read for the time from it to the problem's deadline.
	StartTime *time.Duration
	// Avoid, unless nil, is an area whose roads are closed.
	Avoid *geo.Region
}

// RoadSpeed is the mean speed on a class of road, where no limit is lower.
type RoadSpeed struct {
	// Class is a value of OpenStreetMap's highway tag, or "ferry".
	Class string
	Speed geo.Speed
}

// ReadRoads reads the roads around a problem's depots and region, or its customers
// other than [Strays] if it has no region, from an OpenStreetMap PBF extract.
func ReadRoads(ctx context.Context, pbf io.ReadSeeker, problem Problem, o RoadOptions) (*Roads, error) {
	options := roads.Options{
		Speeds:  each(o.Speeds, func(s RoadSpeed) roads.ClassSpeed { return roads.ClassSpeed(s) }),
		Traffic: o.Traffic, Country: o.Country, TurnTime: o.TurnTime, SignalTime: o.SignalTime,
		Size: roads.Size{Height: o.Height, Width: o.Width, Tonnes: o.Tonnes}, Avoid: o.Avoid,
	}
	if problem.Timing != nil {
		options.Traffic = 0 // the timing has its own factor
	}
	if o.StartTime != nil {
		const longestRun = 12 * time.Hour // stands in for a deadline that is yet to be found
		options.Hours = &roads.Hours{Start: *o.StartTime, Length: cmp.Or(problem.Deadline, longestRun)}
	}
	read, err := prepare.ReadRoads(ctx, pbf, problem.input(), options)
	if err != nil {
		return nil, publicError(err)
	}
	return &Roads{read}, nil
}
