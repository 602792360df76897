package dayplan

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/border"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/parcel"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/survey"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Drawn is a day whose districts have their land.
type Drawn struct {
	Routed
	Tiles       tiling.Tiling
	Description survey.Description
	// AreaOf has the id of each order's base area, if there are any.
	AreaOf    []string
	LongWalks int
	// Imbalance is set only for a set number of districts, and Changes only after a previous plan.
	Imbalance float64
	Changes   *previous.Changes
	// AllNotes are those of every stage, and NextMemory is for the next plan to recall.
	AllNotes   []warning.Warning
	NextMemory []byte
}

// Draw gives new districts their land. A set number of them should be within the share balance of their mean.
func Draw(r Routed, balance float64) (Drawn, error) {
	r.Progress("drawing borders", 0)
	tiles, hasArcs, err := border.Draw(border.Input{
		Partition: r.Partition, Districts: r.Districts, Catchments: r.Catchments,
		Reach: r.Reach(), Earlier: r.Zoning.Earlier(r.Districts),
	})
	if err != nil {
		return Drawn{}, err
	}
	d := describe(r, tiles)
	if r.Limits.Districts > 0 {
		d.judgeBalance(balance)
	}
	if !r.HasDeadline() && r.Limits.Districts > 0 {
		d.setDeadline()
	}
	if !hasArcs && !r.Partition.IsFree {
		d.AllNotes = append(d.AllNotes, warning.New("borders_drawn_freely",
			"arcs and radials could not part all customers, so the borders are drawn freely"))
	}
	today := previous.Drawn{
		Partition: r.Partition, Districts: r.Districts, Names: r.Names, Areas: tiles.Districts,
		Handicaps: r.Catchments.Handicaps,
	}
	today.IsFree = !hasArcs
	if r.Previous != nil {
		d.Changes = r.Zoning.Changes(today)
		d.Changes.Kept, d.Changes.Moved = r.Zoning.Kept(r.Districts)
	}
	d.NextMemory, err = r.Memory.Next(string(r.Borders), today)
	return d, err
}

// DrawGiven is [Draw] for districts that keep the land that they were given.
func DrawGiven(r Routed) Drawn {
	return describe(r, border.Given(r.Land, r.Zoning.Earlier(r.Districts).Areas, r.Reach()))
}

func describe(r Routed, tiles tiling.Tiling) Drawn {
	d := Drawn{Routed: r, Tiles: tiles}
	d.Description = r.Describe(r.Districts, r.Names.IDs, tiles, func(k int) int { return len(r.Trips[k]) })
	var roadNotes, areaNotes []warning.Warning
	d.LongWalks, roadNotes = r.Approaches()
	d.AreaOf, areaNotes = parcel.AreasOfOrders(r.BaseAreas, r.Day)
	d.AllNotes = slices.Concat(r.Notes, roadNotes, r.Partition.Notes, d.Description.Notes, areaNotes)
	return d
}
