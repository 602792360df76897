package charset

import (
	"io"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestCodePagesAsFilesNameThem(t *testing.T) {
	for name, want := range map[string]string{
		"1252": "é", "ANSI 1252": "é", "ISO-8859-1": "é", "88591": "é", "8859-5": "щ",
		"CP1251": "й", "850": "Ú", "OEM 866": "щ", "10000": "È", "UTF-8": "\ufffd",
	} {
		texts := [][]string{{"\xe9"}}
		if _, err := Repair(texts, name); err != nil || texts[0][0] != want {
			t.Errorf("%s: got %q, %v, want %q", name, texts[0][0], err, want)
		}
	}
}

func FuzzRepair(f *testing.F) {
	f.Add("K\xf6ln é", "")
	f.Add("\xff\xfeK\x00", "")
	f.Add("\x93\x8c\x8b\x9e", "932")
	f.Fuzz(func(t *testing.T, text, name string) {
		decoded, err := io.ReadAll(NewReader(strings.NewReader(text)))
		if err != nil {
			t.Fatal(err)
		}
		texts := [][]string{{string(decoded)}}
		if _, err := Repair(texts, name); err == nil && !utf8.ValidString(texts[0][0]) {
			t.Errorf("%q is not UTF-8", texts[0][0])
		}
	})
}
