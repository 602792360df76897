package export

import (
	"maps"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/mapimage"
	"github.com/geodistrict/geodistrict/internal/output/report"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/layout"
)

// page is the report.
func (d *description) page(drawn *scene.Scene) report.Page {
	p := report.Page{
		Scene: drawn, StartTime: d.StartTime, Version: d.Version, Standing: d.isStanding,
		Title: d.title, Subtitle: d.subtitle, Headlines: d.headlines, Travel: d.travel.Note, Spread: d.spread,
		Districts: d.districtLayer, Unserved: d.unservedLayer, Notes: d.notes(),
	}
	for _, t := range d.tables {
		p.Bars = append(p.Bars, t.BarTable)
	}
	counts := countReasons(d.Unserved)
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		name := strings.ReplaceAll(string(reason), "_", " ")
		p.Reasons = append(p.Reasons, report.Fact{Name: name, Value: words.Int(counts[reason])})
	}
	for _, setting := range d.settings(&d.Problem) {
		p.Settings = append(p.Settings, report.Fact{Name: setting.Key, Value: setting.Value})
	}
	for _, file := range d.Inputs {
		p.Inputs = append(p.Inputs, report.Fact{Name: file.Role, Value: file.Path, Remark: file.SHA256})
	}
	p.Reading = NewDryRun(layout.Screening{Unserved: d.Unserved}, d.Options).facts()
	return p
}

// picture is map.png.
func (d *description) picture(drawn *scene.Scene) mapimage.Map {
	const separator = "  ·  "
	caption := strings.Join(d.caption, separator) + separator + "deadline " + d.when(d.Problem.Deadline)
	return mapimage.Map{Scene: drawn, Title: d.title, Subtitle: caption, Note: d.mapNote()}
}
