// Package crs recognises coordinate systems and converts the common ones to
// WGS 84: longitude and latitude, Web Mercator and UTM. It takes ETRS89, NAD83,
// GDA94, GDA2020 and SIRGAS 2000 for WGS 84, as PROJ does in most places; they differ
// by up to 2 m. Every other system is only named, for GDAL to convert.
package crs

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// System is a coordinate system.
type System struct {
	// Name is for the user.
	Name string
	// Definition is for GDAL: an authority's code, WKT or a PROJ string. It is
	// never a path or an address, which GDAL would open.
	Definition string
	// Angular says that coordinates are angles, not lengths.
	Angular bool
	// IsUnitUnknown marks a code that is not built in, until [System.DefinedAs] has its definition.
	// No range of codes is all in degrees or all in metres.
	IsUnitUnknown bool
	// ToLonLat is nil for a system that is not built in. It returns NaN for a
	// point where the system has no meaning.
	ToLonLat orb.Projection
}

// LonLat is WGS 84 in degrees.
var LonLat = System{Name: "lon/lat (EPSG:4326)", Definition: "EPSG:4326", Angular: true, ToLonLat: unchanged}

// Admits reports whether the coordinates could be in degrees or, given false, in a unit of length.
func (s System) Admits(degrees bool) bool { return s.IsUnitUnknown || s.Angular == degrees }

// DefinedAs completes a system that is known only by its code, if the WKT can be read.
func (s System) DefinedAs(wkt string) System {
	defined, err := parseWKT(wkt)
	if err == nil && s.IsUnitUnknown {
		s.Angular, s.ToLonLat = defined.Angular, defined.ToLonLat
		s.IsUnitUnknown = false
	}
	return s
}

func unchanged(p orb.Point) orb.Point { return p }

var (
	// codePattern matches EPSG:25832, its URN and URL forms, and a bare number.
	codePattern = regexp.MustCompile(
		`^(?:(?:.*[:/=])?(epsg|esri)(?:\.xml#|[:/][\d.]*[:/]|[:/ ] ?)?)?(\d{1,7})(?:\+\d+|/[a-z0-9]*/?)?$`)
	angularPattern = regexp.MustCompile(`^\+proj=(?:long?lat|latlong?)\b`)
	utmPattern     = regexp.MustCompile(`^utm[ :]*(?:zone )?(\d\d?) ?(n|s|north|south)$`)
)

// Parse recognises a code such as EPSG:25832, a UTM zone of WGS 84 such as
// "UTM 33N", WKT or a PROJ string.
func Parse(text string) (System, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	if strings.Contains(text, "[") {
		return parseWKT(text)
	}
	name := strings.ToLower(text)
	if m := codePattern.FindStringSubmatch(name); m != nil {
		code, _ := strconv.Atoi(m[2]) // the pattern allows only digits
		return byCode(m[1], code), nil
	}
	if m := utmPattern.FindStringSubmatch(name); m != nil {
		if zone, _ := strconv.Atoi(m[1]); 1 <= zone && zone <= 60 {
			return byCode("", map[byte]int{'n': 32600, 's': 32700}[m[2][0]]+zone), nil
		}
	}
	switch letters := alphanumeric(name); {
	case strings.HasPrefix(name, "+proj="):
		return System{Name: text, Definition: text, Angular: angularPattern.MatchString(name)}, nil
	case letters == "wgs84", letters == "lonlat",
		strings.HasSuffix(letters, "crs84"), strings.HasSuffix(letters, "crs84h"):
		return LonLat, nil
	case letters == "webmercator":
		return byCode("", 3857), nil
	}
	return System{}, fmt.Errorf("%s is not a known coordinate system; give its code, such as EPSG:25832",
		dataset.Quote(text))
}

// utmSeries lists runs of EPSG codes for consecutive zones.
var utmSeries = []struct {
	code, firstZone, lastZone int
	south                     bool
}{
	{32601, 1, 60, false}, {32701, 1, 60, true}, // WGS 84
	{25828, 28, 38, false},                        // ETRS89
	{26901, 1, 23, false},                         // NAD83
	{28348, 48, 58, true},                         // GDA94
	{31965, 11, 22, false}, {31977, 17, 25, true}, // SIRGAS 2000
}

func byCode(authority string, code int) System {
	name := fmt.Sprintf("%s:%d", cmp.Or(strings.ToUpper(authority), "EPSG"), code)
	s := System{Name: name, Definition: name}
	switch code {
	case 4326, 4979, 4258, 4937, 4269, 4283, 7844, 4674:
		s.Angular, s.ToLonLat = true, unchanged
	case 3857, 3785, 900913, 102100, 102113:
		s.ToLonLat = fromWebMercator
	}
	for _, series := range utmSeries {
		if zone := series.firstZone + code - series.code; code >= series.code && zone <= series.lastZone {
			s.ToLonLat = utm(zone, series.south).toLonLat
		}
	}
	s.IsUnitUnknown = s.ToLonLat == nil
	return s
}

// alphanumeric keeps only the letters and digits of a name, in lower case.
func alphanumeric(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
