// Package kml writes layers of points and polygons as one KML 2.2 document, for
// Google Earth and My Maps.
//
// A balloon shows only a description in which the user's text is escaped. Names and
// data hold the exact text.
package kml

import (
	"encoding/xml"
	"fmt"
	"html"
	"image/color"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// Map is a document with a folder for each layer. A feature is named by its first field.
type Map struct {
	Title, Note string
	Layers      []layer.Layer
}

// The elements, in the order that the schema demands.
type (
	document struct {
		XMLName     xml.Name `xml:"http://www.opengis.net/kml/2.2 kml"`
		Name        string   `xml:"Document>name"`
		Description string   `xml:"Document>description"`
		Styles      []style  `xml:"Document>Style"`
		Folders     []folder `xml:"Document>Folder"`
	}
	style struct {
		ID      string  `xml:"id,attr"`
		Line    string  `xml:"LineStyle>color"`
		Width   float64 `xml:"LineStyle>width"`
		Fill    string  `xml:"PolyStyle>color"`
		Balloon string  `xml:"BalloonStyle>text"`
	}
	folder struct {
		Name       string      `xml:"name"`
		Placemarks []placemark `xml:"Placemark"`
	}
	placemark struct {
		Name        string    `xml:"name"`
		Description string    `xml:"description"`
		Style       string    `xml:"styleUrl"`
		Data        []datum   `xml:"ExtendedData>Data"`
		Point       *geometry `xml:"Point"`
		Area        *area     `xml:"MultiGeometry"`
	}
	datum struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value"`
	}
	area struct {
		Polygons []polygon `xml:"Polygon"`
	}
	polygon struct {
		Outer boundary   `xml:"outerBoundaryIs"`
		Holes []boundary `xml:"innerBoundaryIs"`
	}
	boundary struct {
		Ring geometry `xml:"LinearRing"`
	}
	geometry struct {
		Coordinates string `xml:"coordinates"`
	}
)

// Write writes the document.
func Write(w io.Writer, m Map) error {
	d := document{Name: m.Title, Description: asHTML(m.Note)}
	for _, l := range m.Layers {
		d.Styles = append(d.Styles, newStyle(l.Name, l.Style.Colour, l.Style.Outline))
		for _, c := range l.Style.Classes {
			d.Styles = append(d.Styles, newStyle(l.Name+"-"+c.Value, c.Colour, l.Style.Outline))
		}
		f := folder{Name: l.Title}
		for feature := range l.Features {
			f.Placemarks = append(f.Placemarks, newPlacemark(l, feature))
		}
		d.Folders = append(d.Folders, f)
	}
	return layer.WriteXML(w, d)
}

func newStyle(id string, fill, outline color.NRGBA) style {
	abgr := func(c color.NRGBA) string { return fmt.Sprintf("%02x%02x%02x%02x", c.A, c.B, c.G, c.R) }
	return style{ID: id, Line: abgr(outline), Width: 1.5, Fill: abgr(fill), Balloon: "$[description]"}
}

func newPlacemark(l layer.Layer, feature *layer.Feature) placemark {
	p := placemark{Name: feature.Values[0].Text, Style: "#" + l.Name}
	var lines []string
	for i, field := range l.Fields {
		value := feature.Values[i].Text
		if field.Type != layer.Text {
			value = string(field.AppendValue(nil, feature.Values[i]))
		}
		isClass := func(c layer.Class) bool { return c.Value == value }
		if field.Name == l.Style.By && slices.ContainsFunc(l.Style.Classes, isClass) {
			p.Style += "-" + value
		}
		if !field.ForStyle {
			p.Data = append(p.Data, datum{field.Name, value})
			lines = append(lines, asHTML(field.Title())+": <b>"+asHTML(value)+"</b>")
		}
	}
	p.Description = strings.Join(lines, "<br>")
	switch g := feature.Geometry.(type) {
	case orb.Point:
		p.Point = new(coordinates(g))
	case orb.MultiPolygon:
		p.Area = &area{}
		for _, rings := range g {
			one := polygon{Outer: boundary{coordinates(rings[0]...)}}
			for _, hole := range rings[1:] {
				one.Holes = append(one.Holes, boundary{coordinates(hole...)})
			}
			p.Area.Polygons = append(p.Area.Polygons, one)
		}
	}
	return p
}

// asHTML also escapes $, with which a balloon would fetch a field unescaped.
func asHTML(text string) string { return strings.ReplaceAll(html.EscapeString(text), "$", "&#36;") }

func coordinates(points ...orb.Point) geometry {
	var b []byte
	for _, p := range points {
		b = layer.AppendReal(b, p.Lon(), layer.CoordinateDecimals)
		b = append(b, ',')
		b = layer.AppendReal(b, p.Lat(), layer.CoordinateDecimals)
		b = append(b, ' ')
	}
	return geometry{strings.TrimSpace(string(b))}
}
