package charset

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// western lists what Excel writes as CSV on Windows, for MS-DOS and on a Mac.
// The first wins a tie.
var western = [...]struct {
	name string
	page *charmap.Charmap
}{{"windows-1252", charmap.Windows1252}, {"cp850", charmap.CodePage850}, {"macintosh", charmap.Macintosh}}

// What Western European names and addresses hold beyond ASCII.
const (
	smallLetters = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ´’\u00a0"
	capitals     = "ÀÁÂÃÄÅÆÇÈÉÊËÍÎÑÓÔÕÖØÚÜ"
	signs        = "°ºª€£§²–—‘“”„…"
)

// evidence is what the bytes that are not UTF-8 say of their character set.
type evidence struct {
	fitting [len(western)]int // the bytes that make sense in each
	total   int
	inRuns  int // those that follow two others
}

func (e *evidence) add(text string) {
	small := func(i int) bool { return 0 <= i && i < len(text) && 'a' <= text[i] && text[i] <= 'z' }
	letter := func(i int) bool { return small(i) || 0 <= i && i < len(text) && 'A' <= text[i] && text[i] <= 'Z' }
	for i, run := 0, 0; i < len(text); {
		if size := validPrefix(text[i:]); size > 0 {
			i, run = i+size, 0
			continue
		}
		for k, set := range western {
			r := set.page.DecodeByte(text[i])
			if strings.ContainsRune(smallLetters, r) || strings.ContainsRune(capitals, r) && !small(i-1) ||
				strings.ContainsRune(signs, r) && (!letter(i-1) || !letter(i+1)) {
				e.fitting[k]++
			}
		}
		e.total++
		i++
		run++
		if run > 2 {
			e.inRuns++
		}
	}
}

// infer decodes only what is broken, so that a UTF-8 file with a few rows pasted
// in from elsewhere comes out right.
func infer(broken []*string) (note string, err error) {
	var c evidence
	for _, text := range broken {
		c.add(*text)
	}
	// Accents stand alone or in pairs; other scripts make whole words of such bytes.
	if c.inRuns*5 > c.total {
		return "", fmt.Errorf("the text %s is neither UTF-8 nor Western European; "+
			"set encoding, such as windows-1251 or shift_jis, or save the file as UTF-8", dataset.Quote(*broken[0]))
	}
	c.fitting[0] += c.total / 3 // so much the commonest that another must fit clearly better
	best := western[slices.Index(c.fitting[:], slices.Max(c.fitting[:]))]
	for _, text := range broken {
		*text = decode(*text, best.page)
	}
	return fmt.Sprintf("the text is not UTF-8 and was read as %s, giving %s; if that is wrong, set encoding",
		best.name, dataset.Quote(*broken[0])), nil
}

// validPrefix returns the length of the ASCII or the Latin letter in UTF-8 that
// starts text, or 0. Legacy text does not spell such a letter by chance.
func validPrefix(text string) int {
	if r, size := utf8.DecodeRuneInString(text); r <= 'ſ' || r == '–' || r == '’' {
		return size
	}
	return 0
}

func decode(text string, page *charmap.Charmap) string {
	var out strings.Builder
	for text != "" {
		size := validPrefix(text)
		out.WriteString(text[:size])
		if size == 0 {
			out.WriteRune(page.DecodeByte(text[0]))
		}
		text = text[max(1, size):]
	}
	return out.String()
}
