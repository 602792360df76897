package layout_test

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm/pbf"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
	"github.com/geodistrict/geodistrict/internal/travel/roads"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
	"github.com/geodistrict/geodistrict/layout"
)

// signs holds an extract's plainest bans and restricted streets, read apart from package streets.
type signs struct {
	isNode       map[geo.LonLat]bool
	isRestricted map[edge]bool
	// bans are by their first segment.
	bans map[edge][]ban
}

type ban struct {
	id   int64
	only bool
	// path runs from the last node before the via members to the first after them.
	path geo.Line
}

func readSigns(t *testing.T, extract []byte) signs {
	t.Helper()
	file, err := pbf.Open(bytes.NewReader(extract))
	must(t, err)
	s := signs{map[geo.LonLat]bool{}, map[edge]bool{}, map[edge][]ban{}}
	nodes, ways := map[int64]geo.LonLat{}, map[int64]geo.Line{}
	for i := range file.Blocks { // one at a time, since they are in order
		_, err := pbf.Decode(t.Context(), file, file.Blocks[i:i+1], func(b *pbf.Block) bool {
			b.Nodes(func(n pbf.Node) {
				at := geo.LonLat{Lon: math.Round(n.At.Lon*1e7) / 1e7, Lat: math.Round(n.At.Lat*1e7) / 1e7}
				nodes[n.ID] = at
				s.isNode[at] = true
			})
			b.Ways(func(w pbf.Way) {
				for _, id := range w.Nodes {
					ways[w.ID] = append(ways[w.ID], nodes[id])
				}
				s.addWay(w.Tags, ways[w.ID])
			})
			b.Relations(func(r pbf.Relation) { s.addBan(r, nodes, ways) })
			return true
		})
		must(t, err)
	}
	return s
}

func (s signs) addWay(tags pbf.Tags, line geo.Line) {
	access := tags.First("goods", "motorcar", "motor_vehicle", "vehicle", "access")
	isLimited := slices.Contains([]string{"no", "private", "destination", "delivery", "customers", "permit"}, access)
	if !isLimited || tags.Get("highway") == "" || tags.First("vehicle:forward", "vehicle:backward") == "yes" {
		return
	}
	for i := 1; i < len(line); i++ {
		s.isRestricted[edge{line[i-1], line[i]}] = true
		s.isRestricted[edge{line[i], line[i-1]}] = true
	}
}

func (s signs) addBan(r pbf.Relation, nodes map[int64]geo.LonLat, ways map[int64]geo.Line) {
	byRole := map[string][]geo.Line{}
	for _, m := range r.Members {
		line := slices.Clone(ways[m.ID])
		if m.Kind == pbf.NodeMember {
			line = geo.Line{nodes[m.ID]}
		}
		byRole[m.Role] = append(byRole[m.Role], line)
	}
	kind := r.Tags.Get("restriction")
	lines := slices.Concat(byRole["from"], byRole["via"], byRole["to"])
	if kind == "" || strings.Contains(r.Tags.Get("except"), "motorcar") {
		return
	}
	isEmpty := func(line geo.Line) bool { return len(line) == 0 }
	isWhole := len(lines) >= 3 && len(lines[0]) > 1 && len(lines[len(lines)-1]) > 1
	if !isWhole || slices.ContainsFunc(lines, isEmpty) {
		return // it is cut off by the extract's edge
	}
	if slices.Contains(lines[1], lines[0][0]) {
		slices.Reverse(lines[0])
	}
	path := slices.Clone(lines[0][len(lines[0])-2:])
	for i, line := range lines[1:] {
		if line[0] != path[len(path)-1] {
			slices.Reverse(line)
		}
		if line[0] != path[len(path)-1] {
			return // its members do not join up
		}
		if i == len(lines)-2 {
			line = line[:2]
		}
		path = append(path, line[1:]...)
	}
	s.bans[edge(path[:2])] = append(s.bans[edge(path[:2])], ban{r.ID, strings.HasPrefix(kind, "only"), path})
}

// checkTurns returns how many times a route came up to a ban. A route's nodes
// repeat where it turns round at a stop between two.
func (s signs) checkTurns(t *testing.T, r layout.Route) (met int) {
	t.Helper()
	nodes := slices.DeleteFunc(slices.Clone(r.Path), func(p geo.LonLat) bool { return !s.isNode[p] })
	for i := range len(nodes) - 1 {
		for _, b := range s.bans[edge(nodes[i:i+2])] {
			met++
			n := 2
			for n < len(b.path) && i+n < len(nodes) && nodes[i+n] == b.path[n] {
				n++
			}
			strays := n < len(b.path) && i+n < len(nodes) && nodes[i+n] != nodes[i+n-1]
			if b.only && strays || !b.only && n == len(b.path) {
				t.Errorf("%s breaks relation %d at %v", r.ID, b.id, nodes[i+1])
			}
		}
	}
	return met
}

