package route

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel"
)

const (
	// minGain, in metres, is above the rounding in a sum of legs, so that a
	// move and its inverse cannot both seem to pay.
	minGain = 1e-6
	// lateWeight is the extra weight of driving that runs past the deadline or the shift.
	lateWeight = 2
	// longestOrOpt is the longest string of stops that one move carries elsewhere.
	longestOrOpt = 3
	// longestKick is the longest string of stops that a kick displaces.
	longestKick = 25
	// scanWindow bounds the nodes that a move looks at, either side of its own in the
	// order of adding, so that a route of any length polishes in linear time.
	scanWindow = 1000
)

// Polish shortens the route with 2-opt and Or-opt moves until none pays. It then kicks
// it out of that optimum so many times, keeping what gains (iterated local search). A
// route that is on time stays so. Literal strips are only put in their order.
func (r *Router) Polish(kicks int) {
	switch {
	case r.in.spec.IsLiteral:
		r.restrip()
	case r.mindsWindows():
		r.polishInTime(kicks)
	default:
		r.shorten(kicks)
	}
}

func (r *Router) shorten(kicks int) {
	r.order = append(r.order[:0], Depot)
	for n := r.First; n != Depot; n = r.nodes.At[n].Next {
		r.order = append(r.order, n)
	}
	r.order = append(r.order, Depot)
	r.renumber(1, int(r.Len))
	r.descend()
	if r.Len > 3 && kicks > 0 {
		// Seeded by the route itself, so that the result does not depend on the worker.
		r.kick(kicks, rand.New(rand.NewPCG(math.Float64bits(float64(r.Drive)), uint64(kicks))))
	}
	r.nodes.reorder(&r.List, r.order)
	r.Steps += 2 * len(r.order)
}

// kick swaps two strings of stops that follow each other (a double bridge),
// which no sequence of gaining moves would do.
func (r *Router) kick(kicks int, rng *rand.Rand) {
	stops := int(r.Len)
	r.saved = append(r.saved[:0], r.order...)
	for range kicks {
		before := r.Totals
		var m shift
		m.from = 1 + rng.IntN(stops-1)
		m.to = m.from + rng.IntN(min(longestKick, stops-m.from))
		m.after = m.to + 1 + rng.IntN(min(longestKick, stops-m.to))
		m.reversed = rng.IntN(2) == 0
		left, head, tail, right, back := r.joints(m)
		drive := r.removal(m.from, m.to) + r.leg(left, head) + r.leg(tail, right) - r.leg(left, right)
		r.book(drive, back)
		r.book(r.reversal(m.from, m.to, m.reversed), 0)
		r.shift(m)
		r.descend()

		drive = r.Drive - before.Drive
		back = r.Back - before.Back
		r.Totals = before
		if r.pays(drive, back) {
			r.book(drive, back)
			copy(r.saved, r.order)
		} else {
			copy(r.order, r.saved)
			r.renumber(1, stops)
		}
		r.Steps += stops / 2
	}
}

func (r *Router) leg(from, to int32) geo.Metres { return r.nodes.Leg(from, to) }

// pays reports whether a change to the two drives is worth making.
func (r *Router) pays(drive, back geo.Metres) bool {
	if drive >= 0 && back >= 0 {
		return false
	}
	change := drive + r.backWeight*back
	over, overThen := r.in.overrun(&r.Totals, drive, back)
	if over > 0 {
		change += lateWeight * (max(overThen, 0) - over)
	} else if overThen > -minGain && overThen > over {
		return false
	}
	return change < -minGain
}

func (r *Router) book(drive, back geo.Metres) {
	r.Drive += drive
	r.Back += back
}

// reversal is the extra driving that one-way streets add to driving positions i to j backwards.
func (r *Router) reversal(i, j int, reversed bool) (extra geo.Metres) {
	if !reversed || r.in.Legs.IsPlanar() {
		return 0
	}
	for ; i < j; i++ {
		extra += r.leg(r.order[i+1], r.order[i]) - r.leg(r.order[i], r.order[i+1])
	}
	return extra
}

// descend makes moves at the active nodes until none pays.
func (r *Router) descend() {
	for len(r.active) > 0 {
		n := r.active[len(r.active)-1]
		r.active = r.active[:len(r.active)-1]
		r.info[n].isActive = false
		r.improveAt(n)
	}
}

// improveAt makes the first paying move that gives node n a nearer neighbour, and then
// leaves n active.
func (r *Router) improveAt(n int32) {
	if r.tryEnds(n) || r.tryNeighbours(n) {
		r.activate(n)
	}
}

// tryEnds tries to make node n the first or the last stop.
func (r *Router) tryEnds(n int32) bool {
	i, last := int(r.info[n].position), int(r.Len)
	return r.tryTwoOpt(1, i) || r.tryTwoOpt(i, last) || r.tryOrOpt(i, 0) || r.tryOrOpt(i, last+1)
}

// tryNeighbours tries to join node n to each node that is nearer than one beside it now.
func (r *Router) tryNeighbours(n int32) bool {
	i, last := int(r.info[n].position), int(r.Len)
	var radius geo.Metres
	if i > 1 {
		radius = r.leg(r.order[i-1], n)
	}
	if i < last {
		radius = max(radius, r.leg(n, r.order[i+1]))
	}
	// An end stop's depot leg is mostly line haul, which no move saves.
	if i == 1 || i == last {
		radius *= 2
	}

	from, to := max(0, n-scanWindow), min(r.Len, n+scanWindow)
	r.Steps += 40 + int(to-from)/2
	p, squaredRadius := r.points[n], float64(radius*radius)
	for k, q := range r.points[from:to] {
		if squaredGap(p, q) >= squaredRadius {
			continue
		}
		j := int(r.info[from+int32(k)].position)
		if j >= i-1 && j <= i+1 {
			continue
		}
		r.Steps += 60
		lo, hi := min(i, j), max(i, j)
		if r.tryTwoOpt(lo+1, hi) || r.tryTwoOpt(lo, hi-1) || r.tryOrOpt(i, j) {
			return true
		}
	}
	return false
}

