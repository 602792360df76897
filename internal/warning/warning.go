// Package warning is how every stage tells the user of something that was not done as asked.
package warning

import "fmt"

// Code names a kind of warning, in snake case. Programs match it, so a released code never changes.
// docs/warnings.md lists them all.
type Code string

// Warning is a code for programs, and a sentence for people.
type Warning struct {
	Code Code   `json:"code"`
	Text string `json:"text"`
}

// New formats a warning's text as [fmt.Sprintf] does.
func New(code Code, format string, args ...any) Warning {
	return Warning{code, fmt.Sprintf(format, args...)}
}

// Texts returns the sentences alone.
func Texts(warnings []Warning) (texts []string) {
	for _, w := range warnings {
		texts = append(texts, w.Text)
	}
	return texts
}
