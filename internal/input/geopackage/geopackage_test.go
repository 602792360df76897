package geopackage

import (
	"database/sql"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// pointBlob is (1, 2) behind an envelope.
var pointBlob = "47500003E6100000" + strings.Repeat("00", 32) + "0101000000000000000000F03F0000000000000040"

// TestOpenInAnEditor reads a file whose tables are all still in its write-ahead
// log, and again once the editor has closed it.
func TestOpenInAnEditor(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "a #1 100%.gpkg")
	editor, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	defer editor.Close()
	if _, err := editor.Exec(`PRAGMA journal_mode = WAL;
		CREATE TABLE gpkg_spatial_ref_sys AS
			SELECT 7 srs_id, 'epsg' organization, 25832 organization_coordsys_id, '' definition;
		CREATE TABLE gpkg_contents AS SELECT 'a"b' table_name, 'features' data_type UNION SELECT 'photo', 'tiles';
		CREATE TABLE gpkg_geometry_columns AS
			SELECT 'a"b' table_name, 'geom' column_name, 'Point' geometry_type_name, 7 srs_id;
		CREATE TABLE "a""b" (fid INTEGER PRIMARY KEY, geom BLOB, day DATE, kg REAL);
		INSERT INTO "a""b" VALUES (5, x'` + pointBlob + `', '2024-01-01', 2.0), (9, NULL, NULL, 0.5)`); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		entries, err := Layers(path)
		if err != nil || len(entries) != 1 || entries[0].Holds != dataset.Points {
			t.Fatalf("got %v, %v", entries, err)
		}
		l, err := dataset.Build(entries[0].Read)
		if err != nil {
			t.Fatal(err)
		}
		const want = `EPSG:25832 [5 9] [[1 2] <nil>] ["day" "kg"] ["2024-01-01" ""] ["2" "0.5"]`
		days, weights := l.Columns[0].Values, l.Columns[1].Values
		got := fmt.Sprintf("%s %v %v %q %q %q", l.CRS, l.Keys, l.Geometries, dataset.Names(l.Columns), days, weights)
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		editor.Close()
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("reading left files behind: %v", files)
	}
	if err := os.Truncate(path, 5000); err != nil {
		t.Fatal(err)
	}
	if _, err := Layers(path); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
}

func FuzzGeometry(f *testing.F) {
	blob, _ := hex.DecodeString(pointBlob)
	f.Add(blob)
	f.Fuzz(func(t *testing.T, blob []byte) {
		g, err := parseGeometry(blob, new(dataset.VertexCount))
		if points := dataset.Split(g).Points; err == nil && 16*len(points) > len(blob) {
			t.Errorf("%d points from %d bytes", len(points), len(blob))
		}
	})
}
