package learn

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// The groupings of stops, from the widest to the narrowest: kind, each size of neighbourhood, and address.
const (
	byKind    = 0
	byAddress = 1 + len(timing.NeighbourhoodSizes)
	groupings = byAddress + 1
)

// design is a history with the groups of its scans.
type design struct {
	*history
	groups [groupings]grouping
	// addressIDs are those that recur at one place, unlike the numbers of orders or of rows.
	addressIDs map[string]bool
}

// grouping numbers groups as they first occur.
type grouping struct {
	// of has each scan's group, and first each group's first scan.
	of, first []int32
}

func newGrouping[Key comparable](scans []Record, keyOf func(*Record) Key) (g grouping) {
	numbers := map[Key]int32{}
	g.of = make([]int32, len(scans))
	for i := range scans {
		key := keyOf(&scans[i])
		number, isKnown := numbers[key]
		if !isKnown {
			number = int32(len(g.first))
			numbers[key] = number
			g.first = append(g.first, int32(i))
		}
		g.of[i] = number
	}
	return g
}

func newDesign(h *history) *design {
	d := &design{history: h}
	parallel.For(groupings, func(level int) {
		switch level {
		case byKind:
			d.groups[level] = newGrouping(h.scans, func(r *Record) string { return timing.Folded(r.Kind) })
		case byAddress:
			d.groups[level] = d.groupAddresses()
		default:
			size := timing.NeighbourhoodSizes[level-1]
			d.groups[level] = newGrouping(h.scans, func(r *Record) timing.Cell { return timing.CellAt(r.At, size) })
		}
	})
	return d
}

// groupAddresses goes by id where that names an address, since a scanner's positions wander, and else by spot.
func (d *design) groupAddresses() grouping {
	ids := newGrouping(d.scans, func(r *Record) string { return r.ID })
	recurs, wanders := make([]bool, len(ids.first)), make([]bool, len(ids.first))
	for i, id := range ids.of {
		if first := ids.first[id]; int(first) != i {
			recurs[id] = true
			wanders[id] = wanders[id] || timing.Apart(d.scans[first].At, d.scans[i].At) > timing.AddressRadius
		}
	}
	d.addressIDs = map[string]bool{}
	for id, first := range ids.first {
		if name := d.scans[first].ID; name != "" && recurs[id] && !wanders[id] {
			d.addressIDs[name] = true
		}
	}
	type address struct {
		id   string
		spot timing.Cell
	}
	return newGrouping(d.scans, func(r *Record) address {
		if d.addressIDs[r.ID] {
			return address{id: r.ID}
		}
		return address{spot: timing.CellAt(r.At, timing.SpotSize)}
	})
}

// Times are kept to a tenth of a second or so, and the centres of cells to a metre.
const figureDecimals, degreeDecimals = 3, 5

func round(x float64) float64 { return layer.Round(x, figureDecimals) }

// timing puts a model into the terms of the file. It has no spread yet.
func (d *design) timing(m *model) *timing.Timing {
	t := &timing.Timing{
		FormatVersion: timing.FormatVersion, LearnedFrom: d.source(),
		StopMin: max(round(m.stop), leastStop), MinPerDemand: layer.Round(m.perDemand, 9),
		Kinds: []timing.Kind{}, Neighbourhoods: []timing.Neighbourhood{}, Addresses: []timing.Address{},
	}
	if d.RoadTimes != nil {
		t.RoadFactor = round(m.drive)
	} else {
		t.SpeedKmh = round(float64(d.Speed/geo.KmPerHour) / m.drive)
		t.Detour = d.Detour
	}
	if m.further != nil {
		t.ExtraStopMin = new(round(*m.further))
	}
	for level, g := range d.groups {
		for group, first := range g.first {
			effect := timing.Effect{Factor: round(m.factors[level][group]), Deliveries: int(m.counts[level][group])}
			d.addEffect(t, level, d.scans[first].Stop, effect)
		}
	}
	slices.SortFunc(t.Kinds, func(a, b timing.Kind) int { return strings.Compare(a.Name, b.Name) })
	slices.SortFunc(t.Neighbourhoods, func(a, b timing.Neighbourhood) int {
		return cmp.Or(cmp.Compare(b.Size, a.Size), cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon))
	})
	slices.SortFunc(t.Addresses, func(a, b timing.Address) int {
		return cmp.Or(strings.Compare(a.ID, b.ID), cmp.Compare(a.Lat, b.Lat), cmp.Compare(a.Lon, b.Lon))
	})
	t.Index()
	return t
}

// addEffect lists the effect of a stop's group, unless it says nothing.
func (d *design) addEffect(t *timing.Timing, level int, s timing.Stop, e timing.Effect) {
	kind := timing.Folded(s.Kind)
	switch level {
	case byKind:
		if kind != "" {
			t.Kinds = append(t.Kinds, timing.Kind{Name: kind, Effect: e})
		}
	case byAddress:
		// One visit says little, and would make the file a list of everyone who ever had a parcel.
		if e.Deliveries > 1 && (e.Factor != 1 || kind != "") {
			if !d.addressIDs[s.ID] {
				s.ID = ""
			}
			t.Addresses = append(t.Addresses, timing.Address{ID: s.ID, Lon: s.At.Lon, Lat: s.At.Lat, Kind: kind, Effect: e})
		}
	default:
		// The widest also say where the timing was learned.
		if size := timing.NeighbourhoodSizes[level-1]; level == 1 || e.Factor != 1 {
			centre := timing.CellAt(s.At, size).Within(0.5, 0.5)
			lon, lat := layer.Round(centre.Lon, degreeDecimals), layer.Round(centre.Lat, degreeDecimals)
			t.Neighbourhoods = append(t.Neighbourhoods, timing.Neighbourhood{Lon: lon, Lat: lat, Size: size, Effect: e})
		}
	}
}

func (h *history) source() timing.Source {
	dates := make([]string, len(h.routes))
	for i, r := range h.routes {
		dates[i] = r.date
	}
	slices.Sort(dates)
	dates = slices.Compact(dates)
	demands := make([]float64, len(h.scans))
	for i := range h.scans {
		demands[i] = h.scans[i].Demand
	}
	return timing.Source{
		Deliveries: len(h.scans), Routes: len(h.routes), MeanDemand: round(stat.Mean(demands, nil)),
		Days: len(dates), FirstDay: dates[0], LastDay: dates[len(dates)-1],
	}
}
