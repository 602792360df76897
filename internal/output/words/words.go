// Package words writes numbers and times for people, in one way for the terminal,
// the report and the map.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Number writes x with commas between thousands.
func Number(x float64, decimals int) string {
	s := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	for i := strings.IndexByte(s+".", '.') - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	if x < 0 {
		return "-" + s
	}
	return s
}

// Int writes "1,200".
func Int(n int) string { return Number(float64(n), 0) }

// Money writes "1,200.50".
func Money(amount float64) string { return Number(amount, 2) }

// Percent writes a share as "95%" or "94.6%".
func Percent(share float64) string { return strings.TrimSuffix(Number(100*share, 1), ".0") + "%" }

// Exact writes x in the fewest digits that read back as x, without an exponent.
func Exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Count writes "1 route" or "1,200 routes".
func Count(n int, noun string) string { return Plural(n, noun, noun+"s") }

// Plural is [Count] for a phrase, such as "customer is" and "customers are".
func Plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Int(n) + " " + many
}

// Duration writes "3 h 5 min". It rounds down, so that what is on time never reads as late.
func Duration(d time.Duration) string {
	hours, minutes, seconds := d/time.Hour, d/time.Minute%60, d/time.Second%60
	switch {
	case hours > 0 && minutes > 0:
		return fmt.Sprintf("%d h %d min", hours, minutes)
	case hours > 0:
		return fmt.Sprintf("%d h", hours)
	case minutes < 10 && seconds > 0:
		return strings.TrimPrefix(fmt.Sprintf("%d min %d s", minutes, seconds), "0 min ")
	}
	return fmt.Sprintf("%d min", minutes)
}

// Setting writes a duration as a setting takes it: 2h5m, where Go has 2h5m0s.
func Setting(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}

// Clock writes the time of day, to the nearest minute.
func Clock(sinceMidnight time.Duration) string {
	minutes := sinceMidnight.Round(time.Minute) / time.Minute
	return fmt.Sprintf("%02d:%02d", minutes/60%24, minutes%60)
}
