package terminal

import (
	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

// Borders is what a plan comes to with each kind of border.
type Borders struct {
	Plans  []whatif.BorderPrice `json:"plans"`
	Credit string               `json:"credit,omitempty"`
}

// Text is a table of them, and the flags that make each.
func (b Borders) Text() string {
	flags := map[string]string{
		"soft": "--borders fitted --soft-borders",
		"none": "--borders fitted --soft-borders --handover-cost 0",
	}
	rows := [][]string{{"Borders", "Districts", "Vehicles", "Km", "Cost", "Over the least", "Stops at home"}}
	var notes string
	for _, p := range b.Plans {
		rows = append(rows, []string{
			p.Borders, words.Int(p.Districts), words.Int(p.Vehicles), words.Number(p.DistanceKm, 0), words.Money(p.Cost),
			words.Percent(p.Price), words.Percent(p.AtHome),
		})
		if p.Shortfall > 0 {
			notes += "With " + p.Borders + ", the plan takes " + words.Count(p.Shortfall, "vehicle") + " beyond the fleet.\n"
		}
		if how, isSoft := flags[p.Borders]; isSoft {
			notes += p.Borders + " is plan " + how + "\n"
		}
	}
	if b.Credit != "" {
		notes += b.Credit + "\n"
	}
	return words.Table(rows) + "\n" + notes
}
