// Package refusal is how every stage says that a problem cannot be planned as it stands.
package refusal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
)

// Error is a fault of the input.
type Error struct {
	// Setting, unless empty, is the key of the setting whose data is at fault.
	Setting string
	Detail  string
}

func (e *Error) Error() string {
	if e.Setting == "" {
		return e.Detail
	}
	return e.Setting + ": " + e.Detail
}

// New formats an [*Error] as [fmt.Sprintf] does.
func New(format string, args ...any) error { return Of("", format, args...) }

// Of is [New] for the data of one setting.
func Of(setting, format string, args ...any) error {
	return &Error{setting, fmt.Sprintf(format, args...)}
}

// Is reports whether an error is a refusal.
func Is(err error) bool {
	_, isRefusal := errors.AsType[*Error](err)
	return isRefusal
}

// From makes a refusal of the error of a step that fails only on bad input, or when it is cancelled.
func From(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if !Is(err) {
		err = New("%v", err)
	}
	return cmp.Or(ctx.Err(), err)
}
