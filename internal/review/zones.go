package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/prepare"
	"github.com/geodistrict/geodistrict/internal/previous"
)

// zoneFaults are those that hold whoever the customers are.
func zoneFaults(p *prepare.Problem) []Fault {
	return slices.Concat(landFaults(p), idFaults(p.Zoning.Zones), pieceFaults(p))
}

func landFaults(p *prepare.Problem) (faults []Fault) {
	// Districts may take in land out of reach, or leave it out.
	var beyond geo.MultiPolygon
	if p.Reach() != nil {
		beyond = p.Land.Beyond(p.Travel.Within(max(0, p.Vehicle.Deadline.Seconds()-p.StopTime.Seconds())))
	}
	for _, f := range p.Land.Audit(p.Zoning.Areas(), beyond) {
		if f.Kind != tiling.Gap && f.OutOfReach && len(f.Districts) < 2 {
			continue
		}
		fault := Fault{Kind: string(f.Kind), Districts: p.Zoning.IDs(f.Districts), At: f.At, Area: f.Area}
		names, size := strings.Join(fault.Districts, ", "), tiling.InSquareUnits(f.Size)
		switch f.Kind {
		case tiling.Invalid:
			fault.Detail = fmt.Sprintf("%s is invalid: %s", names, f.Rule)
		case tiling.Gap:
			fault.Detail = fmt.Sprintf("%s of the region is in no district", size)
		case tiling.Overlap:
			fault.Detail = fmt.Sprintf("%s is in each of %s", size, names)
		default:
			fault.Detail = fmt.Sprintf("%s of %s is outside the region", size, names)
		}
		faults = append(faults, fault)
	}
	return faults
}

// idFaults has a fault for each zone whose id an earlier one has.
func idFaults(zones []previous.Zone) (faults []Fault) {
	seen := map[string]bool{}
	for _, z := range zones {
		if seen[z.ID] {
			faults = append(faults, wholeZoneFault(repeatedID, z, fmt.Sprintf("another district has the id %q", z.ID)))
		}
		seen[z.ID] = true
	}
	return faults
}

// pieceFaults has a fault for each set of base areas that is cut off from the rest of its zone.
func pieceFaults(p *prepare.Problem) (faults []Fault) {
	if p.Borders != prepare.Areas {
		return nil
	}
	for _, apart := range p.CutOff() {
		id := p.Zoning.Zones[apart.Zone].ID
		faults = append(faults, Fault{
			Kind: inPieces, Districts: []string{id}, At: apart.Inside, Area: tiling.Repair(apart.Area),
			Detail: fmt.Sprintf("%s is in pieces; these areas are apart from the rest: %s", id, strings.Join(apart.IDs, ", ")),
		})
	}
	return faults
}

func wholeZoneFault(kind string, z previous.Zone, detail string) Fault {
	fault := Fault{Kind: kind, Districts: []string{z.ID}, Area: tiling.Repair(z.Area), Detail: detail}
	if len(fault.Area) > 0 {
		fault.At = fault.Area[0][0][0]
	}
	return fault
}
