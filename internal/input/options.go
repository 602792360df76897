package input

import (
	"io"
	"time"
)

// Days says how many days a verb takes the customers to be of.
type Days int

const (
	// OneDay takes all the rows for one day's, and warns if they have several dates.
	OneDay Days = iota
	// ManyDays reads a history. Without a column of dates, that is of one day.
	ManyDays
	// AnyDays is ManyDays if the rows have several dates, and otherwise OneDay.
	AnyDays
)

// CustomerOptions settles what a file of customers leaves open. A field is the setting of its name, as
// docs/input.md describes it. The zero value works everything out from the file.
type CustomerOptions struct {
	// Layer and Filter are customers_layer and customers_filter, which is like [AreaOptions.Filter].
	Layer, Filter string
	// A column is given by its name, by its number from 1, or as none.
	IDColumn, LonColumn, LatColumn, GeometryColumn, AreaColumn string
	DemandColumn, StopTimeColumn, DateColumn, PinColumn        string
	WindowStartColumn, WindowEndColumn, WindowColumn           string
	// TimeColumn and RouteColumn are those of delivery records.
	KindColumn, TimeColumn, RouteColumn string
	// LoadColumns are the names in the setting capacities.
	LoadColumns []string
	// Windows are read only if there is a StartTime.
	StartTime *time.Duration

	HiddenRows, DateOrder, TimeZone, StopTimeUnit string
	CRS, Delimiter, Decimal, Encoding, Ogr2ogr    string

	// Days is chosen by the verb.
	Days Days
	// Stdin is read when the path is "-".
	Stdin io.Reader
}

// AreaOptions is [CustomerOptions] for a file of polygons.
type AreaOptions struct {
	// Role is "region" (the default), "districts" or "areas". Layer and Filter are the settings ROLE_layer and
	// ROLE_filter. NAME=VALUE keeps the features with that attribute, NAME=A,B those with either value, and
	// NAME!=VALUE the others. Of several filters, one a line, a feature must pass all.
	Role, Layer, Filter    string
	CRS, Encoding, Ogr2ogr string
}
