package streets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
)

// ErrNotCovered is the error for an extract that lacks the roads of the region.
var ErrNotCovered = osm.ErrNotCovered

// way is a road with some of its nodes in the box.
type way struct {
	id int64
	road
	// runs are its unbroken stretches, as indices into the nodes.
	runs [][]int32
	// ends are the ids of its first node and its last.
	ends [2]int64
}

// title names a way so that it can be found on the map.
func (w *way) title() string {
	if w.name == "" {
		return fmt.Sprintf("way %d", w.id)
	}
	return fmt.Sprintf("%q, way %d", w.name, w.id)
}

// extract is the part of a file that is needed. Its nodes and ways are in the order of their ids.
type extract struct {
	box          osm.Box
	nodes        osm.Nodes
	barriers     []barrier
	signals      []signal
	ways         []way
	restrictions []restriction
	closures     []Closure
	// sideRoadEnds has every barrier, and marks those at which a way ends that no van drives.
	sideRoadEnds map[int64]bool
}

func (e *extract) position(n int32) geo.LonLat { return e.box.Unwrap(e.nodes.At(n)) }

// close records a closure along a run of nodes.
func (e *extract) close(run []int32, c Closure) {
	for _, n := range run {
		c.Line = append(c.Line, e.position(n))
	}
	e.closures = append(e.closures, c)
}

// Read returns the streets in a padded box around some positions, all of which
// the file must cover.
func Read(ctx context.Context, r io.ReadSeeker, around []geo.LonLat, o Options) (*Map, error) {
	p, err := newProfile(o)
	if err != nil {
		return nil, err
	}
	if len(around) == 0 || slices.ContainsFunc(around, func(p geo.LonLat) bool { return !p.Valid() }) {
		return nil, errors.New("roads are read around positions on Earth, and none or a bad one was given")
	}
	region := osm.BoxAround(around)
	e, err := readExtract(ctx, r, region, p)
	if err != nil {
		return nil, err
	}
	e.removeClosed()
	if len(e.ways) == 0 {
		return nil, fmt.Errorf("%w: it has no road for a van in or near %v", ErrNotCovered, region)
	}
	if o.Avoid != nil {
		e.avoid(o.Avoid)
	}
	return e.build(p), nil
}

// margin is how far around the region roads are read. The fastest path may
// leave the region for a bypass or a bridge, and further in a larger one.
func margin(region osm.Box) geo.Metres {
	return min(max(region.LongerSide()/2, 10*geo.Kilometre), 30*geo.Kilometre)
}

// readExtract applies a profile's rules to the elements around a region.
func readExtract(ctx context.Context, r io.ReadSeeker, region osm.Box, p *profile) (*extract, error) {
	box := region.Padded(margin(region))
	x, err := osm.Read(ctx, r, osm.Filter{Box: box, MustCover: &region, NeedsTags: func(n osm.Node) bool {
		_, isBarrier := p.barrier(n)
		_, isSignal := signalOf(n)
		return isBarrier || isSignal
	}})
	if err != nil {
		return nil, err
	}
	e := &extract{box: box, nodes: x.Nodes, sideRoadEnds: map[int64]bool{}}
	for _, n := range x.Tagged {
		if b, ok := p.barrier(n); ok {
			e.barriers = append(e.barriers, b)
			e.sideRoadEnds[n.ID] = false
		}
		if s, ok := signalOf(n); ok {
			e.signals = append(e.signals, s)
		}
	}
	e.ways, err = osm.Ways(ctx, x, func(w osm.Way) (way, bool) { return e.pickWay(w, p) })
	if err != nil {
		return nil, err
	}
	restrictions, err := osm.Relations(ctx, x, func(rel osm.Relation) ([]restriction, bool) {
		all := p.restrictions(rel)
		return all, len(all) > 0
	})
	e.restrictions = slices.Concat(restrictions...)
	return e, err
}

// pickWay wants the roads in the box, and any side road that ends at a barrier, even a path.
func (e *extract) pickWay(w osm.Way, p *profile) (_ way, isWanted bool) {
	r, isRoad := p.road(w.Tags)
	if r.class == "" || len(w.Nodes) == 0 {
		return way{}, false
	}
	found := way{id: w.ID, road: r, ends: [2]int64{w.Nodes[0], w.Nodes[len(w.Nodes)-1]}}
	if isRoad {
		var isWhole bool
		found.runs, isWhole = e.nodes.Runs(slices.Compact(w.Nodes))
		if !isWhole {
			found.ferryTime = 0 // it is for the whole way, whose length is not known
		}
	}
	isSideRoad := r.isClosed() && slices.ContainsFunc(found.ends[:], e.isBarrier)
	return found, len(found.runs) > 0 || isSideRoad
}

func (e *extract) isBarrier(node int64) bool {
	_, ok := e.sideRoadEnds[node]
	return ok
}

// removeClosed turns the ways that no van drives into closures, and marks the barriers at their ends.
func (e *extract) removeClosed() {
	for _, w := range e.ways {
		if !w.isClosed() {
			continue
		}
		for _, run := range w.runs {
			e.close(run, Closure{Cause: w.title() + " (" + w.tag + ")"})
		}
		for _, end := range w.ends {
			if e.isBarrier(end) {
				e.sideRoadEnds[end] = true
			}
		}
	}
	e.ways = slices.DeleteFunc(e.ways, func(w way) bool { return w.isClosed() })
}
