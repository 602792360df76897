package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/prepare/preparetest"
	"github.com/geodistrict/geodistrict/internal/prepare/territory"
	"github.com/geodistrict/geodistrict/internal/rings"
)

func options() Options {
	return Options{Effort: 0.05, Balance: 0.05, Compactness: 1, Progress: preparetest.Quiet}
}

func town(t *testing.T) prepare.Input { return preparetest.Input(t, preparetest.Scatter(1, 300)...) }

func plan(t *testing.T, in prepare.Input, o Options) Drawn {
	t.Helper()
	drawn, err := Plan(t.Context(), preparetest.Placed(t, in), o)
	if err != nil {
		t.Fatal(err)
	}
	var served []int
	for _, duty := range slices.Concat(drawn.Duties...) {
		served = slices.AppendSeq(served, duty.Orders())
		if excess := drawn.Work.Vehicle.Excess(&duty.Totals); excess > 1e-6 {
			t.Errorf("a duty has an excess of %v", excess)
		}
	}
	slices.Sort(served)
	if visits := len(served); visits != len(in.Orders) || len(slices.Compact(served)) != visits {
		t.Errorf("%d visits to %d orders, want one to each", visits, len(in.Orders))
	}
	return drawn
}

func TestEachLooserKindOfBorderCostsLess(t *testing.T) {
	o := options()
	o.Effort = 0
	unsearched := plan(t, town(t), o)
	o.Effort = 0.05
	ring := plan(t, town(t), o)
	o.Fitted = true
	fitted := plan(t, town(t), o)
	// Soft borders start from fitted ones, and may find nothing that repays a handover.
	o.Soft = &Soft{HandoverCost: new(0.01)}
	var costs []float64
	for _, d := range []Drawn{plan(t, town(t), o), fitted, ring, unsearched} {
		costs = append(costs, d.sharing.Score.Cost)
	}
	if !slices.IsSorted(costs) || costs[1] == costs[2] || costs[2] == costs[3] ||
		ring.Partition.IsFree || !fitted.Partition.IsFree {
		t.Errorf("soft, fitted, ring and unsearched plans cost %.1f", costs)
	}
}

func TestThePriceOfAHandoverLeadsFromHardBordersToNone(t *testing.T) {
	var atHome []float64
	for _, price := range []float64{0, 0.3, 1000} {
		o := options()
		o.Effort, o.Soft = 0.02, &Soft{HandoverCost: &price}
		drawn := plan(t, town(t), o)
		share, handovers := drawn.Handovers()
		if want := 1 - float64(len(handovers))/300; math.Abs(share-want) > 1e-9 {
			t.Errorf("%d of 300 are handed over, and %v said to be at home", len(handovers), share)
		}
		atHome = append(atHome, share)
	}
	if atHome[0] >= atHome[1] || atHome[1] >= 1 || atHome[2] != 1 {
		t.Errorf("the shares at home are %.3f, want them to rise to 1", atHome)
	}
}

func TestASetNumberIsKeptAndLevel(t *testing.T) {
	in := town(t)
	in.Vehicle.Deadline, in.Limits.Districts = prepare.NoDeadline, 7
	if drawn := plan(t, in, options()); len(drawn.Districts) != 7 || drawn.Imbalance > 0.05 || drawn.Imbalance == 0 {
		t.Errorf("%d districts are within %.3f of their mean, want 7 within 0.05", len(drawn.Districts), drawn.Imbalance)
	}
}

// jobOn has the town's rings as its best attempt so far.
func jobOn(t *testing.T, in prepare.Input) *job {
	t.Helper()
	p := preparetest.Day(t, in)
	m, err := territory.NewMap(p.Territories())
	if err != nil {
		t.Fatal(err)
	}
	s := solver{t.Context(), m, options()}
	s.Effort = 1
	parts, err := s.construct(s.cutRings)
	if err != nil {
		t.Fatal(err)
	}
	j := s.newJob(movingWalls(), parts.Divisions[0])
	j.keepIfBest(j.constructed)
	return j
}

func TestRetriesTryForAVehicleAndThenForCost(t *testing.T) {
	j := jobOn(t, town(t))
	has := j.best.vehicles()
	for range j.persistence() {
		if got := j.vehiclesToTry(); got != has-1 || j.isWorthFinishing(got, 1, 1) {
			t.Fatalf("a plan of %d is retried on %d, or a hopeless retry is finished", has, got)
		}
	}
	if got := j.vehiclesToTry(); got != has || j.isFleetAtStake() {
		t.Errorf("after its clear misses it is retried on %d, want %d", got, has)
	}
	if j.spent = j.retrySteps(false); j.vehiclesToTry() != 0 {
		t.Error("it is retried when the budget is spent")
	}
}

func TestNoRetryGoesOnAVehicleThatCannotBeSaved(t *testing.T) {
	free := town(t)
	free.Vehicle.FixedCost = 0
	full := preparetest.Input(t, preparetest.Scatter(1, 15)...)
	full.Vehicle.Capacity = 10
	for name, in := range map[string]prepare.Input{"vehicles cost nothing": free, "one fewer lacks the capacity": full} {
		if jobOn(t, in).isFleetAtStake() {
			t.Errorf("%s, and the plan is retried on fewer", name)
		}
	}
}

func TestAnAttemptWithinTheFleetBeatsACheaperOne(t *testing.T) {
	j := jobOn(t, town(t))
	cheap := j.best.districts
	j.MaxVehicles = float64(len(cheap))
	if j.isOverFleet() {
		t.Fatal("the rings are over a fleet of their own size")
	}
	more := cutEven(j.Territory, len(cheap)+3, byNeed)
	over, within := j.score(j.with(more)), j.score(j.with(cheap))
	within.Cost = 2 * over.Cost
	if over.Excess != 0 || over.Shortfall != 3 || !within.Beats(over) || len(rings.Duties(more)) != len(cheap)+3 {
		t.Errorf("three vehicles too many score %+v, against %+v", over, within)
	}
}

func TestEvenSizesHaveAllFinishTogether(t *testing.T) {
	// With 100 s and 300 s of line haul, and 700 s of work in each, both can finish together.
	sizes := EvenSizes([]Shift{{Seconds: 800, LineHaul: 100}, {Seconds: 1000, LineHaul: 300}})
	near, far := 100+700/sizes[0], 300+700/sizes[1]
	if math.Abs(near-far) > 1e-3 || math.Abs(sizes[0]+sizes[1]-2) > 1e-6 {
		t.Errorf("sizes of %v finish at %v and %v", sizes, near, far)
	}
}

func TestCancellingEndsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := options()
	o.Progress = func(phase string, _ float64) {
		if phase == "moving arcs and radials" {
			cancel()
		}
	}
	if _, err := Plan(ctx, preparetest.Placed(t, town(t)), o); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
