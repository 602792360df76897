package learn

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/timing"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// model expects a leg to take drive × its driving time + (stop + perDemand × demand) × its groups' factors.
type model struct {
	drive, stop, perDemand float64
	// further, unless nil, is the minutes of a further delivery at one spot.
	further *float64
	// factors and counts have an entry for each group.
	factors [groupings][]float64
	counts  [groupings][]int32
	// isDriveAssumed says that the legs could not tell driving from stopping.
	isDriveAssumed bool
}

// leastStop, in minutes, and leastDriveFactor keep ratios of times finite.
const leastStop, leastDriveFactor = 0.01, 0.05

func (m *model) plainStop(demand float64) float64 { return m.stop + m.perDemand*demand }

func (m *model) scale(factor float64) {
	m.drive *= factor
	m.stop *= factor
	m.perDemand *= factor
	if m.further != nil {
		*m.further *= factor
	}
}

// roughModel is one that pauses do not sway, to find them by.
func (d *design) roughModel() *model {
	var gaps []float64
	for _, i := range d.soundLegs() {
		gaps = append(gaps, d.legs[i].gap)
	}
	slices.Sort(gaps)
	return &model{drive: 1, stop: max(stat.Quantile(0.5, stat.Empirical, gaps, nil), leastStop)}
}

func (d *design) expected(m *model) []forecast {
	expected := make([]forecast, len(d.legs))
	for i := range expected {
		expected[i] = d.forecast(m, i)
	}
	return expected
}

func (d *design) forecast(m *model, i int) forecast {
	if d.legs[i].isFurther() && m.further != nil {
		return forecast{stop: *m.further}
	}
	stop := m.plainStop(d.scans[i].Demand)
	for level, factors := range m.factors {
		if factors != nil {
			stop *= factors[d.groups[level].of[i]]
		}
	}
	return forecast{m.drive * d.legs[i].drive, stop}
}

// sample is a leg as a fit sees it. product is that of its groups' factors so far.
type sample struct {
	scan                        int32
	gap, drive, demand, product float64
}

// fitRounds is how often the overall figures and the factors are fitted in turn.
const fitRounds = 4

// fit returns the model of some legs. Their expected times add up to their real ones.
func (d *design) fit(legs []int32, start *model) *model {
	m := &model{drive: start.drive, stop: start.stop, perDemand: start.perDemand}
	var further []float64
	for _, i := range legs {
		if d.legs[i].isFurther() {
			further = append(further, d.legs[i].gap)
		}
	}
	if len(further) >= fewestLegs && len(legs)-len(further) >= fewestLegs {
		m.further = new(stat.Mean(further, nil))
	}
	samples := make([]sample, 0, len(legs))
	for _, i := range legs {
		if l := &d.legs[i]; m.further == nil || !l.isFurther() {
			samples = append(samples, sample{i, l.gap, l.drive, d.scans[i].Demand, 1})
		}
	}
	m.fitOverall(samples)
	for range fitRounds {
		for i := range samples {
			samples[i].product = 1
		}
		for level := range groupings {
			m.factors[level], m.counts[level] = d.fitFactors(m, samples, level)
		}
		m.fitOverall(samples)
	}
	return m
}

// fitOverall fits the factor on driving, and the stop time with its part by demand. It leaves out a term
// that the samples do not show.
func (m *model) fitOverall(samples []sample) {
	const stop, drive, demand = 0, 1, 2
	// A term counts if it is so many standard errors above zero.
	const clearDrive, clearDemand = 4, 3
	for _, terms := range []int{3, 2} {
		c, errors := m.regress(samples, terms)
		isClear := c != nil && c[drive] > clearDrive*errors[drive]
		if terms > demand {
			isClear = isClear && c[demand] > clearDemand*errors[demand]
		}
		if isClear && c[stop] < leastStop && terms > demand {
			c[stop] = leastStop // all of it goes by demand
		}
		if isClear && c[stop] >= leastStop {
			c = append(c, 0)
			m.drive, m.stop, m.perDemand = c[drive], c[stop], c[demand]
			m.isDriveAssumed = false
			return
		}
	}
	var gaps, drives, products float64
	for _, s := range samples {
		gaps += s.gap
		drives += s.drive
		products += s.product
	}
	// The driving times stay as they were given, unless they would leave the stops next to nothing.
	const mostDriving = 0.9
	m.drive = 1
	if drives > mostDriving*gaps {
		m.drive = max(mostDriving*gaps/drives, leastDriveFactor)
	}
	m.stop = max((gaps-m.drive*drives)/products, leastStop)
	m.perDemand = 0
	m.isDriveAssumed = true
}

