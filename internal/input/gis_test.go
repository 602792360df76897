package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const (
	point   = `{"type":"Point","coordinates":[4.7,50.85]}`
	square  = `[[0,0],[4,0],[4,4],[0,4],[0,0]]`
	lake    = `[[1,1],[2,1],[2,2],[1,1]]`
	polygon = `{"type":"Polygon","coordinates":[` + square + `]}`
)

func feature(properties, geometry string) string {
	return `{"type":"Feature","properties":{` + properties + `},"geometry":` + geometry + `}`
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + `]}`
}

func withCRS(name, geometry string) string {
	return `{"crs":{"type":"name","properties":{"name":"` + name + `"}},` + geometry[1:]
}

func TestGeoJSONCustomers(t *testing.T) {
	const one = "1 4.7 50.85"
	a, b := feature(`"id":"a"`, point), feature(`"id":7`, point)
	metres := `{"type":"Point","coordinates":[500000,1105.3]}`
	runCustomerCases(t, "c.json", []customerCase{
		{name: "collection", content: collection(a, b), want: "a 4.7 50.85; 7 4.7 50.85"},
		{name: "one a line", content: a + "\n" + b + "\n", want: "a 4.7 50.85; 7 4.7 50.85"},
		{name: "RFC 8142", content: "\x1e" + a + "\n\x1e" + b + "\n", want: "a 4.7 50.85; 7 4.7 50.85"},
		{name: "array", content: "[" + a + "," + b + ",]", want: "a 4.7 50.85; 7 4.7 50.85"},
		{name: "bare geometry with Z", content: `{"coordinates":[4.7,50.85,null],"type":"point"}`, want: one},
		{name: "multipoint of one", content: `{"type":"MultiPoint","coordinates":[[4.7,50.85,3]]}`, want: one},
		{
			name: "feature id", content: `{"id":"f","type":"Feature","bbox":[1,2],"geometry":` + point + `}`,
			want: "f 4.7 50.85",
		},
		{name: "plain records", content: `[{"id":"a","lat":50.85,"lng":"4.7","type":"shop"}]`, want: "a 4.7 50.85 type=shop"},
		{name: "collection's properties", content: `{"properties":{"a":1},` + collection(point)[1:], want: one},
		{
			name: "properties",
			content: collection(
				feature(`"s":"\u00e9\ud83d\ude00\n\/","n":1.50,"o":{"k": [1, "\""]}`, point),
				feature(`"s":null,"t":true`, point),
			),
			want: one + " s=é😀\n/ n=1.50 o={\"k\":[1,\"\\\"\"]} t=; 2 4.7 50.85 s= n= o= t=true",
		},
		{
			name: "no coordinates",
			content: collection(feature("", "null"),
				`{"type":"Point","coordinates":[]}`, `{"type":"Point","coordinates":[null,null]}`, point),
			want: "1 nowhere; 2 nowhere; 3 nowhere; 4 4.7 50.85", note: "feature 1 and 2 more",
		},
		{name: "coordinates only as properties", content: feature(`"lon":4.7,"lat":50.85`, "null"), want: one},
		{
			name: "with its region", content: collection(feature(`"id":"r"`, polygon), a),
			want: "a 4.7 50.85", note: "feature 1: a line or polygon",
		},
		{name: "legacy crs", content: withCRS("urn:ogc:def:crs:EPSG::32631", metres), want: "1 3 0.009999996"},
		{name: "crs setting", content: metres, options: CustomerOptions{CRS: "UTM 31N"}, want: "1 3 0.009999996"},
		{name: "crs setting is for another file", content: point, options: CustomerOptions{CRS: "EPSG:32631"}, want: one},
		{
			name: "file beats setting", content: withCRS("EPSG:32631", metres),
			options: CustomerOptions{CRS: "EPSG:3857"}, want: "1 3 0.009999996",
		},
		{
			name: "mislabelled", content: withCRS("CRS84", metres), options: CustomerOptions{CRS: "32631"},
			want: "1 3 0.009999996", note: "does not fit",
		},

		{name: "metres", content: metres, fail: "feature 1...not in degrees...set crs"},
		{name: "degrees labelled as metres", content: withCRS("EPSG:3857", point), fail: "looks like degrees...EPSG:4326"},
		{name: "crs is a link", content: withCRS("grids/local.prj", metres), fail: "not a known coordinate system"},
		{
			name: "two systems", content: withCRS("EPSG:32631", metres) + withCRS("EPSG:32632", metres),
			fail: "two coordinate systems",
		},
		{
			name: "NaN", content: collection(a, `{"type":"Point","coordinates":[NaN,1]}`),
			fail: `feature 2: the coordinate "NaN"`,
		},
		{name: "one number", content: `{"type":"Point","coordinates":[1]}`, fail: "only one number"},
		{name: "wrong depth", content: `{"type":"Point","coordinates":[[1,2]]}`, fail: "nested 1 deep, not 2"},
		{
			name: "unknown type", content: feature("", `{"type":"Pont","coordinates":[1,2]}`) + a,
			fail: `feature 1: the type "Pont"`,
		},
		{
			name: "several points", content: `{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}`,
			fail: "feature 1: it has 2 points",
		},
		{name: "polygons", content: polygon, fail: "mixed up"},
		{name: "no features", content: collection(), fail: "holds no customers"},
	})
}

