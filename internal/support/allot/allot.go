// Package allot shares things out within limits: whole numbers in proportion to claims, and
// items among takers by an auction. Its results depend on nothing but its inputs.
package allot

import (
	"cmp"
	"math"
	"slices"
)

// Seats adds to the counts until they total so many, each where it evens the claims most
// (Huntington and Hill's rule). A count never passes its cap, so the total may fall short.
func Seats(counts []int, claims, caps []float64, total int) []int {
	counts = slices.Clone(counts)
	for _, n := range counts {
		total -= n
	}
	for range total {
		best, most := -1, 0.0
		for i, n := range counts {
			// Half a seat stands for none, so that a small claim can go without.
			claim := claims[i] / max(math.Sqrt(float64(n*(n+1))), 0.5)
			if claim > most && float64(n) < caps[i] {
				best, most = i, claim
			}
		}
		if best < 0 {
			break
		}
		counts[best]++
	}
	return counts
}

// Bid is one taker's terms for one item.
type Bid struct {
	// Cost is what the item costs there, and Size how much of the taker's quota it fills.
	Cost, Size float64
	// Rate is how many times the item pays the taker's surcharge. It is above 0.
	Rate float64
}

// sweeps bounds an auction. Quotas that leave no room make it go on for ever, by ever smaller steps.
const sweeps = 100

// Auction finds surcharges at which the takers keep to their quotas, to within about half an item,
// when each item goes where it then costs least. bids has a row for each item. It also returns each
// item's taker.
func Auction(bids [][]Bid, quotas []float64) (surcharges []float64, takers []int) {
	a := auction{bids, make([]float64, len(quotas)), make([]int, len(bids))}
	for i := range bids {
		a.takers[i] = a.cheapest(i, -1)
	}
	for range sweeps {
		moved := 0
		for taker, quota := range quotas {
			moved += a.shed(taker, quota)
		}
		if moved == 0 {
			break
		}
	}
	return a.surcharges, a.takers
}

type auction struct {
	bids       [][]Bid
	surcharges []float64
	takers     []int
}

func (a *auction) cost(item, taker int) float64 {
	return a.bids[item][taker].Cost + a.bids[item][taker].Rate*a.surcharges[taker]
}

// cheapest returns an item's best taker but one, or that one if there is no other.
func (a *auction) cheapest(item, but int) int {
	best, least := but, math.Inf(1)
	for taker := range a.surcharges {
		if cost := a.cost(item, taker); taker != but && cost < least {
			best, least = taker, cost
		}
	}
	return best
}

// shed raises a taker's surcharge until enough items leave it, and returns how many did.
func (a *auction) shed(taker int, quota float64) (moved int) {
	// An exit is the rise in the surcharge at which an item goes to another taker.
	type exit struct {
		item, to int
		rise     float64
	}
	var exits []exit
	over := -quota
	for item, t := range a.takers {
		if t != taker {
			continue
		}
		over += a.bids[item][taker].Size
		if to := a.cheapest(item, taker); to != taker {
			exits = append(exits, exit{item, to, (a.cost(item, to) - a.cost(item, taker)) / a.bids[item][taker].Rate})
		}
	}
	if over <= 0 {
		return 0
	}
	slices.SortStableFunc(exits, func(x, y exit) int { return cmp.Compare(x.rise, y.rise) })
	for _, e := range exits {
		size := a.bids[e.item][taker].Size
		if over < size/2 {
			break
		}
		over -= size
		a.takers[e.item] = e.to
		moved++
	}
	if moved > 0 {
		a.surcharges[taker] += (exits[moved-1].rise + exits[min(moved, len(exits)-1)].rise) / 2
	}
	return moved
}
