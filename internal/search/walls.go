package search

import (
	"slices"

	"github.com/geodistrict/geodistrict/internal/rings/sector"
	"github.com/geodistrict/geodistrict/internal/route"
)

var wallSchedule = schedule{hot: 0.7, cold: 0.05, roundWork: 1500}

// Walls returns a search that moves the arcs and radials of ring districts. The
// land of any that has no stop goes to its neighbours.
func Walls(in *route.Instance, districts []route.District, home *Home) *Search {
	s := newSearch(in, districts, home, wallSchedule)
	w := &walls{state: &s.state, upkeep: 1}
	if home != nil {
		w.upkeep = min(max(1, (Flaws(in, districts)-home.Flaws)/wear), mostUpkeep)
	}
	w.reload()
	s.moves = w
	return s
}

type walls struct {
	*state
	adjacent [][]int32
	// flaw is each district's [sector.Shape.Flaws].
	flaw []float64
	// upkeep multiplies the price of all flaws.
	upkeep float64
}

func (w *walls) neighbours() [][]int32 {
	w.reload()
	shapes := make([]sector.Shape, len(w.districts))
	w.adjacent, w.flaw = make([][]int32, len(shapes)), make([]float64, len(shapes))
	for k, d := range w.districts {
		shapes[k], w.flaw[k] = d.Shape, w.in.Flaws(d.Shape, d.Stops)
	}
	for _, wall := range sector.Walls(shapes) {
		if !slices.Contains(w.adjacent[wall.Low], wall.High) {
			w.adjacent[wall.Low] = append(w.adjacent[wall.Low], wall.High)
			w.adjacent[wall.High] = append(w.adjacent[wall.High], wall.Low)
		}
	}
	return w.adjacent
}

// reload shares out the land of districts that have lost their stops.
func (w *walls) reload() {
	for k := range int32(len(w.districts)) {
		if d := &w.districts[k]; len(d.Stops) == 0 && len(d.Shape) > 0 && !w.isLocked(k) {
			w.dissolve(k)
		}
	}
}

func (w *walls) prepare() {}

func (w *walls) flaws() (sum float64) {
	for _, f := range w.flaw {
		sum += f
	}
	return sum * w.looksPrice()
}

// Each night's changes add flaws, and nothing starts afresh to take them away. So
// they weigh once more for each wear by which the mean is above a fresh plan's, up
// to mostUpkeep times.
const wear, mostUpkeep = 0.002, 3

// Flaws is the mean of [route.Instance.Flaws] over the districts that have a shape.
func Flaws(in *route.Instance, districts []route.District) float64 {
	sum, count := 0.0, 0.0
	for _, d := range districts {
		if len(d.Shape) > 0 {
			sum, count = sum+in.Flaws(d.Shape, d.Stops), count+1
		}
	}
	return sum / max(count, 1)
}

func (w *walls) looksPrice() float64 { return w.upkeep * w.vehicle }