func placemark(name, geometry string) string {
	return "<Placemark><name>" + name + "</name>" + geometry + "</Placemark>"
}

func folder(name string, placemarks ...string) string {
	return "<Folder><name>" + name + "</name>" + strings.Join(placemarks, "") + "</Folder>"
}

func document(content string) string {
	return `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>` + content + "</Document></kml>"
}

const (
	kmlPoint   = "<Point><coordinates> 4.7, 50.85,0 </coordinates></Point>"
	kmlRing    = "<LinearRing><coordinates>0,0 4,0\n4,4 0,4 0,0</coordinates></LinearRing>"
	kmlPolygon = "<Polygon><innerBoundaryIs><LinearRing><coordinates>1,1 2,1 2,2 1,1</coordinates></LinearRing>" +
		"</innerBoundaryIs><outerBoundaryIs>" + kmlRing + "</outerBoundaryIs></Polygon>"
	kmlData = `<ExtendedData><Data name="demand"><displayName>kg</displayName><value>2</value></Data>` +
		`<SchemaData><SimpleData name="id">007</SimpleData></SchemaData></ExtendedData>`
	kmlLink = "<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>"
)

func TestKMLCustomers(t *testing.T) {
	a := document(placemark("A", kmlPoint))
	two := document(folder("Shops", placemark("A", kmlPoint)) + folder("Depots", placemark("B", kmlPoint)))
	runCustomerCases(t, "c.kml", []customerCase{
		{name: "data", content: document(placemark("<![CDATA[A&B]]>", kmlData+kmlPoint)), want: "007 4.7 50.85 x2 name=A&B"},
		{
			name:    "declared encoding",
			content: `<?xml version="1.0" encoding="ISO-8859-1"?>` + document(placemark("\xe9", kmlPoint)),
			want:    "1 4.7 50.85 name=é",
		},
		{
			name:    "KMZ",
			content: zipped(t, map[string]string{"doc.kml": document(kmlLink), "layers/a.kml": a, "icon.png": ""}),
			want:    "1 4.7 50.85 name=A",
		},
		{
			name: "folders", content: two,
			want: "1 4.7 50.85 name=A; 2 4.7 50.85 name=B", note: `"Shops", "Depots"...customers_layer`,
		},
		{name: "one folder", content: two, options: CustomerOptions{Layer: "depots"}, want: "1 4.7 50.85 name=B"},
		{
			name: "no such folder", content: two, options: CustomerOptions{Layer: "Homes"},
			fail: `the folders are "Shops", "Depots"`,
		},
		{name: "only a link", content: document(kmlLink), fail: "only a link"},
		{
			name: "decimal commas", content: strings.Replace(a, "4.7, 50.85,0", "4,7,50,85", 1),
			fail: "feature 1...decimal points",
		},
		{name: "NaN", content: strings.Replace(a, "4.7", "nan", 1), fail: "not a finite number"},
		{name: "bad XML", content: document("\n<a></b>"), fail: "line 2: not valid XML"},
	})
}

// outline gives each feature's number, and its rings' lengths by polygon.
func outline(a *Areas) string {
	var features []string
	for _, f := range a.Features {
		var polygons [][]int
		for _, p := range f.Polygons {
			var rings []int
			for _, ring := range p {
				rings = append(rings, len(ring))
			}
			polygons = append(polygons, rings)
		}
		features = append(features, fmt.Sprint(f.Number, polygons))
	}
	return strings.Join(features, " ")
}

