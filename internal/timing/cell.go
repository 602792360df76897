package timing

import (
	"math"

	"github.com/geodistrict/geodistrict/geo"
)

// NeighbourhoodSizes are the sides of the cells that have factors, the widest first.
var NeighbourhoodSizes = [...]geo.Metres{4000, 1000, 250}

// SpotSize is the side of a cell that counts as one address.
const SpotSize geo.Metres = 10

const metresPerDegree = 111_195

// Cell is a square of a grid that covers the world, so that it is the same in any timing.
type Cell struct{ Size, Row, Column int32 }

// CellAt returns the cell of a size that holds a position.
func CellAt(at geo.LonLat, size geo.Metres) Cell {
	c := Cell{Size: int32(size)}
	c.Row = int32(math.Floor(at.Lat / c.height()))
	c.Column = int32(math.Floor(at.Lon / c.width()))
	return c
}

// height and width are in degrees. Rows have one width over a whole degree of latitude, so their cells line up.
func (c Cell) height() float64 { return float64(c.Size) / metresPerDegree }

func (c Cell) width() float64 {
	band := math.Floor((float64(c.Row)+0.5)*c.height()) + 0.5
	return c.height() / math.Abs(math.Cos(band*math.Pi/180))
}

// Within returns the position that is so far across and up the cell, as shares of its side.
func (c Cell) Within(across, up float64) geo.LonLat {
	lon := (float64(c.Column) + across) * c.width()
	lat := (float64(c.Row) + up) * c.height()
	return geo.LonLat{Lon: min(max(lon, -180), 180), Lat: min(max(lat, -90), 90)}
}

// Apart is a quick distance between positions that are near each other.
func Apart(a, b geo.LonLat) geo.Metres {
	east := math.Remainder(a.Lon-b.Lon, 360) * math.Cos(a.Lat*math.Pi/180)
	north := a.Lat - b.Lat
	return geo.Metres(metresPerDegree * math.Sqrt(east*east+north*north))
}
