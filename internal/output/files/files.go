// Package files writes a set of new files in parallel. It overwrites nothing, and
// stops at the first failure or when its context ends.
package files

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/qgis"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// File is a name, and the way to make the file at a path.
type File struct {
	Name   string
	Create func(ctx context.Context, path string) error
}

// CreateAll makes the files in dir. They are begun in order.
func CreateAll(ctx context.Context, dir string, files ...File) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	parallel.For(len(files), func(i int) {
		if f := files[i]; ctx.Err() == nil {
			if err := f.Create(ctx, filepath.Join(dir, f.Name)); err != nil {
				cancel(fmt.Errorf("writing %s: %w", f.Name, err))
			}
		}
	})
	return context.Cause(ctx)
}

// ForLayers returns the GeoJSON file of each layer, with what QGIS needs beside it.
func ForLayers(layers ...layer.Layer) (files []File) {
	for _, l := range layers {
		files = append(files, New(l.Name+".geojson", l, layer.WriteGeoJSON), New(l.Name+".qml", l, qgis.WriteStyle))
		if l.Sparse {
			files = append(files, New(l.Name+".vrt", l, qgis.WriteSchema))
		}
	}
	return files
}

// New returns the file that write makes of content.
func New[Content any](name string, content Content, write func(io.Writer, Content) error) File {
	return File{name, func(ctx context.Context, path string) error {
		out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		w := bufio.NewWriterSize(interruptible{ctx, out}, 128<<10)
		err = write(w, content)
		return cmp.Or(err, w.Flush(), out.Close())
	}}
}

// interruptible is a writer that fails once its context is done.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(b []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(b)
}
