package streets

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/geo"
)

// Size is what a vehicle must fit through. A zero stands for the value of a 3.5 t van.
type Size struct {
	Height, Width geo.Metres
	// Tonnes is the most that it may weigh, laden.
	Tonnes float64
}

// van is a panel van with a high roof, without its mirrors. A heavier vehicle is a lorry.
var van = Size{Height: 2.6, Width: 2.1, Tonnes: 3.5}

// No setting gives the length or the axles, so the vehicle is taken to be the least that it could be:
// as long as a van, with its weight spread over two axles, or more where those would pass the usual limit.
const vanLength, heaviestAxle = 6, 10 // metres and tonnes

// sizeUnits has the metres or the tonnes in each unit.
type sizeUnits map[string]float64

const foot, inch = 0.3048, 0.0254

var (
	lengthUnits = sizeUnits{
		"": 1, "m": 1, "metres": 1, "meters": 1, "cm": 0.01,
		"'": foot, "′": foot, "’": foot, "ft": foot, "feet": foot, `"`: inch, "″": inch, "''": inch, "in": inch,
	}
	weightUnits = sizeUnits{
		"": 1, "t": 1, "tonnes": 1, "tons": 1, "kg": 0.001,
		"st": 0.90718474, "lt": 1.0160469088, "lb": 0.00045359237, "lbs": 0.00045359237,
	}
	sizeTerm = regexp.MustCompile(`^(\d+(?:[.,]\d+)?)\s*([^\d\s]*)\s*`)
)

// dimension returns the vehicle's measure of that name and the units that it comes in, or nil.
func (p *profile) dimension(name string) (float64, sizeUnits) {
	switch name {
	case "height":
		return float64(p.size.Height), lengthUnits
	case "width":
		return float64(p.size.Width), lengthUnits
	case "weight":
		return p.size.Tonnes, weightUnits
	case "length":
		return vanLength, lengthUnits
	case "axleload":
		return p.size.Tonnes / p.axles(), weightUnits
	case "axles":
		return p.axles(), sizeUnits{"": 1}
	case "wheels":
		return 2 * p.axles(), sizeUnits{"": 1}
	case "occupants":
		return 1, sizeUnits{"": 1}
	}
	return 0, nil
}

func (p *profile) axles() float64 {
	return max(2, math.Ceil(p.size.Tonnes/heaviestAxle))
}

// parseSize reads "3.5", "3,5 t", "6000 lbs" or `6'7"`, but not "none" or "below_default".
func parseSize(text string, units sizeUnits) (size float64, ok bool) {
	previous := 0.0 // the unit of the term before
	for rest := strings.ToLower(strings.TrimSpace(text)); rest != ""; {
		term := sizeTerm.FindStringSubmatch(rest)
		if term == nil || units[term[2]] == 0 {
			return 0, false
		}
		unit := units[term[2]]
		if previous == foot && term[2] == "" {
			unit = inch
		}
		mark := "."
		if strings.HasPrefix(term[2], "lb") {
			mark = "" // pounds are whole, so a comma parts thousands
		}
		number, _ := strconv.ParseFloat(strings.Replace(term[1], ",", mark, 1), 64)
		size += number * unit
		previous = unit
		rest = rest[len(term[0]):]
	}
	return size, size > 0
}

// sizeLimit is one kind of limit. Its keys are by direction, the most specific first.
type sizeLimit struct {
	dimension string
	keys      [3][]string
}

func newSizeLimits(modes []string) (all []sizeLimit) {
	for _, kind := range [][2]string{
		{"height", "maxheight"}, {"height", "maxheight:physical"},
		{"width", "maxwidth"}, {"width", "maxwidth:physical"},
		{"weight", "maxweight"}, {"weight", "maxweightrating"}, {"length", "maxlength"}, {"axleload", "maxaxleload"},
	} {
		all = append(all, sizeLimit{kind[0], directed(qualified(kind[1], modes))})
	}
	return all
}

// exceeds reports whether the vehicle is over a limit, or over any of a list of them.
func (p *profile) exceeds(dimension, list string) bool {
	// A limit that equals the vehicle's size lets it pass, though a unit's factor rounds.
	const rounding = 1e-9
	own, units := p.dimension(dimension)
	for text := range strings.SplitSeq(list, ";") {
		limit, ok := parseSize(text, units)
		if ok && own > limit+rounding {
			return true
		}
	}
	return false
}
