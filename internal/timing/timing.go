// Package timing holds what was learned of real driving and stop times: the content of timing.json.
// It says how long a stop is expected to take, and how much longer a route must be allowed.
package timing

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/geodistrict/geodistrict/geo"
)

// Timing is expected times, and how far real routes stray from them. Times are in minutes.
type Timing struct {
	FormatVersion int    `json:"format_version"`
	LearnedFrom   Source `json:"learned_from"`

	// A timing has a speed and a detour for straight lines, or else a factor on the times of roads.
	SpeedKmh   float64 `json:"speed_kmh,omitempty"`
	Detour     float64 `json:"detour,omitempty"`
	RoadFactor float64 `json:"road_factor,omitempty"`

	// A stop takes StopMin, and MinPerDemand for each unit of its demand, times the factors of its
	// kind, its neighbourhoods and its address.
	StopMin      float64 `json:"stop_min"`
	MinPerDemand float64 `json:"min_per_demand"`
	// ExtraStopMin, unless nil, is for each further delivery at one spot.
	ExtraStopMin *float64 `json:"extra_stop_min,omitempty"`

	Spread         Spread          `json:"spread"`
	Kinds          []Kind          `json:"kinds"`
	Neighbourhoods []Neighbourhood `json:"neighbourhoods"`
	Addresses      []Address       `json:"addresses"`

	kinds     map[string]float64
	cells     map[Cell]float64
	addressAt map[Cell]*Address
	addressOf map[string]*Address
}

// Source describes the records.
type Source struct {
	Deliveries int     `json:"deliveries"`
	Routes     int     `json:"routes"`
	Days       int     `json:"days"`
	FirstDay   string  `json:"first_day"`
	LastDay    string  `json:"last_day"`
	MeanDemand float64 `json:"mean_demand"`
}

// Effect multiplies the time of a stop. Deliveries is how many it was learned from.
type Effect struct {
	Factor     float64 `json:"factor"`
	Deliveries int     `json:"deliveries"`
}

// Kind is the effect of a kind of address.
type Kind struct {
	Name string `json:"kind"`
	Effect
}

// Neighbourhood is the effect of the [Cell] that holds a position.
type Neighbourhood struct {
	Lon  float64    `json:"lon"`
	Lat  float64    `json:"lat"`
	Size geo.Metres `json:"size_m"`
	Effect
}

// Address is the effect of one address. Its kind stands in for that of a customer who has none.
type Address struct {
	ID   string  `json:"id,omitempty"`
	Lon  float64 `json:"lon"`
	Lat  float64 `json:"lat"`
	Kind string  `json:"kind,omitempty"`
	Effect
}

func (a *Address) at() geo.LonLat { return geo.LonLat{Lon: a.Lon, Lat: a.Lat} }

// Stop is all that the time of a delivery depends on. ID and Kind may be empty.
type Stop struct {
	ID, Kind string
	At       geo.LonLat
	Demand   float64
}

// Folded is a name as kinds are matched: whatever its case, its spaces, the width of its letters or a full stop.
func Folded(kind string) string {
	return strings.ToLower(Spaced(strings.TrimRight(norm.NFKC.String(kind), ". ")))
}

// Spaced returns a name with composed accents and one plain space between its words, so that names which look
// alike are alike.
func Spaced(name string) string {
	name = norm.NFC.String(name)
	if !strings.ContainsFunc(name, unicode.IsSpace) {
		return name
	}
	return strings.Join(strings.Fields(name), " ")
}

// Index readies the timing for look-ups. It must follow any change to the lists.
func (t *Timing) Index() {
	t.kinds = map[string]float64{}
	for _, k := range t.Kinds {
		t.kinds[Folded(k.Name)] = k.Factor
	}
	t.cells = make(map[Cell]float64, len(t.Neighbourhoods))
	for _, n := range t.Neighbourhoods {
		t.cells[CellAt(geo.LonLat{Lon: n.Lon, Lat: n.Lat}, n.Size)] = n.Factor
	}
	t.addressAt = make(map[Cell]*Address, len(t.Addresses))
	t.addressOf = map[string]*Address{}
	for i := range t.Addresses {
		a := &t.Addresses[i]
		// Where several share a spot, the one without an id stands for a newcomer there.
		if spot := CellAt(a.at(), SpotSize); t.addressAt[spot] == nil || a.ID == "" {
			t.addressAt[spot] = a
		}
		if a.ID != "" {
			t.addressOf[a.ID] = a
		}
	}
}

// StopMinutes is the expected time of a vehicle's first delivery at a spot.
func (t *Timing) StopMinutes(s Stop) float64 {
	minutes := t.StopMin + t.MinPerDemand*s.Demand
	kind := Folded(s.Kind)
	if a := t.address(s); a != nil {
		minutes *= a.Factor
		if kind == "" {
			kind = Folded(a.Kind)
		}
	}
	if factor, isKnown := t.kinds[kind]; isKnown {
		minutes *= factor
	}
	for _, size := range NeighbourhoodSizes {
		if factor, isKnown := t.cells[CellAt(s.At, size)]; isKnown {
			minutes *= factor
		}
	}
	return minutes
}

// MeanStopMinutes is the time of a stop of which nothing is known.
func (t *Timing) MeanStopMinutes() float64 {
	return t.StopMin + t.MinPerDemand*t.LearnedFrom.MeanDemand
}

// AddressRadius is how far apart the positions of one id may be. Beyond it, the id is of something else.
const AddressRadius geo.Metres = 250

func (t *Timing) address(s Stop) *Address {
	if a := t.addressOf[s.ID]; a != nil && Apart(a.at(), s.At) <= AddressRadius {
		return a
	}
	return t.addressAt[CellAt(s.At, SpotSize)]
}

// KnowsKind reports whether a kind has a factor.
func (t *Timing) KnowsKind(kind string) bool {
	_, isKnown := t.kinds[Folded(kind)]
	return isKnown
}

// IsFar reports whether a position is more than one of the widest neighbourhoods away from all the records.
func (t *Timing) IsFar(at geo.LonLat) bool {
	size := NeighbourhoodSizes[0]
	north := float64(size) / metresPerDegree
	east := north / math.Cos(at.Lat*math.Pi/180)
	steps := [...]float64{0, -1, 1}
	for _, up := range steps {
		for _, across := range steps {
			beside := geo.LonLat{Lon: at.Lon + across*east, Lat: at.Lat + up*north}
			if _, isKnown := t.cells[CellAt(beside, size)]; isKnown {
				return false
			}
		}
	}
	return len(t.cells) > 0
}
