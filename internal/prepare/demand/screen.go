package demand

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/route"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Unserved is an order on no route.
type Unserved struct {
	Order  int32
	Reason Reason
	// Detail gives the figures behind the reason, in words.
	Detail string
}

// Reason says why an order is unserved.
type Reason string

// The reasons, in the order in which they are tested.
const (
	Unreadable     Reason = "unreadable"
	NoCoordinates  Reason = "no_coordinates"
	OutsideRegion  Reason = "outside_region"
	OverCapacity   Reason = "over_capacity"
	NoRoad         Reason = "no_road"
	BeyondDeadline Reason = "beyond_deadline"
	BeyondWindow   Reason = "beyond_window"
	BeyondShift    Reason = "beyond_shift"
)

// OnLand anchors and numbers the locations. It leaves out the orders that no way of
// travelling could help: those too far outside the region, or too big for a vehicle.
func OnLand(day Day, land *tiling.Land, tolerance geo.Metres, vehicle *route.Evaluator) (Day, error) {
	day.Locations = slices.Clone(day.Locations)
	parallel.Each(len(day.Locations), func(i int) {
		l := &day.Locations[i]
		l.Anchor, l.Outside = land.Anchor(l.At)
	})
	day = day.without(OutsideRegion, func(l *Location, _ *Order) string {
		if l.Outside <= tolerance {
			return ""
		}
		return fmt.Sprintf("%.0f m outside the region; the tolerance is %.0f m", l.Outside, tolerance)
	})
	day = day.without(OverCapacity, func(_ *Location, o *Order) string {
		if vehicle.Carries(o.Demand, o.Amounts) {
			return ""
		}
		if vehicle.Carries(o.Demand, route.Amounts{}) {
			return overNamedCapacities(o, vehicle.Spec())
		}
		return fmt.Sprintf("demand %v is over the capacity of %v", o.Demand, vehicle.Spec().Capacity)
	})
	if err := day.anyServed(); err != nil {
		return day, err
	}
	separateAnchors(day.Locations, land)
	for i := range day.Locations {
		day.Locations[i].Place = int32(i)
	}
	return day, nil
}

// overNamedCapacities words an order that the largest vehicle cannot carry, though its demand would fit.
func overNamedCapacities(o *Order, spec route.Spec) string {
	var parts []string
	for i, amount := range o.Amounts {
		if most := spec.Capacities[i]; most > 0 && amount > most {
			parts = append(parts, fmt.Sprintf("%s %v is over the capacity of %v", spec.CapacityNames[i], amount, most))
		}
	}
	return cmp.Or(strings.Join(parts, "; "), "no one type of vehicle has room for all that it takes")
}

// Accessible leaves out the locations whose place has an obstacle.
func Accessible(day Day, obstacle func(place int32) string) (Day, error) {
	day = day.without(NoRoad, func(l *Location, _ *Order) string { return obstacle(l.Place) })
	return day, day.anyServed()
}

// InTime leaves out the orders that a vehicle of their own would deliver late.
func InTime(day Day, vehicle *route.Evaluator) (Day, error) {
	spec := vehicle.Spec()
	leaveOut := func(reason Reason, cause route.Cause, format string, limit func(*Order) float64) {
		day = day.without(reason, func(l *Location, o *Order) string {
			alone := l.emptyStop(vehicle)
			o.addTo(&alone, vehicle, true)
			missed, seconds := vehicle.Miss(&alone)
			if missed != cause {
				return ""
			}
			return fmt.Sprintf("a vehicle of its own would "+format, Minutes(seconds), Minutes(limit(o)))
		})
	}
	leaveOut(BeyondDeadline, route.PastDeadline, "finish at %s; the deadline is %s",
		func(*Order) float64 { return spec.Deadline.Seconds() })
	if spec.HasWindows || spec.Shift > 0 {
		leaveOut(BeyondWindow, route.PastWindow, "arrive at %s; the window ends at %s",
			func(o *Order) float64 { return o.Window.Closes })
		leaveOut(BeyondShift, route.PastShift, "be away for %s; the shift is %s",
			func(*Order) float64 { return spec.Shift.Seconds() })
	}
	return day, day.anyServed()
}

// without returns the day less the orders for which objection gives a detail. It copies only
// what changes.
func (d Day) without(reason Reason, objection func(*Location, *Order) (detail string)) Day {
	d.Unserved = slices.Clip(d.Unserved)
	isCopy := false
	for i := range d.Locations {
		l, before := &d.Locations[i], len(d.Unserved)
		for _, order := range l.Orders {
			if detail := objection(l, &d.Orders[order]); detail != "" {
				d.Unserved = append(d.Unserved, Unserved{order, reason, detail})
			}
		}
		if len(d.Unserved) == before {
			continue
		}
		if !isCopy {
			d.Locations = slices.Clone(d.Locations)
			isCopy = true
		}
		d.Locations[i].Orders = slices.DeleteFunc(slices.Clone(l.Orders), func(order int32) bool {
			return objection(l, &d.Orders[order]) != ""
		})
	}
	if isCopy {
		d.Locations = slices.DeleteFunc(d.Locations, func(l Location) bool { return len(l.Orders) == 0 })
	}
	return d
}

// anyServed explains a day with no location left by its reasons.
func (d *Day) anyServed() error {
	if len(d.Locations) > 0 {
		return nil
	}
	var parts []string
	reasons := []Reason{
		BeyondDeadline, BeyondWindow, BeyondShift, OutsideRegion, OverCapacity, NoRoad, NoCoordinates, Unreadable,
	}
	for _, reason := range reasons {
		these := slices.DeleteFunc(slices.Clone(d.Unserved), func(u Unserved) bool { return u.Reason != reason })
		if len(these) > 0 {
			example := these[0]
			id := d.Orders[example.Order].ID
			parts = append(parts, fmt.Sprintf("%d %s (customer %q: %s)", len(these), reason, id, example.Detail))
		}
	}
	return fmt.Errorf("no customer can be served: %s", strings.Join(parts, "; "))
}
