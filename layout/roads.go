package layout

import (
	"cmp"
	"context"
	"io"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
)

// Roads is a driving network from OpenStreetMap. Whatever is made from it must
// credit "© OpenStreetMap contributors".
type Roads struct{ network *roads.Network }

// RoadOptions set how fast roads are driven.
type RoadOptions struct {
	// Speeds replace the default speeds of some classes of road.
	Speeds []RoadSpeed
	// Traffic multiplies every driving time; 0 counts as 1.
	Traffic float64
	// Country is the ISO code whose limits hold where a road states none. It may be empty.
	Country string
}

// RoadSpeed is the mean speed on a class of road, where no limit is lower.
type RoadSpeed struct {
	// Class is a value of OpenStreetMap's highway tag, or "ferry".
	Class string
	Speed geo.Speed
}

// ReadRoads reads the roads around a problem's depots and region, or its customers
// if it has no region, from an OpenStreetMap PBF extract.
func ReadRoads(ctx context.Context, pbf io.ReadSeeker, problem Problem, o RoadOptions) (*Roads, error) {
	var around []geo.LonLat
	for _, d := range problem.Depots {
		around = append(around, d.At)
	}
	if problem.Region != nil {
		for _, polygon := range problem.Region.Polygons() {
			around = append(around, polygon[0]...)
		}
	} else {
		for _, c := range problem.Customers {
			if !c.NoCoordinates {
				around = append(around, c.At)
			}
		}
	}
	options := roads.Options{Traffic: cmp.Or(o.Traffic, 1), Country: o.Country}
	for _, s := range o.Speeds {
		options.Speeds = append(options.Speeds, roads.ClassSpeed(s))
	}
	network, err := roads.Read(ctx, pbf, around, options)
	if err != nil {
		return nil, blameInput(ctx, err)
	}
	return &Roads{network}, nil
}

// driven returns the network, or nil for straight lines.
func (r *Roads) driven() *roads.Network {
	if r == nil {
		return nil
	}
	return r.network
}
