package scene

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/basemap"
)

func TestNamesAreWrittenWhereTheyFit(t *testing.T) {
	var base Base
	add := func(class basemap.Class, name string, line ...orb.Point) {
		base.Names = append(base.Names, straightStretches(basemap.Line{Class: class, Name: name}, line)...)
	}
	add(basemap.MainStreet, "High Street", orb.Point{1000, 0}, orb.Point{-1000, 0})
	add(basemap.MainStreet, "High Street", orb.Point{-1000, 90}, orb.Point{1000, 90}) // its other carriageway
	add(basemap.Street, "Cross Lane", orb.Point{0, -200}, orb.Point{0, 200})
	add(basemap.Street, "Side Lane", orb.Point{200, 300}, orb.Point{600, 300})
	add(basemap.Street, "Short Close", orb.Point{-500, 300}, orb.Point{-480, 300})
	view := orb.Point{}.Bound().Pad(2000)
	for name, c := range map[string]struct {
		scale float64
		marks []orb.Point
		want  []string
	}{
		"too far for any":            {scale: 0.02},
		"main streets only":          {scale: 0.1, want: []string{"High Street"}},
		"none crosses or repeats":    {scale: 0.5, want: []string{"High Street", "Side Lane"}},
		"none lies over a stop":      {scale: 0.5, marks: []orb.Point{{400, 300}}, want: []string{"High Street"}},
		"close by, the short fit in": {scale: 4, want: []string{"High Street", "High Street", "Side Lane", "Short Close"}},
	} {
		var got []string
		for _, n := range base.PlaceNames(view, c.scale, c.marks) {
			got = append(got, n.Text)
			if n.From.X() > n.To.X() {
				t.Errorf("%s: %s is upside down", name, n.Text)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestALargeBaseLosesItsLeastStreetsFirst(t *testing.T) {
	var base Base
	for class := range base.Layers {
		base.Layers[class].Lines = orb.MultiLineString{make(orb.LineString, 100)}
	}
	base.thin(550)
	for class, l := range base.Layers {
		want := class != int(basemap.Lane) && class != int(basemap.Stream)
		if kept := l.Lines != nil; kept != want {
			t.Errorf("class %d is kept: %t, want %t", class, kept, want)
		}
	}
}
