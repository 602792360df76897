package prepare

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/blocks"
	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Roads is what a problem needs of an OpenStreetMap extract.
type Roads struct {
	network *roads.Network
	// strayDistance told the customers whose roads were read from the strays.
	strayDistance geo.Metres
	// streets is read only for borders that follow them.
	streets *blocks.Streets
}

// HasStreets reports whether the roads were read for [Streets] borders.
func (r *Roads) HasStreets() bool { return r.streets != nil }

// ReadRoads reads the roads around the depots and the region or, if there is none, the customers who are no strays.
func ReadRoads(ctx context.Context, pbf io.ReadSeeker, in Input, o roads.Options) (_ Roads, err error) {
	r := Roads{strayDistance: in.strayDistance(fastestOnRoads)}
	strays := in.straysBeyond(r.strayDistance)
	around := in.extent(strays)
	r.network, err = roads.Read(ctx, pbf, around, o)
	if errors.Is(err, streets.ErrNotCovered) {
		r.strayDistance = nearestOffMap
		if more := in.straysBeyond(r.strayDistance); len(more) > len(strays) {
			around = in.extent(more)
			r.network, err = roads.Read(ctx, pbf, around, o)
		}
	}
	if err == nil && in.Borders == Streets {
		r.streets, err = blocks.Read(ctx, pbf, around)
	}
	return r, refusal.From(ctx, err)
}

// extent lists the positions around which roads are needed.
func (in *Input) extent(strays demand.Strays) []geo.LonLat {
	around := in.DepotPositions()
	if in.Region != nil {
		for _, polygon := range in.Region.Polygons() {
			around = append(around, polygon[0]...)
		}
		return around
	}
	for _, o := range in.Orders {
		if !o.NoCoordinates && !o.Unreadable && strays[o.At] == "" {
			around = append(around, o.At)
		}
	}
	return around
}

// Approaches counts the served customers with a long walk, and notes any whose street may be closed.
func (p *Problem) Approaches() (longWalks int, notes []warning.Warning) {
	var partTime int
	var example string
	for i := range p.Day.Locations {
		approach := p.Travel.Approach(p.Day.Locations[i].Place)
		for order := range p.Day.Locations[i].AllOrders() {
			if approach.IsLongWalk {
				longWalks++
			}
			if approach.PartTime == "" {
				continue
			}
			if partTime == 0 {
				example = fmt.Sprintf("customer %q: %s", p.Orders[order].ID, approach.PartTime)
			}
			partTime++
		}
	}
	if partTime > 0 {
		notes = append(notes, warning.New("part_time_streets",
			"streets that are open only at certain hours or on certain days are taken "+
				"as open for %d of the customers (%s); start_time and deadline say which hours count", partTime, example))
	}
	return longWalks, notes
}

// Isochrone is the land that a vehicle gets to from a depot within a time.
type Isochrone struct {
	Time time.Duration
	Area geo.MultiPolygon
}

// Isochrones returns contours of travel time out to the farthest customer. Straight lines have none.
func (p *Problem) Isochrones() (contours []Isochrone) {
	stretch := 1 + p.Allowance.Reserve // contours are of expected times
	for _, limit := range p.Travel.Contours(route.Duration(p.Work.Farthest() / stretch)) {
		contours = append(contours, Isochrone{Time: limit})
	}
	parallel.For(len(contours), func(i int) {
		contours[i].Area = p.Land.Clip(p.Travel.Within(stretch * contours[i].Time.Seconds()))
	})
	return contours
}
