package blocks

import (
	"context"
	"io"
	"math"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

// way is an unbroken stretch of a line on the map.
type way struct {
	class class
	name  string
	// isDriven says that it takes a vehicle across any barrier that it meets.
	isDriven bool
	line     geo.Line
}

// Streets is the lines and the buildings of an OpenStreetMap extract.
type Streets struct {
	ways      []way
	buildings []geo.Ring
}

// margin, in degrees of latitude, takes in the far ends of the lines that leave the region: about 2 km.
const margin = 0.02

// Read returns the streets around some positions.
func Read(ctx context.Context, r io.ReadSeeker, around []geo.LonLat) (*Streets, error) {
	box := osm.BoxAround(around).Grown(margin/math.Cos(around[0].Lat*math.Pi/180), margin)
	x, err := osm.Read(ctx, r, osm.Filter{Box: box})
	if err != nil {
		return nil, err
	}
	found, err := osm.Ways(ctx, x, func(w osm.Way) ([]way, bool) {
		ways := stretchesOf(w, x.Nodes)
		return ways, len(ways) > 0
	})
	s := &Streets{}
	for _, ways := range found {
		for _, w := range ways {
			if w.class == building {
				s.buildings = append(s.buildings, geo.Ring(w.line))
			} else {
				s.ways = append(s.ways, w)
			}
		}
	}
	return s, err
}

// stretchesOf returns the unbroken stretches of a way, if it is of any use.
func stretchesOf(w osm.Way, nodes osm.Nodes) (ways []way) {
	c, isUseful := classOf(w.Tags)
	if !isUseful {
		return nil
	}
	for _, line := range nodes.Lines(w.Nodes) {
		ways = append(ways, way{c, nameOf(w.Tags), isDriven(w.Tags, c), line})
	}
	return ways
}
