package export

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/geodistrict/geodistrict/internal/output/files"
	"github.com/geodistrict/geodistrict/internal/output/gpkg"
	"github.com/geodistrict/geodistrict/internal/output/kml"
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
	s, err := newSource(plan, o)
	if err != nil {
		return err
	}
	list, err := s.files(ctx)
	if err != nil {
		return err
	}
	return replace(ctx, dir, list)
}

func replace(ctx context.Context, dir string, list []files.File) error {
	folder, err := publish.Open(dir)
	if err != nil {
		return err
	}
	err = folder.Replace(ctx, func(staging string) error { return files.CreateAll(ctx, staging, list...) })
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
	list, err := s.files(ctx)
	if err != nil {
		return err
	}
	return files.CreateAll(ctx, dir, list...)
}

// maxWorkbookRows keeps the workbook to a size that people open, and that takes
// under a second to write.
const maxWorkbookRows = 200_000

// contents is what differs between the folder of a plan and that of a design.
type contents struct {
	layers []layer.Layer
	// sheets make up the workbook, if there are any, and each of tables is a CSV file.
	sheets, tables []layer.Layer
	page           report.Page
	picture        mapimage.Map
	summary        files.File
}

// draw lays the plan out, on the base map if there is one.
func (s *source) draw(ctx context.Context) (*scene.Scene, error) {
	drawn := scene.New(s.Plan)
	if s.BaseMap == nil {
		return drawn, nil
	}
	if err := drawn.ReadBase(ctx, s.BaseMap); err != nil {
		return nil, fmt.Errorf("reading the base map: %w", err)
	}
	return drawn, nil
}

func (s *source) files(ctx context.Context) ([]files.File, error) {
	drawn, err := s.draw(ctx)
	if err != nil {
		return nil, err
	}
	c := contents{
		layers: s.layers(), tables: []layer.Layer{s.stops(), s.districts()},
		page: s.page(drawn), picture: s.picture(drawn), summary: summaryFile(s.summary),
	}
	if s.summary.Customers <= maxWorkbookRows {
		c.sheets = []layer.Layer{s.stops(), s.routes(), s.districts(), s.unserved()}
	}
	return append(s.driversFiles(drawn), s.filesOf(c)...), nil
}

// filesOf lists the slow ones early, so that the cores finish together.
func (s *source) filesOf(c contents) (list []files.File) {
	if len(s.Areas) > 0 {
		c.tables = append(c.tables, s.areas())
	}
	if s.GeoPackage {
		create := func(ctx context.Context, path string) error { return gpkg.Write(ctx, path, c.layers) }
		list = append(list, files.File{Name: "plan.gpkg", Create: create})
	}
	if len(c.sheets) > 0 {
		list = append(list, files.New("plan.xlsx", c.sheets, sheet.WriteWorkbook))
	}
	list = append(list, files.New("map.png", c.picture, mapimage.Write))
	list = append(list, files.ForLayers(c.layers...)...)
	list = append(list, files.New("report.html", c.page, report.Write))
	for _, table := range c.tables {
		list = append(list, files.New(table.Name+".csv", table, sheet.WriteCSV))
	}
	if s.KML {
		earth := kml.Map{Title: c.page.Title, Note: c.page.Subtitle, Layers: []layer.Layer{c.page.Districts, s.depot()}}
		if s.Problem.Roads != nil {
			earth.Note += ". " + roadCredit
		}
		list = append(list, files.New("districts.kml", earth, kml.Write))
	}
	project := qgis.Project{Title: c.page.Title, Layers: c.layers, View: s.view(), OnRoads: s.Problem.Roads != nil}
	list = append(list, files.New("plan.qgs", project, qgis.WriteProject), c.summary)
	if len(s.Memory) > 0 {
		list = append(list, files.New(stored.MemoryFile, s.Memory, writeBytes))
	}
	return list
}

func writeBytes(w io.Writer, content []byte) error {
	_, err := w.Write(content)
	return err
}

// ReadPrevious reads back a folder that [Write] or [WriteDesign] wrote, in this or
// any earlier [FormatVersion], for [layout.Problem.Previous].
// Its zones also suit [layout.RouteZones] and [layout.Check].
//
// A folder that is missing or holds no plan, as on the first night, gives nil and
// no error. A damaged or newer one gives an error.
func ReadPrevious(dir string) (*layout.Previous, error) { return stored.ReadPrevious(dir) }
