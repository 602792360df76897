package kml

import (
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func FuzzRead(f *testing.F) {
	f.Add(`<?xml version="1.0" encoding="latin1"?><kml><Folder><name>f</name><Placemark id="a"><name>&nbsp;</name>
		<ExtendedData><Data name="d"><value>1</value></Data></ExtendedData>
		<MultiGeometry><Point><coordinates>1, 2,3</coordinates></Point>
		<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1</coordinates></LinearRing></outerBoundaryIs></Polygon>
		</MultiGeometry></Placemark></Folder></kml>`)
	f.Fuzz(func(t *testing.T, text string) {
		read := func(b *dataset.Builder) error { return Read(b, strings.NewReader(text), "", &Contents{}) }
		l, err := dataset.Build(read)
		if err != nil {
			return
		}
		for _, g := range l.Geometries {
			for _, part := range g.(orb.Collection) {
				if bound := part.Bound(); !dataset.Finite(bound.Min) || !dataset.Finite(bound.Max) || bound.IsEmpty() {
					t.Errorf("%v is empty or not finite", part)
				}
			}
		}
	})
}
