package crs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// node is KEYWORD[values and nodes] in the WKT of a coordinate system.
type node struct {
	keyword  string
	values   []string
	children []node
}

var errWKT = errors.New("the coordinate system's WKT is damaged or cut short")

// longestWKT is fifty times the longest in the EPSG register.
const longestWKT = 1 << 18

// parseNode reads the part of a node after its opening bracket.
func parseNode(keyword, text string, depth int) (n node, rest string, err error) {
	if depth > dataset.MaxNesting {
		return n, "", dataset.ErrNesting
	}
	n.keyword = strings.ToUpper(strings.TrimSpace(keyword))
	for {
		end := strings.IndexAny(text, `"[],`)
		if end < 0 {
			return n, "", errWKT
		}
		word, mark := strings.TrimSpace(text[:end]), text[end]
		text = text[end+1:]
		switch mark {
		case '"':
			word, text, _ = strings.Cut(text, `"`)
			n.values = append(n.values, word)
		case '[':
			child, after, err := parseNode(word, text, depth+1)
			if err != nil {
				return n, "", err
			}
			n.children = append(n.children, child)
			text = after
		default:
			if word != "" {
				n.values = append(n.values, word)
			}
			if mark == ']' {
				return n, text, nil
			}
		}
	}
}

// child returns the first child with one of the keywords, or an empty node.
func (n node) child(keywords ...string) node {
	for _, c := range n.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
	}
	return node{}
}

func (n node) value(i int) string {
	if i < len(n.values) {
		return n.values[i]
	}
	return ""
}

// number returns the figure after a node's name, or NaN.
func (n node) number() float64 {
	v, err := strconv.ParseFloat(n.value(1), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// parseWKT goes by the code that the WKT cites. Esri's .prj files cite none, so
// those are recognised by their datum and parameters.
func parseWKT(text string) (System, error) {
	if len(text) > longestWKT {
		return System{}, errWKT
	}
	keyword, body, _ := strings.Cut(text, "[")
	root, _, err := parseNode(keyword, body, 1)
	if err != nil {
		return System{}, err
	}
	isBound := root.keyword == "BOUNDCRS" // to WGS 84, by a shift of its own
	if source := root.child("SOURCECRS"); isBound && len(source.children) > 0 {
		root = source.children[0]
		root.children = nil // so that neither its code nor its datum stands in for the shift
	}
	if strings.HasPrefix(root.keyword, "COMP") && len(root.children) > 0 { // with heights
		root = root.children[0]
	}
	s := System{Name: strings.ReplaceAll(root.value(0), "_", " "), Definition: text}
	id := root.child("AUTHORITY", "ID")
	authority := alphanumeric(id.value(0))
	if code, err := strconv.Atoi(id.value(1)); err == nil && (authority == "epsg" || authority == "esri") {
		cited := byCode(id.value(0), code)
		s.Name += " (" + cited.Name + ")"
		s.Definition, s.ToLonLat = cited.Definition, cited.ToLonLat
	}
	switch root.keyword {
	case "GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS":
		s.Angular = true
		if s.ToLonLat == nil && likeWGS84(root) {
			s.ToLonLat = unchanged
		}
	case "PROJCS", "PROJCRS", "PROJECTEDCRS", "COMPOUNDCRS":
		if s.ToLonLat == nil && likeWGS84(root.child("GEOGCS")) && root.child("UNIT").number() == 1 {
			s.ToLonLat = projection(root)
		}
	default:
		return System{}, fmt.Errorf("the coordinate system %s is not tied to the Earth", dataset.Quote(s.Name))
	}
	return s, nil
}

// sameDatums are those taken for WGS 84, by the letters and digits of Esri's and GDAL's names.
var sameDatums = []string{
	"wgs1984", "wgs84", "worldgeodeticsystem1984",
	"etrs1989", "etrs89", "europeanterrestrialreferencesystem1989",
	"northamerican1983", "northamericandatum1983",
	"gda1994", "geocentricdatumofaustralia1994",
	"sirgas2000", "sistemadereferenciageocentricoparalasamericas2000",
}

func likeWGS84(geographic node) bool {
	datum := alphanumeric(strings.TrimPrefix(geographic.child("DATUM").value(0), "D_"))
	// Files round the degree to between 9 and 16 digits.
	inDegrees := math.Abs(geographic.child("UNIT").number()/degree-1) < 1e-6
	return slices.Contains(sameDatums, datum) && inDegrees && geographic.child("PRIMEM").number() == 0
}

// projection returns the inverse of a projection in metres, or nil.
func projection(root node) orb.Projection {
	parameters := map[string]float64{}
	for _, c := range root.children {
		if c.keyword == "PARAMETER" {
			parameters[alphanumeric(c.value(0))] = c.number()
		}
	}
	switch alphanumeric(root.child("PROJECTION").value(0)) {
	case "mercatorauxiliarysphere":
		for _, v := range parameters {
			if v != 0 {
				return nil
			}
		}
		return fromWebMercator
	case "transversemercator":
		t := transverseMercator{
			meridian: parameters["centralmeridian"], scale: parameters["scalefactor"],
			falseEasting: parameters["falseeasting"], falseNorthing: parameters["falsenorthing"],
		}
		if parameters["latitudeoforigin"] == 0 && t.scale > 0 {
			return t.toLonLat
		}
	}
	return nil
}
