package streets

import (
	"math"

	"github.com/geodistrict/geodistrict/internal/osm"
)

// straightAngle is the most that a van veers and still goes straight on.
const straightAngle = math.Pi / 4

// uTurnFactor is how many turns it takes as long as to turn round, with its stop and its wait for a gap.
const uTurnFactor = 4

// StraightOn returns the edge that goes straight on from e, allowed or not, or else [NoEdge].
// Where only two links meet, that is the other one, however sharp the bend.
func (m *Map) StraightOn(e Edge) Edge { return m.straightOn[e] }

// UTurnMillis is the time that it takes to turn round at a junction or a dead end.
func (m *Map) UTurnMillis() uint32 { return uTurnFactor * m.TurnMillis }

// veer returns the angle of a turn in radians, positive to the right.
func (m *Map) veer(from, to Edge) float64 {
	return math.Remainder(m.Bearing(to)-m.Bearing(from.Reverse())+math.Pi, 2*math.Pi)
}

func (m *Map) deflection(from, to Edge) float64 { return math.Abs(m.veer(from, to)) }

// pairArms joins a junction's arms into streets that run through it, the straightest first.
func (m *Map) pairArms(junction int32) {
	arms := m.Leaving(junction)
	bearings := make([]float64, 0, 8)
	for _, arm := range arms {
		m.straightOn[arm.Reverse()] = NoEdge
		bearings = append(bearings, m.Bearing(arm))
	}
	join := func(a, b Edge) {
		m.straightOn[a.Reverse()] = b
		m.straightOn[b.Reverse()] = a
	}
	if len(arms) == 2 {
		join(arms[0], arms[1])
		return
	}
	leadsTo := func(a, b Edge) bool { return m.Millis(a.Reverse()) > 0 && m.Millis(b) > 0 }
	isFree := func(arm Edge) bool { return m.straightOn[arm.Reverse()] == NoEdge }
	for range len(arms) / 2 {
		pair, least := [2]Edge{NoEdge}, straightAngle
		for i, a := range arms {
			for k, b := range arms[:i] {
				angle := math.Abs(math.Abs(bearings[i]-bearings[k]) - math.Pi)
				if angle < least && isFree(a) && isFree(b) && (leadsTo(a, b) || leadsTo(b, a)) {
					pair, least = [2]Edge{a, b}, angle
				}
			}
		}
		if pair[0] == NoEdge {
			return
		}
		join(pair[0], pair[1])
	}
}

// signal is a node with traffic lights.
type signal struct {
	node int64
	// facing is the direction of its way that it stops, or undirected.
	facing int
}

func signalOf(n osm.Node) (signal, bool) {
	if n.Tags.Get("highway") != "traffic_signals" {
		return signal{}, false
	}
	switch n.Tags.First("traffic_signals:direction", "direction") {
	case "forward":
		return signal{n.ID, forward}, true
	case "backward":
		return signal{n.ID, backward}, true
	}
	return signal{n.ID, undirected}, true
}

// crossingSize, in centimetres, is about the widest that one crossing is. Its signals are mapped
// on each approach or on each of its nodes, and a van waits at only the first that it meets.
const crossingSize = 3000

// placeSignals gives the edges that lead to signals their wait. The signals are by junction.
func (m *Map) placeSignals(signals map[int32]signal, millis uint32) {
	for junction, s := range signals {
		arms := m.Leaving(junction)
		for i, arm := range arms {
			in, length := arm.Reverse(), m.Length(arm.Link())
			_, followsSignal := signals[m.Start(in)]
			var isPassed bool
			switch {
			case len(arms) <= 2 && s.facing != undirected:
				isPassed = int(in&1) != s.facing
			case length >= crossingSize:
			case followsSignal:
				isPassed = true
			case len(arms) == 2:
				// On a two-way street it faces the traffic that comes to the nearer crossing.
				isNearer := length < m.Length(arms[1-i].Link())
				isPassed = isNearer && m.Millis(arm) > 0 && len(m.Leaving(m.Start(in))) > 2
			}
			if !isPassed {
				m.Links[in.Link()].Wait[in&1] = millis
			}
		}
	}
}
