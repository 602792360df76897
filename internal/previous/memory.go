package previous

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/rings"
	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Memory is what the next plan needs and the layers do not say. It is a stored format:
// fields may be added, but never renamed in JSON or given another meaning.
type Memory struct {
	Borders string `json:"borders"`
	// Issued is the highest number ever given after each id prefix, such as R02.
	Issued map[string]int `json:"issued"`
	Depots []DepotMemory  `json:"depots"`
	// DesignUse is how full the vehicles were in the fresh design from which this descends, if any.
	DesignUse float64 `json:"design_use,omitempty"`
}

// DepotMemory is the part of a [Memory] about one depot.
type DepotMemory struct {
	Lon   float64      `json:"lon"`
	Lat   float64      `json:"lat"`
	Frame sector.Frame `json:"compass"`
	// Spare is the share of its vehicles that the plan left unused.
	Spare float64 `json:"spare"`
	// These are the [Quality] of the fresh plan from which it descends.
	FreshSpare        float64 `json:"fresh_spare"`
	FreshShapePenalty float64 `json:"fresh_flaws"`
	FreshRaggedness   float64 `json:"fresh_raggedness"`
	// Handicap is that of its catchment.
	Handicap float64 `json:"handicap,omitempty"`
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

// ReadMemory decodes a memory, which may be empty.
func ReadMemory(stored []byte) (m Memory, err error) {
	if len(stored) == 0 {
		return m, nil
	}
	if err := json.Unmarshal(stored, &m); err != nil {
		return m, refusal.Of("previous", "the plan's memory is damaged: %v", err)
	}
	return m, nil
}

// Of returns what is known of a depot at the position, or nil.
func (m *Memory) Of(at geo.LonLat) *DepotMemory {
	for i, old := range m.Depots {
		if old.Lon == at.Lon && old.Lat == at.Lat {
			return &m.Depots[i]
		}
	}
	return nil
}

// Frames returns the polar coordinates of the depots, by their positions.
func (m *Memory) Frames() map[geo.LonLat]sector.Frame {
	frames := map[geo.LonLat]sector.Frame{}
	for _, d := range m.Depots {
		frames[geo.LonLat{Lon: d.Lon, Lat: d.Lat}] = d.Frame
	}
	return frames
}

// Handicaps returns those that the depots had, or nil if none had any.
func (m *Memory) Handicaps(depots []travel.Depot) []float64 {
	handicaps := make([]float64, len(depots))
	for k, depot := range depots {
		if old := m.Of(depot.At); old != nil {
			handicaps[k] = old.Handicap
		}
	}
	if slices.Max(handicaps) == 0 {
		return nil
	}
	return handicaps
}

// Quality is what nights of small changes wear down. A figure that is not known is 0.
type Quality struct {
	// Spare is the share of the vehicles' room that is unused.
	Spare float64
	// ShapePenalty is the mean for ring districts, and Raggedness is that of free borders.
	ShapePenalty, Raggedness float64
}

// Fresh describes the fresh plan from which the remembered one descends.
func (d *DepotMemory) Fresh() Quality {
	return Quality{Spare: d.FreshSpare, ShapePenalty: d.FreshShapePenalty, Raggedness: d.FreshRaggedness}
}

// IsAsFull reports whether routes with this much spare are the remembered ones, under the
// same limits. The margin is for the order of summing.
func (d *DepotMemory) IsAsFull(spare float64) bool { return math.Abs(spare-d.Spare) < 1e-9 }

// Shapes returns the polar shapes of a division's zones, out to its rim if that is now
// further. It returns nil unless they are all known and unedited.
func (m *Memory) Shapes(d *territory.Division, z *Zoning) []sector.Shape {
	old := m.Of(d.Depot.At)
	if old == nil {
		return nil
	}
	byID := map[string]sectorMemory{}
	oldRim := 0.0
	for _, s := range old.Sectors {
		byID[s.ID] = s
		for _, slab := range s.Slabs {
			oldRim = max(oldRim, slab[3])
		}
	}
	shapes := make([]sector.Shape, len(d.Zones))
	for k, zone := range d.Zones {
		s := byID[z.Zones[zone].ID]
		shape, isValid := s.shape(oldRim, max(oldRim, d.Rim))
		if !isValid || s.Outline != hashOutline(z.Zones[zone].Area) {
			return nil
		}
		shapes[k] = shape
	}
	// A district that was deleted from the layer is an edit too.
	for _, zone := range z.Zones {
		delete(byID, zone.ID)
	}
	if len(byID) > 0 {
		return nil
	}
	return shapes
}

func (s sectorMemory) shape(oldRim, rim float64) (shape sector.Shape, isValid bool) {
	for _, numbers := range s.Slabs {
		slab := sector.Slab{From: numbers[0], To: numbers[1], Inner: numbers[2], Outer: numbers[3]}
		if slab.Outer == oldRim {
			slab.Outer = rim
		}
		if slab.From < 0 || slab.From >= slab.To || slab.To > sector.Turn || slab.Inner < 0 || slab.Inner >= slab.Outer {
			return nil, false
		}
		shape, isValid = shape.Extend(slab)
		if !isValid {
			return nil, false
		}
	}
	return shape, true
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

// Drawn is a finished plan, with an entry for each district in each slice.
type Drawn struct {
	territory.Partition
	Districts []territory.District
	Names     Names
	Areas     []geo.MultiPolygon
	// Handicaps is empty, or has an entry for each depot.
	Handicaps []float64
}

// Next returns the memory of a plan that follows this one.
func (m *Memory) Next(borders string, plan Drawn) ([]byte, error) {
	next := Memory{Borders: borders, Issued: plan.Names.issued, DesignUse: m.DesignUse}
	for _, d := range plan.Divisions {
		scheduled := slices.Clone(d.Districts)
		d.Instance.Schedule(rings.Duties(scheduled), route.KeepLimits)
		spare := d.Instance.Spare(rings.Duties(scheduled))
		fresh := Quality{Spare: spare, ShapePenalty: rings.MeanShapePenalty(d.Instance, d.Districts)}
		if old := m.Of(d.Depot.At); old != nil && len(d.Zones) > 0 {
			fresh = old.Fresh()
		}
		if plan.IsFree && plan.Units == nil && fresh.Raggedness == 0 {
			fresh.Raggedness = plan.Graph(d.Territory, nil).Raggedness(d.Instance, d.Districts)
		}
		next.Depots = append(next.Depots, DepotMemory{
			Lon: d.Depot.At.Lon, Lat: d.Depot.At.Lat, Frame: d.Frame, Spare: spare,
			FreshSpare: fresh.Spare, FreshShapePenalty: fresh.ShapePenalty, FreshRaggedness: fresh.Raggedness,
			Sectors: plan.sectors(d),
		})
		if len(plan.Handicaps) > 0 {
			next.Depots[len(next.Depots)-1].Handicap = plan.Handicaps[d.Depot.Index]
		}
	}
	return json.Marshal(next)
}

// sectors lists the shapes of a division's districts, if they were drawn as those.
func (plan *Drawn) sectors(d *territory.Division) (sectors []sectorMemory) {
	if plan.IsFree {
		return nil
	}
	for k, district := range plan.Districts {
		shape := district.Shape
		if i, isOwn := slices.BinarySearch(d.Zones, district.Zone); isOwn && district.Division == nil {
			shape = d.Districts[i].Shape
		} else if district.Division != d {
			continue
		}
		s := sectorMemory{ID: plan.Names.IDs[k], Outline: hashOutline(plan.Areas[k])}
		for _, slab := range shape {
			s.Slabs = append(s.Slabs, [4]float64{slab.From, slab.To, slab.Inner, slab.Outer})
		}
		sectors = append(sectors, s)
	}
	slices.SortFunc(sectors, func(a, b sectorMemory) int { return strings.Compare(a.ID, b.ID) })
	return sectors
}
