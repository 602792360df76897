package roads

import (
	"math/bits"
	"sync/atomic"
)

// legCache remembers recent times between stops, with no lock.
//
// Each stop has a row of slots, and a destination's slot follows from its rank
// along a Hilbert curve. Near stops have near ranks, so they seldom push each
// other out, and they share cache lines. A slot is one word: the milliseconds,
// and below them a tag that tells the destination from the others in its slot.
type legCache struct {
	rank             []uint32
	rowBits, tagBits uint32
	slots            []atomic.Uint32
}

const (
	// cacheBudget is the number of slots, 128 MB, that rows shrink to stay within.
	cacheBudget = 32 << 20
	// A row holds a stop's nearest neighbours at least, and a few districts at most.
	fewestRowBits, mostRowBits = 6, 10
)

// newLegCache takes the stops in the order of their ranks.
func newLegCache(order []int32) legCache {
	n := len(order)
	c := legCache{rank: make([]uint32, n), rowBits: fewestRowBits}
	for rank, stop := range order {
		c.rank[stop] = uint32(rank)
	}
	for c.rowBits < mostRowBits && 1<<c.rowBits < n && 2*n<<c.rowBits <= cacheBudget {
		c.rowBits++
	}
	c.tagBits = uint32(bits.Len(uint(n>>c.rowBits + 1)))
	c.slots = make([]atomic.Uint32, n<<c.rowBits)
	return c
}

// slot returns where a pair is kept, and its tag. No tag is 0, as an empty slot's is.
func (c *legCache) slot(from, to int32) (*atomic.Uint32, uint32) {
	rank := c.rank[to]
	shift := c.rowBits & 31 // the mask spares the compiler's test for a wider shift
	return &c.slots[int(from)<<shift|int(rank&(1<<shift-1))], rank>>shift + 1
}

func (c *legCache) get(from, to int32) (millis uint32, known bool) {
	slot, tag := c.slot(from, to)
	word := slot.Load()
	shift := c.tagBits & 31
	return word >> shift, word&(1<<shift-1) == tag
}

// put skips a time that leaves no room for the tag: over 2 hours among
// 100,000 stops, or 4 minutes among a million.
func (c *legCache) put(from, to int32, millis uint32) {
	if slot, tag := c.slot(from, to); millis<<c.tagBits>>c.tagBits == millis {
		slot.Store(millis<<c.tagBits | tag)
	}
}
