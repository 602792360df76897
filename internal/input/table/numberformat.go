package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what matters of a cell's number format.
type numberFormat struct {
	date, clock bool
	// digits is the width to which a whole number is padded with zeros.
	digits int
}

// builtInFormat knows the dates and times of ECMA-376, part 1, 18.8.30.
func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id) // 0 is General
	return numberFormat{
		date:  14 <= n && n <= 17 || n == 22 || 27 <= n && n <= 31 || n == 36 || 50 <= n && n <= 58,
		clock: 18 <= n && n <= 22 || 32 <= n && n <= 35 || 45 <= n && n <= 47,
	}
}

// decoration matches the literal text, colours and locales in a format code, but
// not the [h] of elapsed time.
var decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general`)

func parseFormat(code string) numberFormat {
	code, _, _ = strings.Cut(decoration.ReplaceAllString(strings.ToLower(code), ""), ";")
	const widest = 30
	if len(code) <= widest && strings.Trim(code, "0") == "" {
		return numberFormat{digits: len(code)}
	}
	if strings.ContainsAny(code, "#?") || strings.HasPrefix(code, "0") { // such as 0.0 m
		return numberFormat{}
	}
	clock := strings.ContainsAny(code, "hs") || strings.Contains(code, "[m")
	date := strings.ContainsAny(code, "dy") || !clock && strings.Contains(code, "m") // m is a month or a minute
	return numberFormat{date: date, clock: clock}
}

// apply writes a stored number as text: a date in ISO 8601, a time as 00:03:00,
// and anything else to the 15 digits that Excel keeps.
func (f numberFormat) apply(stored string, is1904 bool) string {
	v, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(v) < 1e21) {
		return stored
	}
	const day, lastDate = 24 * 60 * 60, 2958466 // the year 10000
	seconds := int64(math.Round(v * day))
	switch {
	case v < 0 || v >= lastDate || !f.date && !f.clock:
	case !f.date || f.clock && v < 1:
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	default:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if is1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return strings.TrimSuffix(time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateTime), " 00:00:00")
	}
	if allDigits(stored) {
		return strings.Repeat("0", max(0, f.digits-len(stored))) + stored
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64) // just formatted
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// escaped matches _x000D_, as which a workbook stores characters that XML forbids.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16) // four hex digits
		return string(rune(code))
	})
}
