package stored

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/internal/output/publish"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// The two files that give each base area its district. A reviewer may edit either.
const (
	AreaTableFile = "areas.csv"
	AreaLayerFile = "areas.geojson"
)

// Table gives base areas their districts.
type Table struct {
	Path string
	// areaIDs and districtIDs have an entry for each row. A district's is empty for none.
	areaIDs, districtIDs []string
	// Areas is empty until the land is known.
	Areas []layout.BaseArea
	// Warnings are those of reading it, and of [Table.Zones].
	Warnings []warning.Warning
}

// ReadTable reads a file with an area_id and a district_id. It returns nil for any other, or one that
// cannot be read. The land of a table without polygons comes from the layer beside it, if that is there.
func ReadTable(path string, o input.AreaOptions) *Table {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil // a pipe cannot be read twice
	}
	rows, err := input.ReadAreas(path, o)
	land := rows
	if err != nil {
		land, _ = input.ReadAreas(filepath.Join(filepath.Dir(path), AreaLayerFile), input.AreaOptions{})
		rows, err = input.ReadAttributes(path, o)
	}
	if err != nil {
		return nil
	}
	areaIDs, areaErr := rows.Attribute(AreaField)
	districtIDs, districtErr := rows.Attribute(IDField)
	if areaErr != nil || districtErr != nil {
		return nil
	}
	t := &Table{Path: path, areaIDs: areaIDs, districtIDs: districtIDs}
	if land != nil {
		t.Areas, _ = BaseAreas(land, AreaField) // Zones says so if there are none
	}
	return t
}

// ReadOwnTable reads a firm's table of codes and districts, for areas that are given. Its codes are in the
// column areaField or area_id, or else in the one other column that mostly holds the areas' ids.
func ReadOwnTable(path string, o input.AreaOptions, p layout.Problem, areaField, idField string) (*Table, error) {
	rows, err := input.ReadAttributes(path, o)
	if err != nil {
		return nil, err
	}
	t := &Table{Path: path, Warnings: rows.Warnings}
	t.districtIDs, err = rows.Attribute(idField)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; set district_field to the one that names each district", path, err)
	}
	for _, name := range []string{areaField, AreaField} {
		if t.areaIDs, err = rows.Attribute(name); err == nil {
			return t, nil
		}
	}
	index := input.NewAreaIndex(p.Areas)
	codes := slices.DeleteFunc(rows.Columns, func(c input.Column) bool {
		unknown := slices.DeleteFunc(slices.Clone(c.Values), func(code string) bool { return index.Find(code) != "" })
		return slices.Equal(c.Values, t.districtIDs) || 2*len(unknown) >= len(c.Values)
	})
	if len(codes) != 1 {
		return nil, fmt.Errorf("%s has no polygons, and no one column holds the ids of the areas; call that column %q",
			path, areaField)
	}
	t.areaIDs = codes[0].Values
	t.Warnings = append(t.Warnings, warning.New("column_inferred", "%s: the areas' ids are taken from %q",
		filepath.Base(path), codes[0].Name))
	return t, nil
}

// Zones joins the areas of each district. If the table has no land of its own, it takes the problem's
// areas. What else is known of a district comes from the districts layer beside the table.
func (t *Table) Zones(p layout.Problem) ([]layout.Zone, error) {
	if err := t.takeLand(p); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Path, err)
	}
	districtOf, err := t.districts()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.Path, err)
	}
	land := map[string]geo.MultiPolygon{}
	var zones []layout.Zone
	for _, a := range t.Areas {
		id := districtOf[a.ID]
		if _, isListed := land[id]; !isListed && id != "" {
			zones = append(zones, layout.Zone{ID: id, Colour: -1})
		}
		land[id] = append(land[id], a.Area...)
	}
	if len(zones) == 0 {
		return nil, fmt.Errorf("%s: no area has a %s", t.Path, IDField)
	}
	var known []layout.Zone
	if layer, err := input.ReadAreas(filepath.Join(filepath.Dir(t.Path), DistrictsFile), input.AreaOptions{}); err == nil {
		known, _, _ = Zones(layer, IDField)
	}
	for i := range zones {
		z := &zones[i]
		if k := slices.IndexFunc(known, func(k layout.Zone) bool { return k.ID == z.ID }); k >= 0 {
			*z = known[k]
		}
		if err := tiling.Vet([]geo.MultiPolygon{land[z.ID]}); err != nil {
			return nil, fmt.Errorf("%s: %w", t.Path, err)
		}
		z.Area = tiling.Repair(land[z.ID])
	}
	return zones, nil
}

