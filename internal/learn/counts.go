package learn

import (
	"maps"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/words"
)

// Reason says why a row, or the leg between two rows, was set aside.
type Reason string

// The reasons for rows, and then those for legs.
const (
	NoRoute    Reason = "no_route"
	NoTime     Reason = "no_time"
	NoPosition Reason = "no_position"
	Repeated   Reason = "repeated"
	Batch      Reason = "batch"
	Alone      Reason = "alone"

	MissedScan Reason = "missed_scan"
	Pause      Reason = "pause"
	OutOfOrder Reason = "out_of_order"
	NoRoad     Reason = "no_road"

	// unseen is a first leg whose start is not known. It is not counted.
	unseen Reason = "unseen"
)

var phrases = []struct {
	reason    Reason
	noun, why string
}{
	{NoRoute, "row", "without a route or a driver"},
	{NoTime, "row", "without a time"},
	{NoPosition, "row", "without a position"},
	{Repeated, "row", "scanned twice"},
	{Batch, "row", "scanned in a batch, or hours from the rest of the route"},
	{Alone, "row", "with no other on the same route"},
	{MissedScan, "leg", "likely to hide a delivery without a usable scan"},
	{Pause, "leg", "with a pause, as for lunch or reloading"},
	{OutOfOrder, "leg", "too quick to drive, as when scans are out of order"},
	{NoRoad, "leg", "too far from a usable road"},
}

// Counts is how much was set aside for each reason.
type Counts map[Reason]int

// Phrases words the counts that are not zero.
func (c Counts) Phrases() (list []string) {
	for _, p := range phrases {
		if c[p.reason] > 0 {
			list = append(list, words.Count(c[p.reason], p.noun)+" "+p.why)
		}
	}
	return list
}

func (c Counts) String() string { return strings.Join(c.Phrases(), "; ") }

// counts has every reason, even at zero.
func (h *history) counts() Counts {
	counts := Counts{}
	for _, p := range phrases {
		counts[p.reason] = 0
	}
	maps.Copy(counts, h.droppedRows)
	for _, r := range h.routes {
		if r.end == r.first+1 && h.legs[r.first].flaw != "" {
			counts[Alone]++
		}
		for _, l := range h.legs[r.first+1 : r.end] {
			if l.flaw != "" {
				counts[l.flaw]++
			}
		}
	}
	return counts
}
