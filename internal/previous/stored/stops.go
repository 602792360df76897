package stored

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"

	"github.com/geodistrict/geodistrict/geo"
)

// route is the positions of one vehicle's stops, in order.
type route struct {
	district string
	stops    geo.Line
}

type routeKey struct{ district, route string }

type visit struct {
	sequence float64
	at       geo.LonLat
}

// visits holds each route's stops, in the order of the file.
type visits map[routeKey][]visit

// readRoutes reads a stops layer, and returns its routes in the order of their ids.
// Stops that were handed over are left out: they are in no order of their own district.
func readRoutes(path string) ([]route, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	all, ok := scanStops(file)
	if !ok {
		if _, err := file.Seek(0, io.SeekStart); err != nil {
			return nil, err
		}
		all, err = decodeStops(file)
		if err != nil {
			return nil, fmt.Errorf("%s is damaged, or is not the stops of a plan: %w", path, err)
		}
	}
	keys := slices.SortedFunc(maps.Keys(all), func(a, b routeKey) int {
		shorterFirst := cmp.Compare(len(a.route), len(b.route))
		return cmp.Or(cmp.Compare(a.district, b.district), shorterFirst, cmp.Compare(a.route, b.route))
	})
	routes := make([]route, len(keys))
	for i, key := range keys {
		own := all[key]
		slices.SortStableFunc(own, func(a, b visit) int { return cmp.Compare(a.sequence, b.sequence) })
		routes[i] = route{key.district, make(geo.Line, len(own))}
		for k, v := range own {
			routes[i].stops[k] = v.at
		}
	}
	return routes, nil
}

// longestLine is room for a stop with very many columns of the user's.
const longestLine = 1 << 20

// scanStops reads the layer just as we write it, a feature a line, several times
// faster than a JSON decoder. It gives up on anything else.
func scanStops(r io.Reader) (all visits, ok bool) {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, longestLine), longestLine)
	if !lines.Scan() || lines.Text() != `{"type":"FeatureCollection","name":"stops","features":[` {
		return nil, false
	}
	all = visits{}
	var key routeKey
	var rawIDs []byte // of the last line, which the next mostly shares
	for lines.Scan() && string(lines.Bytes()) != "]}" {
		// None of these marks can be inside a string, where quotes are escaped.
		_, rest, _ := bytes.Cut(lines.Bytes(), []byte(`,"district_id":`))
		ids, rest, _ := bytes.Cut(rest, []byte(`,"sequence":`))
		sequence, rest, _ := bytes.Cut(rest, []byte(","))
		others, rest, _ := bytes.Cut(rest, []byte(`},"geometry":{"type":"Point","coordinates":[`))
		lon, rest, _ := bytes.Cut(rest, []byte(","))
		lat, rest, closed := bytes.Cut(rest, []byte("]}}"))
		if !bytes.Equal(ids, rawIDs) {
			district, route, _ := bytes.Cut(ids, []byte(`,"route_id":`))
			if json.Unmarshal(district, &key.district) != nil || json.Unmarshal(route, &key.route) != nil {
				return nil, false
			}
			rawIDs = append(rawIDs[:0], ids...)
		}
		var v visit
		var errs [3]error
		v.sequence, errs[0] = strconv.ParseFloat(string(sequence), 64)
		v.at.Lon, errs[1] = strconv.ParseFloat(string(lon), 64)
		v.at.Lat, errs[2] = strconv.ParseFloat(string(lat), 64)
		if !closed || len(rest) > len(",") || errs != [3]error{} || !v.at.Valid() {
			return nil, false
		}
		_, from, flexed := bytes.Cut(others, []byte(`"`+HandedFromField+`":`))
		if !flexed || bytes.HasPrefix(from, []byte(`""`)) {
			all[key] = append(all[key], v)
		}
	}
	return all, string(lines.Bytes()) == "]}"
}

// decodeStops reads the layer however it is laid out, as after QGIS has saved it.
func decodeStops(r io.Reader) (visits, error) {
	d := json.NewDecoder(r)
	if err := skipToFeatures(d); err != nil {
		return nil, err
	}
	all := visits{}
	for n := 1; d.More(); n++ {
		var f struct {
			Properties struct {
				District   string  `json:"district_id"`
				Route      string  `json:"route_id"`
				Sequence   float64 `json:"sequence"`
				HandedFrom string  `json:"handed_over_from"`
			} `json:"properties"`
			Geometry struct {
				Coordinates []float64 `json:"coordinates"`
			} `json:"geometry"`
		}
		if err := d.Decode(&f); err != nil {
			return nil, fmt.Errorf("feature %d: %w", n, err)
		}
		p, xy := f.Properties, f.Geometry.Coordinates
		if p.Route == "" || p.Sequence < 1 || len(xy) < 2 || !(geo.LonLat{Lon: xy[0], Lat: xy[1]}).Valid() {
			return nil, fmt.Errorf("feature %d lacks a route_id, a sequence or a position in degrees", n)
		}
		if p.HandedFrom != "" {
			continue
		}
		key := routeKey{p.District, p.Route}
		all[key] = append(all[key], visit{p.Sequence, geo.LonLat{Lon: xy[0], Lat: xy[1]}})
	}
	if _, err := d.Token(); err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	return all, nil
}

// skipToFeatures reads up to the first feature of a collection.
func skipToFeatures(d *json.Decoder) error {
	next := func() json.Token {
		token, _ := d.Token() // nil after an error
		return token
	}
	inObject := next() == json.Delim('{')
	for inObject {
		key := next()
		if key == "features" && next() == json.Delim('[') {
			return nil
		}
		inObject = d.Decode(new(json.RawMessage)) == nil // skips the value of any other member
	}
	return errors.New("it holds no list of features")
}
