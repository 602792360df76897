// Package markup walks XML as a stream, within the limits on nesting and on the
// size of a value. Names are compared without their namespace, and no entity or
// address in a file is ever fetched.
package markup

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/charset"
	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// Element is a start tag.
type Element struct {
	Name       string
	attributes []xml.Attr
}

// Attr returns an attribute's value, or "".
func (e Element) Attr(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Walker is a position in a document. Its first error sticks, and the document
// then seems to have ended.
type Walker struct {
	decoder *xml.Decoder
	input   *tokenLimiter
	depth   int
	err     error
}

// Walk calls visit for the root element of r.
func Walk(r io.Reader, visit func(w *Walker, root Element)) error {
	w := &Walker{input: &tokenLimiter{r: bufio.NewReader(charset.NewReader(r))}}
	w.decoder = xml.NewDecoder(w.input)
	w.decoder.Entity = xml.HTMLEntity
	w.decoder.CharsetReader = w.input.decodeAs
	rooted := false
	w.Children(func(root Element) {
		rooted = true
		visit(w, root)
	})
	var syntax *xml.SyntaxError
	switch {
	case w.err == nil && rooted:
		return nil
	case w.err == nil, errors.As(w.err, &syntax) && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return dataset.ErrTruncated
	case syntax != nil:
		return fmt.Errorf("line %d: not valid XML: %s", syntax.Line, syntax.Msg)
	}
	return w.err
}

// Check stops the walk if err is not nil.
func (w *Walker) Check(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Next returns the next child of the current element, having skipped what is
// left of the one before. The depth is that of the parent, from [Walker.Depth].
func (w *Walker) Next(depth int) (e Element, ok bool) {
	for w.depth >= depth {
		token := w.token()
		if token == nil {
			break
		}
		if start, ok := token.(xml.StartElement); ok && w.depth == depth+1 {
			return Element{start.Name.Local, start.Attr}, true
		}
	}
	return e, false
}

// Depth returns how many elements are open.
func (w *Walker) Depth() int { return w.depth }

// Children calls visit for each child of the current element, and leaves it.
func (w *Walker) Children(visit func(Element)) {
	for depth := w.depth; ; {
		e, ok := w.Next(depth)
		if !ok {
			return
		}
		visit(e)
	}
}

// Text returns all the text in the current element, and leaves it.
func (w *Walker) Text() string {
	var text strings.Builder
	for depth := w.depth; w.depth >= depth && w.err == nil; {
		if data, ok := w.token().(xml.CharData); ok {
			text.Write(data)
			if text.Len() > dataset.MaxValueBytes {
				w.Check(dataset.ErrValue)
			}
		}
	}
	return text.String()
}

// token returns nil at the end.
func (w *Walker) token() xml.Token {
	if w.err != nil {
		return nil
	}
	w.input.tokenBytes = 0
	token, err := w.decoder.Token()
	if w.input.tokenBytes > dataset.MaxValueBytes {
		err = dataset.ErrValue
	}
	if err != nil && (w.depth > 0 || !errors.Is(err, io.EOF)) {
		w.Check(err)
	}
	switch token.(type) {
	case xml.StartElement:
		w.depth++
		if w.depth > dataset.MaxNesting {
			w.Check(dataset.ErrNesting)
		}
	case xml.EndElement:
		w.depth--
	}
	return token
}

// tokenLimiter ends the input when one token takes too much, since encoding/xml holds
// a token whole.
type tokenLimiter struct {
	r          *bufio.Reader
	tokenBytes int
}

func (m *tokenLimiter) ReadByte() (byte, error) {
	c, err := m.r.ReadByte()
	m.tokenBytes++
	if c == '=' {
		const attributeBytes = 64 // in memory, however short in the file
		m.tokenBytes += attributeBytes
	}
	if m.tokenBytes > dataset.MaxValueBytes {
		return 0, dataset.ErrValue
	}
	return c, err
}

// Read only satisfies io.Reader: encoding/xml reads by the byte.
func (m *tokenLimiter) Read(p []byte) (int, error) { return m.r.Read(p) }

func (m *tokenLimiter) decodeAs(label string, _ io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(label), "utf-16") { // decoded already, or the label could not be read
		return m, nil
	}
	e, err := charset.Lookup(label)
	if err != nil {
		return nil, err
	}
	m.r = bufio.NewReader(e.NewDecoder().Reader(m.r))
	return m, nil
}
