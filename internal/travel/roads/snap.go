package roads

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/travel/roads/hubs"
	"github.com/geodistrict/geodistrict/internal/travel/roads/streets"
)

// DepotError says that a depot is too far from a road.
type DepotError struct {
	// Depot is an index into the depots.
	Depot           int
	Distance, Limit geo.Metres
	// Apart is set when it is near roads, but none that joins the earlier depots.
	Apart bool
}

// Error leaves it to the caller to name the depot.
func (e *DepotError) Error() string {
	road := "road that a van can use"
	if e.Apart {
		road = "road that leads to the other depots and back"
	}
	return fmt.Sprintf("the depot is %.0f m from the nearest %s, and the limit is %.0f m", e.Distance, road, e.Limit)
}

const (
	// fragment is the share of the length of the main network near the depots
	// below which another network there is a stranded fragment.
	fragment = 0.1
	// fewStrays is how many spots may be off the roads whatever their share.
	fewStrays = 20
)

// place is a spot or a depot.
type place struct {
	kerb
	// junction is the one that the kerb lies exactly on, or nowhere.
	junction int32
	// door is the position as given, and offset its distance from the kerb.
	door   geo.LonLat
	offset geo.Metres
}

// Snap puts each position on the nearest point of a road where a van can stop,
// and which it can reach from the depots and leave again. A depot further than
// limit from such a road gives a [*DepotError], and it is an error if most
// spots are.
func (n *Network) Snap(ctx context.Context, depots, spots []geo.LonLat, limit geo.Metres) (*Travel, error) {
	doors := slices.Concat(spots, depots)
	if len(depots) == 0 || slices.ContainsFunc(doors, func(p geo.LonLat) bool { return !p.Valid() }) {
		return nil, errors.New("roads need a depot, and positions that are on Earth")
	}
	part, err := n.mainPart(depots, limit)
	if err != nil {
		return nil, err
	}
	t := &Travel{net: n, part: part, limit: limit, spots: int32(len(spots)), places: make([]place, len(doors))}
	parallel.Each(len(doors), func(i int) { t.places[i] = t.snap(doors[i]) })
	if err := t.checkStrays(); err != nil {
		return nil, err
	}
	t.exits, t.entries = t.connect(true), t.connect(false)
	if t.oracle, err = hubs.NewOracle(ctx, n.graph, t.exits, t.entries); err != nil {
		return nil, err
	}
	t.memo = newMemo(hilbertOrder(n.streets.Box, len(spots), func(i int) geo.LonLat { return t.places[i].at }))
	t.tracers.New = func() any { return newTracer(n.graph.Vertices()) }
	t.depots = make([]depot, len(depots))
	parallel.For(len(depots), func(d int) {
		if ctx.Err() == nil {
			t.depots[d] = t.newDepot(t.spots + int32(d))
		}
	})
	t.terrain = sync.OnceValue(t.newTerrain)
	return t, ctx.Err()
}

// mainPart returns the part of the network that the depots are on. That need
// not be the largest: an island's depot serves the island.
func (n *Network) mainPart(depots []geo.LonLat, limit geo.Metres) (int32, error) {
	// walks has the parts near every depot so far, with the sum of the squared distances.
	var walks map[int32]float64
	for i, depot := range depots {
		near := map[int32]float64{}
		p := n.kerbs.probe(depot, limit)
		p.walk(1, func(s segment, distance2 float64) {
			if least, seen := near[n.part[s.link]]; !seen || distance2 < least {
				near[n.part[s.link]] = distance2
			}
		})
		wanted := func(part int32) bool { _, shared := walks[part]; return shared || i == 0 }
		apart := len(near) > 0
		maps.DeleteFunc(near, func(part int32, _ float64) bool { return !wanted(part) })
		if len(near) == 0 {
			k, _, ok := n.kerbs.nearest(depot, anywhere, func(link int32) bool { return !apart || wanted(n.part[link]) })
			if !ok {
				return 0, fmt.Errorf("%w: it has no road there on which a van can stop and drive on", streets.ErrNotCovered)
			}
			return 0, &DepotError{i, geo.Distance(depot, k.at), limit, apart}
		}
		for part := range near {
			near[part] += walks[part]
		}
		walks = near
	}
	length, longest := map[int32]float64{}, 0.0
	for link, part := range n.part {
		if _, near := walks[part]; near {
			length[part] += float64(n.streets.Length(int32(link)))
			longest = max(longest, length[part])
		}
	}
	parts := slices.DeleteFunc(slices.Sorted(maps.Keys(walks)), func(part int32) bool { return length[part] < fragment*longest })
	return slices.MinFunc(parts, func(a, b int32) int { return cmp.Compare(walks[a], walks[b]) }), nil
}

func (t *Travel) usable(link int32) bool { return t.net.part[link] == t.part }

func (t *Travel) snap(door geo.LonLat) place {
	k, _, _ := t.net.kerbs.nearest(door, anywhere, t.usable)
	p := place{k, nowhere, door, geo.Distance(door, k.at)}
	switch m := t.net.streets; k.along {
	case 0:
		p.junction = m.Links[k.link].Ends[0]
	case m.Length(k.link):
		p.junction = m.Links[k.link].Ends[1]
	}
	return p
}

// checkStrays catches an extract whose box covers the region while its roads
// do not, as a neighbouring country's may.
func (t *Travel) checkStrays() error {
	strays := 0
	for _, p := range t.places[:t.spots] {
		if p.offset > t.limit {
			strays++
		}
	}
	if strays > max(int(t.spots)/2, fewStrays) {
		return fmt.Errorf("%w: %d of the customers' %d positions are more than %.0f m from any road that leads to the depot",
			streets.ErrNotCovered, strays, t.spots, t.limit)
	}
	return nil
}

// connect returns the arcs by which each place is left, or else entered. One
// that follows a part of a dart is tagged with it.
func (t *Travel) connect(leave bool) *hubs.Graph {
	n, m := t.net, t.net.streets
	return hubs.NewGraph(int32(len(t.places)), func(add func(int32, hubs.Arc)) {
		for i, p := range t.places {
			if p.junction != nowhere {
				for _, d := range m.Leaving(p.junction) {
					vertex := n.tail[d]
					if !leave {
						vertex = n.head[d.Reverse()]
					}
					add(int32(i), hubs.Arc{To: vertex, Tag: noDart})
				}
				continue
			}
			for _, d := range n.open(p.link) {
				before := n.upTo(d, n.into(d, p.kerb))
				if leave {
					add(int32(i), hubs.Arc{Cost: n.upTo(d, m.Length(p.link)) - before, To: n.head[d], Tag: int32(d)})
				} else {
					add(int32(i), hubs.Arc{Cost: before, To: n.tail[d], Tag: int32(d)})
				}
			}
		}
	})
}

// into returns how many centimetres into a dart of its link a kerb lies.
func (n *Network) into(d streets.Dart, k kerb) uint32 {
	if d.Backward() {
		return n.streets.Length(k.link) - k.along
	}
	return k.along
}
