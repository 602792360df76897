// Package kml reads the placemarks of OGC KML 2.2: their points, lines and
// polygons, names and extended data. Links to other documents are not followed.
package kml

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
	"github.com/geodistrict/geodistrict/internal/input/markup"
)

// Contents says what a document holds besides its placemarks.
type Contents struct {
	// Folders has the names of the first folders that hold placemarks.
	Folders []string
	// Linked says that it refers to other documents.
	Linked bool
}

// mostFolders is more than any message lists.
const mostFolders = 100

// Read adds the placemarks of a document to b, and what else it finds to c. If
// folder is not empty, it adds only those inside a folder or document of that name.
func Read(b *dataset.Builder, r io.Reader, folder string, c *Contents) error {
	b.DefaultsToLonLat = true
	return markup.Walk(r, func(w *markup.Walker, _ markup.Element) {
		p := parser{w, b, folder, c}
		p.container("", folder == "")
	})
}

type parser struct {
	*markup.Walker
	b        *dataset.Builder
	folder   string
	contents *Contents
}

func (p parser) container(name string, wanted bool) {
	p.Children(func(e markup.Element) {
		switch e.Name {
		case "name":
			name = strings.TrimSpace(p.Text())
			wanted = wanted || strings.EqualFold(name, p.folder)
		case "Document", "Folder":
			p.container(name, wanted)
		case "NetworkLink":
			p.contents.Linked = true
		case "Placemark":
			if folders := &p.contents.Folders; len(*folders) < mostFolders && !slices.Contains(*folders, name) {
				*folders = append(*folders, name)
			}
			if wanted {
				p.placemark(e)
			}
		}
	})
}

func (p parser) placemark(e markup.Element) {
	var g dataset.Geometry
	p.Children(func(e markup.Element) {
		switch e.Name {
		case "name", "description", "address", "phoneNumber":
			p.set(e.Name, p.Text())
		case "ExtendedData":
			p.data()
		default:
			p.geometry(e, &g)
		}
	})
	p.b.SetKey(e.Attr("id"))
	p.Check(p.b.EndFeature(g))
}

func (p parser) set(name, value string) {
	if strings.EqualFold(name, "name") { // exports repeat it as data
		name = "name"
	}
	p.Check(p.b.SetNamed(name, strings.TrimSpace(value)))
}

func (p parser) data() {
	p.Children(func(e markup.Element) {
		switch e.Name {
		case "SchemaData":
			p.data()
		case "SimpleData":
			p.set(e.Attr("name"), p.Text())
		case "Data":
			p.Children(func(part markup.Element) {
				if part.Name == "value" {
					p.set(e.Attr("name"), p.Text())
				}
			})
		}
	})
}

func (p parser) geometry(e markup.Element, g *dataset.Geometry) {
	switch e.Name {
	case "MultiGeometry":
		p.Children(func(e markup.Element) { p.geometry(e, g) })
	case "Point":
		g.Points = append(g.Points, p.positions()...)
	case "LineString", "LinearRing":
		g.Lines = append(g.Lines, p.line()...)
	case "Polygon":
		var outer, holes [][]dataset.Point
		p.Children(func(boundary markup.Element) {
			p.Children(func(markup.Element) {
				if boundary.Name == "outerBoundaryIs" {
					outer = append(outer, p.line()...)
				} else {
					holes = append(holes, p.line()...)
				}
			})
		})
		if rings := slices.Concat(outer, holes); len(rings) > 0 {
			g.Polygons = append(g.Polygons, rings)
		}
	case "Track", "MultiTrack", "Model":
		p.Check(fmt.Errorf("a KML %s %w", e.Name, dataset.ErrForeign))
	}
}

// line returns the current element's line, or none if it is empty.
func (p parser) line() [][]dataset.Point {
	points := p.positions()
	if len(points) == 0 {
		return nil
	}
	p.Check(p.b.Vertices.EndPart(len(points)))
	return [][]dataset.Point{points}
}

func (p parser) positions() (points []dataset.Point) {
	p.Children(func(e markup.Element) {
		if e.Name != "coordinates" {
			return
		}
		var err error
		if points, err = parseCoordinates(p.Text(), &p.b.Vertices); err != nil {
			p.Check(fmt.Errorf("feature %d: %w", p.b.Rows+1, err))
		}
	})
	return points
}

// parseCoordinates reads lon,lat[,height] tuples. The standard allows no space
// beside a comma, but Google Earth does.
func parseCoordinates(text string, vertices *dataset.Vertices) (points []dataset.Point, err error) {
	const spaces = " \t\r\n"
	for text = strings.Trim(text, spaces); text != ""; {
		var xy [2]float64
		tuple, n := text, 0
		for more := true; more; n++ {
			end := strings.IndexAny(text, spaces+",")
			if end < 0 {
				end = len(text)
			}
			if n < len(xy) {
				if xy[n], err = dataset.ParseCoordinate(text[:end]); err != nil {
					return nil, err
				}
			}
			text, more = strings.CutPrefix(strings.TrimLeft(text[end:], spaces), ",")
			text = strings.TrimLeft(text, spaces)
		}
		if n < 2 || n > 3 {
			return nil, fmt.Errorf("the coordinates %s are not lon,lat or lon,lat,height with decimal points", dataset.Quote(tuple))
		}
		if err := vertices.Add(1); err != nil {
			return nil, err
		}
		points = append(points, dataset.Point{X: xy[0], Y: xy[1]})
	}
	return points, nil
}
