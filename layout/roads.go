package layout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/blocks"
	"github.com/geodistrict/geodistrict/internal/demand"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Roads is a driving network from OpenStreetMap. Whatever is made from it must
// credit "© OpenStreetMap contributors".
type Roads struct {
	network *roads.Network
	// strayDistance told the customers whose roads were read from the strays.
	strayDistance geo.Metres
	// streets is read only for [Streets] borders.
	streets *blocks.Streets
}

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
	least := problem.strayDistance(fastestOnRoads)
	strays := problem.straysBeyond(least)
	around := problem.extent(strays)
	network, err := roads.Read(ctx, pbf, around, o.forRun(problem.Deadline))
	if errors.Is(err, streets.ErrNotCovered) {
		least = nearestOffMap
		if more := problem.straysBeyond(least); len(more) > len(strays) {
			around = problem.extent(more)
			network, err = roads.Read(ctx, pbf, around, o.forRun(problem.Deadline))
		}
	}
	r := &Roads{network: network, strayDistance: least}
	if err == nil && problem.Borders == Streets {
		r.streets, err = blocks.Read(ctx, pbf, around)
	}
	if err != nil {
		return nil, blameInput(ctx, err)
	}
	return r, nil
}

// extent lists the positions around which roads are needed.
func (p *Problem) extent(strays demand.Strays) (around []geo.LonLat) {
	for _, d := range p.Depots {
		around = append(around, d.At)
	}
	if p.Region != nil {
		for _, polygon := range p.Region.Polygons() {
			around = append(around, polygon[0]...)
		}
	} else {
		for _, c := range p.Customers {
			if !c.NoCoordinates && strays[c.At] == "" {
				around = append(around, c.At)
			}
		}
	}
	return around
}

// longestRun stands in for a deadline that is yet to be found.
const longestRun = 12 * time.Hour

func (o RoadOptions) forRun(deadline time.Duration) roads.Options {
	options := roads.Options{
		Traffic: o.Traffic, Country: o.Country, TurnTime: o.TurnTime, SignalTime: o.SignalTime,
		Size: roads.Size{Height: o.Height, Width: o.Width, Tonnes: o.Tonnes}, Avoid: o.Avoid,
	}
	for _, s := range o.Speeds {
		options.Speeds = append(options.Speeds, roads.ClassSpeed(s))
	}
	if o.StartTime != nil {
		options.Hours = &roads.Hours{Start: *o.StartTime, Length: cmp.Or(deadline, longestRun)}
	}
	return options
}

// approaches counts the served customers with a long walk, and notes any whose street may be closed.
func approaches(w *demand.Work) (longWalks int, notes []string) {
	var partTime int
	var example string
	for i := range w.Locations {
		approach := w.Travel.Approach(w.Locations[i].Place)
		for order := range w.Locations[i].AllOrders() {
			if approach.IsLongWalk {
				longWalks++
			}
			if approach.PartTime == "" {
				continue
			}
			if partTime == 0 {
				example = fmt.Sprintf("customer %q: %s", w.Orders[order].ID, approach.PartTime)
			}
			partTime++
		}
	}
	if partTime > 0 {
		notes = append(notes, fmt.Sprintf("streets that are open only at certain hours or on certain days are taken "+
			"as open for %d of the customers (%s); start_time and deadline say which hours count", partTime, example))
	}
	return longWalks, notes
}

// driven returns the network, or nil for straight lines.
func (r *Roads) driven() *roads.Network {
	if r == nil {
		return nil
	}
	return r.network
}
