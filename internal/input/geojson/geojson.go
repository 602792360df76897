// Package geojson reads RFC 7946 and its 2008 forerunner as a stream: a
// collection, a feature or a bare geometry, or any number of those in an array
// or one after another. Members may come in any order. Plain records, such as
// {"lon": 4.7, "lat": 50.9}, become rows without a geometry.
package geojson

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// Read reads all the features in r.
func Read(b *dataset.Builder, r io.Reader) error {
	b.DefaultsToLonLat = true
	p := &parser{scanner: scanner{r: r, buffer: make([]byte, 1<<16), line: 1}, b: b}
	for p.peek(); p.more(); p.peek() {
		if p.peek() == '[' {
			p.list('[', ']', p.feature)
		} else {
			p.feature()
		}
		p.take(',') // lines copied out of a collection keep theirs
	}
	if p.err == nil || errors.Is(p.err, dataset.ErrNeedsGDAL) {
		return p.err
	}
	return fmt.Errorf("line %d, feature %d: %w", p.line, b.Rows+1, p.err)
}

type parser struct {
	scanner
	b *dataset.Builder
}

// object is a GeoJSON object of any type.
type object struct {
	kind, id   string
	geometry   orb.Geometry
	properties properties
	collection bool
}

type property struct {
	name, value string
	kind        dataset.CellKind
}

type properties struct {
	list  []property
	bytes int
}

// feature reads an object and makes it a row, unless it is a collection, whose
// features have become rows by then.
func (p *parser) feature() {
	o := p.object(true)
	if p.err != nil || o.collection {
		return
	}
	for _, property := range o.properties.list {
		p.check(p.b.SetNamed(property.name, property.value, property.kind))
	}
	p.b.SetKey(o.id)
	p.check(p.b.EndFeature(o.geometry))
}

// object reads a geometry or, if it stands for a row, a feature, a collection
// or a plain record.
func (p *parser) object(isRow bool) (o object) {
	var (
		c           coordinates
		hasGeometry bool
		others      properties // the members that GeoJSON does not define
	)
	p.members(func(name []byte) {
		switch string(name) {
		case "type":
			o.kind = canonical(p.text())
		case "id":
			o.id = p.text()
		case "crs":
			p.crs(p.text())
		case "properties":
			o.properties = p.properties()
		case "coordinates":
			c.depth = p.array(&c)
		case "geometry":
			hasGeometry = true
			if !p.null() {
				o.geometry = p.object(false).geometry
			}
		case "geometries":
			o.geometry = p.geometries()
		case "features":
			o.collection = true
			if !p.null() {
				p.list('[', ']', p.feature)
			}
		case "geometryType", "spatialReference", "arcs":
			if o.kind == "" && p.b.Rows == 0 || o.kind == "Topology" {
				p.check(errOtherJSON)
			}
			p.text()
		default:
			p.property(&others, name)
		}
	})
	var err error
	switch {
	case c.fault != nil && o.kind == "Point":
		err = p.b.Spoil(p.b.Rows+1, c.fault)
	case c.fault != nil:
		err = c.fault
	case depths[o.kind] != emptyDepth:
		o.geometry, err = c.geometry(o.kind)
	case o.kind == "GeometryCollection":
	case isRow && (o.collection || o.kind == "FeatureCollection"):
		o.collection = true
	case isRow && (o.kind == "Feature" || o.kind == "" && hasGeometry):
	case isRow && !hasGeometry && c.depth == emptyDepth:
		if o.kind != "" {
			others.list = append(others.list, property{name: "type", value: o.kind})
		}
		o.properties.list = append(o.properties.list, others.list...)
	case o.kind == "Topology":
		err = errOtherJSON
	default:
		err = fmt.Errorf("the type %s is not a GeoJSON feature or geometry", dataset.Quote(o.kind))
	}
	p.check(err)
	return o
}

// geometries reads the members of a GeometryCollection, without the empty ones.
func (p *parser) geometries() orb.Geometry {
	var all orb.Collection
	p.list('[', ']', func() {
		if g := p.object(false).geometry; g != nil {
			all = append(all, g)
		}
	})
	if all == nil {
		return nil
	}
	return all
}

// errOtherJSON is only for what is surely another format. Faulty GeoJSON must
// not go to GDAL, which drops the features that it cannot read.
var errOtherJSON = fmt.Errorf("TopoJSON or Esri's JSON %w", dataset.ErrNeedsGDAL)

var types = []string{"Feature", "Point", "Polygon", "MultiPolygon", "MultiPoint", "LineString",
	"MultiLineString", "GeometryCollection", "FeatureCollection"}

// canonical spells a type as the standard does.
func canonical(name string) string {
	for _, t := range types {
		if strings.EqualFold(t, strings.TrimSpace(name)) {
			return t
		}
	}
	return name
}

func (p *parser) properties() (all properties) {
	if p.peek() == '{' {
		p.members(func(name []byte) { p.property(&all, name) })
	} else { // null, or PHP's []
		p.text()
	}
	return all
}

// property reads the value of a member into all.
func (p *parser) property(all *properties, name []byte) {
	next := property{name: string(name)}
	if first := p.peek(); first == '-' || '0' <= first && first <= '9' {
		next.kind = dataset.Number
	}
	next.value = p.text()
	all.list = append(all.list, next)
	all.bytes += len(next.name) + len(next.value)
	if all.bytes > dataset.MaxValueBytes {
		p.check(dataset.ErrValue)
	}
	if len(all.list) > dataset.MaxColumns {
		p.check(dataset.ErrColumns)
	}
}

// crs takes a legacy crs member, given as text.
func (p *parser) crs(member string) {
	var legacy struct {
		Properties struct {
			Name, Href string
			Code       json.Number
		}
	}
	name := member
	if json.Unmarshal([]byte(member), &legacy) == nil {
		name = cmp.Or(legacy.Properties.Name, legacy.Properties.Href, string(legacy.Properties.Code), member)
	}
	if name != "" && p.b.CRS != "" && name != p.b.CRS {
		p.check(fmt.Errorf("the file states two coordinate systems, %s and %s", dataset.Quote(p.b.CRS), dataset.Quote(name)))
	}
	p.b.CRS = cmp.Or(p.b.CRS, name)
}
