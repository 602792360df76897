package roadtest

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/osm"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// Tolerances of a comparison with the reference, which does not round a stop's
// place on its link to a whole centimetre and millisecond.
const (
	SecondsTolerance            = 0.03
	MetresTolerance  geo.Metres = 0.03
)

// Reference times legs with a plain Dijkstra from link to link. It shares with
// package roads only the reading of tags: it snaps by trying every segment, and
// applies the rules for turning and for access as it goes. It is not safe for concurrent use.
type Reference struct {
	m *streets.Map
	// bansFrom has the bans by their first edge, and isBanJunction the junctions that they lead through.
	bansFrom      map[streets.Edge][][]streets.Edge
	isBanJunction map[int32]bool
	// usable marks the links where a van from the depot can stop and get back.
	usable []bool
	stops  map[geo.LonLat]stop
	// Depots are where nobody walks.
	Depots []geo.LonLat
}

// The rules for stopping, as docs/roads.md states them.
const (
	doorstep, awkwardMargin, roadTolerance geo.Metres = 50, 100, 500
	walkingSpeed                                      = 5 * geo.KmPerHour
	banClearance                                      = 600 // centimetres
)

// stop is a share of the way along a link.
type stop struct {
	link   int32
	share  float64
	offset geo.Metres
}

// NewReference takes what roads.Read does, and a depot whose nearest road is
// part of the network to be used.
func NewReference(r io.ReadSeeker, around []geo.LonLat, o streets.Options, depot geo.LonLat) (*Reference, error) {
	m, err := streets.Read(context.Background(), r, around, o)
	if err != nil {
		return nil, err
	}
	ref := &Reference{
		m: m, usable: make([]bool, len(m.Links)), stops: map[geo.LonLat]stop{}, Depots: []geo.LonLat{depot},
		bansFrom: map[streets.Edge][][]streets.Edge{}, isBanJunction: map[int32]bool{},
	}
	for _, ban := range m.Banned {
		ref.bansFrom[ban[0]] = append(ref.bansFrom[ban[0]], ban)
		for _, e := range ban[1:] {
			ref.isBanJunction[m.Start(e)] = true
		}
	}
	for i := range ref.usable {
		ref.usable[i] = true
	}
	start := ref.nearest(depot, streets.Awkward)
	if math.IsInf(float64(start.offset), 1) {
		return nil, errors.New("no road to stop on")
	}
	first := streets.Forward(start.link)
	if m.Millis(first) == 0 {
		first = first.Reverse()
	}
	ref.keepRoundTrips(first)
	return ref, nil
}

// keepRoundTrips leaves as usable the links that a van can get to from an edge, and from which
// it can get back, having perhaps turned round at its stop.
func (r *Reference) keepRoundTrips(first streets.Edge) {
	before := map[string][]trail{}
	var all, homes []trail
	for e := range streets.Edge(2 * len(r.m.Links)) {
		if r.m.Millis(e) > 0 {
			all = append(all, trail{e})
		}
	}
	flood(all, func(t trail) []trail {
		if t.edge() == first {
			homes = append(homes, t)
		}
		for _, next := range r.turns(t) {
			before[next.key()] = append(before[next.key()], t)
		}
		return r.turns(t)
	})
	reached := flood([]trail{{first}}, r.turns)
	returns := flood(homes, func(t trail) []trail { return before[t.key()] })
	for link := range int32(len(r.usable)) {
		r.usable[link] = reached[link] && returns[link]
	}
}

// flood returns the links of all trails that follow from some.
func flood(queue []trail, next func(trail) []trail) map[int32]bool {
	seen, links := map[string]bool{}, map[int32]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if t := queue[0]; !seen[t.key()] {
			seen[t.key()] = true
			links[t.edge().Link()] = true
			queue = append(queue, next(t)...)
		}
	}
	return links
}

// trail is the edge that a van is on, after as many of those before it as begin a ban.
type trail []streets.Edge

func (t trail) edge() streets.Edge { return t[len(t)-1] }

func (t trail) key() string {
	var key []byte
	for _, e := range t {
		key = binary.AppendVarint(key, int64(e))
	}
	return string(key)
}

