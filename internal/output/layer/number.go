package layer

import (
	"math"
	"strconv"
)

// CoordinateDecimals is a tenth of a millimetre. Polygons lie on this grid, so
// they are written exactly.
const CoordinateDecimals = 9

// exactBelow bounds the whole numbers that a float64 holds exactly.
const exactBelow = 1 << 53

// Round returns x to the given number of decimals.
func Round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if scaled := math.Round(x * scale); math.Abs(scaled) < exactBelow {
		return scaled / scale
	}
	return x
}

// AppendReal appends a finite x with at least one and at most the given number
// of decimals. Without the point GDAL would type a field by the values that it happens to hold.
// It is several times faster than strconv, where writing would spend most of its time.
func AppendReal(b []byte, x float64, decimals int) []byte {
	scaled := math.Round(math.Abs(x) * math.Pow10(decimals))
	if scaled >= exactBelow {
		return strconv.AppendFloat(b, x, 'f', decimals, 64)
	}
	n := uint64(scaled)
	if x < 0 && n > 0 {
		b = append(b, '-')
	}
	for ; decimals > 1 && n%10 == 0; decimals-- {
		n /= 10
	}
	var digits [24]byte
	i := len(digits)
	for written := 0; n > 0 || written <= decimals; written++ {
		if written == decimals {
			i--
			digits[i] = '.'
		}
		i--
		digits[i] = '0' + byte(n%10)
		n /= 10
	}
	return append(b, digits[i:]...)
}
