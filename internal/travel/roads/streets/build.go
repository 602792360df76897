package streets

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// These cap a link, so that a mistagged ferry overflows nothing.
const (
	longestLink   = 24 * time.Hour
	longestLinkCm = 1e8
)

// A node's role in the network is one of these, or from 0 up the number of its junction.
const (
	unused     = -1 - iota
	bend       // inside one link
	unnumbered // a junction that has no number yet
)

// builder makes a map of an extract.
type builder struct {
	*Map
	*extract
	roles []int32 // for each node
	// linkWay is the index of each link's way, and firstLink that of each way's first link.
	linkWay, firstLink []int32
}

func (e *extract) build(p *profile) *Map {
	m := &Map{Box: e.box, TurnMillis: p.millis(p.turnTime), PartTime: map[int32]string{}, Closures: e.closures}
	b := &builder{Map: m, extract: e}
	b.assignRoles()
	b.cutLinks()
	m.Along = make([]uint32, len(m.Points))
	parallel.Each(len(e.ways), func(w int) { m.measure(m.Links[b.firstLink[w]:b.firstLink[w+1]], e.ways[w].road) })
	m.indexJunctions()
	for _, barrier := range e.barriers {
		if junction := b.junctionOf(barrier.node); junction >= 0 {
			b.placeBarrier(barrier, junction)
		}
	}
	m.indexJunctions()

	m.straightOn = make([]Edge, 2*len(m.Links))
	parallel.Each(int(m.Junctions), func(j int) { m.pairArms(int32(j)) })
	signals := map[int32]signal{}
	for _, s := range e.signals {
		if junction := b.junctionOf(s.node); junction >= 0 {
			signals[junction] = s
		}
	}
	m.placeSignals(signals, p.millis(p.signalTime))
	b.banTurns()
	return m
}

// assignRoles says of each node whether links end there.
func (b *builder) assignRoles() {
	b.roles = slices.Repeat([]int32{unused}, len(b.nodes))
	for _, way := range b.ways {
		for _, run := range way.runs {
			for i, n := range run {
				if b.roles[n] == unused && i > 0 && i < len(run)-1 {
					b.roles[n] = bend
				} else {
					b.roles[n] = unnumbered
				}
			}
		}
	}
	cutAt := func(id int64) {
		n, _ := b.nodes.Find(id)
		b.roles[n] = unnumbered
	}
	for _, barrier := range b.barriers {
		cutAt(barrier.node)
	}
	for _, s := range b.signals {
		cutAt(s.node)
	}
}

// cutLinks cuts the ways into links at their junctions.
func (b *builder) cutLinks() {
	junctionAt := func(n int32) int32 {
		if b.roles[n] < 0 {
			b.roles[n] = b.Junctions
			b.Junctions++
		}
		return b.roles[n]
	}
	b.firstLink = make([]int32, len(b.ways)+1)
	for w, way := range b.ways {
		for _, run := range way.runs {
			start := 0
			for i := 1; i < len(run); i++ {
				if b.roles[run[i]] == bend {
					continue
				}
				link := Link{First: int32(len(b.Points)), Access: way.access, Stopping: way.stopping}
				for _, n := range run[start : i+1] {
					b.Points = append(b.Points, b.position(n))
				}
				link.Last = int32(len(b.Points) - 1)
				link.Ends = [2]int32{junctionAt(run[start]), junctionAt(run[i])}
				if way.tag != "" {
					b.PartTime[int32(len(b.Links))] = way.tag
				}
				b.Links = append(b.Links, link)
				b.linkWay = append(b.linkWay, int32(w))
				start = i
			}
		}
		b.firstLink[w+1] = int32(len(b.Links))
	}
}

func (b *builder) banTurns() {
	for _, r := range b.restrictions {
		b.restrict(r)
	}
	slices.SortFunc(b.Banned, slices.Compare)
	b.Banned = slices.CompactFunc(b.Banned, slices.Equal)
	// A leg does not know how the one before arrived, so a stop halfway would undo a ban.
	for _, path := range b.Banned {
		for _, via := range path[1 : len(path)-1] {
			link := &b.Links[via.Link()]
			link.Stopping = min(link.Stopping, Awkward)
		}
	}
}

// junctionOf returns the junction at a node, or a negative number if there is none.
func (b *builder) junctionOf(id int64) int32 {
	if n, ok := b.nodes.Find(id); ok {
		return b.roles[n]
	}
	return unused
}

func (b *builder) wayOf(e Edge) *way { return &b.ways[b.linkWay[e.Link()]] }

// linksOf returns the range of a way's links, which is empty if it is missing or closed.
func (b *builder) linksOf(id int64) (first, end int32) {
	w, ok := slices.BinarySearchFunc(b.ways, id, func(w way, id int64) int { return cmp.Compare(w.id, id) })
	if !ok {
		return 0, 0
	}
	return b.firstLink[w], b.firstLink[w+1]
}

// measure fills in the lengths and times of one way's links.
func (m *Map) measure(links []Link, r road) {
	var wayLength float64
	for _, l := range links {
		var length geo.Metres
		for i := l.First + 1; i <= l.Last; i++ {
			length += geo.Distance(m.Points[i-1], m.Points[i])
			m.Along[i] = uint32(min(math.Round(float64(length)*100), longestLinkCm))
		}
		m.Along[l.Last] = max(m.Along[l.Last], 2)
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
