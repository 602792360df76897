// Package kml reads the placemarks of OGC KML 2.2: their points, lines and
// polygons, names and extended data. Links to other documents are not followed.
package kml

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb"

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
	var parts orb.Collection
	p.Children(func(e markup.Element) {
		switch e.Name {
		case "name", "description", "address", "phoneNumber":
			p.set(e.Name, p.Text())
		case "ExtendedData":
			p.data()
		default:
			parts = p.appendGeometry(parts, e)
		}
	})
	p.b.SetKey(e.Attr("id"))
	p.Check(p.b.EndFeature(parts))
}

func (p parser) set(name, value string) {
	if strings.EqualFold(name, "name") { // exports repeat it as data
		name = "name"
	}
	p.Check(p.b.SetNamed(name, strings.TrimSpace(value), dataset.Text))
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

// appendGeometry appends the points, lines and polygons in e, unless they are empty.
func (p parser) appendGeometry(parts orb.Collection, e markup.Element) orb.Collection {
	switch e.Name {
	case "MultiGeometry":
		p.Children(func(e markup.Element) { parts = p.appendGeometry(parts, e) })
	case "Point":
		points, err := p.positions()
		if errors.Is(err, dataset.ErrLimit) {
			p.fail(err)
		} else if err != nil {
			p.fail(p.b.Spoil(p.b.Rows+1, err))
		}
		for _, point := range points {
			parts = append(parts, point)
		}
	case "LineString", "LinearRing":
		for _, line := range p.appendRing(nil) {
			parts = append(parts, orb.LineString(line))
		}
	case "Polygon":
		var outer, holes orb.Polygon
		p.Children(func(boundary markup.Element) {
			p.Children(func(markup.Element) {
				if boundary.Name == "outerBoundaryIs" {
					outer = p.appendRing(outer)
				} else {
					holes = p.appendRing(holes)
				}
			})
		})
		if rings := slices.Concat(outer, holes); len(rings) > 0 {
			parts = append(parts, rings)
		}
	case "Track", "MultiTrack", "Model":
		p.Check(fmt.Errorf("a KML %s %w", e.Name, dataset.ErrNeedsGDAL))
	}
	return parts
}

// appendRing appends the current element's ring or line, unless it is empty.
func (p parser) appendRing(rings []orb.Ring) []orb.Ring {
	points, err := p.positions()
	p.fail(err)
	if len(points) == 0 {
		return rings
	}
	p.Check(p.b.Vertices.EndPart(len(points)))
	return append(rings, points)
}

func (p parser) positions() (points []orb.Point, err error) {
	p.Children(func(e markup.Element) {
		if e.Name == "coordinates" && err == nil {
			points, err = parseCoordinates(p.Text(), &p.b.Vertices)
		}
	})
	return points, err
}

// fail stops the reading at the current feature, if err is not nil.
func (p parser) fail(err error) {
	if err != nil {
		p.Check(fmt.Errorf("feature %d: %w", p.b.Rows+1, err))
	}
}

// parseCoordinates reads lon,lat[,height] tuples. The standard allows no space
// beside a comma, but Google Earth does.
func parseCoordinates(text string, vertices *dataset.VertexCount) (points []orb.Point, err error) {
	const spaces = " \t\r\n"
	for text = strings.Trim(text, spaces); text != ""; {
		var xy orb.Point
		tuple, n := text, 0
		for more := true; more; n++ {
			end := strings.IndexAny(text, spaces+",")
			if end < 0 {
				end = len(text)
			}
			if n < len(xy) {
				xy[n], err = dataset.ParseCoordinate(text[:end])
				if err != nil {
					return nil, err
				}
			}
			text, more = strings.CutPrefix(strings.TrimLeft(text[end:], spaces), ",")
			text = strings.TrimLeft(text, spaces)
		}
		if n < 2 || n > 3 {
			return nil, fmt.Errorf("the coordinates %s are not lon,lat or lon,lat,height with decimal points",
				dataset.Quote(tuple))
		}
		if err := vertices.Add(1); err != nil {
			return nil, err
		}
		points = append(points, xy)
	}
	return points, nil
}
