package export

import (
	"fmt"
	"strings"

	"github.com/paulmach/orb/geojson"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
)

// Layer returns one layer of the plan in memory, by the stem of its file, such as
// "districts" or "stops". It has the coordinates and properties of the file that
// [Write] makes: each property is a string, an int or a float64, and a feature
// without geometry has nil. It shares no geometry with the plan.
//
// The name of a layer that this plan does not have is an error.
func Layer(plan *layout.Plan, name string, o Options) (*geojson.FeatureCollection, error) {
	d, err := describePlan(plan, o)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, l := range d.layers {
		if l.Name == name {
			return collect(l), nil
		}
		names = append(names, l.Name)
	}
	return nil, fmt.Errorf("the plan has no layer %q; its layers are %s", name, strings.Join(names, ", "))
}

func collect(l layer.Layer) *geojson.FeatureCollection {
	collection := geojson.NewFeatureCollection()
	collection.ExtraMembers = geojson.Properties{"name": l.Name}
	for f := range l.Features {
		feature := geojson.NewFeature(f.Rounded())
		for i, field := range l.Fields {
			feature.Properties[field.Name] = field.Typed(f.Values[i])
		}
		collection.Append(feature)
	}
	return collection
}
