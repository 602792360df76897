package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/support/nearby"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// spot is the customers at one position.
type spot struct {
	at geo.LonLat
	// anchor stands for the spot among the borders. It is on land, even when the
	// spot is just outside the region.
	anchor  geo.LonLat
	outside geo.Metres
	// place is the spot's number for travel.
	place int32
	depot int32
	// zone is the given district that holds the spot, if there are any.
	zone int32
	// rows index Problem.Customers. Once loads are packed, they are the rows that
	// the district's own route serves.
	rows []int32
	// shuttles are the rows of vehicles that serve this spot alone.
	shuttles [][]int32
}

// spotKey is the place along a Hilbert curve of a position's cell, which is 1e-7
// degrees or about a centimetre wide. Rows in one cell are at one spot: no border
// could be drawn between them. A position keeps its key when it is written with
// nine decimals and read back.
func spotKey(at geo.LonLat) uint64 {
	cell := func(degrees, offset float64) uint32 {
		return uint32((int64(math.Round(degrees*1e9)+offset*1e9) + 50) / 100 % 360e7)
	}
	return nearby.HilbertKey(cell(at.Lon, 180), cell(at.Lat, 90))
}

// gatherSpots groups the customers into spots along a Hilbert curve. That order
// owes nothing to the order of the rows, and keeps neighbours close in memory.
func (p *planner) gatherSpots() {
	type keyed struct {
		key uint64
		row int32
	}
	order := make([]keyed, 0, len(p.Customers))
	for i, c := range p.Customers {
		if c.NoCoordinates {
			p.leaveOut(int32(i), NoCoordinates, "the row has no position")
		} else {
			order = append(order, keyed{row: int32(i)})
		}
	}
	parallel.Each(len(order), func(i int) {
		order[i].key = spotKey(p.Customers[order[i].row].At)
	})
	slices.SortFunc(order, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return p.compareRows(a.row, b.row)
	})

	rows := make([]int32, len(order))
	p.spots = make([]spot, 0, len(order))
	for i, first := 0, 0; i < len(order); i++ {
		if rows[i] = order[i].row; i+1 == len(order) || order[i+1].key != order[i].key {
			p.spots = append(p.spots, spot{at: p.Customers[rows[first]].At, rows: rows[first : i+1 : i+1]})
			first = i + 1
		}
	}
}

// compareRows orders the customers at one spot. Those with a stop time of their
// own come first, so that the others count as further rows.
func (p *planner) compareRows(a, b int32) int {
	ca, cb := &p.Customers[a], &p.Customers[b]
	if (ca.StopTime == nil) != (cb.StopTime == nil) {
		if ca.StopTime == nil {
			return 1
		}
		return -1
	}
	return p.compareCustomers(int(a), int(b))
}

// compareIDs puts 9 before 10.
func compareIDs(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }

func (p *planner) leaveOut(row int32, reason Reason, detail string) {
	p.unserved = append(p.unserved, Unserved{int(row), reason, detail})
}

// screen leaves out the rows for which the test gives a detail, and then the
// spots that have no row left.
func (p *planner) screen(reason Reason, test func(s *spot, row int32) (detail string)) {
	for i := range p.spots {
		s := &p.spots[i]
		s.rows = slices.DeleteFunc(s.rows, func(row int32) bool {
			detail := test(s, row)
			if detail != "" {
				p.leaveOut(row, reason, detail)
			}
			return detail != ""
		})
	}
	p.spots = slices.DeleteFunc(p.spots, func(s spot) bool { return len(s.rows) == 0 })
}

// screenByLand leaves out the customers that no way of travelling could help.
func (p *planner) screenByLand() {
	parallel.Each(len(p.spots), func(i int) {
		s := &p.spots[i]
		s.anchor, s.outside = p.land.Anchor(s.at)
	})
	p.screen(OutsideRegion, func(s *spot, _ int32) string {
		if s.outside <= p.Tolerance {
			return ""
		}
		return fmt.Sprintf("%.0f m outside the region; the tolerance is %.0f m", s.outside, p.Tolerance)
	})
	p.screen(OverCapacity, func(_ *spot, row int32) string {
		if demand := p.Customers[row].Demand; p.Capacity > 0 && demand > p.Capacity {
			return fmt.Sprintf("demand %v is over the capacity of %v", demand, p.Capacity)
		}
		return ""
	})
}

func (p *planner) screenByTime() {
	p.screen(BeyondDeadline, func(s *spot, row int32) string {
		if alone := p.out[s.place] + p.stopTime(row, true); alone > p.deadline {
			return fmt.Sprintf("a vehicle of its own would finish at %s; the deadline is %s", inMinutes(alone), inMinutes(p.deadline))
		}
		return ""
	})
}

// stopTime is the seconds spent on a row, which may be a vehicle's first at its spot.
func (p *planner) stopTime(row int32, first bool) float64 {
	switch own := p.Customers[row].StopTime; {
	case own != nil:
		return own.Seconds()
	case !first && p.ExtraStopTime != nil:
		return p.ExtraStopTime.Seconds()
	}
	return p.StopTime.Seconds()
}

// nobodyServable explains an empty plan by its reasons.
func (p *planner) nobodyServable() error {
	var parts []string
	for _, reason := range []Reason{BeyondDeadline, OutsideRegion, OverCapacity, NoRoad, NoCoordinates} {
		count, example := 0, ""
		for _, u := range p.unserved {
			if u.Reason == reason {
				if count++; count == 1 {
					example = fmt.Sprintf("customer %q: %s", p.Customers[u.Customer].ID, u.Detail)
				}
			}
		}
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s (%s)", count, reason, example))
		}
	}
	return inputError("no customer can be served: %s", strings.Join(parts, "; "))
}
