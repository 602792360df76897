// Package blocks makes units of the land between the streets, railways and waters of an
// OpenStreetMap extract, and names the streets around a district.
//
// A block with much work is divided along its lanes and paths. A piece that still has too much is
// divided between its customers, where the lines that miss the buildings are the better borders.
package blocks

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/geodistrict/geodistrict/geo"
	"github.com/geodistrict/geodistrict/internal/border/overlay"
	"github.com/geodistrict/geodistrict/internal/border/tiling"
	"github.com/geodistrict/geodistrict/internal/border/units"
	"github.com/geodistrict/geodistrict/internal/support/disjoint"
	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// Blocks is a map whose units are street blocks.
type Blocks struct {
	*units.Map
	lines *index
}

// Site is a customer's anchor.
type Site struct {
	At geo.LonLat
	// Size is its share of a vehicle, on a mean day.
	Size float64
	// Zone is its earlier district. Sites of different ones are kept in different units.
	Zone int32
}

// In vehicles.
const (
	// mostInBlock is the work above which a block is divided along its lanes. Half: more borders are on
	// paths. Double: vehicles leave with more room that no block fits.
	mostInBlock = 0.15
	// mostInPiece is that above which a piece is divided between its customers: few districts have room for it.
	mostInPiece = 0.3
	// mostInCluster is that of the customers who then stay together.
	mostInCluster = 0.01
)

// weights is what a metre of border counts for along each class, and throughBuilding through one.
var weights = [...]float64{barrier: 0.2, mainRoad: 0.5, street: 1, lane: 2, unmapped: 4}

const throughBuilding = 20

// In metres.
const (
	// stripWidth is that of an empty face that is no block: a median, or the gap between two tracks.
	stripWidth = 20
	// stripLength is how often strips are cut across, so that each piece can join the block beside it.
	stripLength = 120
	// leastBorder joins two blocks. Less is a street corner, and would give a district a neck.
	leastBorder = 30
	// nearCrossing is how far from a bridge a barrier is none.
	nearCrossing = 250
)

// New divides the land among sites that are in the order of a Hilbert curve.
func (s *Streets) New(land *tiling.Land, sites []Site) (*Blocks, error) {
	isBorder := func(w *way) bool { return w.class != tunnel }
	c := cutter{Streets: s, sites: sites, lines: newIndex(s.ways, isBorder)}
	var lines []geo.Line
	for i := range s.ways {
		if isBorder(&s.ways[i]) {
			lines = append(lines, s.ways[i].line)
		}
	}
	if err := c.overlay(land, lines); err != nil {
		return nil, err
	}
	pieces := c.divide(lane)
	buildings := c.buildingsIn(pieces)
	if err := c.overlay(land, slices.Concat(lines, c.betweenCustomers(pieces), c.acrossStrips(pieces))); err != nil {
		return nil, err
	}
	unitOf, count := c.number(c.divide(unmapped))
	if err := c.faces.Fill(unitOf, count); err != nil {
		return nil, err
	}
	return &Blocks{units.New(c.faces, unitOf, count, leastBorder, c.judge(buildings)), c.lines}, nil
}

// cutter holds the land as it is cut.
type cutter struct {
	*Streets
	sites []Site
	lines *index

	faces tiling.Faces
	// faceOf is each site's face, and classes has the class of each of a face's edges.
	faceOf  []int32
	classes [][]class
}

func (c *cutter) overlay(land *tiling.Land, lines []geo.Line) (err error) {
	c.faces, err = land.Overlay(nil, lines)
	if err != nil {
		return err
	}
	c.faceOf = make([]int32, len(c.sites))
	parallel.Each(len(c.sites), func(i int) { c.faceOf[i] = c.faces.LandAt(c.sites[i].At) })
	c.classes = make([][]class, c.faces.Faces())
	parallel.Each(len(c.classes), func(f int) {
		if !c.faces.IsLand(int32(f)) {
			return
		}
		for _, e := range c.faces.Boundary(int32(f)) {
			c.classes[f] = append(c.classes[f], c.classOf(e))
		}
	})
	return nil
}

func (c *cutter) classOf(e overlay.Edge) class {
	from, to := c.faces.Ends(e)
	if w := c.lines.under(from, to); w != nil {
		return w.class
	}
	return unmapped
}

// piece is some faces that are connected.
type piece struct {
	faces []int32
	sites []int32
	size  float64
	// isMixed says that its sites are of several zones, and isStrip that it is empty and narrow.
	isMixed, isStrip bool
}

func (p *piece) isOver(most float64) bool { return len(p.sites) > 1 && (p.size > most || p.isMixed) }

// divide returns the blocks. Those with too much work are divided along lanes, and then along lines as
// bad as worst, as strips are.
func (c *cutter) divide(worst class) []piece {
	finest := slices.Repeat([]class{street}, int(c.faces.Faces()))
	pieces := c.pieces(finest)
	for _, step := range []class{lane, unmapped}[:worst-street] {
		for _, p := range pieces {
			if step == lane && p.isOver(mostInBlock) || step == unmapped && (p.isOver(mostInPiece) || p.isStrip) {
				for _, f := range p.faces {
					finest[f] = step
				}
			}
		}
		pieces = c.pieces(finest)
	}
	return pieces
}

