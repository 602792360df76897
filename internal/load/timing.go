package load

import (
	"errors"
	"io"
	"os"

	"github.com/geodistrict/geodistrict/layout"
)

// readTiming reads the timing, if the settings name one.
func (r *reader) readTiming() (err error) {
	if r.Timing == "" {
		return nil
	}
	r.Problem.Timing, err = openTiming(r, layout.ReadTiming)
	return err
}

// openTiming reads the file with a function, and names it in any error.
func openTiming[T any](r *reader, read func(io.Reader) (*T, error)) (*T, error) {
	file, err := os.Open(r.Timing)
	if err != nil {
		return nil, refusef("cannot read the timing %s: %v", r.Timing, errors.Unwrap(err))
	}
	defer file.Close()
	t, err := read(file)
	if bad, isInput := errors.AsType[*layout.InputError](err); isInput {
		err = errors.New(bad.Detail)
	}
	if err != nil {
		return nil, refusef("cannot use the timing %s: %v", r.Timing, err)
	}
	r.recordInput("timing", r.Timing, r.Given["timing"])
	return t, nil
}
