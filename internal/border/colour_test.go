package border

import (
	"slices"
	"testing"
)

func TestNeighboursGetDifferentColours(t *testing.T) {
	// A hub has more neighbours than there are colours, in a ring of odd length.
	const rim = 11
	neighbours := make([][]int32, rim+1)
	for k := range int32(rim) {
		neighbours[k] = []int32{(k + 1) % rim, (k + rim - 1) % rim, rim}
		neighbours[rim] = append(neighbours[rim], k)
	}
	for _, before := range []int{-1, 3, Colours} {
		colours := Colour(slices.Repeat([]Paint{{Colour: before}}, rim+1), neighbours)
		for k, colour := range colours {
			clashes := slices.ContainsFunc(neighbours[k], func(n int32) bool { return colours[n] == colour })
			if clashes || colour < 0 || colour >= Colours {
				t.Errorf("from colour %d: district %d of %v", before, k, colours)
			}
		}
	}
}

func TestADistrictKeepsItsColourIfItCan(t *testing.T) {
	inARow := [][]int32{{1}, {0, 2}, {1}}
	for name, c := range map[string]struct {
		before []Paint
		want   []int
	}{
		"no clash":             {[]Paint{{5, false}, {7, false}, {5, false}}, []int{5, 7, 5}},
		"a new district":       {[]Paint{{0, false}, {-1, false}, {1, false}}, []int{0, 2, 1}},
		"the first is locked":  {[]Paint{{5, true}, {5, false}, {6, false}}, []int{5, 0, 6}},
		"the second is locked": {[]Paint{{5, false}, {5, true}, {6, false}}, []int{0, 5, 6}},
	} {
		if got := Colour(c.before, inARow); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}
