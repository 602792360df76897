package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// codeFormat shows a whole number as a code: 7 as K0007, or 1310100 as 01310-100.
type codeFormat struct {
	// comparison and bound are the condition in [<=99999], if there is one.
	comparison string
	bound      float64
	// places has a 0 or a # for each digit. literals has the text before each, and after the last.
	places   []byte
	literals []string
}

var (
	// formatToken matches quoted text, an escaped character, padding, a bracket, General or any one character.
	formatToken = regexp.MustCompile(`(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|.`)
	condition   = regexp.MustCompile(`^\[([<>=]+)(\d+)\]$`)
)

// parseCodeFormats returns the sections of a format that can apply to a number from 0 up.
// It returns nil for a format of amounts: one with decimals, thousands or a unit.
func parseCodeFormats(code string) (sections []codeFormat) {
	const longest = 255 // in Excel
	if len(code) > longest {
		return nil
	}
	f := codeFormat{literals: []string{""}}
	for _, token := range formatToken.FindAllString(code+";", -1) {
		literal := &f.literals[len(f.literals)-1]
		switch first := token[0]; {
		case token == ";":
			hasUnit := strings.HasPrefix(*literal, " ")
			if len(f.places) == 0 || hasUnit {
				return nil
			}
			sections = append(sections, f)
			if f.comparison == "" {
				return sections
			}
			f = codeFormat{literals: []string{""}}
		case first == '0', first == '#':
			f.places = append(f.places, first)
			f.literals = append(f.literals, "")
		case strings.EqualFold(token, "general"):
			f.places = append(f.places, '0')
			f.literals = append(f.literals, "")
		case first == '.', first == ',', first == '%', first == '?', first == '@':
			return nil
		case first == '[':
			if m := condition.FindStringSubmatch(token); m != nil {
				f.comparison = m[1]
				f.bound, _ = strconv.ParseFloat(m[2], 64) // only digits
			}
		case first == '"':
			*literal += strings.Trim(token, `"`)
		case first == '\\':
			*literal += token[1:]
		case first == '_', first == '*':
		case (first == 'E' || first == 'e') && len(f.places) > 0: // an exponent
			return nil
		default:
			*literal += token
		}
	}
	return sections
}

func (f codeFormat) appliesTo(v float64) bool {
	relation := "="
	if v < f.bound {
		relation = "<"
	} else if v > f.bound {
		relation = ">"
	}
	return f.comparison == "" || strings.Contains(f.comparison, relation)
}

// apply fills the places from the right. The first takes all the digits that are left.
func (f codeFormat) apply(digits string) string {
	text := f.literals[len(f.places)]
	for i, place := range slices.Backward(f.places) {
		taken := digits
		if i > 0 {
			taken = digits[max(0, len(digits)-1):]
		}
		digits = strings.TrimSuffix(digits, taken)
		if taken == "" && place == '0' {
			taken = "0"
		}
		text = f.literals[i] + taken + text
	}
	return text
}