// Region is the union of the table's areas.
func (t *Table) Region() (*geo.Region, error) {
	var polygons []geo.Polygon
	for _, a := range t.Areas {
		polygons = append(polygons, a.Area...)
	}
	return geo.NewRegion(polygons)
}

// takeLand mends a problem's areas as a plan does, unless the table has its own.
func (t *Table) takeLand(p layout.Problem) error {
	if len(t.Areas) > 0 {
		return nil
	}
	if len(p.Areas) == 0 || p.Region == nil {
		return errors.New("the table has no polygons, and no " + AreaLayerFile + " lies beside it; set areas and area_field")
	}
	var areas []units.Area
	for _, a := range p.Areas {
		areas = append(areas, units.Area(a))
	}
	mended, err := units.FromAreas(tiling.NewLand(p.Region), areas)
	if err != nil {
		return err
	}
	for u, land := range mended.Polygons() {
		t.Areas = append(t.Areas, layout.BaseArea{ID: mended.IDs[u], Area: land})
	}
	return nil
}

// districts returns the district of each area that has one. A code that is no area's, as that of
// a post-office box, is passed over with a warning.
func (t *Table) districts() (map[string]string, error) {
	index := input.NewAreaIndex(t.Areas)
	districtOf := map[string]string{}
	var unknown []string
	for row := range t.areaIDs {
		code, district := strings.TrimSpace(t.areaIDs[row]), strings.TrimSpace(t.districtIDs[row])
		switch area := index.Find(code); {
		case district == "":
		case area == "":
			unknown = append(unknown, fmt.Sprintf("%q to give to %s", code, district))
		case cmp.Or(districtOf[area], district) != district:
			return nil, fmt.Errorf("area %q is given to both %s and %s", area, districtOf[area], district)
		default:
			districtOf[area] = district
		}
	}
	if unknown == nil {
		return districtOf, nil
	}
	const mostNamed = 10
	slices.Sort(unknown)
	fault := "there is no area " + strings.Join(unknown[:min(len(unknown), mostNamed)], ", nor ")
	if len(districtOf) == 0 {
		return nil, errors.New(fault)
	}
	t.Warnings = append(t.Warnings, warning.New("code_without_area", "%s: %s; %s passed over",
		filepath.Base(t.Path), fault, words.Plural(len(unknown), "row is", "rows are")))
	return districtOf, nil
}

// PreviousTable returns the table that a previous plan is to be read from: the file that is named, or the
// one in a folder that was edited. It is nil for a folder with none.
func PreviousTable(path string) (table *Table, dir string, err error) {
	o := input.AreaOptions{Role: "previous"}
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		table = ReadTable(path, o)
		if table == nil {
			return nil, path, nil
		}
		return table, filepath.Dir(path), nil
	}
	summary, _ := ReadSummary(path) // ReadPrevious reports its faults
	if summary == nil || summary.Settings["borders"] != string(layout.Areas) || !publish.Intact(path, SummaryFile) {
		return nil, path, nil
	}
	for _, name := range []string{AreaTableFile, AreaLayerFile} {
		file := filepath.Join(path, name)
		if _, err := os.Stat(file); err != nil || publish.Intact(path, name) {
			continue
		}
		if table != nil {
			return nil, path, fmt.Errorf("both %s and %s were edited in %s; name the one to use", AreaTableFile, name, path)
		}
		table = ReadTable(file, o)
		if table == nil {
			return nil, path, fmt.Errorf("%s was edited, and no longer reads as a table of %s and %s", file, AreaField, IDField)
		}
	}
	return table, path, nil
}

// Regroup returns the previous plan, which may be nil, with the table's districts.
func (t *Table) Regroup(previous *layout.Previous, p layout.Problem) (*layout.Previous, error) {
	zones, err := t.Zones(p)
	if err != nil || previous == nil {
		return &layout.Previous{Zones: zones}, err
	}
	for i := range zones {
		if k := slices.IndexFunc(previous.Zones, func(z layout.Zone) bool { return z.ID == zones[i].ID }); k >= 0 {
			zones[i].Routes = previous.Zones[k].Routes
		}
	}
	return &layout.Previous{Zones: zones, Memory: previous.Memory}, nil
}
