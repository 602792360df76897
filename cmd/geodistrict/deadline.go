package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// parseDeadline takes a duration, auto, or a clock time, which [settings.resolveDeadline] completes.
func (s *settings) parseDeadline(text string) error {
	if strings.Contains(text, ":") {
		return into(&s.deadlineClock, pointer(clockTime))(text)
	}
	return into(&s.problem.Deadline, orElse("auto", positive(duration)))(text)
}

// resolveDeadline counts a clock time from start_time, past midnight if need be.
func (s *settings) resolveDeadline() (warnings []warning.Warning, err error) {
	const day = 24 * time.Hour
	switch {
	case s.deadlineClock == nil:
		return nil, nil
	case s.startTime == nil:
		return nil, fmt.Errorf("deadline: %q is a clock time, which needs start_time; "+
			"set that, or give a duration such as 1h30m", s.Given["deadline"])
	case *s.deadlineClock == *s.startTime:
		return nil, errors.New("deadline and start_time are the same time of day")
	}
	s.problem.Deadline = (*s.deadlineClock - *s.startTime + day) % day
	// 2:30 may have been meant as two and a half hours.
	if *s.deadlineClock < *s.startTime && s.problem.Deadline > day/2 {
		warnings = append(warnings, warning.New("deadline_next_day",
			"deadline %s is taken as the next day's, %s after start_time; write a duration like 2h30m",
			s.Given["deadline"], words.Setting(s.problem.Deadline)))
	}
	return warnings, nil
}
