package dataset

import (
	"errors"
	"strconv"
	"strings"
	"testing"
)

// The rows share one string, so that the tests count much memory and use little.
var megabyte = strings.Repeat("x", 1<<20)

func TestLargeLayerIsCountedBeforeItIsKept(t *testing.T) {
	const rows = 300
	passes := 0
	l, err := Build(func(b *Builder) (err error) {
		for passes++; b.Rows < rows && err == nil; {
			err = errors.Join(b.SetNamed("a", megabyte), b.EndFeature(Geometry{}))
		}
		return err
	})
	if err != nil || passes != 2 || len(l.Geometries) != rows || l.Columns[0][0] != megabyte || l.Columns[0][rows-1] != megabyte {
		t.Errorf("got %v after %d passes", err, passes)
	}
}

func TestEndlessInputIsRefusedUnkept(t *testing.T) {
	for columns, want := range map[int]error{1: ErrRows, 100: ErrCells, MaxColumns + 1: ErrColumns} {
		_, err := Build(func(b *Builder) (err error) {
			for c := 0; c < columns && err == nil; c++ {
				err = b.AddColumn(strconv.Itoa(c))
			}
			for err == nil {
				b.Set(0, megabyte)
				err = b.EndRow(b.Rows)
			}
			if len(b.Columns[0]) > 0 {
				t.Errorf("%d rows are held", len(b.Columns[0]))
			}
			return err
		})
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
