package prepare

import (
	"context"
	"fmt"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/previous"
	"github.com/geodistrict/geodistrict/internal/refusal"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// Previous is an earlier plan: its districts, its stored memory, and the ids of those whose borders may not move.
type Previous struct {
	Zones  []previous.Zone
	Memory []byte
	Locked []string
}

// recall takes in the previous plan.
func (s *Placed) recall() (err error) {
	s.Memory, err = previous.ReadMemory(s.Previous.Memory)
	if err != nil {
		return err
	}
	var zones []previous.Zone
	zones, s.Notes = previous.Tidy(s.Previous.Zones)
	locked := make([]bool, len(zones))
	for _, id := range s.Previous.Locked {
		z := slices.IndexFunc(zones, func(z previous.Zone) bool { return z.ID == id })
		if z < 0 {
			return fmt.Errorf("lock: the previous plan has no district %q", id)
		}
		locked[z] = true
	}
	return s.place(zones, locked)
}

// PlaceIn is [Place] for given districts, whose borders may not move.
func PlaceIn(ctx context.Context, in Input, zones []previous.Zone) (Placed, error) {
	if in.Previous != nil {
		return Placed{}, refusal.New("previous cannot be used with districts: given borders do not move")
	}
	s, err := Place(ctx, in)
	if err != nil {
		return s, err
	}
	s.IsGiven = true
	err = s.place(zones, slices.Repeat([]bool{true}, len(zones)))
	return s, refusal.From(ctx, err)
}

// place finds the zone of each location, which is that of its pin if it has one.
func (s *Placed) place(zones []previous.Zone, locked []bool) error {
	zoning, err := previous.Place(s.Day.Locations, zones, locked)
	if err != nil {
		return err
	}
	var notes []warning.Warning
	s.Zoning, notes = zoning.WithPins(s.Day, !s.IsGiven)
	s.Notes = append(s.Notes, notes...)
	return nil
}

// Misplaced is a served order that no zone holds, or that several do.
type Misplaced struct {
	Customer int
	// District is the id of the zone that serves it, and Holders are those of the zones that hold it.
	District string
	Holders  []string
	// Distance is that to the nearest zone.
	Distance geo.Metres
}

// Misplaced is in the order of the customers' ids.
func (s *Placed) Misplaced() (misplaced []Misplaced) {
	z := &s.Zoning
	for _, l := range s.Day.Locations {
		holders := z.Locator.Holders(l.Anchor)
		if len(holders) == 1 || z.IsPinned(l.Place) {
			continue
		}
		_, distance := z.Locator.Nearest(l.Anchor)
		for order := range l.AllOrders() {
			misplaced = append(misplaced, Misplaced{int(order), z.Zones[z.Of[l.Place]].ID, z.IDs(holders), distance})
		}
	}
	slices.SortFunc(misplaced, func(a, b Misplaced) int { return s.Day.Compare(int32(a.Customer), int32(b.Customer)) })
	return misplaced
}
