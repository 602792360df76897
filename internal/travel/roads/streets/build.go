package streets

import (
	"math"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// longestLink caps the time of a link, so that a mistagged ferry overflows nothing.
const longestLink = 24 * time.Hour

// What a node is to the network. From 0 up it is the number of its junction.
const (
	unused = -1 - iota
	bend
	unnumbered
	barrier
)

// build cuts the ways into links at their junctions.
func (e *extract) build() *Map {
	m := &Map{Box: e.box, Banned: map[Turn]bool{}}
	roles := e.roles()
	junctionAt := func(n int32) int32 {
		if roles[n] >= 0 {
			return roles[n]
		}
		// Each link that meets a barrier gets a dead end of its own.
		if roles[n] != barrier {
			roles[n] = m.Junctions
		}
		m.Junctions++
		return m.Junctions - 1
	}
	var wayOf []int64
	firstLink := make([]int, len(e.ways)+1)
	for w, way := range e.ways {
		for _, run := range way.runs {
			for start, i := 0, 1; i < len(run); i++ {
				if roles[run[i]] == bend {
					continue
				}
				first := int32(len(m.Points))
				for _, n := range run[start : i+1] {
					m.Points = append(m.Points, e.box.Unwrap(e.nodes[n].at()))
				}
				ends := [2]int32{junctionAt(run[start]), junctionAt(run[i])}
				m.Links = append(m.Links, Link{First: first, Last: int32(len(m.Points) - 1), Ends: ends, Kerb: way.kerb})
				wayOf, start = append(wayOf, way.id), i
			}
		}
		firstLink[w+1] = len(m.Links)
	}
	m.Along = make([]uint32, len(m.Points))
	parallel.Each(len(e.ways), func(w int) { m.measure(m.Links[firstLink[w]:firstLink[w+1]], e.ways[w].road) })
	m.indexJunctions()
	for _, r := range e.restrictions {
		if n, ok := e.find(r.via); ok && roles[n] >= 0 {
			m.restrict(r, roles[n], wayOf)
		}
	}
	return m
}

// roles says of each node whether links end there.
func (e *extract) roles() []int32 {
	roles := make([]int32, len(e.nodes))
	for n := range roles {
		roles[n] = unused
	}
	for _, way := range e.ways {
		for _, run := range way.runs {
			for i, n := range run {
				if roles[n] == unused && i > 0 && i < len(run)-1 {
					roles[n] = bend
				} else {
					roles[n] = unnumbered
				}
			}
		}
	}
	for _, id := range e.barriers {
		n, _ := e.find(id)
		roles[n] = barrier
	}
	return roles
}

// measure fills in the lengths and times of one way's links.
func (m *Map) measure(links []Link, r road) {
	var whole float64
	for _, l := range links {
		var length geo.Metres
		for i := l.First + 1; i <= l.Last; i++ {
			length += geo.Distance(m.Points[i-1], m.Points[i])
			m.Along[i] = uint32(min(math.Round(float64(length)*100), math.MaxInt32))
		}
		m.Along[l.Last] = max(m.Along[l.Last], 1)
		whole += float64(m.Along[l.Last])
	}
	for i, l := range links {
		centimetres, winding := float64(m.Along[l.Last]), m.bendSpeed(l)
		for direction, kmh := range r.kmh {
			if kmh == 0 {
				continue
			}
			seconds := centimetres / 100 / min(kmh*float64(geo.KmPerHour), winding) * r.delay
			if r.crossing > 0 {
				seconds = r.crossing.Seconds() * centimetres / whole
			}
			links[i].Millis[direction] = uint32(max(math.Round(1000*min(seconds, longestLink.Seconds())), 1))
		}
	}
}

// bendSpeed returns the metres a second that a link's bends allow, from its mean
// radius: v² = a·r. A limit of 80 says little about a road of hairpins.
func (m *Map) bendSpeed(l Link) float64 {
	const sideways = 2 // m/s², which leaves the load in place
	var turned, last float64
	for i, first := l.First, true; i < l.Last; i++ {
		if m.Points[i] == m.Points[i+1] {
			continue
		}
		bearing := Bearing(m.Points[i], m.Points[i+1])
		if !first {
			turned += math.Abs(math.Remainder(bearing-last, 2*math.Pi))
		}
		last, first = bearing, false
	}
	return math.Sqrt(sideways * float64(m.Along[l.Last]) / 100 / turned)
}
