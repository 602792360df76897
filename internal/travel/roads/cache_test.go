package roads

import (
	"math/rand/v2"
	"testing"
)

func TestTheCacheReturnsOnlyWhatWasPut(t *testing.T) {
	for _, n := range []int32{1, 64, 1023, 1024, 3072, 5000} {
		order := make([]int32, n)
		for i := range order {
			order[i] = n - 1 - int32(i)
		}
		// Some of these times are too long for a slot.
		truth := func(from, to int32) uint32 { return uint32(from*n+to) * 0x9e3779b1 >> (to % 8) }
		cache := newLegCache(order)
		rng := rand.New(rand.NewPCG(1, 1))
		hits := 0
		for range 50_000 {
			from, to := rng.Int32N(min(n, 3)), rng.Int32N(n)
			millis, known := cache.get(from, to)
			if !known {
				cache.put(from, to, truth(from, to))
				continue
			}
			hits++
			if millis != truth(from, to) {
				t.Fatalf("among %d stops, %d to %d: %d, want %d", n, from, to, millis, truth(from, to))
			}
		}
		if hits < 5000 {
			t.Errorf("among %d stops, only %d hits", n, hits)
		}
	}
}
