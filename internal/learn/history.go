package learn

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// history is the records that were kept, in the order of driving.
type history struct {
	Input
	rows int
	// legs has an entry for each of scans: the way to it.
	scans []Record
	legs  []leg
	// routes are in the order of their first scans.
	routes []route

	pause       pauseRule
	droppedRows Counts
	warnings    []warning.Warning
}

// route is the scans from first up to end.
type route struct {
	first, end int
	date       string
}

// leg is a drive and the delivery that follows it. A route's first comes from the depot.
type leg struct {
	// gap is the minutes that both took. drive is the minutes of driving, before any factor is learned.
	gap, drive float64
	apart      geo.Metres
	// flaw is empty if the leg is sound.
	flaw Reason
}

// isFurther reports whether a leg is only a further delivery at the same spot.
func (l *leg) isFurther() bool { return l.apart == 0 }

func newHistory(ctx context.Context, in Input) (*history, error) {
	h := &history{Input: in, rows: len(in.Records), droppedRows: Counts{}}
	slices.SortFunc(in.Records, compareRecords)
	h.warnings = namesAlike(in.Records)
	h.scans = in.Records[:0] // never ahead of what is read
	for rest := in.Records; len(rest) > 0; {
		n := runOf(rest, func(a, b *Record) bool { return a.Route == b.Route })
		h.addNamesakes(rest[:n])
		rest = rest[n:]
	}
	slices.SortStableFunc(h.routes, func(a, b route) int { return h.scans[a.first].Time.Compare(h.scans[b.first].Time) })
	return h, h.measureDrives(ctx)
}

func compareRecords(a, b Record) int {
	if order := strings.Compare(a.Route, b.Route); order != 0 {
		return order
	}
	if order := a.Time.Compare(b.Time); order != 0 {
		return order
	}
	_, offsetA := a.Time.Zone()
	_, offsetB := b.Time.Zone()
	return cmp.Or(cmp.Compare(a.At.Lon, b.At.Lon), cmp.Compare(a.At.Lat, b.At.Lat), strings.Compare(a.ID, b.ID),
		strings.Compare(a.Kind, b.Kind), cmp.Compare(a.Demand, b.Demand), cmp.Compare(offsetA, offsetB))
}

// namesAlike tells of routes whose names may be one, typed in two ways. They stay apart, since some systems'
// ids differ only in case, and two routes taken for one would spoil every leg of both.
func namesAlike(sorted []Record) []warning.Warning {
	spellings := map[string]string{}
	for i, r := range sorted {
		if i > 0 && r.Route == sorted[i-1].Route {
			continue
		}
		name := timing.Folded(r.Route)
		if other, isTaken := spellings[name]; isTaken {
			return []warning.Warning{warning.New("names_alike",
				"%q and %q count as two routes or drivers; if they are one, spell them alike", other, r.Route)}
		}
		spellings[name] = r.Route
	}
	return nil
}

// runOf counts the first records, as long as each goes with the one before.
func runOf(records []Record, goTogether func(before, next *Record) bool) int {
	n := min(1, len(records))
	for n < len(records) && goTogether(&records[n-1], &records[n]) {
		n++
	}
	return n
}

// Routes of one name may run past midnight, so a rest parts them. Within a date it must be longer, since a
// route's last scans may be made that night.
const restOvernight, restByDay = 4 * time.Hour, 12 * time.Hour

func (h *history) isOneRoute(before, next *Record) bool {
	isSameDate := before.Time.YearDay() == next.Time.YearDay() && before.Time.Year() == next.Time.Year()
	if h.IsByDriver {
		return isSameDate
	}
	gap := next.Time.Sub(before.Time)
	return gap < restOvernight || isSameDate && gap < restByDay
}

