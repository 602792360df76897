package export

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/geodistrict/geodistrict/internal/output/gpkg"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/qgis"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/sheet"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/layout"
)

// Write publishes the plan in the folder dir, which it makes if need be. At any
// moment, and after any failure, dir holds the whole old plan or the whole new
// one. The user's own files and edited styles are kept. It fails if another run
// is writing to dir.
func Write(ctx context.Context, dir string, plan *layout.Plan, o Options) error {
	if err := o.check(plan); err != nil {
		return err
	}
	folder, err := publish.Open(dir)
	if err != nil {
		return err
	}
	err = folder.Replace(ctx, func(staging string) error { return WriteFiles(ctx, staging, plan, o) })
	return errors.Join(err, folder.Close())
}

// WriteFiles writes the same files as [Write] straight into an existing folder,
// for callers that publish it themselves. It takes no lock and overwrites
// nothing, and a failure leaves some files behind.
func WriteFiles(ctx context.Context, dir string, plan *layout.Plan, o Options) error {
	if err := o.check(plan); err != nil {
		return err
	}
	return create(ctx, dir, (&source{plan, o, measure(plan), Summarise(plan, o)}).files())
}

// create writes the files side by side, and stops at the first failure.
func create(ctx context.Context, dir string, files []file) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	parallel.For(len(files), func(i int) {
		if f := files[i]; ctx.Err() == nil {
			if err := f.create(ctx, filepath.Join(dir, f.name)); err != nil {
				cancel(fmt.Errorf("writing %s: %w", f.name, err))
			}
		}
	})
	return context.Cause(ctx)
}

// mostInWorkbook keeps the workbook to a size that people open, and that takes
// under a second to write.
const mostInWorkbook = 200_000

// files lists the slowest first, so that the cores finish together.
func (s *source) files() (files []file) {
	layers, drawn := s.layers(), scene.New(s.Plan)
	if s.GeoPackage {
		files = append(files, file{"plan.gpkg", func(ctx context.Context, path string) error { return gpkg.Write(ctx, path, layers) }})
	}
	if s.summary.Customers <= mostInWorkbook {
		files = append(files, stream("plan.xlsx", []layer.Layer{s.stops(), s.routes(), s.districts(), s.unserved()}, sheet.WriteWorkbook))
	}
	files = append(files,
		stream("map.png", drawn, func(w io.Writer, drawn *scene.Scene) error { return mapimage.Write(w, drawn, s.caption()) }),
		stream("report.html", s.page(drawn), report.Write),
		stream("stops.csv", s.stops(), sheet.WriteCSV))
	for _, l := range layers {
		files = append(files, layerFiles(l)...)
	}
	if len(s.Memory) > 0 {
		files = append(files, stream(stored.MemoryFile, s.Memory, func(w io.Writer, memory []byte) error {
			_, err := w.Write(memory)
			return err
		}))
	}
	return append(files,
		stream("districts.csv", s.districts(), sheet.WriteCSV),
		stream("plan.qgs", qgis.Project{Title: title, Layers: layers, View: s.view(), OnRoads: s.Problem.Roads != nil}, qgis.WriteProject),
		stream(stored.SummaryFile, s.summary, writeSummary))
}

func layerFiles(l layer.Layer) []file {
	files := []file{stream(l.Name+".geojson", l, layer.WriteGeoJSON), stream(l.Name+".qml", l, qgis.WriteStyle)}
	if l.Sparse {
		files = append(files, stream(l.Name+".vrt", l, qgis.WriteSchema))
	}
	return files
}

type file struct {
	name   string
	create func(ctx context.Context, path string) error
}

// stream returns the file that write makes of content.
func stream[Content any](name string, content Content, write func(io.Writer, Content) error) file {
	return file{name, func(ctx context.Context, path string) error {
		out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		w := bufio.NewWriterSize(interruptible{ctx, out}, 128<<10)
		return cmp.Or(write(w, content), w.Flush(), out.Close())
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
