package load

import (
	"crypto/sha256"
	"encoding/hex"
	"io"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/input"
)

func (r *reader) readCustomers() error {
	if r.AreaStopsField != "" {
		return nil
	}
	r.Problem.Progress("reading the customers", 0)
	options, piped := r.CustomerOptions, sha256.New()
	if r.Timing == "" { // nothing else depends on the kinds
		options.KindColumn = "none"
	}
	options.Stdin = io.TeeReader(options.Stdin, piped)
	customers, err := input.ReadCustomers(r.Problem, r.AreaField, r.Customers, options)
	if err != nil {
		return err
	}
	if r.Customers == "-" {
		hash := hex.EncodeToString(piped.Sum(nil))
		r.Inputs = append(r.Inputs, export.Input{Role: "customers", Path: "-", SHA256: hash})
	} else {
		r.recordInput("customers", r.Customers, r.Given["customers"])
	}
	r.Problem.Customers = customers.Rows
	r.Reading = publicReading(customers.Reading)
	r.History.Dates = customers.Dates
	for _, c := range customers.Columns {
		r.Columns = append(r.Columns, export.Column{Name: c.Name, Values: c.Values})
	}
	r.warn(customers.Warnings...)
	if r.Problem.Capacity > 0 && !customers.HasDemand {
		r.warnf("no_demand_column",
			"capacity is set but the customers have no demand column, so each counts as 1; demand_column names one")
	}
	return nil
}

func publicReading(read input.Reading) export.Reading {
	reading := export.Reading{Rows: read.Rows, Days: read.Days}
	for _, c := range read.Columns {
		reading.Columns = append(reading.Columns, export.ColumnRead(c))
	}
	for _, d := range read.Dropped {
		reading.Dropped = append(reading.Dropped, export.RowsDropped(d))
	}
	return reading
}

// checkPlacement sees that the customers, the depots and the region belong together.
func (r *reader) checkPlacement() error {
	path, options := r.Region, r.areaOptions("region", r.RegionOptions)
	if path == "" {
		path, options = r.Areas, r.areaOptions("areas", r.BaseOptions)
	}
	isFiltered := path != "" && options.Filter != ""
	if err := input.CheckPlacement(r.Problem, isFiltered); err != nil || !isFiltered {
		return err
	}
	return input.LeaveToNeighbours(r.Problem, path, options)
}
