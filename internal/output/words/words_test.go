package words

import (
	"testing"
	"time"
)

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Number(999.6, 0), "1,000"},
		{Int(123), "123"},
		{Money(1234567.891), "1,234,567.89"},
		{Money(-123.4), "-123.40"},
		{Exact(1e-7), "0.0000001"},
		{Count(1, "stop"), "1 stop"},
		{Count(1200, "stop"), "1,200 stops"},
		{Duration(45 * time.Second), "45 s"},
		{Duration(150 * time.Second), "2 min 30 s"},
		{Duration(4*time.Hour - 1), "3 h 59 min"},
		{Setting(4 * time.Hour), "4h"},
		{Setting(130 * time.Minute), "2h10m"},
		{Clock(24*time.Hour - 20*time.Second), "00:00"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
