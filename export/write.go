package export

import (
	"context"
	"errors"
	"io"

	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/gpkg"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/qgis"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/sheet"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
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
	s, err := newSource(plan, o)
	if err != nil {
		return err
	}
	return files.CreateAll(ctx, dir, s.files()...)
}

// maxWorkbookRows keeps the workbook to a size that people open, and that takes
// under a second to write.
const maxWorkbookRows = 200_000

// files lists the slow ones early, so that the cores finish together.
func (s *source) files() (list []files.File) {
	layers, drawn := s.layers(), scene.New(s.Plan)
	if s.GeoPackage {
		create := func(ctx context.Context, path string) error { return gpkg.Write(ctx, path, layers) }
		list = append(list, files.File{Name: "plan.gpkg", Create: create})
	}
	if s.summary.Customers <= maxWorkbookRows {
		sheets := []layer.Layer{s.stops(), s.routes(), s.districts(), s.unserved()}
		list = append(list, files.New("plan.xlsx", sheets, sheet.WriteWorkbook))
	}
	list = append(list, files.New("map.png", s.picture(drawn), mapimage.Write))
	list = append(list, files.ForLayers(layers...)...)
	project := qgis.Project{Title: title, Layers: layers, View: s.view(), OnRoads: s.Problem.Roads != nil}
	list = append(list,
		files.New("report.html", s.page(drawn), report.Write),
		files.New("stops.csv", s.stops(), sheet.WriteCSV),
		files.New("districts.csv", s.districts(), sheet.WriteCSV),
		files.New("plan.qgs", project, qgis.WriteProject),
		files.New(stored.SummaryFile, s.summary, writeSummary))
	if len(s.Memory) > 0 {
		list = append(list, files.New(stored.MemoryFile, s.Memory, writeBytes))
	}
	return list
}

func writeBytes(w io.Writer, content []byte) error {
	_, err := w.Write(content)
	return err
}

// ReadPrevious reads back a folder that [Write] wrote, in this or any earlier
// [FormatVersion], for [layout.Problem.Previous]. Its zones also suit
// [layout.RouteZones] and [layout.Check].
//
// A folder that is missing or holds no plan, as on the first night, gives nil and
// no error. A damaged or newer one gives an error.
func ReadPrevious(dir string) (*layout.Previous, error) { return stored.ReadPrevious(dir) }