// pieces joins faces across the lines that are of a worse class than the finest that divides them.
func (c *cutter) pieces(finest []class) []piece {
	joined := disjoint.New(len(finest))
	for f, classes := range c.classes {
		for i, e := range c.faces.Boundary(int32(f))[:len(classes)] {
			if other := c.faces.Face(e.Twin()); classes[i] > max(finest[f], finest[other]) && c.faces.IsLand(other) {
				joined.Join(int32(f), other)
			}
		}
	}
	pieces := make([]piece, len(finest))
	for f := range c.faces.Faces() {
		if p := &pieces[joined.Find(f)]; c.faces.IsLand(f) {
			p.faces = append(p.faces, f)
		}
	}
	for i, s := range c.sites {
		p := &pieces[joined.Find(c.faceOf[i])]
		p.sites = append(p.sites, int32(i))
		p.size += s.Size
		p.isMixed = p.isMixed || s.Zone != c.sites[p.sites[0]].Zone
	}
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return len(p.faces) == 0 })
	for i := range pieces {
		pieces[i].isStrip = len(pieces[i].sites) == 0 && c.meanWidth(pieces[i].faces, joined) < stripWidth
	}
	return pieces
}

// meanWidth is twice the area of some joined faces over their perimeter.
func (c *cutter) meanWidth(faces []int32, joined disjoint.Sets) float64 {
	var twiceArea, perimeter float64
	for _, f := range faces {
		width := c.faces.MeanWidth(f)
		for _, e := range c.faces.Boundary(f) {
			twiceArea += width * c.faces.Length(e)
			if joined.Find(c.faces.Face(e.Twin())) != joined.Find(f) {
				perimeter += c.faces.Length(e)
			}
		}
	}
	return twiceArea / perimeter
}

// number makes a unit of each piece but the strips.
func (c *cutter) number(pieces []piece) (unitOf []int32, count int) {
	unitOf = c.faces.NoLabels()
	for _, p := range pieces {
		if p.isStrip {
			continue
		}
		for _, f := range p.faces {
			unitOf[f] = int32(count)
		}
		count++
	}
	return unitOf, count
}

// betweenCustomers returns lines that part small clusters of sites, in the pieces with too much work.
func (c *cutter) betweenCustomers(pieces []piece) (lines []geo.Line) {
	for _, p := range pieces {
		if !p.isOver(mostInPiece) {
			continue
		}
		var clustered []tiling.Site
		cluster, size := int32(0), 0.0
		for n, i := range p.sites {
			size += c.sites[i].Size
			if n > 0 && (size > mostInCluster || c.sites[i].Zone != c.sites[p.sites[n-1]].Zone) {
				cluster, size = cluster+1, c.sites[i].Size
			}
			clustered = append(clustered, tiling.Site{At: c.sites[i].At, Owner: cluster})
		}
		lines = append(lines, units.Between(clustered, c.faces, p.faces)...)
	}
	return lines
}

// acrossStrips returns the lines of one grid, over the box of each long strip.
func (c *cutter) acrossStrips(pieces []piece) (lines []geo.Line) {
	north := stripLength / overlay.MetresPerDegree
	east := north / overlay.LonScale(math.Round(c.sites[0].At.Lat))
	for _, p := range pieces {
		if !p.isStrip {
			continue
		}
		var corners orb.MultiPoint
		for _, f := range p.faces {
			for _, e := range c.faces.Boundary(f) {
				corner, _ := c.faces.Ends(e)
				corners = append(corners, geo.LonLat(corner).Orb())
			}
		}
		box := corners.Bound()
		for x := math.Ceil(box.Left() / east); x*east < box.Right() && box.Right()-box.Left() > east; x++ {
			lines = append(lines, geo.Line{{Lon: x * east, Lat: box.Bottom()}, {Lon: x * east, Lat: box.Top()}})
		}
		for y := math.Ceil(box.Bottom() / north); y*north < box.Top() && box.Top()-box.Bottom() > north; y++ {
			lines = append(lines, geo.Line{{Lon: box.Left(), Lat: y * north}, {Lon: box.Right(), Lat: y * north}})
		}
	}
	return lines
}

// buildingsIn indexes the buildings of the pieces that are divided between their customers.
func (c *cutter) buildingsIn(pieces []piece) *tiling.Locator {
	isDivided := make([]bool, c.faces.Faces())
	for _, p := range pieces {
		for _, f := range p.faces {
			isDivided[f] = p.isOver(mostInPiece)
		}
	}
	var area geo.MultiPolygon
	for _, outline := range c.buildings {
		if isDivided[c.faces.Locate(outline[0])] {
			area = append(area, geo.Polygon{outline})
		}
	}
	return tiling.NewLocator([]geo.MultiPolygon{area})
}

// judge returns what an edge is like as a border. One that is close beside a barrier is a barrier too,
// since the strips between tracks and along banks go to either side.
func (c *cutter) judge(buildings *tiling.Locator) func(overlay.Edge) units.Line {
	barriers := newIndex(c.ways, func(w *way) bool { return w.class == barrier })
	crossings := c.crossings()
	return func(e overlay.Edge) units.Line {
		from, to := c.faces.Ends(e)
		line, middle := units.Line{Weight: weights[c.classOf(e)]}, midway(from, to)
		if c.classOf(e) == unmapped && len(buildings.Holders(middle)) > 0 {
			line.Weight = throughBuilding
		}
		if barriers.near(middle, stripWidth) != nil {
			line.IsBarrier = crossings.near(middle, nearCrossing) == nil
		}
		return line
	}
}

// crossings indexes the stretches of road that cross a barrier.
func (c *cutter) crossings() *index {
	var b overlay.Builder
	for _, w := range c.ways {
		if w.class == barrier {
			overlay.AddLines(&b, []geo.Line{w.line})
		}
	}
	barriers := b.Build()
	var crossings []way
	for _, w := range c.ways {
		for i := 1; i < len(w.line) && w.isDriven; i++ {
			if barriers.Meets(w.line[i-1], w.line[i], func(overlay.Edge) bool { return true }) {
				crossings = append(crossings, way{line: w.line[i-1 : i+1]})
			}
		}
	}
	return newIndex(crossings, func(*way) bool { return true })
}
