// Package gpkg writes layers to a new OGC GeoPackage 1.2, each with its QGIS
// style. Values and coordinates are those of the GeoJSON files.
package gpkg

import (
	"bytes"
	"context"
	"database/sql"
	_ "embed" // for the schema
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"
	_ "modernc.org/sqlite" // the driver

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/qgis"
)

//go:embed schema.sql
var schema string

// fixedTime stands for the time of the last change, so that the bytes repeat.
const fixedTime = "1970-01-01T00:00:00.000Z"

// Write makes the file at path, which must not exist.
func Write(ctx context.Context, path string, layers []layer.Layer) (err error) {
	path, err = filepath.Abs(path)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	// As a URI, since the driver would cut a plain path at a question mark.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	db, err := sql.Open("sqlite", uri.String())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	db.SetMaxOpenConns(1) // the schema's pragmas hold for one connection
	if _, err := db.Exec(schema); err != nil {
		return err
	}
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // frees the connection after a failure
	for _, l := range layers {
		if err := addLayer(ctx, tx, l); err != nil {
			return fmt.Errorf("layer %s: %w", l.Name, err)
		}
	}
	_, err = tx.Exec(`INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)
		VALUES ('layer_styles', 'attributes', 'layer_styles', ?, 0)`, fixedTime)
	if err != nil {
		return err
	}
	return tx.Commit()
}

var sqlTypes = [...]string{layer.Text: "TEXT", layer.Integer: "MEDIUMINT", layer.Real: "REAL"}

func addLayer(ctx context.Context, tx *sql.Tx, l layer.Layer) error {
	geometry := strings.ToUpper(string(l.Geometry))
	columns := "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom " + geometry
	for _, f := range l.Fields {
		columns += ", " + quote(f.Name) + " " + sqlTypes[f.Type]
	}
	if _, err := tx.Exec("CREATE TABLE " + quote(l.Name) + " (" + columns + ")"); err != nil {
		return err
	}
	bound, err := addFeatures(ctx, tx, l)
	if err != nil {
		return err
	}
	edge := func(v float64) sql.NullFloat64 { return sql.NullFloat64{Float64: v, Valid: !bound.IsEmpty()} }
	_, err = tx.Exec("INSERT INTO gpkg_contents VALUES (?, 'features', ?, ?, ?, ?, ?, ?, ?, ?)", l.Name, l.Title,
		l.About, fixedTime, edge(bound.Left()), edge(bound.Bottom()), edge(bound.Right()), edge(bound.Top()), wgs84)
	if err != nil {
		return err
	}
	_, err = tx.Exec("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", l.Name, geometry, wgs84)
	if err != nil {
		return err
	}
	var style strings.Builder
	if err := qgis.WriteStyle(&style, l); err != nil {
		return err
	}
	_, err = tx.Exec(`INSERT INTO layer_styles
		(f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, useAsDefault, update_time)
		VALUES ('', '', ?1, 'geom', ?1, ?2, 1, ?3)`, l.Name, style.String(), fixedTime)
	return err
}

// addFeatures returns the bound of their geometries.
func addFeatures(ctx context.Context, tx *sql.Tx, l layer.Layer) (orb.Bound, error) {
	bound := orb.MultiPoint{}.Bound() // empty
	values := strings.Repeat(", ?", 1+len(l.Fields))
	insert, err := tx.Prepare("INSERT INTO " + quote(l.Name) + " VALUES (NULL" + values + ")")
	if err != nil {
		return bound, err
	}
	defer insert.Close()
	var blob bytes.Buffer
	row := make([]any, 1+len(l.Fields))
	for f := range l.Features {
		if err := ctx.Err(); err != nil {
			return bound, err
		}
		row[0] = nil
		if g := f.Rounded(); g != nil {
			blob.Reset()
			if err := writeBlob(&blob, g); err != nil {
				return bound, err
			}
			row[0] = blob.Bytes()
			bound = bound.Union(g.Bound())
		}
		for i, v := range f.Values {
			row[i+1] = l.Fields[i].Typed(v)
		}
		if _, err := insert.Exec(row...); err != nil {
			return bound, err
		}
	}
	return bound, nil
}

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
