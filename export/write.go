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
	d, err := describePlan(plan, o)
	if err != nil {
		return err
	}
	return d.write(ctx, dir, replace)
}

// WriteDesign is [Write] for standing districts. The folder has no routes and no stops.
func WriteDesign(ctx context.Context, dir string, design *layout.Design, o Options) error {
	d, err := describeDesign(design, o)
	if err != nil {
		return err
	}
	return d.write(ctx, dir, replace)
}

// WriteFiles writes the same files as [Write] straight into an existing folder,
// for callers that publish it themselves. It takes no lock and overwrites
// nothing, and a failure leaves some files behind.
func WriteFiles(ctx context.Context, dir string, plan *layout.Plan, o Options) error {
	d, err := describePlan(plan, o)
	if err != nil {
		return err
	}
	return d.write(ctx, dir, files.CreateAll)
}

// WriteDesignFiles is [WriteFiles] for standing districts.
func WriteDesignFiles(ctx context.Context, dir string, design *layout.Design, o Options) error {
	d, err := describeDesign(design, o)
	if err != nil {
		return err
	}
	return d.write(ctx, dir, files.CreateAll)
}

// folderWriter is a way to put files in a folder.
type folderWriter func(ctx context.Context, dir string, list ...files.File) error

func replace(ctx context.Context, dir string, list ...files.File) error {
	folder, err := publish.Open(dir)
	if err != nil {
		return err
	}
	err = folder.Replace(ctx, func(staging string) error { return files.CreateAll(ctx, staging, list...) })
	return errors.Join(err, folder.Close())
}

func (d *description) write(ctx context.Context, dir string, put folderWriter) error {
	drawn := scene.New(d.Plan)
	if d.BaseMap != nil {
		if err := drawn.ReadBase(ctx, d.BaseMap); err != nil {
			return fmt.Errorf("reading the base map: %w", err)
		}
	}
	return put(ctx, dir, d.files(drawn)...)
}

// files lists the slow ones early, so that the cores finish together.
func (d *description) files(drawn *scene.Scene) (list []files.File) {
	if !d.isStanding {
		list = d.driversFiles(drawn)
	}
	if d.GeoPackage {
		create := func(ctx context.Context, path string) error { return gpkg.Write(ctx, path, d.layers) }
		list = append(list, files.File{Name: "plan.gpkg", Create: create})
	}
	if len(d.sheets) > 0 {
		list = append(list, files.New("plan.xlsx", d.sheets, sheet.WriteWorkbook))
	}
	list = append(list, files.New("map.png", d.picture(drawn), mapimage.Write))
	list = append(list, files.ForLayers(d.layers...)...)
	list = append(list, files.New("report.html", d.page(drawn), report.Write))
	for _, l := range d.csvs {
		list = append(list, files.New(l.Name+".csv", l, sheet.WriteCSV))
	}
	if d.KML {
		earth := kml.Map{Title: d.title, Note: d.subtitle, Layers: []layer.Layer{d.districtLayer, d.depot()}}
		if d.Problem.Roads != nil {
			earth.Note += ". " + roadCredit
		}
		list = append(list, files.New("districts.kml", earth, kml.Write))
	}
	project := qgis.Project{Title: d.title, Layers: d.layers, View: d.view(), OnRoads: d.Problem.Roads != nil}
	list = append(list, files.New("plan.qgs", project, qgis.WriteProject), d.summary)
	if len(d.Memory) > 0 {
		list = append(list, files.New(stored.MemoryFile, d.Memory, writeBytes))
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
