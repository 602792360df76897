package streets

import (
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// longestLink caps the time of a link, so that a mistagged ferry overflows nothing.
const longestLink = 24 * time.Hour

// A node's role in the network is one of these, or from 0 up the number of its junction.
const (
	unused     = -1 - iota
	bend       // inside one link
	unnumbered // a junction that has no number yet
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
	var wayOf []int64 // for each link
	firstLink := make([]int, len(e.ways)+1)
	for w, way := range e.ways {
		for _, run := range way.runs {
			start := 0
			for i := 1; i < len(run); i++ {
				if roles[run[i]] == bend {
					continue
				}
				first := int32(len(m.Points))
				for _, n := range run[start : i+1] {
					m.Points = append(m.Points, e.box.Unwrap(e.nodes[n].at()))
				}
				ends := [2]int32{junctionAt(run[start]), junctionAt(run[i])}
				m.Links = append(m.Links, Link{First: first, Last: int32(len(m.Points) - 1), Ends: ends, CanStop: way.canStop})
				wayOf = append(wayOf, way.id)
				start = i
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
	roles := slices.Repeat([]int32{unused}, len(e.nodes))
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
	var wayLength float64
	for _, l := range links {
		var length geo.Metres
		for i := l.First + 1; i <= l.Last; i++ {
			length += geo.Distance(m.Points[i-1], m.Points[i])
			m.Along[i] = uint32(min(math.Round(float64(length)*100), math.MaxInt32))
		}
		m.Along[l.Last] = max(m.Along[l.Last], 1)
		wayLength += float64(m.Along[l.Last])
	}
	for i, l := range links {
		centimetres := float64(m.Along[l.Last])
		bendLimit := m.bendSpeed(l)
		for direction, kmh := range r.kmh {
			if kmh == 0 {
				continue
			}
			seconds := centimetres / 100 / min(kmh*float64(geo.KmPerHour), bendLimit) * r.traffic
			if r.ferryTime > 0 {
				seconds = r.ferryTime.Seconds() * centimetres / wayLength
			}
			links[i].Millis[direction] = uint32(max(math.Round(1000*min(seconds, longestLink.Seconds())), 1))
		}
	}
}

// bendSpeed returns the metres a second that a link's bends allow, from its mean
// radius: v² = a·r. A limit of 80 says little about a road of hairpins.
func (m *Map) bendSpeed(l Link) float64 {
	const sideways = 2 // m/s², which leaves the load in place
	turned := 0.0
	previous := math.NaN() // the bearing of the segment before, if any
	for i := l.First; i < l.Last; i++ {
		if m.Points[i] == m.Points[i+1] {
			continue
		}
		bearing := Bearing(m.Points[i], m.Points[i+1])
		if !math.IsNaN(previous) {
			turned += math.Abs(math.Remainder(bearing-previous, 2*math.Pi))
		}
		previous = bearing
	}
	return math.Sqrt(sideways * float64(m.Along[l.Last]) / 100 / turned)
}
