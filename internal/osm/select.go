package osm

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Ways returns what pick makes of the ways that it wants. It is shown them all, in the box or not.
func Ways[T any](ctx context.Context, x *Extract, pick func(Way) (T, bool)) ([]T, error) {
	hasWays := func(b block) bool { return b.hasWays }
	return gather(ctx, x, hasWays, (*pbf.Block).Ways, func(w Way) int64 { return w.ID }, pick)
}

// Relations is as [Ways].
func Relations[T any](ctx context.Context, x *Extract, pick func(Relation) (T, bool)) ([]T, error) {
	hasRelations := func(b block) bool { return b.hasRelations }
	return gather(ctx, x, hasRelations, (*pbf.Block).Relations, func(r Relation) int64 { return r.ID }, pick)
}

// Include adds nodes from outside the box, where the file has them. Indices into x.Nodes change.
func (x *Extract) Include(ctx context.Context, ids []int64) error {
	wanted := slices.DeleteFunc(slices.Clone(ids), x.Nodes.Has)
	slices.Sort(wanted)
	mayHave := func(b block) bool {
		i, _ := slices.BinarySearch(wanted, b.firstNode)
		return i < len(wanted) && wanted[i] <= b.lastNode
	}
	found, err := gather(ctx, x, mayHave, x.eachNode, func(n Node) int64 { return n.ID }, func(n Node) (position, bool) {
		if _, isWanted := slices.BinarySearch(wanted, n.ID); !isWanted || !n.At.Valid() {
			return position{}, false
		}
		return newPosition(n.ID, n.At), true
	})
	x.Nodes = inOrder(append(x.Nodes, found...), position.key)
	return err
}

// gather decodes the blocks that are needed, and returns what pick makes of each of their elements that it
// wants, in the order of their ids.
func gather[E, T any](
	ctx context.Context, x *Extract, isNeeded func(block) bool,
	each func(*pbf.Block, func(E)), id func(E) int64, pick func(E) (T, bool),
) ([]T, error) {
	var spans []pbf.Span
	for i, b := range x.blocks {
		if isNeeded(b) {
			spans = append(spans, x.file.Blocks[i])
		}
	}
	// A value may be large, so it is not moved until its place is known.
	type entry struct {
		id    int64
		value *T
	}
	blocks, err := pbf.Decode(ctx, x.file, spans, func(b *pbf.Block) (entries []entry) {
		each(b, func(element E) {
			if value, ok := pick(element); ok {
				entries = append(entries, entry{id(element), new(value)})
			}
		})
		return entries
	})
	entries := inOrder(slices.Concat(blocks...), func(e entry) int64 { return e.id })
	values := make([]T, len(entries))
	for i, e := range entries {
		values[i] = *e.value
	}
	return values, err
}

// inOrder sorts elements by id, and drops the repeats that merged extracts have along their seam.
func inOrder[T any](elements []T, id func(T) int64) []T {
	slices.SortFunc(elements, func(a, b T) int { return cmp.Compare(id(a), id(b)) })
	return slices.CompactFunc(elements, func(a, b T) bool { return id(a) == id(b) })
}
