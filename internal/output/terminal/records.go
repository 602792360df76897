package terminal

import (
	"cmp"
	"slices"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// Record is how a given district would have done over a history, for programs. It is
// rounded like the layer.
type Record struct {
	ID            string  `json:"district_id"`
	Vehicles      int     `json:"vehicles"`
	Days          int     `json:"days"`
	DaysLate      int     `json:"days_late"`
	OnTime        float64 `json:"on_time"`
	MeanStops     float64 `json:"mean_stops"`
	MeanFinishMin float64 `json:"mean_finish_min"`
}

func newRecord(r layout.Record) Record {
	return Record{
		ID: r.ID, Vehicles: r.Vehicles, Days: r.Days, DaysLate: r.Days - r.DaysOnTime,
		OnTime:    layer.Round(shareOnTime(r), 4),
		MeanStops: layer.Round(r.MeanStops, 2), MeanFinishMin: layer.Round(r.MeanFinish.Minutes(), 2),
	}
}

// shareOnTime is over all the days of all the districts.
func shareOnTime(records ...layout.Record) float64 {
	var days, onTime int
	for _, r := range records {
		days += r.Days
		onTime += r.DaysOnTime
	}
	return float64(onTime) / float64(max(1, days))
}

// recordsText lists the districts, from the one that is late most often.
func (c Check) recordsText() string {
	if len(c.Records) == 0 {
		return ""
	}
	const maxListed = 40 // a screen
	records := slices.Clone(c.Records)
	slices.SortStableFunc(records, func(a, b layout.Record) int { return cmp.Compare(shareOnTime(a), shareOnTime(b)) })
	table := [][]string{{"District", "Vehicles", "Stops a day", "Mean finish", "Days late", "On time"}}
	for _, r := range records[:min(len(records), maxListed)] {
		table = append(table, []string{
			words.Printable(r.ID), words.Int(r.Vehicles), words.Number(r.MeanStops, 1),
			words.Time(c.StartTime, r.MeanFinish.Minutes()), words.Int(r.Days - r.DaysOnTime), words.Percent(shareOnTime(r)),
		})
	}
	text := "\nOver " + words.Count(records[0].Days, "day") + ", a district's own vehicles were enough " +
		words.Percent(shareOnTime(records...)) + " of the time:\n" + words.Table(table)
	if len(records) > maxListed {
		text += "  and " + words.Int(len(records)-maxListed) + " more, which did no worse\n"
	}
	return text + "All are on the map in " + c.RecordsPath + ".\n"
}
