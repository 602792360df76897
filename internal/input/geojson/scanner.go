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

// check ends the reading if err is not nil.
func (s *scanner) check(err error) {
	if err != nil && s.err == nil {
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
	s.rest = s.buffer[:n]
	if !errors.Is(err, io.EOF) {
		s.check(err)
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

// take reads the next byte if it is c.
func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) unexpected(wanted string) {
	if !s.more() {
		s.check(dataset.ErrTruncated)
		return
	}
	s.check(fmt.Errorf("not valid JSON: expected %s, found %q", wanted, s.rest[:1]))
}

func (s *scanner) expect(c byte) {
	if !s.take(c) {
		s.unexpected(fmt.Sprintf("%q", string(c)))
	}
}

// list calls item for each item between the brackets.
func (s *scanner) list(opening, closing byte, item func()) {
	s.expect(opening)
	s.depth++
	if s.depth > dataset.MaxNesting {
		s.check(dataset.ErrNesting)
	}
	// A comma after the last item is let through, as hand-edited files have them.
	for s.err == nil && !s.take(closing) {
		item()
		if !s.take(',') {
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
		s.token = append(s.token, s.rest[:n]...)
		s.rest = s.rest[n:]
		if len(s.token) > dataset.MaxValueBytes {
			s.check(dataset.ErrValue)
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
	s.until(endsWord)
	if len(s.token) == 0 || !s.more() {
		s.unexpected("a value")
	}
	return s.token
}

func (s *scanner) byte() byte {
	if !s.more() {
		s.check(dataset.ErrTruncated)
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
			s.check(errors.New("not valid JSON: a quote is not closed"))
		}
		c := s.byte()
		if escapes[c] != 0 {
			s.token = append(s.token, escapes[c])
			high = 0
			continue
		}
		code, err := strconv.ParseUint(string([]byte{s.byte(), s.byte(), s.byte(), s.byte()}), 16, 16)
		if c != 'u' || err != nil {
			s.check(errors.New(`not valid JSON: a backslash in a string must be written \\`))
		}
		r := rune(code)
		if pair := utf16.DecodeRune(high, r); pair != utf8.RuneError && len(s.token) == before {
			s.token = s.token[:before-utf8.RuneLen(utf8.RuneError)] // the first half was written as that
			r = pair
		}
		s.token = utf8.AppendRune(s.token, r)
		high = r
	}
	return nil
}
