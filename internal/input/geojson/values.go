package geojson

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// text reads any value as text: null is empty, a number keeps its digits, and an
// array or object becomes compact JSON.
func (s *scanner) text() string {
	switch s.peek() {
	case '"':
		return string(s.quoted())
	case '[', '{':
		return string(s.compact(nil))
	}
	if word := s.literal(); string(word) != "null" {
		return string(word)
	}
	return ""
}

// literal is word for true, false, null and numbers. Among those is NaN, which
// Python writes for a missing attribute.
func (s *scanner) literal() []byte {
	word := s.word()
	switch string(word) {
	case "true", "false", "null":
	default:
		if _, err := strconv.ParseFloat(string(word), 64); errors.Is(err, strconv.ErrSyntax) {
			s.check(fmt.Errorf("not valid JSON: expected a value, found %s", dataset.Quote(string(word))))
		}
	}
	return word
}

// compact appends the next value to out without its white space.
func (s *scanner) compact(out []byte) []byte {
	comma := func() {
		if last := out[len(out)-1]; last != '[' && last != '{' {
			out = append(out, ',')
		}
	}
	switch s.peek() {
	case '"':
		out = appendQuoted(out, s.quoted())
	case '[':
		out = append(out, '[')
		s.list('[', ']', func() {
			comma()
			out = s.compact(out)
		})
		out = append(out, ']')
	case '{':
		out = append(out, '{')
		s.members(func(name []byte) {
			comma()
			out = s.compact(append(appendQuoted(out, name), ':'))
		})
		out = append(out, '}')
	default:
		out = append(out, s.literal()...)
	}
	if len(out) > dataset.MaxValueBytes {
		s.check(dataset.ErrValue)
	}
	return out
}

func appendQuoted(out, text []byte) []byte {
	out = append(out, '"')
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			out = append(out, '\\', c)
		case c < ' ':
			out = fmt.Appendf(out, `\u%04x`, c)
		default:
			out = append(out, c)
		}
	}
	return append(out, '"')
}

// null reads the next value if it is null.
func (s *scanner) null() bool {
	if s.peek() != 'n' {
		return false
	}
	if word := s.text(); word != "" {
		s.check(fmt.Errorf("not valid JSON: expected null, found %s", dataset.Quote(word)))
	}
	return true
}