// turns returns the trails that may follow one.
func (r *Reference) turns(t trail) (next []trail) {
	arms := r.m.Leaving(r.m.End(t.edge()))
	for _, to := range arms {
		if longer, isLegal := r.follow(t, to); isLegal {
			next = append(next, longer)
		}
	}
	if len(arms) != 2 || len(next) != 2 {
		return next
	}
	// There is no junction, so no turning round, except before a restricted road.
	if next[0].edge() == t.edge().Reverse() {
		slices.Reverse(next)
	}
	if r.entriesAt(t.edge(), next[0].edge()) == 0 {
		return next[:1]
	}
	return next
}

func (r *Reference) follow(t trail, to streets.Edge) (_ trail, isLegal bool) {
	longer := append(slices.Clip(t), to)
	keep := len(t)
	for i := range t {
		for _, ban := range r.bansFrom[t[i]] {
			if slices.Equal(ban, longer[i:]) {
				return nil, false
			}
			if len(ban) > len(longer[i:]) && slices.Equal(ban[:len(longer[i:])], longer[i:]) {
				keep = min(keep, i)
			}
		}
	}
	return longer[keep:], r.m.Millis(to) > 0
}

// entries is 1 for going on to a restricted road of another kind, or past a gate that is stricter than both roads.
func entries(from, gate, to streets.Access) int {
	if to != from && to != streets.Open || gate > from && gate > to {
		return 1
	}
	return 0
}

func (r *Reference) entriesAt(from, to streets.Edge) int {
	gate := max(r.m.Gate(from.Reverse()), r.m.Gate(to))
	if to == from.Reverse() {
		gate = streets.Open
	}
	return entries(r.m.Access(from), gate, r.m.Access(to))
}

// Offset returns the distance from a position to where the van stops for it.
func (r *Reference) Offset(p geo.LonLat) geo.Metres { return r.stopFor(p).offset }

func (r *Reference) stopFor(p geo.LonLat) stop {
	if s, known := r.stops[p]; known {
		return s
	}
	s := r.nearest(p, streets.Awkward)
	if r.m.Links[s.link].Stopping == streets.Awkward {
		ordinary := r.nearest(p, streets.Ordinary)
		if ordinary.offset <= min(s.offset+awkwardMargin, roadTolerance-1) {
			s = ordinary
		}
	}
	if isOnEnd := s.share == 0 || s.share == 1; isOnEnd && r.isBanJunction[r.m.Links[s.link].Ends[int(s.share)]] {
		length := r.m.Length(s.link)
		s.share = math.Abs(s.share - float64(min(banClearance, length/2))/float64(length))
	}
	s.offset = geo.Distance(p, r.kerb(s))
	r.stops[p] = s
	return s
}

func (r *Reference) kerb(s stop) geo.LonLat {
	link, along := r.m.Links[s.link], s.share*float64(r.m.Length(s.link))
	k := link.First
	for k < link.Last-1 && float64(r.m.Along[k+1]) <= along {
		k++
	}
	t := (along - float64(r.m.Along[k])) / max(float64(r.m.Along[k+1]-r.m.Along[k]), 1)
	a, b := r.m.Points[k], r.m.Points[k+1]
	return geo.LonLat{Lon: a.Lon + t*(b.Lon-a.Lon), Lat: a.Lat + t*(b.Lat-a.Lat)}
}

// nearest returns the nearest point where stopping is at least so good.
func (r *Reference) nearest(p geo.LonLat, stopping streets.Stopping) (best stop) {
	p = r.m.Box.Unwrap(p)
	east, north := osm.MetresPerDegree(p.Lat)
	fromP := func(q geo.LonLat) orb.Point { return orb.Point{(q.Lon - p.Lon) * east, (q.Lat - p.Lat) * north} }
	least := math.Inf(1)
	for i, link := range r.m.Links {
		for k := link.First; k < link.Last && r.usable[i] && link.Stopping >= stopping; k++ {
			a, b := fromP(r.m.Points[k]), fromP(r.m.Points[k+1])
			distance2 := planar.DistanceFromSegmentSquared(a, b, orb.Point{})
			if distance2 >= least {
				continue
			}
			least = distance2
			// The tiny term keeps a segment of no length from dividing by zero.
			t := (a[0]*(a[0]-b[0]) + a[1]*(a[1]-b[1])) / (planar.DistanceSquared(a, b) + 1e-12)
			t = min(max(t, 0), 1)
			along := math.Round(float64(r.m.Along[k])*(1-t) + float64(r.m.Along[k+1])*t)
			best = stop{link: int32(i), share: along / float64(r.m.Length(int32(i)))}
		}
	}
	best.offset = geo.Metres(math.Sqrt(least))
	return best
}
