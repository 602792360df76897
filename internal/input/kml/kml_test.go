package kml

import (
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func FuzzRead(f *testing.F) {
	f.Add(`<?xml version="1.0" encoding="latin1"?><kml><Folder><name>f</name><Placemark id="a"><name>&nbsp;</name>
		<ExtendedData><Data name="d"><value>1</value></Data></ExtendedData><MultiGeometry><Point><coordinates>1, 2,3</coordinates></Point>
		<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1</coordinates></LinearRing></outerBoundaryIs></Polygon>
		</MultiGeometry></Placemark></Folder></kml>`)
	f.Fuzz(func(t *testing.T, text string) {
		l, err := dataset.Build(func(b *dataset.Builder) error { return Read(b, strings.NewReader(text), "", &Contents{}) })
		if err != nil {
			return
		}
		for _, g := range l.Geometries {
			for _, part := range slices.Concat(slices.Concat(g.Polygons...), g.Lines) {
				if len(part) == 0 || slices.ContainsFunc(part, func(p dataset.Point) bool { return !p.Finite() }) {
					t.Errorf("bad part %v", part)
				}
			}
		}
	})
}
