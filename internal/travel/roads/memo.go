package roads

import (
	"math/bits"
	"sync/atomic"
)

// memo remembers recent times between spots, with no lock.
//
// Each spot has a row of slots, and a destination's slot follows from its rank
// along a Hilbert curve. Near spots have near ranks, so they seldom push each
// other out, and they share cache lines. A slot is one word: the milliseconds,
// and below them a tag that tells the destination from the others in its slot.
type memo struct {
	rank             []uint32
	rowBits, tagBits uint32
	slots            []atomic.Uint32
}

const (
	// memoBudget is the number of slots, 128 MB, that rows shrink to stay within.
	memoBudget = 32 << 20
	// A row holds a spot's nearest neighbours at least, and a few districts at most.
	fewestRowBits, mostRowBits = 6, 10
)

// newMemo takes the spots in the order of their ranks.
func newMemo(order []int32) memo {
	n := len(order)
	m := memo{rank: make([]uint32, n), rowBits: fewestRowBits}
	for rank, spot := range order {
		m.rank[spot] = uint32(rank)
	}
	for m.rowBits < mostRowBits && 1<<m.rowBits < n && 2*n<<m.rowBits <= memoBudget {
		m.rowBits++
	}
	m.tagBits = uint32(bits.Len(uint(n>>m.rowBits + 1)))
	m.slots = make([]atomic.Uint32, n<<m.rowBits)
	return m
}

// slot returns where a pair is kept, and its tag. No tag is 0, as an empty slot's is.
func (m *memo) slot(from, to int32) (*atomic.Uint32, uint32) {
	rank, shift := m.rank[to], m.rowBits&31
	return &m.slots[int(from)<<shift|int(rank&(1<<shift-1))], rank>>shift + 1
}

func (m *memo) get(from, to int32) (millis uint32, known bool) {
	slot, tag := m.slot(from, to)
	word, shift := slot.Load(), m.tagBits&31
	return word >> shift, word&(1<<shift-1) == tag
}

// put passes over a time that leaves no room for the tag: over 2 hours among
// 100,000 spots, or 4 minutes among a million.
func (m *memo) put(from, to int32, millis uint32) {
	if slot, tag := m.slot(from, to); millis<<m.tagBits>>m.tagBits == millis {
		slot.Store(millis<<m.tagBits | tag)
	}
}
