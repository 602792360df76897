// Package geopackage reads the feature and attribute tables of an OGC
// GeoPackage. It never writes to the file, and sees edits that QGIS has saved to
// the write-ahead log beside it.
package geopackage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/wellknown"
)

// Magic starts every SQLite file.
const Magic = "SQLite format 3\x00"

// table is a row of gpkg_contents. Its geometry column is empty if it has none.
type table struct{ path, name, geometry, crs, definition string }

var holds = map[string]dataset.Kind{
	"": dataset.Table, "POINT": dataset.Points, "MULTIPOINT": dataset.Points,
	"LINESTRING": dataset.Lines, "MULTILINESTRING": dataset.Lines,
	"COMPOUNDCURVE": dataset.Lines, "MULTICURVE": dataset.Lines,
	"POLYGON": dataset.Polygons, "MULTIPOLYGON": dataset.Polygons,
	"CURVEPOLYGON": dataset.Polygons, "MULTISURFACE": dataset.Polygons,
}

// Layers lists the file's tables by name.
func Layers(path string) (entries []dataset.Entry, err error) {
	known, err := countRows(path, `SELECT 1 FROM sqlite_master WHERE name IN ('gpkg_contents', 'gpkg_geometry_columns')`)
	if err != nil {
		return nil, err
	}
	if known < 2 {
		return nil, fmt.Errorf("SQLite other than a GeoPackage of features %w", dataset.ErrNeedsGDAL)
	}
	err = query(path, `
		SELECT c.table_name, g.column_name, upper(g.geometry_type_name),
			upper(s.organization), s.organization_coordsys_id, s.definition
		FROM gpkg_contents c
		LEFT JOIN gpkg_geometry_columns g ON g.table_name = c.table_name COLLATE NOCASE
		LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
		WHERE c.data_type IN ('features', 'attributes', 'aspatial') AND c.table_name <> 'layer_styles'
		ORDER BY 1`, func(row []any) error {
		t := table{path: path, name: text(row[0]), geometry: text(row[1])}
		switch authority, code, wkt := text(row[3]), text(row[4]), text(row[5]); {
		case authority == "EPSG" || authority == "ESRI":
			t.crs, t.definition = authority+":"+code, wkt
		case strings.Contains(wkt, "[") && !strings.Contains(wkt, `["Undefined`):
			t.crs = wkt
		}
		entry := dataset.Entry{Name: t.name, Holds: holds[text(row[2])], Read: t.read}
		// An empty table is never chosen over another. One that cannot be read may be, so that reading it says why.
		if rows, err := countRows(path, "SELECT 1 FROM "+quote(t.name)+" LIMIT 1"); err == nil && rows == 0 {
			entry.Holds = dataset.Other
		}
		entries = append(entries, entry)
		return nil
	})
	return entries, err
}

func countRows(path, statement string) (rows int, err error) {
	err = query(path, statement, func([]any) error {
		rows++
		return nil
	})
	return rows, err
}

// rowNumbers are the names that programs give to a key that they add themselves.
var rowNumbers = []string{"fid", "ogc_fid", "objectid"}

func (t table) read(b *dataset.Builder) error {
	b.CRS, b.CRSDefinition = t.crs, t.definition
	selected := []string{"NULL", "NULL"} // the geometry and the key, and then the columns
	err := query(t.path, "PRAGMA table_info("+quote(t.name)+")", func(row []any) error {
		name, isKey := text(row[1]), text(row[5]) == "1"
		switch {
		case t.geometry != "" && strings.EqualFold(name, t.geometry):
			selected[0] = quote(name)
		case isKey && slices.Contains(rowNumbers, strings.ToLower(name)):
			selected[1], b.KeyName = quote(name), name
		default:
			// The plus hides the declared type, by which the driver would rewrite dates.
			selected = append(selected, "+"+quote(name))
			return b.AddColumn(name)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return query(t.path, "SELECT "+strings.Join(selected, ", ")+" FROM "+quote(t.name), func(row []any) error {
		blob, _ := row[0].([]byte)
		g, err := parseGeometry(blob, &b.Vertices)
		if errors.Is(err, dataset.ErrNotFinite) {
			g, err = nil, b.Spoil(b.Rows+1, err)
		}
		if err != nil {
			return fmt.Errorf("feature %d: %w", b.Rows+1, err)
		}
		b.SetKey(text(row[1]))
		for c, value := range row[2:] {
			b.Set(c, text(value))
			if _, isReal := value.(float64); isReal {
				b.SetType(c, dataset.CellType{Kind: dataset.Number})
			}
		}
		return b.EndFeature(g)
	})
}

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func text(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case []byte:
		return fmt.Sprintf("%X", v)
	}
	return ""
}

// parseGeometry reads GeoPackageBinary: a header, an envelope and WKB.
func parseGeometry(blob []byte, vertices *dataset.VertexCount) (g orb.Geometry, err error) {
	const headerBytes, emptyFlag = 8, 1 << 4
	envelopeBytes := [8]int{0, 32, 48, 48, 64}
	if len(blob) == 0 {
		return g, nil
	}
	if len(blob) < headerBytes || string(blob[:2]) != "GP" {
		return g, errors.New("the geometry is damaged")
	}
	flags := blob[3]
	if flags&emptyFlag == 0 {
		start := min(len(blob), headerBytes+envelopeBytes[flags>>1&7])
		g, _, err = wellknown.ParseBinary(blob[start:], vertices)
	}
	return g, err
}

// query calls visit for each row of a statement.
func query(path, statement string, visit func(row []any) error) error {
	err := queryFile(path, statement, visit)
	var fault *sqlite.Error
	switch {
	case !errors.As(err, &fault):
		return err
	case fault.Code() == sqlite3.SQLITE_TOOBIG:
		return dataset.ErrValue
	case fault.Code() == sqlite3.SQLITE_BUSY:
		return errors.New("another program is writing to the GeoPackage; try again when it has finished")
	}
	return fmt.Errorf("the GeoPackage is damaged or cut short: %w", err)
}

func queryFile(path, statement string, visit func(row []any) error) error {
	address, err := readOnly(path)
	if err != nil {
		return err
	}
	db, err := sql.Open("sqlite", address)
	if err != nil {
		return err
	}
	defer db.Close()
	ctx := context.Background()
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := sqlite.Limit(conn, sqlite3.SQLITE_LIMIT_LENGTH, dataset.MaxValueBytes); err != nil {
		return err
	}
	rows, err := conn.QueryContext(ctx, statement)
	if err != nil {
		return err
	}
	defer rows.Close()
	names, err := rows.Columns()
	row, targets := make([]any, len(names)), make([]any, len(names))
	for i := range row {
		targets[i] = &row[i]
	}
	for err == nil && rows.Next() {
		if err = rows.Scan(targets...); err == nil {
			err = visit(row)
		}
	}
	if err != nil {
		return err
	}
	return rows.Err()
}

// readOnly returns the address under which SQLite leaves the file alone.
func readOnly(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // where the log is
	}
	// Without immutable, SQLite would create a log, or fail where it cannot.
	options := "immutable=1"
	for _, suffix := range []string{"-wal", "-journal"} {
		if _, err := os.Stat(path + suffix); err == nil {
			options = "_pragma=busy_timeout(5000)"
		}
	}
	absolute := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")
	address := url.URL{Scheme: "file", Path: absolute, RawQuery: "mode=ro&" + options}
	return address.String(), nil
}
