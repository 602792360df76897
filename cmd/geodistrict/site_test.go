package main

import (
	"fmt"
	"testing"

	"github.com/geodistrict/geodistrict/internal/estimate/whatif"
)

func lonLat(d whatif.Depot) string { return fmt.Sprintf("%.6f,%.6f", d.Lon, d.Lat) }

func TestPlanningFromTheBestSiteIsCheaper(t *testing.T) {
	config := sharedConfig(t, "chicago")
	best := answerOf[whatif.Siting](t, "site", config).Best
	given := answerOf[fleetAndCost](t, "plan", config, "--effort=0")
	moved := answerOf[fleetAndCost](t, "plan", config, "--effort=0", "--depot="+lonLat(best))
	if moved.Cost > 0.95*given.Cost {
		t.Errorf("a plan from %v costs %g, and from the given depot %g", best, moved.Cost, given.Cost)
	}
}

func TestASecondDepotGoesToBrooklynAndSaves(t *testing.T) {
	config := sharedConfig(t, "nyc")
	siting := answerOf[whatif.Siting](t, "site", config, "--add=1")
	if at := siting.Best; at.Lon < -74.02 || at.Lon > -73.89 || at.Lat < 40.60 || at.Lat > 40.70 {
		t.Errorf("%v is not in Brooklyn", at)
	}
	one := answerOf[fleetAndCost](t, "plan", config, "--effort=0")
	two := answerOf[fleetAndCost](t, "plan", config, "--effort=0", "--depot=",
		"--depots=bronx="+lonLat(siting.Given.Depots[0]), "--depots=brooklyn="+lonLat(siting.Best))
	if saved, promised := one.Cost-two.Cost, *siting.Proposals[0].Saving; saved <= 0 || saved < 0.9*promised {
		t.Errorf("it saves %g, where site said %g", saved, promised)
	}
}
