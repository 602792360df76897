package input

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/warning"
	"github.com/geodistrict/geodistrict/layout"
)

// write saves a file in a new folder and returns its path.
func write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func zipped(t testing.TB, files map[string]string) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.Create(name)
		if err == nil {
			_, err = w.Write([]byte(files[name]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// describe writes customers as "id lon lat", followed by whatever else they have.
func describe(c *Customers) string {
	var rows []string
	for i, r := range c.Rows {
		text := fmt.Sprintf("%s %.8g %.8g", r.ID, r.At.Lon, r.At.Lat)
		if r.NoCoordinates {
			text = r.ID + " nowhere"
		}
		if r.Demand != 1 {
			text += fmt.Sprintf(" x%g", r.Demand)
		}
		if r.StopTime != nil {
			text += " " + r.StopTime.String()
		}
		for _, column := range c.Columns {
			text += fmt.Sprintf(" %s=%s", column.Name, column.Values[i])
		}
		rows = append(rows, text)
	}
	return strings.Join(rows, "; ")
}

// customerCase is a file, and either its customers and part of its notes, or
// part of its error. With no note wanted there must be none.
type customerCase struct {
	name, content    string
	options          CustomerOptions
	want, note, fail string
}

func runCustomerCases(t *testing.T, file string, cases []customerCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got, err := readCustomers(write(t, file, c.content), c.options)
			if c.fail != "" {
				wantError(t, err, c.fail)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if describe(got) != c.want {
				t.Errorf("got  %s\nwant %s", describe(got), c.want)
			}
			wantNote(t, got.Warnings, c.note)
		})
	}
}

// wantError checks that the error has each part of want; "..." divides them.
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !hasParts(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func wantNote(t *testing.T, warnings []warning.Warning, want string) {
	t.Helper()
	if all := strings.Join(warning.Texts(warnings), "\n"); !hasParts(all, want) || want == "" && all != "" {
		t.Errorf("got the warnings %q, want %q", warnings, want)
	}
}

func hasParts(text, parts string) bool {
	for part := range strings.SplitSeq(parts, "...") {
		_, after, found := strings.Cut(text, part)
		if !found {
			return false
		}
		text = after
	}
	return true
}

func readCustomers(path string, o CustomerOptions) (*Customers, error) {
	return ReadCustomers(layout.Problem{}, "", path, o)
}
