package report

import (
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/layout"
)

func TestChartPartsLateRoutesFromTimelyOnes(t *testing.T) {
	plan := &layout.Plan{Problem: layout.Problem{Deadline: 97 * time.Minute}, Districts: []layout.District{{}}}
	for _, finish := range []time.Duration{0, 96 * time.Minute, 97*time.Minute + time.Millisecond, 98 * time.Minute} {
		plan.Districts[0].Routes = append(plan.Districts[0].Routes, layout.Route{Finish: finish})
	}
	c := finishChart(plan)
	var titles []string
	for _, b := range c.Bars {
		titles = append(titles, b.Title)
		if b.Late != (b.X >= c.Deadline.X) || b.X < plotLeft || b.X+b.Width > plotLeft+plotWidth {
			t.Errorf("with the deadline at %v there is the bar %+v", c.Deadline.X, b)
		}
	}
	want := []string{
		"1 route between 0 min and 2 min",
		"2 routes between 1 h 32 min and 1 h 37 min",
		"1 route between 1 h 37 min and 1 h 42 min",
	}
	if !slices.Equal(titles, want) || c.Caption != "Late: 1 of 4 routes." {
		t.Errorf("the bars are %q, under %q", titles, c.Caption)
	}
}