func TestAreas(t *testing.T) {
	boroughs := collection(
		feature(`"Name":"North","code":1.0`, polygon),
		feature(`"Name":"East, Old","code":2`, polygon),
		feature(`"Name":"Süd","code":"03"`, polygon),
	)
	line := func(coordinates string) string { return `{"type":"LineString","coordinates":` + coordinates + `}` }
	for _, c := range []struct {
		name, content    string
		options          AreaOptions
		want, note, fail string
	}{
		{
			name:    "rings as they come",
			content: `{"type":"Polygon","coordinates":[` + lake + `,[[0,0],[4,0],[4,4]]]}`, want: "1 [[4 3]]",
		},
		{
			name:    "multipolygon",
			content: `{"type":"MultiPolygon","coordinates":[[` + square + `,` + lake + `],[],[` + lake + `]]}`,
			want:    "1 [[5 4] [4]]",
		},
		{
			name:    "geometry collection",
			content: `{"type":"GeometryCollection","geometries":[` + point + `,` + polygon + `]}`, want: "1 [[5]]",
		},
		{name: "closed line", content: line(square), want: "1 [[5]]"},
		{
			name:    "closed lines with a hole",
			content: `{"type":"MultiLineString","coordinates":[` + lake + `,` + square + `]}`, want: "1 [[5 4]]",
		},
		{
			name: "others", content: collection(point, polygon, line("[[0,0],[1,1]]")),
			want: "2 [[5]]", note: "feature 3: a line...feature 1: a point",
		},
		{
			name: "KML", content: document(placemark("A", "<MultiGeometry>"+kmlPolygon+kmlRing+"</MultiGeometry>")),
			want: "1 [[5 4] [5]]",
		},
		{name: "WKT in a table", content: "name,wkt\nA,\"MULTIPOLYGON (((0 0,4 0,4 4,0 0)),EMPTY)\"\n", want: "2 [[4]]"},
		{
			name: "layer by geometry", want: "1 [[5 4]]",
			content: zipped(t, map[string]string{
				"a.geojson": point, "b.kml": document(placemark("", kmlPolygon)), "c.json": `{"by":"us"}`,
			}),
		},
		{
			name:    "layer by setting",
			content: zipped(t, map[string]string{"a.geojson": polygon, "b.kml": document(placemark("", kmlPolygon))}),
			options: AreaOptions{Layer: "a"}, want: "1 [[5]]",
		},
		{name: "filter", content: boroughs, options: AreaOptions{Filter: "name=north, SÜD"}, want: "1 [[5]] 3 [[5]]"},
		{
			name: "filter with a comma", content: boroughs, options: AreaOptions{Filter: `"Name" = 'East, Old'`},
			want: "2 [[5]]",
		},
		{name: "filter out", content: boroughs, options: AreaOptions{Filter: "code!=1"}, want: "2 [[5]] 3 [[5]]"},

		{
			name: "filter typo", content: boroughs, options: AreaOptions{Filter: "Name=North,Sued"},
			fail: `region_filter: no feature has the Name "Sued"; the values are "East, Old", "North", "Süd"`,
		},
		{
			name: "filter attribute", content: boroughs, options: AreaOptions{Role: "districts", Filter: "zone=1"},
			fail: `districts_filter...the attributes are "Name", "code"`,
		},
		{name: "filter syntax", content: boroughs, options: AreaOptions{Filter: "North"}, fail: "NAME=VALUE"},
		{
			name: "two layers", content: zipped(t, map[string]string{"a.geojson": polygon, "b.geojson": polygon}),
			fail: `"a", "b"; set region_layer`,
		},
		{
			name: "open line", content: line("[[0,0],[1,1],[1,0]]"),
			fail: "feature 1 is a line that does not end where it starts",
		},
		{name: "points", content: point, fail: "no polygons"},
		{name: "table of points", content: clean, fail: "no polygons"},
		{
			name: "empty position", content: `{"type":"Polygon","coordinates":[[[0,0],[],[1,1],[0,1]]]}`,
			fail: "empty position",
		},
		{
			name: "latitude first", content: collection(polygon, line("[[37,-122],[38,-122],[38,-121],[37,-122]]")),
			fail: "feature 2...swapped",
		},
		{
			name: "name leads out", content: zipped(t, map[string]string{"../a.geojson": polygon}),
			fail: "leads out of the archive",
		},
		{name: "nothing in the archive", content: zipped(t, map[string]string{"a.pdf": ""}), fail: "holds no Shapefile"},
		{name: "archive in an archive", content: gzipped(gzipped(polygon)), fail: "archive inside an archive"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := ReadAreas(write(t, "region", c.content), c.options)
			if c.fail != "" {
				wantError(t, err, c.fail)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if outline(got) != c.want {
				t.Errorf("got %s, want %s", outline(got), c.want)
			}
			wantNote(t, got.Warnings, c.note)
		})
	}
}

func TestAttribute(t *testing.T) {
	content := collection(feature(`"district_i":"x"`, point), feature(`"district_i":"A1"`, polygon), polygon)
	areas, err := ReadAreas(write(t, "d.geojson", content), AreaOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := areas.Attribute("District_ID"); err != nil || !slices.Equal(got, []string{"A1", ""}) {
		t.Errorf("got %q, %v", got, err)
	}
	_, err = areas.Attribute("zip")
	wantError(t, err, `no attribute "zip"; the attributes are "district_i"`)
}

func TestEveryCutOfADocumentIsRefused(t *testing.T) {
	for name, content := range map[string]string{
		"r.geojson": collection(feature(`"a":"\u00e9","b":[1.5,null]`, polygon)),
		"r.kml":     document(placemark("A", kmlPolygon)),
	} {
		for n := 1; n < len(content); n++ {
			_, err := ReadAreas(write(t, name, content[:n]), AreaOptions{})
			wantError(t, err, "cut short")
		}
	}
}
