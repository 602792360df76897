package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// heading is a column's name in lower case and without accents:
// "Längengrad [DG]" has the word langengrad and the unit dg.
type heading struct {
	words []string
	unit  string
}

func parseHeading(name string) (h heading) {
	const longest = 200 // beyond that it is a title or a value
	if len(name) > longest {
		return h
	}
	var (
		text, unit strings.Builder
		into       = &text
		last       rune
	)
	for _, r := range norm.NFKD.String(name) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case (r == '(' || r == '[') && text.Len() > 0:
			into = &unit
		case r == ')' || r == ']':
			into = &text
			fallthrough
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			into.WriteByte(' ')
		case unicode.IsUpper(r) && unicode.IsLower(last):
			into.WriteByte(' ')
			fallthrough
		default:
			into.WriteRune(unicode.ToLower(r))
		}
		last = r
	}
	return heading{strings.Fields(wholeLetters.Replace(text.String())), strings.TrimSpace(unit.String())}
}

// wholeLetters are those that NFKD leaves whole.
var wholeLetters = strings.NewReplacer("ł", "l", "æ", "ae")

// vocabulary is a list of folded names, with a space on each side of each.
type vocabulary string

func (v vocabulary) has(word string) bool {
	return word != "" && strings.Contains(string(v), " "+word+" ")
}

const (
	longitudes vocabulary = " lon lng long longitude longitud longitudine longitudes langengrad laengengrad lengtegraad " +
		"lengdegrad laengdegrad pituusaste dlugosc delka hosszusag долгота "
	latitudes vocabulary = " lat latitude latitud latitudine latitudes breitengrad breedtegraad breddegrad leveysaste " +
		"szerokosc sirka szelesseg широта "
	eastings  vocabulary = " x easting eastings east rechtswert ostwert ost este est xcoord xcoordinate "
	northings vocabulary = " y northing northings north hochwert nordwert nord norte ycoord ycoordinate "
	// These also name the sides of a parcel.
	lengths  vocabulary = " lange laenge lengte "
	breadths vocabulary = " breite breedte "
	// fillerWords add nothing to the name of a coordinate.
	fillerWords vocabulary = " wgs wgs84 84 4326 epsg etrs89 utm gps geo geog geogr geografische geographische " +
		"geograficzna zemepisna deg degrees dd dg dms dec decimal grad coord coords coordinate coordinates koord " +
		"koordinate koordinaten coordinaat coordonnee coordenada coordinata point pos position "
	smallUnits  vocabulary = " mm cm in inch "
	lengthUnits vocabulary = " m metres meters metre meter km ft feet "

	latFirst   vocabulary = " latlon latlng latlong latitudelongitude yx "
	lonFirst   vocabulary = " lonlat lnglat longlat longitudelatitude xy "
	geometries vocabulary = " wkt geom geometry geometrie geometria thegeom wkb ewkb ewkt wkbgeometry shape " +
		"geog geography "
	positions vocabulary = " coordinates coordinate coords location position point gps geo geopoint geopoint2d " +
		"geolocation gpscoordinates koordinaten standort coordonnees coordonneesgps coordenadas coordinaten " +
		"ubicacion posizione locatie localizacao "
)

// whole returns the name as one word.
func (h heading) whole() string { return strings.Join(h.words, "") }

// core is whole without the filler words.
func (h heading) core() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(h.words), fillerWords.has), "")
}

func (h heading) mentions(v vocabulary) bool { return slices.ContainsFunc(h.words, v.has) }

// hasOnly reports whether every word is in the vocabulary.
func (h heading) hasOnly(v vocabulary) bool {
	return !slices.ContainsFunc(h.words, func(word string) bool { return !v.has(word) })
}

// matcher reports whether a heading names some column.
type matcher func(heading) bool

func named(v vocabulary) matcher {
	return func(h heading) bool { return v.has(h.whole()) }
}

// axis matches the name of a coordinate.
func axis(v vocabulary) matcher {
	return func(h heading) bool { return v.has(h.core()) && !smallUnits.has(h.unit) }
}

// within matches names such as customer_lat, but not lat_lon.
func within(v, other vocabulary) matcher {
	return func(h heading) bool { return h.mentions(v) && !h.mentions(other) && !smallUnits.has(h.unit) }
}

// header is a table's column names.
type header struct {
	names    []string
	headings []heading
	places   []int // in the file, from 1
}

func parseHeader(names []string) header {
	h := header{names, make([]heading, len(names)), make([]int, len(names))}
	for i, name := range names {
		h.headings[i] = parseHeading(name)
		h.places[i] = i + 1
	}
	return h
}

// noColumn stands for a column that is not there.
const noColumn = -1

// all returns the columns whose names match.
func (h header) all(matches matcher) (columns []int) {
	for c, heading := range h.headings {
		if matches != nil && matches(heading) {
			columns = append(columns, c)
		}
	}
	return columns
}

// called returns the columns of this name: exactly, or else however it is spelt.
func (h header) called(name string) (columns []int) {
	for c, candidate := range h.names {
		if candidate == name {
			columns = append(columns, c)
		}
	}
	want := parseHeading(name)
	if len(columns) > 0 || want.whole() == "" {
		return columns
	}
	return h.all(func(c heading) bool { return c.whole() == want.whole() && (want.unit == "" || c.unit == want.unit) })
}

// pick returns the column that a setting gives by name or number or, if it is empty,
// that the matcher, unless nil, finds. The value none picks no column.
func (h header) pick(key, setting string, matches matcher) (int, error) {
	columns := h.all(matches)
	if setting != "" {
		columns = h.called(setting)
		if numbered := slices.Index(h.places, atoi(setting)); len(columns) == 0 && numbered >= 0 {
			return numbered, nil
		}
		if len(columns) == 0 && setting != "none" {
			return noColumn, fmt.Errorf("%s is %q, but the columns are %s", key, setting, quoteList(h.names))
		}
	}
	return h.only(key, columns)
}

// only returns the one column given, or noColumn. Several are an error that names the setting key.
func (h header) only(key string, columns []int) (int, error) {
	switch len(columns) {
	case 0:
		return noColumn, nil
	case 1:
		return columns[0], nil
	}
	a, b := h.names[columns[0]], h.names[columns[1]]
	if a == b {
		return noColumn, fmt.Errorf("two columns are named %q; rename one", a)
	}
	return noColumn, fmt.Errorf("the columns %q and %q could both be meant; set %s to one of them", a, b, key)
}
