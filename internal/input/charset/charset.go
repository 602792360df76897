// Package charset turns the text of a file into UTF-8, and says so whenever it
// had to infer the character set.
package charset

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// NewReader removes a byte-order mark and decodes UTF-16, with or without one.
// Other bytes pass unchanged, for [Repair] to settle once they are in cells.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // an error comes again on reading
	var order unicode.Endianness
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = buffered.Discard(3) // they are in the buffer
		return buffered
	case len(head) < 4:
		return buffered
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		order = unicode.LittleEndian
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		order = unicode.BigEndian
	default:
		return buffered
	}
	return unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(buffered)
}

// codePages names the Windows code pages that the indexes do not know by number.
var codePages = map[string]string{
	"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5",
	"874": "windows-874", "10000": "macintosh", "macroman": "macintosh", "latin-1": "latin1",
}

// Lookup returns the character set with this name or code page number.
func Lookup(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	for _, prefix := range []string{"cp", "ansi ", "oem "} {
		label = strings.TrimPrefix(label, prefix)
	}
	if part, ok := strings.CutPrefix(label, "8859"); ok {
		label = "iso-8859-" + strings.TrimLeft(part, "-_")
	}
	for _, label := range []string{codePages[label], label, "cp" + label} {
		if e, err := htmlindex.Get(label); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(label); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("%s is not a known character set; use a name such as utf-8, windows-1252 or cp850",
		dataset.Quote(name))
}

// Repair makes every text valid UTF-8, in place. If all of them already are,
// nothing changes: legacy text is almost never valid by chance. Otherwise it
// decodes them from the character set named or, with no name, from the Western
// one that fits best. The note is for the user.
func Repair(texts [][]string, name string) (note string, err error) {
	var broken []*string
	for _, column := range texts {
		for i, text := range column {
			if !utf8.ValidString(text) {
				broken = append(broken, &column[i])
			}
		}
	}
	if len(broken) == 0 {
		return "", nil
	}
	if name == "" {
		return infer(broken)
	}
	e, err := Lookup(name)
	if err != nil {
		return "", err
	}
	decoder := e.NewDecoder()
	for _, column := range texts {
		for i, text := range column {
			column[i], err = decoder.String(text)
			if err != nil {
				return "", fmt.Errorf("%s is not %s: %w", dataset.Quote(text), name, err)
			}
			if note == "" && strings.ContainsRune(column[i], utf8.RuneError) {
				note = fmt.Sprintf("some text is not valid %s, such as %s; if that is wrong, set encoding",
					name, dataset.Quote(column[i]))
			}
		}
	}
	return note, nil
}
