package load

import (
	"errors"
	"path/filepath"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/previous/stored"
)

// ErrNoDeadline says that given districts need a deadline, and that none was set or lies beside them.
var ErrNoDeadline = errors.New("the districts have no deadline")

// takeOriginalDeadline gives given districts the deadline that they were made for, unless one is set.
func (r *reader) takeOriginalDeadline() error {
	if r.Districts == "" || r.Problem.Deadline != 0 {
		return nil
	}
	if r.original == nil {
		return ErrNoDeadline
	}
	r.Problem.Deadline = time.Duration(r.original.DeadlineMin * float64(time.Minute)).Round(time.Second)
	return nil
}

// LacksStopOrder reports whether given districts came without stops, though they may be a plan's.
func (in *Input) LacksStopOrder() bool { return !in.hasStopOrder && !in.original.IsDesign() }

// OriginalLand is the land that given districts were drawn on, where that is known: a region, or else
// the hull of the very customers that were read.
func (in *Input) OriginalLand(s *Sources) (region *geo.Region, isHull bool) {
	if in.original == nil || in.original.Settings["districts"] != "" {
		return nil, false
	}
	if in.original.Settings["region"] != "" || in.original.IsDesign() {
		return stored.ReadRegion(filepath.Dir(s.Districts)), false
	}
	isSameFilter := in.original.Settings["customers_filter"] == s.Given["customers_filter"]
	return nil, isSameFilter && in.hasOriginalCustomers()
}

func (in *Input) hasOriginalCustomers() bool {
	var before, now []string
	for _, file := range in.original.Inputs {
		if file.Role == "customers" {
			before = append(before, file.SHA256)
		}
	}
	for _, file := range in.Inputs {
		if file.Role == "customers" {
			now = append(now, file.SHA256)
		}
	}
	return len(now) > 0 && slices.Equal(before, now)
}
