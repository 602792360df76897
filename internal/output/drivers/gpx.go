package drivers

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/internal/output/layer"
)

// The elements of GPX 1.1, in the order that its schema demands.
type (
	gpxFile struct {
		XMLName   xml.Name      `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string        `xml:"version,attr"`
		Creator   string        `xml:"creator,attr"`
		Name      string        `xml:"metadata>name"`
		Copyright *gpxCopyright `xml:"metadata>copyright"`
		Waypoints []gpxPoint    `xml:"wpt"`
		Route     gpxRoute      `xml:"rte"`
		Track     *gpxTrack     `xml:"trk"`
	}
	gpxCopyright struct {
		Author  string `xml:"author,attr"`
		Licence string `xml:"license"` //nolint:misspell // the schema's name
	}
	gpxRoute struct {
		Name   string     `xml:"name"`
		Points []gpxPoint `xml:"rtept"`
	}
	gpxTrack struct {
		Name   string     `xml:"name"`
		Points []gpxPoint `xml:"trkseg>trkpt"`
	}
	gpxPoint struct {
		Lat         string `xml:"lat,attr"`
		Lon         string `xml:"lon,attr"`
		Name        string `xml:"name,omitempty"`
		Description string `xml:"desc,omitempty"`
	}
)

// degreeDecimals is a centimetre.
const degreeDecimals = 7

// degrees has no exponent, which neither GPX nor a map's address allows.
func degrees(x float64) string { return string(layer.AppendReal(nil, x, degreeDecimals)) }

func newPoint(at orb.Point, name, description string) gpxPoint {
	if layer.Round(at.Lon(), degreeDecimals) == 180 {
		at[0] = -180 // the schema's range is open at the east
	}
	return gpxPoint{degrees(at.Lat()), degrees(at.Lon()), name, description}
}

// WriteGPX writes the stops as waypoints, and as a route from the depot and back. The
// way along roads is a track.
func WriteGPX(w io.Writer, r Route) error {
	file := gpxFile{Version: "1.1", Creator: "geodistrict", Name: r.ID}
	for stop := range r.Table.Features {
		cells := r.cells(stop)
		var details []string
		for i, cell := range cells[1:] {
			if cell != "" {
				details = append(details, r.Table.Fields[i+1].Title()+": "+cell)
			}
		}
		name := fmt.Sprintf("%d. %s", len(file.Waypoints)+1, cells[0])
		file.Waypoints = append(file.Waypoints, newPoint(stop.Geometry.(orb.Point), name, asText(details)))
	}
	depot := []gpxPoint{newPoint(r.Depot.At.Orb(), r.Depot.Name, "")}
	file.Route = gpxRoute{r.ID, slices.Concat(depot, file.Waypoints, depot)}
	if r.OnRoads {
		file.Copyright = &gpxCopyright{"OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"}
		file.Track = &gpxTrack{Name: r.ID}
		for _, at := range r.Path {
			file.Track.Points = append(file.Track.Points, newPoint(at.Orb(), "", ""))
		}
	}
	return layer.WriteXML(w, file)
}

// asText joins the lines of a description. Many navigators show one as HTML, and others
// would show escapes as they are, so angle brackets give way to signs that look like them.
func asText(lines []string) string {
	return strings.NewReplacer("<", "‹", ">", "›").Replace(strings.Join(lines, "\n"))
}
