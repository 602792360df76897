package overlay

import (
	"math/bits"
	"slices"
)

// vertexSet numbers distinct points in the order of their arrival. A map would
// take three times the time and five times the memory.
type vertexSet struct {
	vertices []point
	// slots is a hash table, at most half full, of vertex numbers plus one.
	slots []int32
}

// vertex returns the number of p, adding it if it is new.
func (s *vertexSet) vertex(p point) int32 {
	if 2*len(s.vertices) >= len(s.slots) {
		s.grow(1)
	}
	slot := s.slot(p)
	if *slot == 0 {
		s.vertices = append(s.vertices, p)
		*slot = int32(len(s.vertices))
	}
	return *slot - 1
}

// grow makes room for n more vertices.
func (s *vertexSet) grow(n int) {
	need := 2 * (len(s.vertices) + n)
	if need <= len(s.slots) {
		return
	}
	s.slots = make([]int32, 1<<bits.Len(uint(need)))
	s.vertices = slices.Grow(s.vertices, max(n, len(s.vertices)))
	for v, p := range s.vertices {
		*s.slot(p) = int32(v + 1)
	}
}

// slot returns the slot that holds p, or else the empty one where it belongs.
func (s *vertexSet) slot(p point) *int32 {
	hi, lo := bits.Mul64(uint64(p.x)^0x9e3779b97f4a7c15, uint64(p.y)^0xbf58476d1ce4e5b9)
	for i := hi ^ lo; ; i++ {
		if slot := &s.slots[i&uint64(len(s.slots)-1)]; *slot == 0 || s.vertices[*slot-1] == p {
			return slot
		}
	}
}
