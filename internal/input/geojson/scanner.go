package geojson

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// scanner reads JSON as a stream. Unlike encoding/json it never holds a whole
// geometry as text, bounds each value, knows the line, and leaves bytes that are
// not UTF-8 for the character set to be settled later.
//
// The first error sticks, and the input then seems to have ended.
type scanner struct {
	r      io.Reader
	buffer []byte
	rest   []byte // the unread part of buffer
	token  []byte
	line   int
	depth  int
	err    error
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err, s.rest = err, nil
	}
}

// more reports whether there is a byte to read.
func (s *scanner) more() bool { return len(s.rest) > 0 || s.refill() }

func (s *scanner) refill() bool {
	if s.err != nil {
		return false
	}
	n, err := io.ReadAtLeast(s.r, s.buffer, 1)
	if s.rest = s.buffer[:n]; err != nil && !errors.Is(err, io.EOF) {
		s.fail(err)
	}
	return len(s.rest) > 0
}

// recordSeparator starts each text of a sequence in RFC 8142.
const recordSeparator = 0x1e

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for s.more() {
		switch c := s.rest[0]; c {
		case '\n':
			s.line++
		case ' ', '\t', '\r', recordSeparator:
		default:
			return c
		}
		s.rest = s.rest[1:]
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) unexpected(wanted string) {
	if !s.more() {
		s.fail(dataset.ErrTruncated)
		return
	}
	s.fail(fmt.Errorf("not valid JSON: expected %s, found %q", wanted, s.rest[:1]))
}

func (s *scanner) expect(c byte) {
	if !s.take(c) {
		s.unexpected(fmt.Sprintf("%q", string(c)))
	}
}

// list calls item for each item between the brackets.
func (s *scanner) list(opening, closing byte, item func()) {
	s.expect(opening)
	if s.depth++; s.depth > dataset.MaxNesting {
		s.fail(dataset.ErrNesting)
	}
	// A comma after the last item is let through, as hand-edited files have them.
	for s.err == nil && !s.take(closing) {
		if item(); !s.take(',') {
			s.expect(closing)
			break
		}
	}
	s.depth--
}

// members calls value for each member of an object. The name is valid until the
// value is read.
func (s *scanner) members(value func(name []byte)) {
	s.list('{', '}', func() {
		name := s.quoted()
		s.expect(':')
		value(name)
	})
}

// until appends to token the bytes before the first that stops.
func (s *scanner) until(stops *[256]bool) {
	for s.more() {
		n := 0
		for n < len(s.rest) && !stops[s.rest[n]] {
			n++
		}
		s.token, s.rest = append(s.token, s.rest[:n]...), s.rest[n:]
		if len(s.token) > dataset.MaxValueBytes {
			s.fail(dataset.ErrValue)
		}
		if len(s.rest) > 0 {
			return
		}
	}
}

var (
	endsWord   = byteSet(" \t\r\n,:[]{}\"\x00")
	endsString = byteSet("\"\\\n")
	escapes    = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}
)

func byteSet(members string) *[256]bool {
	var set [256]bool
	for _, c := range []byte(members) {
		set[c] = true
	}
	return &set
}

// word reads a number or a literal, valid until the next is read.
func (s *scanner) word() []byte {
	s.peek()
	s.token = s.token[:0]
	if s.until(endsWord); len(s.token) == 0 || !s.more() {
		s.unexpected("a value")
	}
	return s.token
}

func (s *scanner) byte() byte {
	if !s.more() {
		s.fail(dataset.ErrTruncated)
		return 0
	}
	c := s.rest[0]
	s.rest = s.rest[1:]
	return c
}

// quoted reads a string, valid until the next is read.
func (s *scanner) quoted() []byte {
	s.expect('"')
	s.token = s.token[:0]
	var high rune // the last \u escape, which may be half of a pair
	for s.err == nil {
		before := len(s.token)
		s.until(endsString)
		switch s.byte() {
		case '"':
			return s.token
		case '\n':
			s.fail(errors.New("not valid JSON: a quote is not closed"))
		}
		c := s.byte()
		if escapes[c] != 0 {
			s.token, high = append(s.token, escapes[c]), 0
			continue
		}
		code, err := strconv.ParseUint(string([]byte{s.byte(), s.byte(), s.byte(), s.byte()}), 16, 16)
		if c != 'u' || err != nil {
			s.fail(errors.New(`not valid JSON: a backslash in a string must be written \\`))
		}
		r := rune(code)
		if pair := utf16.DecodeRune(high, r); pair != utf8.RuneError && len(s.token) == before {
			s.token, r = s.token[:before-utf8.RuneLen(utf8.RuneError)], pair
		}
		s.token, high = utf8.AppendRune(s.token, r), r
	}
	return nil
}
