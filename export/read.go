package export

import (
	"github.com/geodistrict/geodistrict/internal/previous/stored"
	"github.com/geodistrict/geodistrict/layout"
)

// ReadPrevious reads back a folder that [Write] wrote, in this or any earlier
// [FormatVersion], for [layout.Problem.Previous]. Its zones also suit
// [layout.RouteZones] and [layout.Check].
//
// A folder that is missing or holds no plan, as on the first night, gives nil and
// no error. A damaged or newer one gives an error.
func ReadPrevious(dir string) (*layout.Previous, error) { return stored.ReadPrevious(dir) }
