package layout

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/search"
)

// memory is what the next plan needs and the layers do not say. It is a stored
// format: fields may be added, but never renamed or given another meaning.
type memory struct {
	Borders Borders `json:"borders"`
	// Issued is the highest number ever given after each id prefix, such as R02.
	Issued map[string]int `json:"issued"`
	Depots []depotMemory  `json:"depots"`
}

type depotMemory struct {
	Lon     float64 `json:"lon"`
	Lat     float64 `json:"lat"`
	Compass compass `json:"compass"`
	// Spare is the share of its vehicles that the plan left unused, and FreshSpare
	// that of the fresh plan from which it descends.
	Spare      float64 `json:"spare"`
	FreshSpare float64 `json:"fresh_spare"`
	// FreshFlaws is how far that plan's districts were from plain sectors, and
	// FreshRaggedness how ragged free borders were on their first night.
	FreshFlaws      float64 `json:"fresh_flaws"`
	FreshRaggedness float64 `json:"fresh_raggedness"`
	// Sectors is empty unless the borders are arcs and radials.
	Sectors []sectorMemory `json:"sectors,omitempty"`
}

type sectorMemory struct {
	ID string `json:"id"`
	// Outline is a hash of the district's polygons, which shows an edit.
	Outline string `json:"outline"`
	// Slabs each hold two angles and then two radii.
	Slabs [][4]float64 `json:"slabs"`
}

func readMemory(stored []byte) (m memory, err error) {
	if len(stored) > 0 {
		if err := json.Unmarshal(stored, &m); err != nil {
			return m, inputError("previous: the plan's memory is damaged: %v", err)
		}
	}
	return m, nil
}

// of returns what is known of a depot at the same place, or nil.
func (m *memory) of(d Depot) *depotMemory {
	for i, old := range m.Depots {
		if old.Lon == d.At.Lon && old.Lat == d.At.Lat {
			return &m.Depots[i]
		}
	}
	return nil
}

// isAsFull reports whether routes with this much spare are the remembered ones,
// under the same limits. The margin is for the order of summing.
func (d *depotMemory) isAsFull(spare float64) bool { return math.Abs(spare-d.Spare) < 1e-9 }

// issue counts the zones' ids as issued, in a map of its own.
func (m *memory) issue(zones []Zone) {
	issued := map[string]int{}
	maps.Copy(issued, m.Issued)
	for _, z := range zones {
		prefix, digits, _ := strings.Cut(z.ID, "-")
		if number, err := strconv.Atoi(digits); err == nil {
			issued[prefix] = max(issued[prefix], number)
		}
	}
	m.Issued = issued
}

// shapes returns the polar shapes of a territory's zones, out to its rim, or nil
// unless they are all known and unedited.
func (m *memory) shapes(p *planner, t *territory) []sector.Shape {
	old := m.of(p.Depots[t.depot])
	if old == nil {
		return nil
	}
	byID, rim := map[string]sectorMemory{}, 0.0
	for _, s := range old.Sectors {
		byID[s.ID] = s
		for _, slab := range s.Slabs {
			rim = max(rim, slab[3])
		}
	}
	t.rim = max(t.rim, rim)
	shapes := make([]sector.Shape, len(t.zones))
	for k, z := range t.zones {
		s := byID[p.zones[z].ID]
		if s.Outline != hashOutline(p.zones[z].Area) {
			return nil
		}
		for _, numbers := range s.Slabs {
			slab := sector.Slab{From: numbers[0], To: numbers[1], Inner: numbers[2], Outer: numbers[3]}
			if slab.Outer == rim {
				slab.Outer = t.rim
			}
			var joins bool
			if shapes[k], joins = shapes[k].Extend(slab); !joins || slab.From < 0 || slab.From >= slab.To || slab.To > sector.Turn || slab.Inner < 0 || slab.Inner >= slab.Outer {
				return nil
			}
		}
	}
	// A district that was deleted from the layer is an edit too.
	for _, z := range p.zones {
		delete(byID, z.ID)
	}
	if len(byID) > 0 {
		return nil
	}
	return shapes
}

// hashOutline depends only on the set of vertices, so saving a layer again from
// another program is no edit.
func hashOutline(area geo.MultiPolygon) string {
	var sum uint64
	h := fnv.New64a()
	for _, ring := range slices.Concat(area...) {
		for _, at := range ring[min(1, len(ring)):] {
			var bytes [16]byte
			binary.LittleEndian.PutUint64(bytes[:], uint64(int64(math.Round(at.Lon*1e9))))
			binary.LittleEndian.PutUint64(bytes[8:], uint64(int64(math.Round(at.Lat*1e9))))
			h.Reset()
			h.Write(bytes[:])
			sum += h.Sum64()
		}
	}
	return fmt.Sprintf("%016x", sum)
}

func (p *planner) memorise(plots []plot, areas []geo.MultiPolygon) ([]byte, error) {
	m := memory{Borders: p.Borders, Issued: p.memory.Issued}
	for _, t := range p.territories {
		t.in.Schedule(t.districts)
		at, spare := p.Depots[t.depot].At, search.Spare(t.in, t.districts)
		d := depotMemory{Lon: at.Lon, Lat: at.Lat, Compass: t.compass, Spare: spare, FreshSpare: spare, FreshFlaws: search.Flaws(t.in, t.districts)}
		if old := p.memory.of(p.Depots[t.depot]); old != nil && len(t.zones) > 0 {
			d.FreshSpare, d.FreshFlaws, d.FreshRaggedness = old.FreshSpare, old.FreshFlaws, old.FreshRaggedness
		}
		if p.isFreeForm && d.FreshRaggedness == 0 {
			d.FreshRaggedness = p.links(t, nil).Raggedness(t.in, t.districts)
		}
		for k, pl := range plots {
			shape := pl.Shape
			if i, ok := slices.BinarySearch(t.zones, pl.zone); ok && pl.territory == nil {
				shape = t.districts[i].Shape
			} else if pl.territory != t {
				continue
			}
			s := sectorMemory{ID: pl.id, Outline: hashOutline(areas[k])}
			for _, slab := range shape {
				s.Slabs = append(s.Slabs, [4]float64{slab.From, slab.To, slab.Inner, slab.Outer})
			}
			if !p.isFreeForm {
				d.Sectors = append(d.Sectors, s)
			}
		}
		slices.SortFunc(d.Sectors, func(a, b sectorMemory) int { return strings.Compare(a.ID, b.ID) })
		m.Depots = append(m.Depots, d)
	}
	return json.Marshal(m)
}
