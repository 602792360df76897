package route

import "github.com/geodistrict/geodistrict/internal/travel"

// Depot stands for the depot at either end of a [List].
const Depot int32 = -1

// List is a route while it is edited: a doubly linked list of [Nodes], so that
// inserting or removing a stop takes the same time on a route of any length.
type List struct {
	Totals
	First, Last, Len int32
}

// NewList returns an empty list that leaves no earlier than release.
func NewList(release float64) List {
	return List{Totals: Totals{Release: release}, First: Depot, Last: Depot}
}

// Link is a node's place in its list.
type Link struct {
	Next, Prev int32
	// Leg is the drive from the node before, or from the depot.
	Leg float64
}

// Node is a stop that can be in a list.
type Node struct {
	Link
	travel.Point
}

// Nodes holds the nodes of any number of lists.
type Nodes struct {
	Legs travel.Legs
	At   []Node
	// Spans has an entry for each node if there are windows.
	Spans []NodeSpans
}

// Leg is the timed drive between two nodes, so it is nothing on the way home.
func (ns *Nodes) Leg(from, to int32) float64 {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.Legs.Between(&ns.At[from].Point, &ns.At[to].Point)
}

// legsUpTo returns the legs from a to b and from c to d. If together they are over the limit,
// either may be +Inf instead, since a far leg on roads is slow to find.
func (ns *Nodes) legsUpTo(a, b, c, d int32, limit float64) (first, second float64) {
	if ns.Legs.IsPlanar() {
		return ns.Leg(a, b), ns.Leg(c, d)
	}
	// A leg from or to the depot is known at once, and leaves less for the other.
	known := 0.0
	if c|d < 0 {
		known = ns.depotLeg(d)
	}
	first = ns.roadLeg(a, b, limit-known)
	return first, ns.roadLeg(c, d, limit-first)
}

func (ns *Nodes) roadLeg(from, to int32, limit float64) float64 {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.Legs.Lookup(ns.At[from].Place, ns.At[to].Place, limit)
}

// Optimistic is Leg by [travel.Legs.Optimistic].
func (ns *Nodes) Optimistic(from, to int32) float64 {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.Legs.Optimistic(&ns.At[from].Point, &ns.At[to].Point)
}

func (ns *Nodes) depotLeg(to int32) float64 {
	if to == Depot {
		return 0
	}
	return ns.At[to].Out
}

// After returns the node that follows a node or the depot.
func (ns *Nodes) After(l *List, n int32) int32 {
	if n == Depot {
		return l.First
	}
	return ns.At[n].Next
}

// Before returns the node that a node follows. The depot stays the depot.
func (ns *Nodes) Before(n int32) int32 {
	if n == Depot {
		return Depot
	}
	return ns.At[n].Prev
}

// Insertion is what putting a node at some place in a list would change. With no more
// than four fields, the compiler keeps it in registers.
type Insertion struct {
	// In and Out are the legs to and from the node, and Replaced is the one that goes.
	In, Out, Replaced float64
	// Back is the change in the drive home.
	Back float64
}

// Drive is the change in the drive to the last stop.
func (i Insertion) Drive() float64 { return i.In + i.Out - i.Replaced }

// Guess returns the insertion of node n after another, with optimistic legs.
func (ns *Nodes) Guess(l *List, n, after int32) (i Insertion) {
	p := &ns.At[n].Point
	i.In = p.Out
	next := l.First
	if after != Depot {
		i.In = ns.Legs.Optimistic(&ns.At[after].Point, p)
		next = ns.At[after].Next
	}
	if next == Depot {
		i.Back = p.Back - l.Back
	} else {
		i.Out = ns.Legs.Optimistic(p, &ns.At[next].Point)
		i.Replaced = ns.At[next].Leg
	}
	return i
}

// Confirm gives a guessed insertion its true legs. On a plane it has them already.
// If it adds more than the most driving that is wanted, they may be +Inf.
func (ns *Nodes) Confirm(l *List, n, after int32, i Insertion, most float64) Insertion {
	if !ns.Legs.IsPlanar() {
		i.In, i.Out = ns.legsUpTo(after, n, n, ns.After(l, after), most+i.Replaced)
	}
	return i
}

// Insert makes a confirmed insertion of node n, which stands for the stop.
func (ns *Nodes) Insert(l *List, n, after int32, stop *Stop, i Insertion) {
	next := ns.After(l, after)
	ns.join(l, after, n, i.In)
	ns.join(l, n, next, i.Out)
	l.Drive += i.Drive()
	l.Add(stop)
	l.Len++
}

// Append inserts node n last.
func (ns *Nodes) Append(l *List, n int32, stop *Stop) {
	ns.Insert(l, n, l.Last, stop, Insertion{In: ns.Leg(l.Last, n)})
}

// Remove takes out node n, which stands for the stop. The list's release stays, which
// can only be too careful.
func (ns *Nodes) Remove(l *List, n int32, stop *Stop) {
	link := ns.At[n].Link
	bridge := ns.Leg(link.Prev, link.Next)
	if link.Next != Depot {
		l.Drive += bridge - ns.At[link.Next].Leg
	}
	ns.join(l, link.Prev, link.Next, bridge)
	l.Drive -= link.Leg
	l.Service -= stop.Service
	l.Load -= stop.Load
	l.Size -= stop.Size
	if stop.Extra != nil {
		l.Loads = l.Loads.Plus(-1, stop.Extra.Loads)
	}
	l.Len--
}

// reorder links a list's nodes in a new order, which has the depot at both ends. It
// leaves the totals as they are.
func (ns *Nodes) reorder(l *List, order []int32) {
	back := l.Back
	for i, n := range order[1:] {
		if n == Depot || ns.At[n].Prev != order[i] {
			ns.join(l, order[i], n, ns.Leg(order[i], n))
		}
	}
	l.Back = back
}

// join makes one node follow another; either may be the depot.
func (ns *Nodes) join(l *List, from, to int32, leg float64) {
	if from == Depot {
		l.First = to
	} else {
		ns.At[from].Next = to
	}
	if to != Depot {
		ns.At[to].Prev = from
		ns.At[to].Leg = leg
		return
	}
	l.Last = from
	l.Back = 0
	if from != Depot {
		l.Back = ns.At[from].Back
	}
}
