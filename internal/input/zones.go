package input

import (
	"fmt"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone data
)

// parseTimeZone returns nil for an empty setting.
func parseTimeZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || zone == time.Local { // which differs between machines
		return nil, fmt.Errorf("setting time_zone: %q is not an IANA name, such as Europe/Brussels or UTC", name)
	}
	return zone, nil
}

// momentParser returns [parseMoment] for a column. Its name may state the zone, as date_created_gmt does.
func (r *customerReader) momentParser(column int) func(cell string) (clock, bool) {
	h := r.header.headings[column]
	namesUTC := h.mentions(" utc gmt ") || h.unit == "utc" || h.unit == "gmt"
	return func(cell string) (clock, bool) {
		c, found := parseMoment(cell)
		c.hasZone = found && (c.hasZone || namesUTC)
		return c, found
	}
}

// moveToZone converts the days of the cells that state a zone to time_zone.
func (r *customerReader) moveToZone(days []day, column int) {
	parse := r.momentParser(column)
	for row := 0; r.zone != nil && row < len(days); row++ {
		if c, _ := parse(r.Columns[column].Values[row]); c.hasZone && days[row] != noDay {
			year, month, date := c.on(days[row], r.zone).Date()
			days[row] = dayOf(year, int(month), date)
		}
	}
}

const setTimeZone = "set time_zone to the IANA name of the depot's zone, such as Europe/Brussels, or to UTC"

// noteUTCDays warns where the days of a column in UTC may not be the depot's. Midnight stands for a plain date.
func (r *customerReader) noteUTCDays(column int) {
	inUTC := func(atMidnight bool) func(string) bool {
		return func(cell string) bool {
			c, _ := r.momentParser(column)(cell)
			return c.isUTC() && (c.time == 0) == atMidnight
		}
	}
	name := r.Columns[column].Name
	if r.zone == nil {
		if some(inUTC(false))(r, column) {
			r.Warnf("times_in_utc", "the column %q has times in UTC, whose days may not be the local ones; %s",
				name, setTimeZone)
		}
	} else if _, ahead := r.days[0].time().In(r.zone).Zone(); ahead < 0 && nearlyAll(inUTC(true))(r, column) {
		r.Warnf("times_in_utc", "the column %q has midnights in UTC, which time_zone moves to the day before; "+
			"if they stand for plain dates, set time_zone to UTC", name)
	}
}
