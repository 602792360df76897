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

// CustomerOptions settles what a file of customers leaves open. The zero value
// works everything out from the file.
type CustomerOptions struct {
	// CRS is the setting crs: the coordinate system of a file that states none,
	// such as EPSG:25832.
	CRS string
	// Layer is the setting customers_layer: the layer or sheet to read.
	Layer string
	// Filter is the setting customers_filter, which is like [AreaOptions.Filter].
	Filter string
	// HiddenRows is the setting hidden_rows: keep or skip.
	HiddenRows string
	// Days is chosen by the verb.
	Days Days
	// DateColumn is the setting date_column.
	DateColumn string
	// DateOrder is the setting date_order: dmy, mdy or ymd.
	DateOrder string
	// TimeZone is the setting time_zone: an IANA name.
	TimeZone string
	// IDColumn is the setting id_column.
	IDColumn string
	// LonColumn is the setting lon_column: longitudes or eastings.
	LonColumn string
	// LatColumn is the setting lat_column: latitudes or northings.
	LatColumn string
	// GeometryColumn is the setting geometry_column: one column of "lat, lon",
	// WKT or hex EWKB.
	GeometryColumn string
	// DemandColumn is the setting demand_column.
	DemandColumn string
	// StopTimeColumn is the setting stop_time_column.
	StopTimeColumn string
	// StopTimeUnit is the setting stop_time_unit: s, min or h, for a column of
	// bare numbers whose name gives no unit.
	StopTimeUnit string
	// StartTime is the setting start_time. Windows are read only if there is one.
	StartTime *time.Duration
	// WindowStartColumn, WindowEndColumn and WindowColumn are the settings of those names.
	WindowStartColumn, WindowEndColumn, WindowColumn string
	// LoadColumns are the names in the setting capacities.
	LoadColumns []string
	// PinColumn is the setting pin_column.
	PinColumn string
	// AreaColumn is the setting area_column.
	AreaColumn string
	// Delimiter is the setting delimiter: one character, or comma, semicolon,
	// tab or bar.
	Delimiter string
	// Decimal is the setting decimal: point or comma.
	Decimal string
	// Encoding is the setting encoding: the character set of a file that states
	// none, such as windows-1250.
	Encoding string
	// Ogr2ogr is the setting ogr2ogr: the path of GDAL's program.
	Ogr2ogr string
	// Stdin is read when the path is "-".
	Stdin io.Reader
}

// AreaOptions settles what a file of polygons leaves open. The zero value works
// everything out from the file.
type AreaOptions struct {
	// Role is "region" (the default), "districts" or "areas". Messages name the
	// settings ROLE_layer and ROLE_filter.
	Role string
	// CRS is the setting crs, as in [CustomerOptions].
	CRS string
	// Layer is the setting ROLE_layer.
	Layer string
	// Filter is the setting ROLE_filter: NAME=VALUE keeps
	// the features with that attribute, NAME=A,B those with either value, and
	// NAME!=VALUE the others. Of several, one a line, a feature must pass all.
	Filter string
	// Encoding is the setting encoding, as in [CustomerOptions].
	Encoding string
	// Ogr2ogr is the setting ogr2ogr, as in [CustomerOptions].
	Ogr2ogr string
}
