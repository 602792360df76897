package gdal

import (
	"bufio"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/wellknown"
)

// batch is how many points go to GDAL as one feature, which is several times
// faster than one by one.
const batch = 1000

// ToLonLat converts points, in place, from the system that GDAL knows by this
// definition. Those that cannot be converted become NaN.
// Its files go in the folder scratch.
func (p Program) ToLonLat(points []orb.Point, definition, scratch string) error {
	if strings.Contains(definition, "[") { // WKT can be too long for a command line
		path := filepath.Join(scratch, "source.wkt")
		if err := os.WriteFile(path, []byte(definition), 0o600); err != nil {
			return err
		}
		definition = path
	}
	failed, err := p.convert(points, batch, definition, scratch)
	if failed == nil {
		return err
	}
	again := slices.Concat(failed...)
	hopeless, err := p.convert(again, 1, definition, scratch) // one by one, to find the points at fault
	for _, point := range hopeless {
		point[0] = orb.Point{math.NaN(), math.NaN()}
	}
	for _, part := range failed {
		copy(part, again)
		again = again[len(part):]
	}
	return err
}

// Define returns the WKT of the system with this code, or "" if GDAL gives none.
func (p Program) Define(code string) string {
	scratch, err := os.MkdirTemp("", "geodistrict-crs-")
	if err != nil {
		return ""
	}
	defer os.RemoveAll(scratch)
	// gdalsrsinfo may not be beside ogr2ogr, but a Shapefile's .prj says the same.
	source := filepath.Join(scratch, "from.csv")
	if writePoints(source, []orb.Point{{}}, 1) == nil {
		_, _ = p.run(filepath.Join(scratch, "to.shp"), source, "-a_srs", code) // there is then no .prj
	}
	wkt, _ := os.ReadFile(filepath.Join(scratch, "to.prj"))
	return string(wkt)
}

// convert sends the points in features of the size given, and returns the points of each
// feature that GDAL could not convert.
func (p Program) convert(points []orb.Point, size int, definition, scratch string) (failed [][]orb.Point, err error) {
	source, target := filepath.Join(scratch, "from.csv"), filepath.Join(scratch, "to.csv")
	if err := writePoints(source, points, size); err != nil {
		return nil, err
	}
	defer os.Remove(target)
	if _, err := p.run(target, source, "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-oo", "KEEP_GEOM_COLUMNS=NO",
		"-s_srs", definition, "-t_srs", "EPSG:4326", "-skipfailures"); err != nil {
		return nil, err
	}
	f, err := os.Open(target)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	lines := bufio.NewScanner(f)
	lines.Buffer(nil, 100*batch)
	lines.Scan() // the header
	for part := range slices.Chunk(points, size) {
		if !lines.Scan() {
			return nil, errors.Join(errors.New("ogr2ogr could not convert from this system"), lines.Err())
		}
		text, _, _ := strings.Cut(strings.TrimPrefix(lines.Text(), `"`), `"`)
		g, _, _ := wellknown.Parse(text, new(dataset.VertexCount)) // nil for a feature that failed
		converted := dataset.Split(g).Points
		if len(converted) != len(part) {
			failed = append(failed, part)
			continue
		}
		copy(part, converted)
	}
	return failed, nil
}

func writePoints(path string, points []orb.Point, size int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	_, _ = w.WriteString("WKT,n\n") // errors come back from Flush
	for part := range slices.Chunk(points, size) {
		line := []byte(`"MULTIPOINT (`)
		for _, p := range part {
			line = append(strconv.AppendFloat(line, p.X(), 'f', -1, 64), ' ')
			line = append(strconv.AppendFloat(line, p.Y(), 'f', -1, 64), ',')
		}
		_, _ = w.Write(append(line[:len(line)-1], ")\",1\n"...))
	}
	return errors.Join(w.Flush(), f.Close())
}
