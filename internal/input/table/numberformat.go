package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// numberFormat is what matters of a cell's number format.
type numberFormat struct {
	date, clock bool
	// isShort marks a clock that shows hours and minutes but no seconds, as when 1:30 was typed.
	isShort bool
	codes   []codeFormat
}

// builtInFormat knows the dates and times of ECMA-376, part 1, 18.8.30.
func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id) // 0 is General
	return numberFormat{
		date:    14 <= n && n <= 17 || n == 22 || 27 <= n && n <= 31 || n == 36 || 50 <= n && n <= 58,
		clock:   18 <= n && n <= 22 || 32 <= n && n <= 35 || 45 <= n && n <= 47,
		isShort: n == 18 || n == 20,
	}
}

// decoration matches the literal text, colours and locales in a format code, but
// not the [h] of elapsed time.
var decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general`)

func parseFormat(code string) numberFormat {
	bare, _, _ := strings.Cut(decoration.ReplaceAllString(strings.ToLower(code), ""), ";")
	// A 0 is a digit's place, except in a time such as mm:ss.0.
	hasDigits := strings.ContainsAny(bare, "#?") || strings.HasPrefix(bare, "0") ||
		strings.Contains(bare, "0") && !strings.Contains(bare, ":")
	if hasDigits || bare == "" { // such as 0.0 m
		return numberFormat{codes: parseCodeFormats(code)}
	}
	clock := strings.ContainsAny(bare, "hs") || strings.Contains(bare, "[m")
	date := strings.ContainsAny(bare, "dy") || !clock && strings.Contains(bare, "m") // m is a month or a minute
	isShort := strings.Contains(bare, "h") && strings.Contains(code, ":") && !strings.Contains(bare, "s")
	return numberFormat{date: date, clock: clock, isShort: isShort}
}

// apply writes a stored number as text: a date in ISO 8601, a time as 00:03:00, a code as it
// is shown, and anything else to the 15 digits that Excel keeps.
func (f numberFormat) apply(stored string, is1904 bool) (text string, t dataset.CellType) {
	v, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(v) < 1e21) {
		return stored, t
	}
	const day, lastDate = 24 * 60 * 60, 2958466 // the year 10000
	seconds := int64(math.Round(v * day))
	switch {
	case v < 0 || v >= lastDate || !f.date && !f.clock:
	case !f.date || f.clock && v < 1:
		if f.isShort && seconds > 0 && seconds%60 == 0 {
			t.Kind = dataset.ShortClock
		}
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), t
	default:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if is1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return strings.TrimSuffix(time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateTime), " 00:00:00"), t
	}
	text, t.Kind = stored, dataset.Number
	if !allDigits(stored) {
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64) // just formatted
		text = strconv.FormatFloat(v, 'f', -1, 64)
	}
	for _, code := range f.codes {
		if !allDigits(text) || !code.appliesTo(v) {
			continue
		}
		shown := code.apply(text)
		if shown != text {
			t.Number = text
		}
		return shown, t
	}
	return text, t
}

// escaped matches runs such as _x000D_, as which a workbook stores characters that XML forbids.
// They are UTF-16, so an emoji takes two.
var escaped = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x000D_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // four hex digits
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