// tryTwoOpt drives positions i to j backwards, if that pays.
func (r *Router) tryTwoOpt(i, j int) bool {
	if i >= j {
		return false
	}
	a, b, c, d := r.order[i-1], r.order[i], r.order[j], r.order[j+1]
	old := r.leg(a, b) + r.leg(c, d)
	back := geo.Metres(0)
	if d == Depot {
		back = r.nodes.At[b].Back - r.Back
	}
	if !r.pays(r.nodes.Optimistic(a, c)+r.nodes.Optimistic(b, d)-old, back) {
		return false
	}
	ac, bd := r.nodes.legsUpTo(a, c, b, d, old+r.mostDrive(back))
	drive := ac + bd - old
	if !r.pays(drive, back) {
		return false
	}
	drive += r.reversal(i, j, true)
	if !r.pays(drive, back) {
		return false
	}
	reverse := func(order []int32) { slices.Reverse(order[i : j+1]) }
	if !r.admits(reverse) {
		return false
	}
	r.book(drive, back)
	reverse(r.order)
	r.renumber(i, j)
	for _, n := range [...]int32{a, b, c, d} {
		r.activate(n)
	}
	return true
}

// shift moves the stops at positions from..to to follow position after.
type shift struct {
	from, to, after int
	reversed        bool
}

// tryOrOpt moves a string of stops that ends at position i, so that this end lies
// beside position j, if that pays.
func (r *Router) tryOrOpt(i, j int) bool {
	last := int(r.Len)
	longest, joining := 1, geo.Metres(0)
	if j > 0 && j <= last {
		longest = longestOrOpt
		joining = travel.QuickestRoad * geo.Metres(math.Sqrt(squaredGap(r.points[r.order[i]], r.points[r.order[j]])))
	}
	for offset := 1 - longest; offset < longest; offset++ {
		from, to := min(i, i+offset), max(i, i+offset)
		if from < 1 || to > last {
			continue
		}
		// Every such move adds the leg between i and j, so taking the string out must
		// save a good part of that.
		removal := r.removal(from, to)
		if -removal < joining/2 && to < last {
			continue
		}
		for _, after := range [2]int{j, j - 1} {
			if after < 0 || after > last || (after >= from-1 && after <= to) {
				continue
			}
			if r.tryShift(shift{from, to, after, (after == j) != (from == i)}, removal) {
				return true
			}
		}
	}
	return false
}

// mostDrive is a change in the drive above which no move pays, given that in the drive home.
func (r *Router) mostDrive(back geo.Metres) geo.Metres { return max(0, -r.backWeight*back) }

// tryShift makes a shift if it pays, given the change from taking its string out.
func (r *Router) tryShift(m shift, removal geo.Metres) bool {
	left, head, tail, right, back := r.joints(m)
	drive := removal - r.leg(left, right)
	if !r.pays(drive+r.nodes.Optimistic(left, head)+r.nodes.Optimistic(tail, right), back) {
		return false
	}
	in, out := r.nodes.legsUpTo(left, head, tail, right, r.mostDrive(back)-drive)
	drive = drive + in + out
	if !r.pays(drive, back) {
		return false
	}
	drive += r.reversal(m.from, m.to, m.reversed)
	if !r.pays(drive, back) {
		return false
	}
	if !r.admits(func(order []int32) { r.rearrange(order, m) }) {
		return false
	}
	r.book(drive, back)
	r.shift(m)
	return true
}

// removal is the change in the drive from taking out positions i to j.
func (r *Router) removal(i, j int) geo.Metres {
	before, after := r.order[i-1], r.order[j+1]
	return r.leg(before, after) - r.leg(before, r.order[i]) - r.leg(r.order[j], after)
}

// joints returns the nodes that a shift makes meet, left to head and tail to right, and
// the change in the drive home.
func (r *Router) joints(m shift) (left, head, tail, right int32, back geo.Metres) {
	left, right = r.order[m.after], r.order[m.after+1]
	head, tail = r.order[m.from], r.order[m.to]
	if m.reversed {
		head, tail = tail, head
	}
	switch Depot {
	case r.order[m.to+1]:
		back = r.nodes.At[r.order[m.from-1]].Back - r.Back
	case right:
		back = r.nodes.At[tail].Back - r.Back
	}
	return left, head, tail, right, back
}

func (r *Router) shift(m shift) {
	for _, position := range [...]int{m.from - 1, m.from, m.to, m.to + 1, m.after, m.after + 1} {
		r.activate(r.order[position])
	}
	r.rearrange(r.order, m)
	r.renumber(min(m.from, m.after+1), max(m.to, m.after))
}

func (r *Router) rearrange(order []int32, m shift) {
	r.moved = append(r.moved[:0], order[m.from:m.to+1]...)
	if m.reversed {
		slices.Reverse(r.moved)
	}
	if m.after > m.to {
		copy(order[m.from:], order[m.to+1:m.after+1])
		copy(order[m.after+1-len(r.moved):], r.moved)
	} else {
		copy(order[m.after+1+len(r.moved):], order[m.after+1:m.from])
		copy(order[m.after+1:], r.moved)
	}
}

func (r *Router) renumber(i, j int) {
	for ; i <= j; i++ {
		r.info[r.order[i]].position = int32(i)
	}
}
