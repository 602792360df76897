package route

import (
	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/travel"
)

// Depot stands for the depot at either end of a [List].
const Depot int32 = -1

// List is a duty while it is edited: a doubly linked list of [Nodes], so that
// inserting or removing a stop takes the same time on a list of any length.
type List struct {
	Totals
	First, Last, Len int32
}

// NewList returns an empty list for a type of vehicle that leaves no earlier than release.
func NewList(vehicle Type, release float64) List {
	return List{Totals: Totals{Work: Work{Release: release}, Type: vehicle}, First: Depot, Last: Depot}
}

// Link is a node's place in its list.
type Link struct {
	Next, Prev int32
	// Leg is the drive from the node before, or from the depot.
	Leg geo.Metres
}

// Node is a stop that can be in a list.
type Node struct {
	Link
	travel.Point
}

// Nodes holds the nodes of any number of lists.
type Nodes struct {
	in   *Instance
	legs travel.Legs
	At   []Node
	// spans has an entry for each node if there are windows.
	spans []nodeSpans
}

// nodeSpans is a node's own span, and those of its list up to it and from it on.
type nodeSpans struct{ own, head, tail Span }

// NewNodes returns a node for each of the instance's stops, with the same number.
func NewNodes(in *Instance) Nodes {
	ns := Nodes{in: in, legs: in.Legs, At: make([]Node, 0, len(in.Stops))}
	for i := range in.Stops {
		ns.add(&in.Stops[i])
	}
	return ns
}

func (ns *Nodes) add(s *Stop) {
	ns.At = append(ns.At, Node{})
	ns.At[len(ns.At)-1].Point = s.Point
	if ns.in.spec.HasWindows {
		ns.spans = append(ns.spans, nodeSpans{own: s.Span()})
	}
}

// Leg is the timed drive between two nodes, so it is nothing on the way home.
func (ns *Nodes) Leg(from, to int32) geo.Metres {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.legs.Between(&ns.At[from].Point, &ns.At[to].Point)
}

// legsUpTo returns the legs from a to b and from c to d. If together they are over the limit,
// either may be +Inf instead, since a far leg on roads is slow to find.
func (ns *Nodes) legsUpTo(a, b, c, d int32, limit geo.Metres) (first, second geo.Metres) {
	if ns.legs.IsPlanar() {
		return ns.Leg(a, b), ns.Leg(c, d)
	}
	// A leg from or to the depot is known at once, and leaves less for the other.
	known := geo.Metres(0)
	if c|d < 0 {
		known = ns.depotLeg(d)
	}
	first = ns.roadLeg(a, b, limit-known)
	return first, ns.roadLeg(c, d, limit-first)
}

func (ns *Nodes) roadLeg(from, to int32, limit geo.Metres) geo.Metres {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.legs.Lookup(ns.At[from].Place, ns.At[to].Place, limit)
}

// Optimistic is Leg by [travel.Legs.Optimistic].
func (ns *Nodes) Optimistic(from, to int32) geo.Metres {
	if from|to < 0 {
		return ns.depotLeg(to)
	}
	return ns.legs.Optimistic(&ns.At[from].Point, &ns.At[to].Point)
}

func (ns *Nodes) depotLeg(to int32) geo.Metres {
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
	In, Out, Replaced geo.Metres
	// Back is the change in the drive home.
	Back geo.Metres
}

// Drive is the change in the drive to the last stop.
func (i Insertion) Drive() geo.Metres { return i.In + i.Out - i.Replaced }

// Guess returns the insertion of node n after another, with optimistic legs.
func (ns *Nodes) Guess(l *List, n, after int32) (i Insertion) {
	p := &ns.At[n].Point
	i.In = p.Out
	next := l.First
	if after != Depot {
		i.In = ns.legs.Optimistic(&ns.At[after].Point, p)
		next = ns.At[after].Next
	}
	if next == Depot {
		i.Back = p.Back - l.Back
	} else {
		i.Out = ns.legs.Optimistic(p, &ns.At[next].Point)
		i.Replaced = ns.At[next].Leg
	}
	return i
}

// Confirm gives a guessed insertion its true legs. On a plane it has them already.
// If it adds more than the most driving that is wanted, they may be +Inf.
func (ns *Nodes) Confirm(l *List, n, after int32, i Insertion, most geo.Metres) Insertion {
	if !ns.legs.IsPlanar() {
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
	l.Join(&stop.Work)
	l.Len++
}

// Append inserts node n last.
func (ns *Nodes) Append(l *List, n int32, stop *Stop) {
	ns.Insert(l, n, l.Last, stop, Insertion{In: ns.Leg(l.Last, n)})
}

// Remove takes out node n, which stands for the stop.
func (ns *Nodes) Remove(l *List, n int32, stop *Stop) {
	link := ns.At[n].Link
	bridge := ns.Leg(link.Prev, link.Next)
	if link.Next != Depot {
		l.Drive += bridge - ns.At[link.Next].Leg
	}
	ns.join(l, link.Prev, link.Next, bridge)
	l.Drive -= link.Leg
	l.add(-1, &stop.Work)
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
func (ns *Nodes) join(l *List, from, to int32, leg geo.Metres) {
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
