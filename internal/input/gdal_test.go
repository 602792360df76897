package input

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

func ogr2ogr(t *testing.T, args ...string) {
	t.Helper()
	if out, err := exec.Command(testenv.Tool(t, "ogr2ogr"), args...).CombinedOutput(); err != nil {
		t.Fatalf("ogr2ogr %q: %v\n%s", args, err, out)
	}
}

func mustCustomers(t *testing.T, path string, o CustomerOptions) *Customers {
	t.Helper()
	c, err := readCustomers(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustAreas(t *testing.T, path string, o AreaOptions) *Areas {
	t.Helper()
	a, err := ReadAreas(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

const near geo.Metres = 0.1

// sameAreas compares rings vertex for vertex, in either direction.
func sameAreas(t *testing.T, got, want *Areas) {
	t.Helper()
	if len(got.Features) != len(want.Features) {
		t.Fatalf("got %d features, want %d", len(got.Features), len(want.Features))
	}
	samePoint := func(a, b geo.LonLat) bool { return geo.Distance(a, b) < near }
	sameRing := func(a, b geo.Ring) bool {
		reversed := slices.Clone(a)
		slices.Reverse(reversed)
		return slices.EqualFunc(a, b, samePoint) || slices.EqualFunc(reversed, b, samePoint)
	}
	samePolygon := func(a, b geo.Polygon) bool { return slices.EqualFunc(a, b, sameRing) }
	for i, f := range got.Features {
		if !slices.EqualFunc(f.Polygons, want.Features[i].Polygons, samePolygon) {
			t.Errorf("feature %d differs", f.Number)
		}
	}
}

// leeds returns invented customers, and a region with a lake and an island.
func leeds(t *testing.T) (customers, region string) {
	random := rand.New(rand.NewPCG(5, 5))
	features := make([]string, 40)
	for i := range features {
		features[i] = feature(fmt.Sprintf(`"id":"%03d","demand":%g,"shop":"Café %d"`, i, 0.5+float64(i%4), i),
			fmt.Sprintf(`{"type":"Point","coordinates":[%.7f,%.7f]}`, -1.6+random.Float64()/10, 53.75+random.Float64()/10))
	}
	land := feature(`"zone":"Süd"`, `{"type":"MultiPolygon","coordinates":[
		[[[-1.6,53.75],[-1.5,53.75],[-1.5,53.85],[-1.6,53.85],[-1.6,53.75]],
		 [[-1.56,53.8],[-1.55,53.81],[-1.55,53.8],[-1.56,53.8]]],
		[[[-1.45,53.8],[-1.44,53.8],[-1.44,53.81],[-1.45,53.8]]]]}`)
	return write(t, "customers.geojson", collection(features...)), write(t, "region.geojson", land)
}

func TestEveryFormatInEverySystem(t *testing.T) {
	customersPath, regionPath := leeds(t)
	customers, region := mustCustomers(t, customersPath, CustomerOptions{}), mustAreas(t, regionPath, AreaOptions{})
	everySystem, lonLat := []string{"EPSG:4326", "EPSG:3857", "EPSG:32630", "EPSG:27700"}, []string{"EPSG:4326"}
	for _, format := range []struct {
		file, options string
		systems       []string
	}{
		{"a.geojson", "", everySystem},
		{"a.shp", "", everySystem},
		{"a.shp.zip", "-lco ENCODING=UTF-8 -dim XYZM", everySystem},
		{"a.gpkg", "-dim XYZ", everySystem},
		{"xy.csv", "-lco GEOMETRY=AS_XY -lco SEPARATOR=SEMICOLON", everySystem},
		{"wkt.csv", "-lco GEOMETRY=AS_WKT -lco CREATE_CSVT=YES", everySystem},
		{"xy.xlsx", "", everySystem},
		{"a.fgb", "-lco SPATIAL_INDEX=NO", everySystem},
		{"a.gml", "", []string{"EPSG:4326", "EPSG:27700"}},
		{"a.gdb", "-f OpenFileGDB", []string{"EPSG:32630"}},
		{"a.geojsons", "", lonLat},
		{"a.kml", "-f KML", lonLat},
		{"a.kmz", "-f LIBKML", lonLat},
	} {
		for _, system := range format.systems {
			// GDAL would take a temporary folder with .xlsx in its name for a workbook.
			t.Run(strings.ReplaceAll(format.file, ".", " ")+" in "+system, func(t *testing.T) {
				t.Parallel()
				convert := func(source string) string {
					path := filepath.Join(t.TempDir(), format.file)
					if format.file == "xy.xlsx" { // a workbook has no geometry, so it is made from a table
						table := filepath.Join(t.TempDir(), "xy.csv")
						ogr2ogr(t, "-t_srs", system, "-lco", "GEOMETRY=AS_XY", table, source)
						ogr2ogr(t, "-oo", "AUTODETECT_TYPE=YES", "-oo", "QUOTED_FIELDS_AS_STRING=YES", path, table)
					} else {
						ogr2ogr(t, append(strings.Fields(format.options), "-t_srs", system, path, source)...)
					}
					return path
				}
				var options CustomerOptions
				pointsOnly := strings.HasPrefix(format.file, "xy.")
				if pointsOnly {
					options.CRS = system
				}
				got := mustCustomers(t, convert(customersPath), options)
				shop := slices.IndexFunc(got.Columns, func(c Column) bool { return c.Name == "shop" })
				if shop < 0 || !slices.Equal(got.Columns[shop].Values, customers.Columns[0].Values) {
					t.Fatalf("got the columns %v", got.Columns)
				}
				for i, want := range customers.Rows {
					if r := got.Rows[i]; r.ID != want.ID || r.Demand != want.Demand || geo.Distance(r.At, want.At) >= near {
						t.Fatalf("got %+v, want %+v", r, want)
					} else if system == "EPSG:32630" && format.file == "a.gpkg" && r.At != want.At {
						t.Fatalf("got %v, want exactly %v", r.At, want.At)
					}
				}
				if !pointsOnly {
					sameAreas(t, mustAreas(t, convert(regionPath), AreaOptions{Filter: "zone=Süd"}), region)
				}
			})
		}
	}
}

func TestGeoPackageLayers(t *testing.T) {
	customers, region := leeds(t)
	path := filepath.Join(t.TempDir(), "all.gpkg")
	ogr2ogr(t, "-nln", "shops", path, customers)
	ogr2ogr(t, "-nln", "empty", "-limit", "0", "-update", path, customers)
	ogr2ogr(t, "-nln", "land", "-nlt", "GEOMETRY", "-update", path, region)
	if got := mustCustomers(t, path, CustomerOptions{}); len(got.Rows) != 40 {
		t.Errorf("got %d customers", len(got.Rows))
	}
	sameAreas(t, mustAreas(t, path, AreaOptions{}), mustAreas(t, region, AreaOptions{}))

	circle := write(t, "c.csv", "WKT,n\n\"CURVEPOLYGON(CIRCULARSTRING(1 0,3 0,1 0))\",1\n")
	ogr2ogr(t, "-nln", "circle", "-a_srs", "EPSG:4326", "-update", path, circle)
	_, err := ReadAreas(path, AreaOptions{})
	wantError(t, err, `"circle", "land"; set region_layer`)
	if ring := mustAreas(t, path, AreaOptions{Layer: "circle"}).Polygons()[0][0]; len(ring) < 50 {
		t.Errorf("the circle is %v", ring)
	}
}

func TestGDALOpensOnlyTheFileNamed(t *testing.T) {
	customers, _ := leeds(t)
	t.Chdir(t.TempDir())
	ogr2ogr(t, "a.gml", customers)
	const name = "-skipfailures; $(x).gml"
	if err := os.Rename("a.gml", name); err != nil {
		t.Fatal(err)
	}
	if got := mustCustomers(t, name, CustomerOptions{}); len(got.Rows) != 40 {
		t.Errorf("got %d customers", len(got.Rows))
	}
	if files, _ := os.ReadDir("."); len(files) != 2 { // with a.xsd
		t.Errorf("reading left files behind: %v", files)
	}
	virtual := `<OGRVRTDataSource><OGRVRTLayer name="customers"><SrcDataSource>` + customers +
		`</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`
	_, err := readCustomers(write(t, "a.vrt", virtual), CustomerOptions{})
	wantError(t, err, "GDAL cannot open it")
}

func TestGDALNamesWhatItCannotConvert(t *testing.T) {
	testenv.Tool(t, "ogr2ogr")
	path := write(t, "c.csv", "x,y\n430000,433000\n430000000000,433000\n")
	_, err := readCustomers(path, CustomerOptions{CRS: "EPSG:27700"})
	wantError(t, err, "line 3...is not a place in EPSG:27700")
	_, err = readCustomers(path, CustomerOptions{CRS: "EPSG:1"})
	wantError(t, err, "EPSG:1...crs")
}

// The command in the message is run, if GDAL is there after all.
func TestWithoutGDAL(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("c.csv", []byte("id;Easting;Northing\n007;430000;433000\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	absent := CustomerOptions{CRS: "27700", Ogr2ogr: "absent"}
	_, err := readCustomers(write(t, "c.gml", "<gml/>"), absent)
	wantError(t, err, "the format is not built in...ogr2ogr -t_srs EPSG:4326")
	_, err = readCustomers("c.csv", absent)
	wantError(t, err, "EPSG:27700 is not built in...not found...ogr2ogr -t_srs")

	_, command, _ := strings.Cut(err.Error(), "with: ogr2ogr ")
	ogr2ogr(t, strings.Fields(command)...)
	got := mustCustomers(t, "customers-lonlat.gpkg", absent).Rows[0]
	want := mustCustomers(t, "c.csv", CustomerOptions{CRS: "27700"}).Rows[0]
	if got.ID != want.ID || geo.Distance(got.At, want.At) >= near {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestPublishedBoundariesAreReadAsGDALReadsThem(t *testing.T) {
	for file, attribute := range map[string]string{
		"berliner-bezirke.geojson": "spatial_alias", "berliner-bezirke.kml": "name",
		"helsinki_city_districts_2021.gpkg": "name", "nybb_16a.zip": "BoroName",
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			path := testenv.Data(t, "formats/"+file)
			source, converted := path, filepath.Join(t.TempDir(), "gdal.csv")
			if extension(file) == ".zip" {
				source = "/vsizip/" + path + "/nybb_16a"
			}
			ogr2ogr(t, "-t_srs", "EPSG:4326", "-lco", "GEOMETRY=AS_WKT", converted, source)
			got, want := mustAreas(t, path, AreaOptions{}), mustAreas(t, converted, AreaOptions{})
			sameAreas(t, got, want)
			gotNames, _ := got.Attribute(attribute)
			if wantNames, err := want.Attribute(attribute); err != nil || !slices.Equal(gotNames, wantNames) {
				t.Errorf("got %q, want %q (%v)", gotNames, wantNames, err)
			}
		})
	}
}

// The file has semicolons, decimal commas and German names, in an MS-DOS code page.
func TestPublishedStations(t *testing.T) {
	got := mustCustomers(t, testenv.Data(t, "formats/D_Bahnhof_2017_09.csv"), CustomerOptions{})
	aachen := geo.LonLat{Lon: 6.091499, Lat: 50.7678}
	if first := got.Rows[0]; len(got.Rows) != 6605 || first.ID != "8000001" || first.At != aachen {
		t.Errorf("got %d rows, from %+v", len(got.Rows), first)
	}
	names := got.Columns[3]
	if !slices.Contains(names.Values, "Düsseldorf Flughafen") || !slices.Contains(names.Values, "Gießen") {
		t.Errorf("the column %s is garbled", names.Name)
	}
}

func BenchmarkCoastline(b *testing.B) {
	path := testenv.Data(b, "cases/nyc/region.geojson")
	for b.Loop() {
		if _, err := ReadAreas(path, AreaOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
