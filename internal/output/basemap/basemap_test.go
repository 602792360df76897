package basemap

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/travel/roads/roadtest"
)

// The nodes are a degree apart, and the view is left of the bar. There is no node 99.
//
//	20 21 22 | 23 24
//	10 11 12 | 13 14
//	 0  1  2 |  3  4
func grid() (nodes []pbf.Node) {
	for row := range 3 {
		for column := range 5 {
			at := geo.LonLat{Lon: float64(column), Lat: float64(row)}
			nodes = append(nodes, pbf.Node{ID: int64(10*row + column), At: at})
		}
	}
	return nodes
}

func inView(p geo.LonLat) bool { return p.Lon < 2.5 }

func tags(pairs ...string) (list pbf.Tags) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, pbf.Tag{Key: pair[0], Value: pair[1]})
	}
	return list
}

// ids names the nodes of a path, from its lesser end.
func ids(path geo.Line) (nodes []int) {
	for _, at := range path {
		nodes = append(nodes, int(10*at.Lat+at.Lon))
	}
	backward := slices.Clone(nodes)
	slices.Reverse(backward)
	return slices.MinFunc([][]int{nodes, backward}, slices.Compare)
}

func TestRead(t *testing.T) {
	high, low := tags("highway", "primary", "name", "High"), tags("highway", "residential", "name", "Low")
	lake := tags("natural", "water")
	type way struct {
		tags  pbf.Tags
		nodes []int64
	}
	for name, c := range map[string]struct {
		ways []way
		// shores are the ways of a relation, counted from 1.
		shores []int64
		want   []string
	}{
		"ways of one name are joined, whichever way they run": {
			ways: []way{{high, []int64{1, 2}}, {high, []int64{1, 0}}, {high, []int64{12, 2}}, {low, []int64{0, 10}}},
			want: []string{`4 "Low" [0 10]`, `5 "High" [0 1 2 12]`},
		},
		"a street runs on beyond the view, and one outside it is left out": {
			ways: []way{{high, []int64{2, 3, 4}}, {low, []int64{13, 14}}},
			want: []string{`5 "High" [2 3 4]`},
		},
		"a missing node breaks a street": {
			ways: []way{{high, []int64{0, 1, 99, 21, 22}}},
			want: []string{`5 "High" [0 1]`, `5 "High" [21 22]`},
		},
		"pavements, buildings and culverts are not drawn": {ways: []way{
			{tags("highway", "footway", "footway", "sidewalk"), []int64{0, 1}},
			{tags("building", "yes"), []int64{0, 1, 11, 0}},
			{tags("waterway", "stream", "tunnel", "culvert"), []int64{0, 1}},
		}},
		"a pond": {ways: []way{{lake, []int64{0, 1, 11, 0}}}, want: []string{"water [[0 1 11 0]]"}},
		"a lake with an island, and a shore out of view": {
			ways:   []way{{nil, []int64{4, 0, 20, 24}}, {nil, []int64{4, 14, 24}}, {nil, []int64{11, 12, 2, 11}}},
			shores: []int64{1, 2, 3},
			want:   []string{"water [[4 0 20 24 14 4] [11 2 12 11]]"},
		},
		"a lake that the extract cuts off has only its shore": {
			ways: []way{{nil, []int64{4, 0, 20, 24}}}, shores: []int64{1, 7}, want: []string{`0 "" [4 0 20 24]`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			extract := roadtest.Extract{Nodes: grid(), Relations: []pbf.Relation{{ID: 1, Tags: lake}}}
			for i, w := range c.ways {
				extract.Ways = append(extract.Ways, pbf.Way{ID: int64(i + 1), Nodes: w.nodes, Tags: w.tags})
			}
			for _, id := range c.shores {
				member := pbf.Member{Kind: pbf.WayMember, ID: id, Role: "outer"}
				extract.Relations[0].Members = append(extract.Relations[0].Members, member)
			}
			m, err := Read(t.Context(), bytes.NewReader(extract.PBF()), inView)
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for _, l := range m.Lines {
				got = append(got, fmt.Sprintf("%d %q %v", l.Class, l.Name, ids(l.Path)))
			}
			for _, water := range m.Water {
				var rings [][]int
				for _, ring := range water {
					rings = append(rings, ids(ring))
				}
				got = append(got, fmt.Sprint("water ", rings))
			}
			slices.Sort(got)
			if !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestATruncatedExtractIsRefused(t *testing.T) {
	file := (&roadtest.Extract{Nodes: grid()}).PBF()
	_, err := Read(t.Context(), bytes.NewReader(file[:len(file)-5]), inView)
	if !errors.Is(err, pbf.ErrTruncated) {
		t.Errorf("got %v, want %v", err, pbf.ErrTruncated)
	}
}
