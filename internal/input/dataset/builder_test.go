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
		passes++
		for b.Rows < rows && err == nil {
			err = errors.Join(b.SetNamed("a", megabyte, Text), b.EndFeature(nil))
		}
		return err
	})
	if err != nil || passes != 2 || len(l.Geometries) != rows {
		t.Fatalf("got %v after %d passes, want %d rows after 2", err, passes, rows)
	}
	if values := l.Columns[0].Values; values[0] != megabyte || values[rows-1] != megabyte {
		t.Error("the first or the last row lost its value")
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
			if len(b.Columns[0].Values) > 0 {
				t.Errorf("%d rows are held", len(b.Columns[0].Values))
			}
			return err
		})
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
