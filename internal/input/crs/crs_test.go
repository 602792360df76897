package crs

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

const (
	esriLonLat = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],` +
		`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	esriUTM = `PROJCS["WGS_1984_UTM_Zone_32N",` + esriLonLat + `,PROJECTION["Transverse_Mercator"],` +
		`PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],` +
		`PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
)

var names = map[string]string{
	"epsg:4326": "degrees", "urn:ogc:def:crs:OGC:1.3:CRS84": "degrees", "WGS 84": "degrees", esriLonLat: "degrees",
	"25832": "metres", "urn:ogc:def:crs:EPSG:6.6:32632": "metres", "urn:ogc:def:crs:EPSG::3857": "metres",
	"UTM 33 S":    "metres",
	"ESRI:102100": "metres", "def/crs/EPSG/0/25832": "metres", "EPSG:25832+7837": "metres", esriUTM: "metres",
	`PROJCRS["x",BASEGEOGCRS["y",ID["EPSG",4258]],ID["EPSG",25832]]`: "metres",
	"EPSG:27700": "GDAL", "EPSG:4277": "GDAL", "EPSG:32661": "GDAL", "+proj=lcc +lat_1=40": "GDAL",
	strings.Replace(esriUTM, "D_WGS_1984", "D_European_1950", 1):     "GDAL",
	strings.Replace(esriUTM, `"Meter",1.0`, `"Foot",0.3048`, 1):      "GDAL",
	strings.Replace(esriLonLat, `"Greenwich",0.0`, `"Paris",2.3`, 1): "GDAL",
	"UTM 61N": "error", "grid.prj": "error", `LOCAL_CS["site"]`: "error",
	esriUTM[:100]: "error", strings.Repeat("A[", 100): "error",
}

func TestDegreesGoByTheDefinition(t *testing.T) {
	for definition, want := range map[string]bool{
		"+proj=lonlat +ellps=bessel":     true,
		"+proj=laea +title=Longyearbyen": false,
		`BOUNDCRS[SOURCECRS[GEOGCRS["Tokyo",ID["EPSG",4301]]],TARGETCRS[GEOGCRS["WGS 84"]]]`: true,
		`BOUNDCRS[SOURCECRS[PROJCRS["grid"]],TARGETCRS[GEOGCRS["WGS 84"]]]`:                  false,
	} {
		s, err := Parse(definition)
		if err != nil || s.Angular != want || s.Definition != definition {
			t.Errorf("%s: got %+v and %v", definition, s, err)
		}
	}
}

func TestParse(t *testing.T) {
	for name, want := range names {
		s, err := Parse(name)
		got := "metres"
		switch {
		case err != nil:
			got = "error"
		case s.ToLonLat == nil:
			got = "GDAL"
		case s.Angular:
			got = "degrees"
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// Both ends of every run of codes are compared, far outside the zone too. NAD83
// stays on its own datum, which PROJ would shift by a metre in the Aleutians.
func TestAgreesWithPROJ(t *testing.T) {
	program := testenv.Tool(t, "gdaltransform")
	codes := []int{3857}
	for _, series := range utmSeries {
		codes = append(codes, series.code, series.code+series.lastZone-series.firstZone)
	}
	points := []orb.Point{{500_000, 2_000_000}, {170_000, 5_800_000}, {1_600_000, 7_800_000}, {600_000, 8_700_000}}
	var input strings.Builder
	for _, p := range points {
		fmt.Fprintln(&input, p.X(), p.Y())
	}
	for _, code := range codes {
		s := byCode("", code)
		target := "EPSG:4326"
		if code/100 == 269 {
			target = "EPSG:4269"
		}
		cmd := exec.Command(program, "-s_srs", s.Definition, "-t_srs", target, "-output_xy")
		cmd.Stdin = strings.NewReader(input.String())
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(s.Name, err)
		}
		results := strings.NewReader(string(out))
		for _, p := range points {
			var want orb.Point
			if _, err := fmt.Fscan(results, &want[0], &want[1]); err != nil {
				t.Fatal(s.Name, err)
			}
			const centimetre = 1e-7 // degrees
			got := s.ToLonLat(p)
			if !(math.Hypot(math.Remainder(got.X()-want.X(), 360), got.Y()-want.Y()) < centimetre) {
				t.Errorf("%s %v: got %v, want %v", s.Name, p, got, want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for name := range names {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		s, err := Parse(name)
		d := strings.ToLower(s.Definition)
		isCode := strings.HasPrefix(d, "epsg:") || strings.HasPrefix(d, "esri:")
		if err == nil && !isCode && !strings.Contains(d, "[") && !strings.HasPrefix(d, "+proj=") {
			t.Errorf("GDAL could take %q for a path", s.Definition)
		}
	})
}
