package whatif

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/layout"
)

// Depot is a depot as the settings take it.
type Depot struct {
	Name string  `json:"name"`
	Lon  float64 `json:"lon"`
	Lat  float64 `json:"lat"`
}

// Option is the estimate for one set of depots.
type Option struct {
	// Depots are those proposed, or for the given option those that were given.
	Depots   []Depot `json:"depots"`
	Vehicles float64 `json:"vehicles"`
	// Cost is that of the served customers. Total adds a trip of its own for each
	// of those beyond reach, so that leaving them out is no saving.
	Cost     float64 `json:"cost"`
	Unserved int     `json:"unserved"`
	Total    float64 `json:"total_cost"`
	// Saving is the given depots' Total less this one. It is nil where either is unknown.
	Saving *float64 `json:"saving,omitempty"`
	// Impossible says why nobody is served, and is otherwise empty.
	Impossible string `json:"impossible,omitempty"`
}

// Siting is the answer to where depots should go.
type Siting struct {
	// Given is nil if the problem has no depot.
	Given *Option `json:"given,omitempty"`
	// Best is the best position for one depot.
	Best Depot `json:"best"`
	// Proposals have one new depot, two, and so on.
	Proposals []Option `json:"proposals"`
	// Worthwhile is how many new depots pay for themselves, if their cost is known.
	Worthwhile *int `json:"worthwhile,omitempty"`
	// Credit, unless empty, must be shown with the figures.
	Credit string `json:"credit,omitempty"`

	sites []layout.Site
}

// positionDecimals is a tenth of a metre.
const positionDecimals = 6

// Site finds the best positions for up to add more depots beside the problem's.
// With add 0 it finds the best for one depot in their place.
func Site(ctx context.Context, problem layout.Problem, add int) (*Siting, error) {
	s := &Siting{}
	if len(problem.Depots) > 0 {
		given, err := estimateWith(ctx, problem, nil)
		if err != nil {
			return nil, err
		}
		for _, d := range problem.Depots {
			given.Depots = append(given.Depots, Depot{d.Name, d.At.Lon, d.At.Lat})
		}
		s.Given = &given
	}
	if add == 0 {
		problem.Depots = nil
	}
	sites, best, err := layout.FindSites(ctx, problem, add)
	if err != nil {
		return nil, err
	}
	if len(best) == 0 {
		return nil, &layout.InputError{Reason: "the region has no room for another depot"}
	}
	for _, positions := range best {
		option, err := estimateWith(ctx, problem, named(positions, problem.Depots))
		if err != nil {
			return nil, err
		}
		if option.Impossible == "" && s.Given != nil && s.Given.Impossible == "" {
			option.Saving = new(layer.Round(s.Given.Total-option.Total, moneyDecimals))
		}
		s.Proposals = append(s.Proposals, option)
	}
	if !slices.ContainsFunc(s.Proposals, func(o Option) bool { return o.Impossible == "" }) {
		return nil, &layout.InputError{Reason: s.Proposals[len(s.Proposals)-1].Impossible}
	}
	s.Best, s.sites = s.Proposals[0].Depots[0], sites

	// The map is scaled to agree with the fuller estimate at the best site.
	if least := s.leastCost(); least > 0 && s.Proposals[0].Impossible == "" {
		for i := range sites {
			sites[i].Cost *= s.Proposals[0].Total / least
		}
	}
	return s, nil
}

func (s *Siting) leastCost() float64 {
	least := math.Inf(1)
	for _, site := range s.sites {
		least = min(least, site.Cost)
	}
	return least
}

// named gives the positions names that no kept depot has.
func named(positions []geo.LonLat, kept []layout.Depot) (depots []Depot) {
	for n := 1; len(depots) < len(positions); n++ {
		name, at := fmt.Sprintf("site%d", n), positions[len(depots)]
		if !slices.ContainsFunc(kept, func(d layout.Depot) bool { return d.Name == name }) {
			depots = append(depots, Depot{name, layer.Round(at.Lon, positionDecimals), layer.Round(at.Lat, positionDecimals)})
		}
	}
	return depots
}

// estimateWith estimates a problem with some more depots.
func estimateWith(ctx context.Context, p layout.Problem, more []Depot) (Option, error) {
	p.Depots = slices.Clone(p.Depots)
	for _, d := range more {
		p.Depots = append(p.Depots, layout.Depot{Name: d.Name, At: geo.LonLat{Lon: d.Lon, Lat: d.Lat}})
	}
	outlook, err := layout.Forecast(ctx, p)
	if bad, ok := errors.AsType[*layout.InputError](err); ok {
		return Option{Depots: more, Unserved: len(p.Customers), Impossible: bad.Reason}, nil
	} else if err != nil {
		return Option{}, err
	}
	total := outlook.Cost
	for _, u := range outlook.Unserved {
		if u.Reason == layout.BeyondDeadline {
			nearest := geo.Metres(math.Inf(1))
			for _, d := range p.Depots {
				nearest = min(nearest, geo.Distance(d.At, p.Customers[u.Customer].At))
			}
			total += p.FixedCost + 2*nearest.Km()*p.Detour*p.CostPerKm
		}
	}
	return Option{
		Depots: more, Vehicles: outlook.Vehicles, Unserved: len(outlook.Unserved),
		Cost: layer.Round(outlook.Cost, moneyDecimals), Total: layer.Round(total, moneyDecimals),
	}, nil
}

// ApplyDepotCost sets Worthwhile for a depot's daily cost: the number of new depots that
// makes the sum of all costs least, and of equal sums the fewest.
func (s *Siting) ApplyDepotCost(depotCost float64) {
	count, least := 0, math.Inf(1)
	if s.Given != nil && s.Given.Impossible == "" {
		least = s.Given.Total
	}
	for _, o := range s.Proposals {
		if sum := o.Total + depotCost*float64(len(o.Depots)); o.Impossible == "" && sum < least {
			count, least = len(o.Depots), sum
		}
	}
	s.Worthwhile = &count
}

// Advised returns the option whose depots pay for themselves if that is known,
// and otherwise the one with the most.
func (s *Siting) Advised() *Option {
	switch {
	case s.Worthwhile == nil:
		return &s.Proposals[len(s.Proposals)-1]
	case *s.Worthwhile == 0:
		return s.Given
	}
	return &s.Proposals[*s.Worthwhile-1]
}

// Proposed returns the new depots of the advised option.
func (s *Siting) Proposed() []Depot {
	if advised := s.Advised(); advised != s.Given {
		return advised.Depots
	}
	return nil
}