// regress returns the coefficients of the first few of stop, drive and demand, with their standard errors, or nil.
//
// It makes the residuals add up to zero, plainly and under two weightings. Least squares would do the same with
// the factors as weights, but those have learned some of the noise. No drive weighs more than a long one, so
// that one wrong position cannot set the speed.
func (m *model) regress(samples []sample, terms int) (coefficients, errors []float64) {
	const longDrive = 30 // minutes
	var cross, noise [3][3]float64
	var sums [3]float64
	for _, s := range samples {
		driving, stopping := m.drive*s.drive, m.plainStop(s.demand)
		values := [3]float64{s.product, s.drive, s.product * s.demand}
		weights := [3]float64{1, min(s.drive, longDrive), s.demand / stopping}
		residual := s.gap - driving - stopping*s.product
		for row, weight := range weights {
			sums[row] += weight * s.gap
			for column := range values {
				cross[row][column] += weight * values[column]
				noise[row][column] += weight * weights[column] * residual * residual
			}
		}
	}
	matrix := func(rows [3][3]float64) mat.Matrix {
		return mat.NewDense(3, 3, slices.Concat(rows[0][:], rows[1][:], rows[2][:])).Slice(0, terms, 0, terms)
	}
	var inverse, covariance mat.Dense
	if err := inverse.Inverse(matrix(cross)); err != nil {
		return nil, nil // a term is the same on every leg
	}
	var solution mat.VecDense
	solution.MulVec(&inverse, mat.NewVecDense(terms, sums[:terms]))
	covariance.Product(&inverse, matrix(noise), inverse.T())
	for term := range terms {
		errors = append(errors, math.Sqrt(covariance.At(term, term)))
	}
	return solution.RawVector().Data, errors
}

// No group's stops are taken to be further than this from those around it.
const leastFactor, mostFactor = 0.1, 30

// fitFactors returns each group's factor on what the wider groups expect, and multiplies it into the samples.
// A factor is drawn towards 1 by Bühlmann and Straub's credibility: the more, the fewer its legs, and the less
// the groups differ by more than chance.
func (d *design) fitFactors(m *model, samples []sample, level int) (factors []float64, counts []int32) {
	g := d.groups[level]
	weights, sums := make([]float64, len(g.first)), make([]float64, len(g.first))
	counts = make([]int32, len(g.first))
	var squares float64
	for _, s := range samples {
		driving, stopping := m.drive*s.drive, m.plainStop(s.demand)*s.product
		ratio := (s.gap-driving)/stopping - 1
		// After a long drive the stop is a small and doubtful part of the gap.
		weight := stopping * stopping / (stopping*stopping + driving*driving/4)
		group := g.of[s.scan]
		counts[group]++
		weights[group] += weight
		sums[group] += weight * ratio
		squares += weight * ratio * ratio
	}
	var total, mean, explained, groups float64
	for group, weight := range weights {
		if weight > 0 {
			groups++
			total += weight
			mean += sums[group]
			explained += sums[group] * sums[group] / weight
		}
	}
	mean /= total
	freedom := float64(len(samples)) - groups
	within := (squares - explained) / freedom
	between := (explained - total*mean*mean - (groups-1)*within) / total

	factors = slices.Repeat([]float64{1}, len(g.first))
	if groups < 2 || freedom < fewestLegs || between <= 0 {
		return factors, counts
	}
	for group, weight := range weights {
		// The file has no entry for a blank kind, nor for an address with one visit.
		isBlank := level == byKind && timing.Folded(d.scans[g.first[group]].Kind) == ""
		if weight > 0 && !isBlank && (level != byAddress || counts[group] > 1) {
			excess := (sums[group] - weight*mean) / (weight + within/between)
			factors[group] = min(max(1+excess, leastFactor), mostFactor)
		}
	}
	for i := range samples {
		samples[i].product *= factors[g.of[samples[i].scan]]
	}
	return factors, counts
}

func (d *design) assumptions(m *model) []warning.Warning {
	if !m.isDriveAssumed {
		return nil
	}
	assumed, key := fmt.Sprintf("a speed of %.3g km/h", float64(d.Speed/geo.KmPerHour)/m.drive), "speed"
	if d.RoadTimes != nil {
		assumed, key = fmt.Sprintf("a road factor of %.3g", m.drive), "road_speeds"
	}
	return []warning.Warning{warning.New("driving_not_learned",
		"the records cannot tell driving from stopping. Their sum and how it varies were learned, but %s is assumed, "+
			"so routes with longer drives may be late; set %s, or add records", assumed, key)}
}
