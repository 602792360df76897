package standing_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/standing"
)

// date counts days from a Monday.
func date(day int) time.Time { return time.Date(2026, 1, 5+day, 0, 0, 0, 0, time.UTC) }

func calendar(days int, stops func(day int) int) standing.Calendar {
	var dates []time.Time
	for day := range days {
		dates = append(dates, slices.Repeat([]time.Time{date(day)}, stops(day))...)
	}
	return standing.NewCalendar(dates, len(dates))
}

func TestOrdersAreGroupedByTheDateOnTheirOwnClock(t *testing.T) {
	lateInTheWest := time.Date(2026, 1, 5, 23, 0, 0, 0, time.FixedZone("", -8*3600))
	c := standing.NewCalendar([]time.Time{date(3), lateInTheWest, date(0)}, 3)
	want := []standing.Day{{Date: date(0), Stops: 2}, {Date: date(3), Stops: 1}}
	if !slices.Equal(c.Days, want) || !slices.Equal(c.DayOf, []int32{1, 0, 0}) {
		t.Errorf("got %+v, want the days %+v", c, want)
	}
}

func TestAThirdOfAtMostNinetyDaysIsHeldOut(t *testing.T) {
	for days, want := range map[int][3]int{8: {8, 0, 0}, 9: {6, 3, 0}, 120: {60, 30, 30}} {
		c := calendar(days, func(int) int { return 10 })
		if got := [3]int{c.Count(standing.Fitted), c.Count(standing.HeldOut), c.Count(standing.Unused)}; got != want {
			t.Errorf("of %d days %v are fitted, held out and unused; want %v", days, got, want)
		}
	}
}

func TestHeldOutDaysAreQuietAndBusyAlike(t *testing.T) {
	volumes := []int{100, 108, 103, 101, 107, 105, 102, 106, 104}
	var heldOut []int
	for _, d := range calendar(len(volumes), func(day int) int { return volumes[day] }).Days {
		if d.Role == standing.HeldOut {
			heldOut = append(heldOut, d.Stops)
		}
	}
	if want := []int{101, 107, 104}; !slices.Equal(heldOut, want) {
		t.Errorf("days of %v stops are held out, want %v", heldOut, want)
	}
}

// week has Saturdays three times as busy as the other days.
var week = [7]int{100, 100, 100, 100, 100, 300, 100}

func TestADayIsAFreakOnlyAgainstItsOwnWeekday(t *testing.T) {
	c := calendar(28, func(day int) int {
		if day == 8 {
			return 300
		}
		return week[day%7]
	})
	if want := []standing.Day{{Date: date(8), Stops: 300, Role: standing.Freak}}; !slices.Equal(c.Freaks(), want) {
		t.Errorf("freaks: %v, want only the busy Tuesday", c.Freaks())
	}
}

func TestTrendIsGrowthInThirtyDaysApartFromTheWeeksRhythm(t *testing.T) {
	level := calendar(28, func(day int) int { return week[day%7] })
	growing := calendar(28, func(day int) int { return week[day%7] + day })
	if want := 30 / (900.0/7 + 13.5); level.Trend() != 0 || math.Abs(growing.Trend()-want) > 1e-9 {
		t.Errorf("trends of %v and %v, want 0 and %v", level.Trend(), growing.Trend(), want)
	}
}

func TestARecordIsBelowItsPromiseOnlyBeyondChance(t *testing.T) {
	// At 95%, three or more late days in twenty have a chance of 7.5%, four of 1.6%, and five of 0.26%.
	for _, c := range []struct {
		late, districts int
		want            bool
	}{{3, 1, false}, {4, 1, true}, {4, 10, false}, {5, 10, true}} {
		if got := (standing.Record{Days: 20, DaysOnTime: 20 - c.late}).IsBelow(0.95, c.districts); got != c.want {
			t.Errorf("%d late days, in one of %d districts: below is %v", c.late, c.districts, got)
		}
	}
}

func TestNearlyEmptyDaysAreSetAsideAndBusyOnesAreNot(t *testing.T) {
	for name, c := range map[string]struct {
		stops  func(day int) int
		freaks int
	}{
		"strays between deliveries": {func(day int) int { return []int{50, 2, 1, 3}[day%4] }, 15},
		"most orders on few days":   {func(day int) int { return []int{100, 20, 20, 20}[day%4] }, 0},
		"one huge day":              {func(day int) int { return 30 + 470*(day/19) }, 1},
		"a quiet Saturday":          {func(day int) int { return []int{90, 90, 90, 90, 90, 30, 0}[day%7] }, 0},
	} {
		if history := calendar(20, c.stops); history.Count(standing.Freak) != c.freaks {
			t.Errorf("%s: got the freak days %v, want %d", name, history.Freaks(), c.freaks)
		}
	}
}
