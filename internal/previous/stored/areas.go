package stored

import (
	"fmt"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input"
	"github.com/geodistrict/geodistrict/layout"
)

// AreaField holds a base area's id in our own layers.
const AreaField = "area_id"

// BaseAreas makes a base area of each feature, with its id from the attribute named.
func BaseAreas(areas *input.Areas, idField string) ([]layout.BaseArea, error) {
	ids, err := areas.Attribute(idField)
	if err != nil {
		return nil, err
	}
	base := make([]layout.BaseArea, len(ids))
	for i, f := range areas.Features {
		base[i] = layout.BaseArea{ID: strings.TrimSpace(ids[i]), Area: f.Polygons}
		if base[i].ID == "" {
			return nil, fmt.Errorf("%q is empty for feature %d; give it an id, or leave it out with areas_filter",
				idField, f.Number)
		}
	}
	return base, nil
}
