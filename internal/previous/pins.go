package previous

import (
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/internal/prepare/demand"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// WithPins returns the zoning in which each pinned location has the zone of its pin. If borders are
// to be drawn round the stops, no pin can take one into or out of a locked zone. The notes name the
// pins that cannot be kept.
func (z Zoning) WithPins(day demand.Day, bordersMove bool) (_ Zoning, notes []warning.Warning) {
	if !slices.ContainsFunc(day.Orders, func(o demand.Order) bool { return o.Pin != "" }) {
		return z, nil
	}
	byID := map[string]int32{}
	for zone := range z.Zones {
		byID[z.Zones[zone].ID] = int32(zone)
	}
	z.Of = slices.Clone(z.Of)
	z.pinned = make([]bool, len(z.Of))
	var unknown, locked, shared []*demand.Order
	for _, l := range day.Locations {
		for _, order := range l.Orders {
			o, now := &day.Orders[order], z.Of[l.Place]
			zone, isKnown := byID[o.Pin]
			if !isKnown && !startsWithLetter(o.Pin) {
				zone, isKnown = byID["D"+o.Pin] // as Tidy names it
			}
			switch {
			case o.Pin == "":
			case !isKnown:
				unknown = append(unknown, o)
			case zone != now && z.pinned[l.Place]:
				shared = append(shared, o)
			case zone != now && bordersMove && (z.Locked[zone] || z.Locked[now]):
				locked = append(locked, o)
			default:
				z.Of[l.Place], z.pinned[l.Place] = zone, true
			}
		}
	}
	return z, slices.Concat(
		unkeptPins(unknown, "there is no such district"),
		unkeptPins(shared, "another customer at that spot is pinned elsewhere"),
		unkeptPins(locked, "a locked border would have to move"))
}

func unkeptPins(orders []*demand.Order, why string) []warning.Warning {
	if len(orders) == 0 {
		return nil
	}
	note := fmt.Sprintf("the pin of customer %q to %q is not kept, since %s", orders[0].ID, orders[0].Pin, why)
	if len(orders) > 1 {
		note += fmt.Sprintf("; likewise for %d more", len(orders)-1)
	}
	return []warning.Warning{warning.New("pin_not_kept", "%s", note)}
}

// IsPinned reports whether a place must stay in its zone.
func (z *Zoning) IsPinned(place int32) bool { return z.pinned != nil && z.pinned[place] }
