package disjoint

import (
	"slices"
	"testing"
)

func TestASetIsKnownByItsLeastMember(t *testing.T) {
	s := New(6)
	for _, c := range []struct {
		i, j      int32
		wereApart bool
		want      []int32
	}{
		{3, 3, false, []int32{0, 1, 2, 3, 4, 5}},
		{4, 5, true, []int32{0, 1, 2, 3, 4, 4}},
		{3, 1, true, []int32{0, 1, 2, 1, 4, 4}},
		{5, 3, true, []int32{0, 1, 2, 1, 1, 1}},
		{1, 4, false, []int32{0, 1, 2, 1, 1, 1}},
	} {
		wereApart := s.Join(c.i, c.j)
		var got []int32
		for i := range int32(len(s)) {
			got = append(got, s.Find(i))
		}
		if wereApart != c.wereApart || !slices.Equal(got, c.want) {
			t.Errorf("joining %d and %d: %v, %v; want %v, %v", c.i, c.j, wereApart, got, c.wereApart, c.want)
		}
	}
}
