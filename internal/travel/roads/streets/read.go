package streets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// node is kept small, since every node in the box is held, a building's too.
type node struct {
	id       int64
	lon, lat int32 // in OpenStreetMap's unit
}

// perDegree is the number of OpenStreetMap's units in a degree. One is about a centimetre.
const perDegree = 1e7

func newNode(id int64, at geo.LonLat) node {
	return node{id, int32(math.Round(at.Lon * perDegree)), int32(math.Round(at.Lat * perDegree))}
}

func (n node) at() geo.LonLat {
	return geo.LonLat{Lon: float64(n.lon) / perDegree, Lat: float64(n.lat) / perDegree}
}

// way is a road with some of its nodes in the box.
type way struct {
	id int64
	road
	// runs are its unbroken stretches, as indices into the nodes.
	runs [][]int32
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
	box          Box
	nodes        []node
	barriers     []barrier
	signals      []signal
	ways         []way
	restrictions []restriction
	closures     []Closure
	// sideRoadEnds marks the barriers at which a way ends that no van drives.
	sideRoadEnds map[int64]bool
}

func (e *extract) position(n int32) geo.LonLat { return e.box.Unwrap(e.nodes[n].at()) }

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
	file, err := pbf.Open(r)
	if err != nil {
		return nil, err
	}
	region := boxAround(around)
	if file.Bounds != nil {
		// A stated box need only allow for a loosely drawn region.
		if err := checkCover(region, Box{*file.Bounds}, max(region.longerSide()/10, geo.Kilometre)); err != nil {
			return nil, err
		}
	}
	e := &extract{box: region.Padded(margin(region))}
	extent, wayBlocks, err := e.readNodes(ctx, file, p)
	if err != nil {
		return nil, err
	}
	if len(wayBlocks) == 0 || extent.IsEmpty() {
		return nil, fmt.Errorf("%w, or is not a road map: it lacks nodes or ways", pbf.ErrTruncated)
	}
	if file.Bounds == nil {
		// Nodes end where the map is empty, well before a region with sea or mountains does.
		if err := checkCover(region, Box{extent}, max(region.longerSide()/2, 3*geo.Kilometre)); err != nil {
			return nil, err
		}
	}
	if err := e.readWays(ctx, file, wayBlocks, p); err != nil {
		return nil, err
	}
	if len(e.ways) == 0 {
		return nil, fmt.Errorf("%w: it has no road for a van in or near %v", ErrNotCovered, region)
	}
	if o.Avoid != nil {
		e.avoid(o.Avoid)
	}
	return e.build(p), nil
}

// readNodes keeps the nodes in the box. It returns the extent of all nodes, and
// the blocks that have more than nodes.
func (e *extract) readNodes(ctx context.Context, file *pbf.File, p *profile) (orb.Bound, []pbf.Span, error) {
	type found struct {
		extract
		extent    orb.Bound
		onlyNodes bool
	}
	blocks, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) found {
		f := found{extent: emptyBound, onlyNodes: b.OnlyNodes()}
		keep := func(n pbf.Node) {
			if !n.At.Valid() {
				return
			}
			at := e.box.Unwrap(n.At).Orb()
			f.extent = f.extent.Extend(at)
			if !e.box.Contains(at) {
				return
			}
			f.nodes = append(f.nodes, newNode(n.ID, n.At))
			if barrier, ok := p.barrier(n); ok {
				f.barriers = append(f.barriers, barrier)
			}
			if signal, ok := signalOf(n); ok {
				f.signals = append(f.signals, signal)
			}
		}
		b.Nodes(keep)
		if file.HasPositionsOnWays {
			b.Ways(func(w pbf.Way) {
				for i, at := range w.Positions {
					keep(pbf.Node{ID: w.Nodes[i], At: at})
				}
			})
		}
		return f
	})
	extent := emptyBound
	var wayBlocks []pbf.Span
	nodes := make([][]node, len(blocks))
	for i, f := range blocks {
		nodes[i] = f.nodes
		e.barriers = append(e.barriers, f.barriers...)
		e.signals = append(e.signals, f.signals...)
		extent = extent.Union(f.extent)
		if !f.onlyNodes {
			wayBlocks = append(wayBlocks, file.Blocks[i])
		}
	}
	e.nodes = inOrder(slices.Concat(nodes...), func(n node) int64 { return n.id })
	e.barriers = inOrder(e.barriers, func(b barrier) int64 { return b.node })
	return extent, wayBlocks, err
}

// inOrder sorts elements by id, and drops the repeats that merged extracts have along their seam.
func inOrder[T any](elements []T, id func(T) int64) []T {
	slices.SortFunc(elements, func(a, b T) int { return cmp.Compare(id(a), id(b)) })
	return slices.CompactFunc(elements, func(a, b T) bool { return id(a) == id(b) })
}

// find returns the index of a node, and whether it is in the box.
func (e *extract) find(id int64) (int32, bool) {
	i, ok := slices.BinarySearchFunc(e.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
	return int32(i), ok
}

// readWays keeps the roads that have nodes in the box, and the turn restrictions.
func (e *extract) readWays(ctx context.Context, file *pbf.File, spans []pbf.Span, p *profile) error {
	type found struct {
		extract
		sideRoadEnds []int64
	}
	e.sideRoadEnds = map[int64]bool{}
	for _, b := range e.barriers {
		e.sideRoadEnds[b.node] = false
	}
	blocks, err := pbf.Decode(ctx, file, spans, func(b *pbf.Block) (f found) {
		b.Ways(func(w pbf.Way) {
			r, isRoad := p.road(w.Tags)
			if r.isClosed() && r.class != "" && len(w.Nodes) > 0 {
				for _, id := range []int64{w.Nodes[0], w.Nodes[len(w.Nodes)-1]} {
					if _, isBarrier := e.sideRoadEnds[id]; isBarrier {
						f.sideRoadEnds = append(f.sideRoadEnds, id)
					}
				}
			}
			if !isRoad {
				return
			}
			runs, complete := e.runs(w.Nodes)
			if !complete {
				r.ferryTime = 0 // it is for the whole way, whose length is not known
			}
			if len(runs) > 0 {
				f.ways = append(f.ways, way{w.ID, r, runs})
			}
		})
		b.Relations(func(rel pbf.Relation) { f.restrictions = append(f.restrictions, p.restrictions(rel)...) })
		return f
	})
	for _, f := range blocks {
		e.ways = append(e.ways, f.ways...)
		e.restrictions = append(e.restrictions, f.restrictions...)
		for _, id := range f.sideRoadEnds {
			e.sideRoadEnds[id] = true
		}
	}
	e.ways = inOrder(e.ways, func(w way) int64 { return w.id })
	for _, w := range e.ways {
		if w.isClosed() {
			for _, run := range w.runs {
				e.close(run, Closure{Cause: w.title() + " (" + w.tag + ")"})
			}
		}
	}
	e.ways = slices.DeleteFunc(e.ways, func(w way) bool { return w.isClosed() })
	return err
}

// runs breaks a way wherever a node is missing, for nobody knows where the
// road goes in between.
func (e *extract) runs(ids []int64) (runs [][]int32, complete bool) {
	var run []int32
	endRun := func() {
		if len(run) > 1 {
			runs = append(runs, run)
		}
		run = nil
	}
	complete = true
	for _, id := range slices.Compact(ids) {
		if n, ok := e.find(id); ok {
			run = append(run, n)
		} else {
			complete = false
			endRun()
		}
	}
	endRun()
	return runs, complete
}
