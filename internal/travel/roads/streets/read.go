package streets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel/roads/pbf"
)

// node is kept small, since every node in the box is held, a building's too.
type node struct {
	id       int64
	lon, lat int32 // in OpenStreetMap's unit
}

// perDegree is OpenStreetMap's unit, about a centimetre.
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

// extract is what matters of a file, in the order of ids.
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
		if err := checkCover(region, file.Bounds, Nowhere); err != nil {
			return nil, err
		}
	}
	e := &extract{box: region.Padded(margin(region))}
	extent, rest, err := e.readNodes(ctx, file)
	if err != nil {
		return nil, err
	}
	if len(rest) == 0 || extent == Nowhere {
		return nil, fmt.Errorf("%w, or is not a road map: it lacks nodes or ways", pbf.ErrTruncated)
	}
	if err := checkCover(region, file.Bounds, extent); err != nil {
		return nil, err
	}
	if err := e.readWays(ctx, file, rest, p); err != nil {
		return nil, err
	}
	if len(e.ways) == 0 {
		return nil, fmt.Errorf("%w: it has no road for a van in or near %v", ErrNotCovered, region)
	}
	return e.build(), nil
}

// readNodes keeps the nodes in the box. It returns the extent of all nodes, and
// the blocks that have more than nodes.
func (e *extract) readNodes(ctx context.Context, file *pbf.File) (extent Box, rest []pbf.Span, err error) {
	type found struct {
		nodes     []node
		barriers  []int64
		extent    Box
		onlyNodes bool
	}
	blocks, err := pbf.Decode(ctx, file, file.Blocks, func(b *pbf.Block) found {
		f := found{extent: Nowhere, onlyNodes: b.OnlyNodes()}
		b.Nodes(func(n pbf.Node) {
			if !n.At.Valid() {
				return
			}
			at := e.box.Unwrap(n.At)
			if f.extent = f.extent.With(at); !e.box.holds(at) {
				return
			}
			f.nodes = append(f.nodes, node{n.ID, int32(math.Round(n.At.Lon * perDegree)), int32(math.Round(n.At.Lat * perDegree))})
			if blocks(n.Tags) {
				f.barriers = append(f.barriers, n.ID)
			}
		})
		return f
	})
	extent, count := Nowhere, 0
	for _, f := range blocks {
		count += len(f.nodes)
	}
	e.nodes = make([]node, 0, count)
	for i, f := range blocks {
		e.nodes, e.barriers = append(e.nodes, f.nodes...), append(e.barriers, f.barriers...)
		if extent = extent.Union(f.extent); !f.onlyNodes {
			rest = append(rest, file.Blocks[i])
		}
	}
	slices.SortFunc(e.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
	return extent, rest, err
}

// find returns the index of a node, and whether it is in the box.
func (e *extract) find(id int64) (int32, bool) {
	i, ok := slices.BinarySearchFunc(e.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
	return int32(i), ok
}

func (e *extract) readWays(ctx context.Context, file *pbf.File, spans []pbf.Span, p profile) error {
	blocks, err := pbf.Decode(ctx, file, spans, func(b *pbf.Block) (f extract) {
		b.Ways(func(w pbf.Way) {
			r, ok := p.road(w.Tags)
			if !ok {
				return
			}
			runs, whole := e.runs(w.Nodes)
			if !whole {
				r.crossing = 0 // it is for a length that is not known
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
		e.ways, e.restrictions = append(e.ways, f.ways...), append(e.restrictions, f.restrictions...)
	}
	// Extracts that were merged repeat the ways along their seam.
	slices.SortFunc(e.ways, func(a, b way) int { return cmp.Compare(a.id, b.id) })
	e.ways = slices.CompactFunc(e.ways, func(a, b way) bool { return a.id == b.id })
	return err
}

// runs breaks a way wherever a node is missing, for nobody knows where the
// road goes in between.
func (e *extract) runs(ids []int64) (runs [][]int32, whole bool) {
	var run []int32
	end := func() {
		if len(run) > 1 {
			runs = append(runs, run)
		}
		run = nil
	}
	whole = true
	for _, id := range slices.Compact(ids) {
		if n, ok := e.find(id); ok {
			run = append(run, n)
		} else {
			whole = false
			end()
		}
	}
	end()
	return runs, whole
}
