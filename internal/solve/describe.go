package solve

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/previous"
)

// Sketch is districts with their polygons. They are free unless they could be drawn with arcs and radials.
type Sketch struct {
	territory.Partition
	Districts []territory.District
	Tiles     tiling.Tiling
}

// Tile draws the borders between a partition's districts.
func Tile(p *prepare.Problem, parts territory.Partition, districts []territory.District) (Sketch, error) {
	tiles, hasArcs, err := border.Draw(border.Input{
		Partition: parts, Districts: districts, Catchments: p.Catchments,
		Reach: p.Reach(), Earlier: p.Zoning.Earlier(districts),
	})
	parts.IsFree = !hasArcs
	return Sketch{parts, districts, tiles}, err
}

// Crew is a district's vehicles and what they do: on one day, or on the mean day of a history.
type Crew struct {
	Vehicles int
	// Seconds is the working time.
	Seconds, Stops float64
}

// Drawing is what plans and designs alike say of their districts.
type Drawing struct {
	Tiles tiling.Tiling
	prepare.Description
	// Imbalance is set only for a set number of districts, and Changes only after a previous plan.
	Imbalance float64
	Changes   *previous.Changes
	// NextMemory is for the next plan to recall.
	NextMemory []byte
}

// Describe says what has become of a problem's land. A set number of districts should be within the share
// balance of their mean. It leaves the customers that were kept and moved for the caller to count.
func Describe(
	p *prepare.Problem, s Sketch, names previous.Names, crews []Crew, balance float64,
) (d Drawing, err error) {
	d.Tiles = s.Tiles
	d.Description = p.Describe(s.Districts, names.IDs, s.Tiles, func(k int) int { return crews[k].Vehicles })
	d.Warnings = slices.Concat(s.Notes, d.Warnings)
	if p.IsGiven {
		return d, nil
	}
	if p.Limits.Districts > 0 {
		d.judgeBalance(crews, balance, func(k int) (string, int32) { return names.IDs[k], p.Zoning.DepotOf(s.Districts[k]) })
	}
	today := previous.Drawn{
		Partition: s.Partition, Districts: s.Districts, Names: names, Areas: s.Tiles.Districts,
		Handicaps: p.Catchments.Handicaps,
	}
	if p.Previous != nil {
		d.Changes = p.Zoning.Changes(today)
	}
	d.NextMemory, err = p.Memory.Next(string(p.Borders), today)
	return d, err
}
