package invent

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestTheSamplesAreWhatTheProgramMakes(t *testing.T) {
	for name, want := range files() {
		got, err := os.ReadFile(filepath.Join("..", "..", name))
		if err != nil {
			t.Fatal(err)
		}
		// Git may change the line ends of text on Windows.
		if !bytes.Equal(got, want) && !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
			t.Errorf("samples/%s is out of date: run go generate ./samples", name)
		}
	}
}
