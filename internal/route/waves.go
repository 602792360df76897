package route

import (
	"math"
	"slices"
)

// Waves shares stops among as few shifts as span their windows, from the earliest shift to the latest.
// Stops that any of them could serve are dealt out in turn. No wave is empty.
func (in *Instance) Waves(stops []int32) [][]int32 {
	first, last := math.Inf(1), 0.0
	firstClose, lastOpen := math.Inf(1), 0.0
	for _, stop := range stops {
		if w := in.Stops[stop].Window; w != nil {
			first, last = min(first, w.Earliest), max(last, min(w.Latest, in.deadline))
			firstClose, lastOpen = min(firstClose, w.Latest), max(lastOpen, w.Earliest)
		}
	}
	// Wide windows may span more than a shift, and still all be open within half of one.
	if last-first <= in.shift || lastOpen-firstClose <= in.shift/2 {
		return [][]int32{stops}
	}
	waves := make([][]int32, int(math.Ceil((last-first)/in.shift)))
	for i, stop := range stops {
		wave := i % len(waves)
		if w := in.Stops[stop].Window; w != nil && (w.Earliest > first || w.Latest < last) {
			middle := (w.Earliest + min(w.Latest, in.deadline)) / 2
			wave = min(int((middle-first)/(last-first)*float64(len(waves))), len(waves)-1)
		}
		waves[wave] = append(waves[wave], stop)
	}
	return slices.DeleteFunc(waves, func(wave []int32) bool { return len(wave) == 0 })
}
