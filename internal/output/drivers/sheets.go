package drivers

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
)

var (
	//go:embed sheets.html
	sheetsHTML string
	//go:embed sheets.css
	sheetsCSS string
)

// Sheets is a page without scripts, on which each route starts a new sheet of paper.
type Sheets struct {
	Scene  *scene.Scene
	Routes []Route
	// Note stands under each map, and says what its lines mean.
	Note string
}

// sheet is what the template shows of a route.
type sheet struct {
	Route
	Number  int
	Note    string
	Map     routeMap
	Columns []column
	Rows    []row
}

type column struct {
	Title    string
	IsNumber bool
	// IsUsed says that some stop of the route has a value.
	IsUsed bool
}

type row struct {
	Number int
	Cells  []string
	// Lat and Lon are for the link, and Position, to a metre, is for typing in.
	Lat, Lon, Position string
}

// WriteSheets writes the page. It holds one route in memory at a time.
func WriteSheets(w io.Writer, s Sheets) error {
	t, err := template.New("").Funcs(template.FuncMap{"css": layer.CSS}).Parse(sheetsHTML)
	if err != nil {
		return err
	}
	sheets := func(yield func(sheet) bool) {
		for i := range s.Routes {
			if !yield(s.sheet(i)) {
				return
			}
		}
	}
	return t.Execute(w, struct {
		Style  template.CSS
		Routes []Route
		Sheets func(func(sheet) bool)
	}{template.CSS(sheetsCSS), s.Routes, sheets})
}

func (s Sheets) sheet(i int) sheet {
	r := s.Routes[i]
	one := sheet{Route: r, Number: i, Note: s.Note, Map: drawRoute(s.Scene, r)}
	for stop := range r.Table.Features {
		at := stop.Geometry.(orb.Point)
		one.Rows = append(one.Rows, row{
			Number: len(one.Rows) + 1, Cells: r.cells(stop),
			Lat: degrees(at.Lat()), Lon: degrees(at.Lon()), Position: fmt.Sprintf("%.5f, %.5f", at.Lat(), at.Lon()),
		})
	}
	for k, f := range r.Table.Fields {
		isUsed := slices.ContainsFunc(one.Rows, func(r row) bool { return r.Cells[k] != "" })
		one.Columns = append(one.Columns, column{f.Title(), f.Type != layer.Text, isUsed})
	}
	return one
}
