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
	"github.com/geodistrict/geodistrict/internal/travel/roads/pbf"
)

// node is kept small, since every node in the box is held, a building's too.
type node struct {
	id       int64
	lon, lat int32 // in OpenStreetMap's unit
}

// perDegree is the number of OpenStreetMap's units in a degree. One is about a centimetre.
const perDegree = 1e7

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

// extract is the part of a file that is needed. Its nodes and ways are in the order of their ids.
type extract struct {
	box          Box
	nodes        []node
	barriers     []int64
	ways         []way
	restrictions []restriction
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
	extent, wayBlocks, err := e.readNodes(ctx, file)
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
	return e.build(), nil
}

// readNodes keeps the nodes in the box. It returns the extent of all nodes, and
// the blocks that have more than nodes.
func (e *extract) readNodes(ctx context.Context, file *pbf.File) (extent orb.Bound, wayBlocks []pbf.Span, err error) {
	type found struct {
		nodes     []node
		barriers  []int64
		extent    orb.Bound
		onlyNodes bool
	}
	blocks, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) found {
		f := found{extent: emptyBound, onlyNodes: b.OnlyNodes()}
		b.Nodes(func(n pbf.Node) {
			if !n.At.Valid() {
				return
			}
			at := e.box.Unwrap(n.At).Orb()
			f.extent = f.extent.Extend(at)
			if !e.box.Contains(at) {
				return
			}
			lon, lat := math.Round(n.At.Lon*perDegree), math.Round(n.At.Lat*perDegree)
			f.nodes = append(f.nodes, node{n.ID, int32(lon), int32(lat)})
			if isBarrier(n.Tags) {
				f.barriers = append(f.barriers, n.ID)
			}
		})
		return f
	})
	extent = emptyBound
	nodes := make([][]node, len(blocks))
	for i, f := range blocks {
		nodes[i] = f.nodes
		e.barriers = append(e.barriers, f.barriers...)
		extent = extent.Union(f.extent)
		if !f.onlyNodes {
			wayBlocks = append(wayBlocks, file.Blocks[i])
		}
	}
	e.nodes = slices.Concat(nodes...)
	slices.SortFunc(e.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
	return extent, wayBlocks, err
}

// find returns the index of a node, and whether it is in the box.
func (e *extract) find(id int64) (int32, bool) {
	i, ok := slices.BinarySearchFunc(e.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
	return int32(i), ok
}

// readWays keeps the roads that have nodes in the box, and the turn restrictions.
func (e *extract) readWays(ctx context.Context, file *pbf.File, spans []pbf.Span, p profile) error {
	blocks, err := pbf.Decode(ctx, file, spans, func(b *pbf.Block) (f extract) {
		b.Ways(func(w pbf.Way) {
			r, ok := p.road(w.Tags)
			if !ok {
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
		b.Relations(func(rel pbf.Relation) {
			if r, ok := restrictionOf(rel); ok {
				f.restrictions = append(f.restrictions, r)
			}
		})
		return f
	})
	for _, f := range blocks {
		e.ways = append(e.ways, f.ways...)
		e.restrictions = append(e.restrictions, f.restrictions...)
	}
	// Extracts that were merged repeat the ways along their seam.
	slices.SortFunc(e.ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	e.ways = slices.CompactFunc(e.ways, func(a, b way) bool { return a.id == b.id })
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
