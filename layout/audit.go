package layout

import (
	"context"
	"errors"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// AuditOptions say what given districts are held to.
type AuditOptions struct {
	// History, if it has dates, and OnTime are as for [CheckHistory].
	History History
	OnTime  float64
	// OnHull says that the districts were planned for these very customers, without a region.
	OnHull bool
}

// Audit is what [AuditZones] found.
type Audit struct {
	Faults []Fault
	// Records is nil without a history.
	Records  []Record
	Warnings []Warning
}

// AuditZones is [Check], or [CheckHistory] if there are dates. Where those would hold the districts to
// a hull of the customers, for want of a region, it holds them to their own outer edge unless OnHull is set.
func AuditZones(ctx context.Context, problem Problem, zones []Zone, o AuditOptions) (*Audit, error) {
	audit := &Audit{Warnings: append(strayWarnings(problem), problem.timingWarnings()...)}
	check := audit.checkInOwnEdge
	if problem.Region != nil || o.OnHull {
		check = audit.check
	}
	if err := check(ctx, problem, zones, o); err != nil {
		return nil, err
	}
	return audit, nil
}

func (a *Audit) check(ctx context.Context, problem Problem, zones []Zone, o AuditOptions) (err error) {
	if o.History.Dates == nil {
		a.Faults, err = Check(ctx, problem, zones)
		return err
	}
	a.Faults, a.Records, err = CheckHistory(ctx, problem, o.History, zones, o.OnTime)
	return err
}

func (a *Audit) checkInOwnEdge(ctx context.Context, problem Problem, zones []Zone, o AuditOptions) error {
	a.Warnings = append(a.Warnings, warning.New("no_region",
		"no region is set, so the districts' outer edge is taken as right, and every hole in them, even a lake, as a gap"))
	enclosed, err := enclosure(zones)
	if err != nil {
		return &InputError{Reason: "districts: " + err.Error(), Setting: "districts", Detail: err.Error()}
	}
	// In a region around everything, a customer beyond the edge is in no district.
	problem.Region, err = hullAround(enclosed, problem)
	if err != nil {
		return &InputError{Reason: err.Error()}
	}
	err = a.check(ctx, problem, zones, o)
	a.Faults = slices.DeleteFunc(a.Faults, func(f Fault) bool {
		return f.Kind == LandOutsideRegion || f.Kind == Gap && !enclosed.Contains(f.At)
	})
	return err
}

// enclosure returns the union of the zones with its holes filled.
func enclosure(zones []Zone) (*geo.Region, error) {
	var polygons, shells []geo.Polygon
	for _, z := range zones {
		polygons = append(polygons, z.Area...)
	}
	union, err := geo.NewRegion(polygons)
	if err != nil {
		return nil, errors.Join(errors.New("they enclose no land"), err)
	}
	for _, polygon := range union.Polygons() {
		shells = append(shells, polygon[:1])
	}
	return geo.NewRegion(shells)
}

// hullAround holds some land, and all of the problem's customers but its strays.
func hullAround(land *geo.Region, problem Problem) (*geo.Region, error) {
	var around []geo.LonLat
	for _, polygon := range land.Polygons() {
		around = append(around, polygon[0]...)
	}
	isStray := map[int]bool{}
	for _, stray := range Strays(problem) {
		isStray[stray.Customer] = true
	}
	for i, c := range problem.Customers {
		if !c.NoCoordinates && !c.Unreadable && !isStray[i] {
			around = append(around, c.At)
		}
	}
	const margin = 500 // metres; any will do that keeps the hull off the districts
	return geo.Hull(around, margin)
}
