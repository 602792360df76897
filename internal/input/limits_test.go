package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "a.csv", UncompressedSize64: 1 << 40})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	crowd := map[string]string{}
	for i := range dataset.MaxMembers + 1 {
		crowd[strconv.Itoa(i)+"/"] = ""
	}
	long := strings.Repeat("x", dataset.MaxValueBytes+1)
	for _, c := range []struct {
		name, content string
		want          error
	}{
		{"bomb.zip", bomb.String(), dataset.ErrUnpacked},
		{"crowd.zip", zipped(t, crowd), dataset.ErrMembers},
		{"wide.csv", "lon,lat" + strings.Repeat(",a", dataset.MaxColumns), dataset.ErrColumns},
		{"wide.json", feature(strings.Repeat(`"a":1,`, dataset.MaxColumns+1), point), dataset.ErrColumns},
		{"wide.xlsx", zipped(t, workbookParts(`<row><c r="XFD1"><v>1</v></c></row>`)), dataset.ErrColumns},
		{"deep.json", `{"coordinates":` + strings.Repeat("[", 1000), dataset.ErrNesting},
		{"deep.kml", "<kml>" + strings.Repeat("<Folder>", 1000), dataset.ErrNesting},
		{"long.csv", clean + `"` + long, dataset.ErrValue},
		{"long.json", `{"id":"` + long, dataset.ErrValue},
		{"long.kml", "<kml>" + long, dataset.ErrValue},
	} {
		if _, err := readCustomers(write(t, c.name, c.content), CustomerOptions{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %.200v, want %v", c.name, err, c.want)
		}
	}
	path := write(t, "large.csv", clean)
	if err := os.Truncate(path, dataset.MaxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	_, err = readCustomers(path, CustomerOptions{})
	wantError(t, err, "large.csv: past the limit of 1 GiB")
}

func BenchmarkMillionRows(b *testing.B) {
	var table strings.Builder
	table.WriteString("id,lon,lat,demand\n")
	for i := range 1_000_000 {
		fmt.Fprintf(&table, "%d,%.7f,%.7f,%d\n", i, 4+float64(i%997)/997, 50+float64(i%991)/991, 1+i%5)
	}
	path := write(b, "c.csv", table.String())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := readCustomers(path, CustomerOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