// publicSegments marks the roads that are joined to the main roads both ways, by open streets without gates.
func publicSegments(m *streets.Map) map[edge]bool {
	var fastest streets.Edge
	pace := func(e streets.Edge) float64 { return float64(m.Millis(e)-1) / float64(m.Length(e.Link())) }
	isOpen := func(e streets.Edge) bool {
		return m.Access(e) == streets.Open && m.Links[e.Link()].Gate == [2]streets.Access{}
	}
	for e := range streets.Edge(2 * len(m.Links)) {
		if isOpen(e) && isOpen(e.Reverse()) && pace(e) < pace(fastest) {
			fastest = e
		}
	}
	var isJoined [2]map[int32]bool
	for direction := range streets.Edge(2) {
		isJoined[direction] = map[int32]bool{}
		for queue := []int32{m.Start(fastest)}; len(queue) > 0; queue = queue[1:] {
			for _, e := range m.Leaving(queue[0]) {
				if isOpen(e^direction) && !isJoined[direction][m.End(e)] {
					isJoined[direction][m.End(e)] = true
					queue = append(queue, m.End(e))
				}
			}
		}
	}
	public := map[edge]bool{}
	for e := range streets.Edge(2 * len(m.Links)) {
		link := m.Links[e.Link()]
		for k := link.First; k < link.Last && isOpen(e) && isJoined[0][m.Start(e)] && isJoined[1][m.End(e)]; k++ {
			public[edge{m.Points[k], m.Points[k+1]}] = true
			public[edge{m.Points[k+1], m.Points[k]}] = true
		}
	}
	return public
}

// checkAccess reports whether a leg uses a restricted street, which must not lie between public ones.
func (s signs) checkAccess(t *testing.T, leg geo.Line, public map[edge]bool) (isUsed bool) {
	t.Helper()
	var wasPublic, hasLeftPublic bool
	for i := range len(leg) - 1 {
		switch e := edge(leg[i : i+2]); {
		case public[e] && hasLeftPublic:
			t.Errorf("a leg passes through a restricted street before %v", leg[i])
			return true
		case s.isRestricted[e]:
			isUsed = true
			hasLeftPublic = wasPublic
		case public[e]:
			wasPublic = true
		}
	}
	return isUsed
}

func TestNoRouteOnRealRoadsBreaksABanOrCutsThroughARestrictedStreet(t *testing.T) {
	for name, c := range map[string]struct {
		folder string
		depot  geo.LonLat
	}{
		"liechtenstein": {"cases/liechtenstein", geo.LonLat{Lon: 9.509, Lat: 47.168}},
		"aachen":        {"borders/aachen", geo.LonLat{Lon: 6.11, Lat: 50.785}},
	} {
		t.Run(name, func(t *testing.T) {
			path := testenv.Data(t, "roads/"+name+".osm.pbf")
			p, _ := onRoads(t, testenv.Data(t, c.folder), path, c.depot, 3*time.Hour)
			p.Effort = 0
			extract, err := os.ReadFile(path)
			must(t, err)
			// A route's line does not show its stops, so its legs are traced again.
			var stops []geo.LonLat
			for _, customer := range p.Customers {
				stops = append(stops, customer.At)
			}
			around := append(slices.Concat(slices.Concat(p.Region.Polygons()...)...), c.depot)
			m, err := streets.Read(t.Context(), bytes.NewReader(extract), around, streets.Options{})
			must(t, err)
			network, err := roads.Read(t.Context(), bytes.NewReader(extract), around, roads.Options{})
			must(t, err)
			travel, err := network.Snap(t.Context(), []geo.LonLat{c.depot}, stops, p.RoadTolerance)
			must(t, err)

			s, public := readSigns(t, extract), publicSegments(m)
			var bansMet, restrictedLegs int
			for _, d := range solve(t, p).Districts {
				for _, r := range d.Routes {
					bansMet += s.checkTurns(t, r)
					here, traced := len(stops), geo.Line{c.depot}
					for _, stop := range append(r.Stops, layout.Stop{Customer: len(stops)}) {
						_, leg := travel.Leg(int32(here), int32(stop.Customer), nil)
						if s.checkAccess(t, leg, public) {
							restrictedLegs++
						}
						traced = append(traced, leg...)
						here = stop.Customer
					}
					if !slices.Equal(slices.Compact(append(traced, c.depot)), r.Path) {
						t.Errorf("%s does not follow its legs", r.ID)
					}
				}
			}
			t.Logf("routes came up to a ban %d times, and %d legs used a restricted street", bansMet, restrictedLegs)
			if bansMet == 0 || restrictedLegs == 0 || len(public) < len(m.Points)/2 {
				t.Errorf("that shows nothing, with %d public segments", len(public))
			}
		})
	}
}
