package allot

import (
	"slices"
	"testing"
)

func TestSeats(t *testing.T) {
	ample := []float64{99, 99, 99}
	for name, c := range map[string]struct {
		counts       []int
		claims, caps []float64
		total        int
		want         []int
	}{
		"in proportion":              {[]int{0, 0, 0}, []float64{50, 30, 20}, ample, 10, []int{5, 3, 2}},
		"a small claim goes without": {[]int{0, 0, 0}, []float64{60, 40, 1}, ample, 5, []int{3, 2, 0}},
		"none is taken away":         {[]int{0, 0, 5}, []float64{60, 40, 1}, ample, 10, []int{3, 2, 5}},
		"a tie goes to the first":    {[]int{0, 0, 0}, []float64{1, 1, 1}, ample, 4, []int{2, 1, 1}},
		"a cap passes seats on":      {[]int{0, 0, 0}, []float64{50, 30, 10}, []float64{2, 99, 99}, 10, []int{2, 6, 2}},
		"caps leave the total short": {[]int{0, 0, 0}, []float64{50, 30, 20}, []float64{2, 1, 0}, 10, []int{2, 1, 0}},
	} {
		given := slices.Clone(c.counts)
		if got := Seats(given, c.claims, c.caps, c.total); !slices.Equal(got, c.want) || !slices.Equal(given, c.counts) {
			t.Errorf("%s: %v, want %v; the given counts became %v", name, got, c.want, given)
		}
	}
}

// Items stand between two takers, and cost their distance.
//
//	A 1 2 3 4 . . . 8 . B
func TestAuction(t *testing.T) {
	var bids [][]Bid
	for _, x := range []float64{1, 2, 3, 4, 8} {
		bids = append(bids, []Bid{{Cost: x, Size: 1, Rate: 1}, {Cost: 10 - x, Size: 1, Rate: 1}})
	}
	for name, c := range map[string]struct {
		quotas, surcharges []float64
		takers             []int
	}{
		"with room each goes to the nearest": {[]float64{5, 5}, []float64{0, 0}, []int{0, 0, 0, 0, 1}},
		"those that lose least move":         {[]float64{2, 3}, []float64{5, 0}, []int{0, 0, 1, 1, 1}},
		"under half an item over is allowed": {[]float64{3.6, 5}, []float64{0, 0}, []int{0, 0, 0, 0, 1}},
		"over half an item is not":           {[]float64{3.4, 5}, []float64{3, 0}, []int{0, 0, 0, 1, 1}},
	} {
		surcharges, takers := Auction(bids, c.quotas)
		if !slices.Equal(takers, c.takers) || !slices.Equal(surcharges, c.surcharges) {
			t.Errorf("%s: takers %v at %v, want %v at %v", name, takers, surcharges, c.takers, c.surcharges)
		}
	}
}