// addNamesakes takes the records of one route or driver, of which those without a time come first.
func (h *history) addNamesakes(records []Record) {
	if records[0].Route == "" {
		h.droppedRows[NoRoute] += len(records)
		return
	}
	var untimed []Record
	for len(records) > 0 && records[0].Time.IsZero() {
		untimed = append(untimed, records[0])
		records = records[1:]
	}
	h.droppedRows[NoTime] += len(untimed)
	if runOf(records, h.isOneRoute) < len(records) {
		untimed = nil // they could be of any of the days
	}
	for len(records) > 0 {
		n := runOf(records, h.isOneRoute)
		h.addRoute(records[:n], untimed)
		records = records[n:]
	}
}

func (h *history) addRoute(records, untimed []Record) {
	scans, missed := h.clean(records)
	if len(scans) == 0 {
		return
	}
	legs := make([]leg, len(scans))
	legs[0] = leg{flaw: unseen, apart: 1}
	for i := 1; i < len(scans); i++ {
		legs[i].gap = scans[i].Time.Sub(scans[i-1].Time).Minutes()
		legs[i].apart = timing.Apart(scans[i-1].At, scans[i].At)
	}
	markMissed(scans, legs, append(missed, untimed...))
	first := len(h.scans)
	h.routes = append(h.routes, route{first, first + len(scans), scans[0].Time.Format(time.DateOnly)})
	h.scans = append(h.scans, scans...)
	h.legs = append(h.legs, legs...)
}

func (h *history) knowsStarts() bool { return h.StartTime != nil && len(h.Depots) > 0 }

// measureDrives gives each leg its driving time, and each first leg its gap if the start is known.
func (h *history) measureDrives(ctx context.Context) error {
	drives := make([][2]geo.LonLat, len(h.scans))
	for i, s := range h.scans {
		drives[i] = [2]geo.LonLat{h.scans[max(i-1, 0)].At, s.At}
	}
	for _, r := range h.routes {
		s := &h.scans[r.first]
		drives[r.first][0] = s.At
		if h.knowsStarts() {
			isNearer := func(a, b geo.LonLat) int { return cmp.Compare(timing.Apart(a, s.At), timing.Apart(b, s.At)) }
			drives[r.first][0] = slices.MinFunc(h.Depots, isNearer)
			hour, minute, second := s.Time.Clock()
			h.legs[r.first].gap = float64(60*hour+minute) + float64(second)/60 - h.StartTime.Minutes()
		}
	}
	if h.RoadTimes == nil {
		parallel.Each(len(drives), func(i int) {
			h.legs[i].drive = float64(geo.Distance(drives[i][0], drives[i][1])) * h.Detour / float64(h.Speed) / 60
		})
		return ctx.Err()
	}
	if len(drives) == 0 {
		return nil
	}
	times, err := h.RoadTimes(ctx, drives)
	for i, t := range times {
		h.legs[i].drive = max(t.Minutes(), 0)
		if t < 0 {
			h.legs[i].flaw = NoRoad
		}
	}
	return err
}

func (h *history) soundLegs() (sound []int32) {
	for i := range h.legs {
		if h.legs[i].flaw == "" {
			sound = append(sound, int32(i))
		}
	}
	return sound
}

func (h *history) stops(yield func(timing.Stop) bool) {
	for i := range h.scans {
		if !yield(h.scans[i].Stop) {
			return
		}
	}
}

// forecast is the minutes that a leg is expected to take.
type forecast struct{ drive, stop float64 }

func (f forecast) total() float64 { return f.drive + f.stop }

// expectedBy returns a timing's forecast for each leg.
func (h *history) expectedBy(t *timing.Timing) []forecast {
	factor := t.RoadFactor
	if h.RoadTimes == nil {
		factor = float64(h.Speed/geo.KmPerHour) / t.SpeedKmh
	}
	expected := make([]forecast, len(h.legs))
	parallel.Each(len(expected), func(i int) {
		expected[i].drive = factor * h.legs[i].drive
		if h.legs[i].isFurther() && t.ExtraStopMin != nil {
			expected[i].stop = *t.ExtraStopMin
		} else {
			expected[i].stop = t.StopMinutes(h.scans[i].Stop)
		}
	})
	return expected
}
