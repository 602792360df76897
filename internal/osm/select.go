package osm

import (
	"cmp"
	"context"
	"slices"

	"github.com/geodistrict/geodistrict/internal/osm/pbf"
)

// Ways returns what pick makes of the ways that it wants. It is shown them all, in the box or not.
func Ways[T any](ctx context.Context, x *Extract, pick func(Way) (T, bool)) ([]T, error) {
	spans := x.spans(func(b block) bool { return b.hasWays })
	return gather(ctx, x.file, spans, func(b *pbf.Block, keep func(int64, T)) {
		b.Ways(func(w Way) {
			if value, ok := pick(w); ok {
				keep(w.ID, value)
			}
		})
	})
}

// Relations is as [Ways].
func Relations[T any](ctx context.Context, x *Extract, pick func(Relation) (T, bool)) ([]T, error) {
	spans := x.spans(func(b block) bool { return b.hasRelations })
	return gather(ctx, x.file, spans, func(b *pbf.Block, keep func(int64, T)) {
		b.Relations(func(r Relation) {
			if value, ok := pick(r); ok {
				keep(r.ID, value)
			}
		})
	})
}

// Include adds nodes from outside the box, where the file has them. Indices into x.Nodes change.
func (x *Extract) Include(ctx context.Context, ids []int64) error {
	wanted := slices.DeleteFunc(slices.Clone(ids), x.Nodes.Has)
	slices.Sort(wanted)
	spans := x.spans(func(b block) bool {
		i, _ := slices.BinarySearch(wanted, b.firstNode)
		return i < len(wanted) && wanted[i] <= b.lastNode
	})
	found, err := gather(ctx, x.file, spans, func(b *pbf.Block, keep func(int64, position)) {
		x.eachNode(b, func(n Node) {
			if _, ok := slices.BinarySearch(wanted, n.ID); ok {
				keep(n.ID, newPosition(n.ID, n.At))
			}
		})
	})
	x.Nodes = inOrder(append(x.Nodes, found...), position.key)
	return err
}

func (x *Extract) spans(isNeeded func(block) bool) (spans []pbf.Span) {
	for _, b := range x.blocks {
		if isNeeded(b) {
			spans = append(spans, b.span)
		}
	}
	return spans
}

// gather decodes some blocks, and returns the values that visit keeps of them, in the order of their ids.
func gather[T any](
	ctx context.Context, file *pbf.File, spans []pbf.Span, visit func(b *pbf.Block, keep func(id int64, value T)),
) ([]T, error) {
	// A value may be large, so it is not moved until its place is known.
	type entry struct {
		id    int64
		value *T
	}
	blocks, err := pbf.Decode(ctx, file, spans, func(b *pbf.Block) (entries []entry) {
		visit(b, func(id int64, value T) { entries = append(entries, entry{id, &value}) })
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
