package main

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// answerOf runs a verb, and returns what it prints as JSON.
func answerOf[T any](t *testing.T, args ...string) (answer T) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), slices.Concat(args, []string{"--json", "--out", t.TempDir()}), nil, &stdout, &stderr)
	if status != exitDone {
		t.Fatalf("%v: exit status %d: %s", args, status, &stderr)
	}
	must(t, json.Unmarshal(stdout.Bytes(), &answer))
	return answer
}

type fleetAndCost struct{ Vehicles, Cost float64 }

func sharedConfig(t *testing.T, name string) string {
	t.Helper()
	return "--config=" + testenv.Data(t, filepath.Join("cases", name, "plan.yaml"))
}

func TestEstimatePrintsTable2(t *testing.T) {
	disc := strings.Fields("estimate --radius 13km --density 4 --deadline 1h --speed 15km/h --detour 1 " +
		"--fixed-cost 10 --cost-per-km 1 --stop-time")
	near := func(what string, got, want, within float64) {
		t.Helper()
		if math.Abs(got-want) > within {
			t.Errorf("%s is %g, want %g", what, got, want)
		}
	}
	for stopTime, radii := range map[string][]float64{
		"0s": {6.15, 0.73, 0},
		"4m": {12.34, 11.47, 10.32, 8.79, 6.75, 4.05, 2.55, 0.84, 0},
	} {
		o := answerOf[whatif.Outcome](t, append(disc, stopTime)...)
		if len(o.Rings) != len(radii) {
			t.Fatalf("%d rings, want %d", len(o.Rings), len(radii))
		}
		districts := 0.0
		for i, r := range o.Rings {
			near("r₀", r.InnerKm, radii[i], 0.005)
			near("A", r.AreaKm2, r.Stops/4, 0.001)
			districts += r.Districts
		}
		near("the fleet", o.Vehicles, districts, 0.01)
		if stopTime == "0s" {
			near("N", o.Rings[0].Stops, 18.9, 0.05)
			near("N", o.Rings[1].Stops, 30.7, 0.05)
			near("m", o.Rings[0].Districts, 87.2, 0.05)
			near("m", o.Rings[1].Districts, 15.3, 0.05)
			near("the cost", o.Cost, 87.2*(10+2*9.58+18.9*0.937/2)+15.5*(10+2*3.44+30.7*0.576/2), 5) // Equation 5
		}
	}
}

func TestEstimateIsWithin5PercentOfThePlan(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: plans every shared case")
	}
	for name := range strings.FieldsSeq("disc-us0 disc-us1 leuven rio chicago liechtenstein nyc") {
		t.Run(name, func(t *testing.T) {
			config := sharedConfig(t, name)
			got := answerOf[fleetAndCost](t, "estimate", config)
			plan := answerOf[struct {
				fleetAndCost
				Estimate fleetAndCost
			}](t, "plan", config)
			t.Logf("estimate %v, plan %v", got, plan.fleetAndCost)
			if math.Abs(got.Vehicles/plan.Vehicles-1) > 0.05 || math.Abs(got.Cost/plan.Cost-1) > 0.05 || got != plan.Estimate {
				t.Errorf("the estimate is %+v, and the plan %+v", got, plan)
			}
		})
	}
}

func TestEstimateFollowsTheRoads(t *testing.T) {
	extract := testenv.Data(t, "roads/liechtenstein.osm.pbf")
	args := []string{sharedConfig(t, "liechtenstein"), "--roads", extract}
	got := answerOf[fleetAndCost](t, append([]string{"estimate"}, args...)...)
	plan := answerOf[fleetAndCost](t, append([]string{"plan"}, args...)...)
	if math.Abs(got.Vehicles/plan.Vehicles-1) > 0.05 || math.Abs(got.Cost/plan.Cost-1) > 0.05 {
		t.Errorf("the estimate is %+v, and the plan %+v", got, plan)
	}
}
