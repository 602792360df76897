package rank_test

import (
	"math"
	"testing"

	"github.com/geodistrict/geodistrict/internal/rank"
)

func TestEachFieldOutweighsThoseAfterIt(t *testing.T) {
	const little, much = 1e-9, 1e9
	bestFirst := []rank.Score{
		{},
		{Cost: little},
		{Cost: math.Inf(1)},
		{Miss: little},
		{Miss: little, Cost: much},
		{Miss: much, Cost: much},
		{Shortfall: 1},
		{Shortfall: 1, Miss: much},
		{Shortfall: much, Miss: much, Cost: much},
		{Excess: little},
		{Excess: little, Shortfall: much},
		{Excess: 1},
	}
	for i, a := range bestFirst {
		for j, b := range bestFirst {
			if got := a.Beats(b); got != (i < j) {
				t.Errorf("%+v beats %+v: %v", a, b, got)
			}
		}
	}
}
