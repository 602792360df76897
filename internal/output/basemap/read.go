package basemap

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

// way is a line, a ring of water, or a part of such a ring.
type way struct {
	id    int64
	nodes []int64
	kind
	isLine, isWater, inView bool
}

// kind is what ways must share to be joined into one line.
type kind struct {
	class Class
	name  string
}

// extract is the part of a file that is drawn. Its ways and waters are in the order of their ids.
type extract struct {
	*osm.Extract
	ways []way
	// waters has the ids of the ways of each relation that is water.
	waters [][]int64
}

// Read returns all that has a node in view. inView is called from several goroutines.
func Read(ctx context.Context, r io.ReadSeeker, inView func(geo.LonLat) bool) (*Map, error) {
	x, err := osm.Read(ctx, r, osm.Filter{Box: osm.Earth, Within: inView})
	if err != nil {
		return nil, err
	}
	e := &extract{Extract: x}
	if e.waters, err = osm.Relations(ctx, x, shoresOf); err != nil {
		return nil, err
	}
	shores := e.shores()
	if e.ways, err = osm.Ways(ctx, x, func(w osm.Way) (way, bool) { return e.pickWay(w, shores[w.ID]) }); err != nil {
		return nil, err
	}
	e.removeUnseen()
	// A lake cannot be filled without the nodes by which its shores leave the view.
	var nodes []int64
	for _, w := range e.ways {
		nodes = append(nodes, w.nodes...)
	}
	if err := x.Include(ctx, nodes); err != nil {
		return nil, err
	}
	return e.assemble(), nil
}

// shoresOf returns the ids of a relation's ways, if it is water.
func shoresOf(r osm.Relation) (ways []int64, ok bool) {
	if !isWater(r.Tags) {
		return nil, false
	}
	for _, m := range r.Members {
		if m.Kind == osm.WayMember {
			ways = append(ways, m.ID)
		}
	}
	return ways, true
}

// pickWay wants what is drawn and in view, and every shore, since another of its water's may be in view.
func (e *extract) pickWay(w osm.Way, isShore bool) (_ way, isWanted bool) {
	found := way{id: w.ID, isWater: isWater(w.Tags)}
	found.class, found.name, found.isLine = classify(w.Tags)
	if len(w.Nodes) < 2 || !found.isLine && !found.isWater && !isShore {
		return way{}, false
	}
	found.inView = slices.ContainsFunc(w.Nodes, e.Nodes.Has)
	if !found.inView && !isShore {
		return way{}, false
	}
	found.nodes = slices.Clone(w.Nodes)
	return found, true
}

// removeUnseen removes the waters that have no shore in view, with their shores.
func (e *extract) removeUnseen() {
	e.waters = slices.DeleteFunc(e.waters, func(members []int64) bool {
		return !slices.ContainsFunc(members, func(id int64) bool { return e.way(id).inView })
	})
	shores := e.shores()
	e.ways = slices.DeleteFunc(e.ways, func(w way) bool { return !w.inView && !shores[w.id] })
}

// shores returns the set of ways that belong to the waters.
func (e *extract) shores() map[int64]bool {
	ids := map[int64]bool{}
	for _, members := range e.waters {
		for _, id := range members {
			ids[id] = true
		}
	}
	return ids
}

// way returns the zero value for a way that the extract lacks.
func (e *extract) way(id int64) way {
	i, ok := slices.BinarySearchFunc(e.ways, id, func(w way, id int64) int { return cmp.Compare(w.id, id) })
	if !ok {
		return way{}
	}
	return e.ways[i]
}
