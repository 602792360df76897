package learn

import (
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/timing"
)

// The rules for scans, which need no model. docs/timing.md states them.
const (
	// A scan repeats the one before if it has the same id and is this near, in place and time. Without
	// ids, a second delivery looks much the same, so only one of the very same time is a repeat.
	repeatRadius geo.Metres = 25
	repeatGap               = 10 * time.Minute

	// A batch is at least so many scans in quick succession, over more ground than anyone delivers to so soon.
	batchScans           = 3
	batchGap             = 30 * time.Second
	batchSpeed geo.Speed = 20 * geo.KmPerHour
	clockStep            = time.Minute // many records have no seconds

	// Fewer scans than a batch, this long apart from a route's others, were made after the event.
	strayGap = 2 * time.Hour
)

// clean returns the scans of a route that show when their deliveries were made, and the other deliveries.
func (h *history) clean(records []Record) (scans, missed []Record) {
	scans = make([]Record, 0, len(records))
	for _, r := range records {
		last := len(scans) - 1
		switch {
		case !r.HasPosition:
			h.droppedRows[NoPosition]++
			missed = append(missed, r)
		case last >= 0 && isRepeat(&scans[last], &r):
			h.droppedRows[Repeated]++
			scans[last].Time = r.Time
		default:
			scans = append(scans, r)
		}
	}
	orderTies(scans)
	scans, batches := partRuns(scans, isQuick, isBatch)
	isStray := func(spell []Record) bool { return len(spell) < batchScans && 2*len(spell) < len(scans) }
	scans, strays := partRuns(scans, isOneSpell, isStray)
	h.droppedRows[Batch] += len(batches) + len(strays)
	return scans, slices.Concat(missed, batches, strays)
}

func isRepeat(before, next *Record) bool {
	gap := next.Time.Sub(before.Time)
	if next.ID == "" {
		return before.Stop == next.Stop && gap == 0
	}
	return before.ID == next.ID && gap <= repeatGap && timing.Apart(before.At, next.At) <= repeatRadius
}

// orderTies puts scans of the same time in the order of going on to the nearest.
func orderTies(scans []Record) {
	const mostTried = 50 // more than are ever delivered in a minute
	for i := 1; i < len(scans); i++ {
		from, nearest := scans[i-1].At, i
		for j := i + 1; j < min(len(scans), i+mostTried) && scans[j].Time.Equal(scans[i].Time); j++ {
			if timing.Apart(from, scans[j].At) < timing.Apart(from, scans[nearest].At) {
				nearest = j
			}
		}
		scans[i], scans[nearest] = scans[nearest], scans[i]
	}
}

// partRuns cuts scans into runs that go together, and takes out those that fail a test.
func partRuns(scans []Record, goTogether func(a, b *Record) bool, isBad func([]Record) bool) (kept, bad []Record) {
	kept = scans[:0]
	for len(scans) > 0 {
		run := scans[:runOf(scans, goTogether)]
		scans = scans[len(run):]
		if isBad(run) {
			bad = append(bad, run...)
		} else {
			kept = append(kept, run...)
		}
	}
	return kept, bad
}

func isQuick(before, next *Record) bool { return next.Time.Sub(before.Time) <= batchGap }

func isBatch(run []Record) bool {
	if len(run) < batchScans {
		return false
	}
	var path geo.Metres
	for i := 1; i < len(run); i++ {
		path += timing.Apart(run[i-1].At, run[i].At)
	}
	span := run[len(run)-1].Time.Sub(run[0].Time) + clockStep
	return float64(path) > float64(batchSpeed)*span.Seconds()
}

func isOneSpell(before, next *Record) bool {
	slowDrive := float64(timing.Apart(before.At, next.At)) / float64(batchSpeed)
	return next.Time.Sub(before.Time).Seconds() < strayGap.Seconds()+slowDrive
}

// markMissed sets aside the legs that likely hide a delivery whose scan is of no use. It goes by where
// that lies, not by which gap is long, since leaving out long gaps would lower the mean.
func markMissed(scans []Record, legs []leg, missed []Record) {
	const mostPairs = 1 << 20 // beyond any real route
	for _, m := range missed {
		var hiding int
		switch {
		case m.HasPosition && len(scans)*len(missed) <= mostPairs:
			hiding = cheapestInsertion(scans, legs, m.At)
		case !m.Time.IsZero():
			hiding, _ = slices.BinarySearchFunc(scans, m.Time, func(s Record, t time.Time) int { return s.Time.Compare(t) })
		default:
			continue
		}
		if hiding < len(legs) {
			legs[hiding].flaw = MissedScan
		}
	}
}

// cheapestInsertion returns the scan before which a position adds least driving, or their number for the end.
func cheapestInsertion(scans []Record, legs []leg, at geo.LonLat) int {
	best, least := 0, geo.Metres(math.Inf(1))
	var fromLast geo.Metres
	for i := range len(scans) + 1 {
		added := fromLast
		if i < len(scans) {
			fromLast = timing.Apart(at, scans[i].At)
			added += fromLast
		}
		if i > 0 && i < len(scans) {
			added -= legs[i].apart
		}
		if added < least {
			best, least = i, added
		}
	}
	return best
}
