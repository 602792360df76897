package qgisplugin

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestSwitchingOnChangesNoOtherSetting(t *testing.T) {
	const on = "geodistrict=true\n"
	for name, c := range map[string]struct{ before, want string }{
		"no settings":        {"", "\n[PythonPlugins]\n" + on},
		"no last line break": {"[UI]\na=1", "[UI]\na=1\n[PythonPlugins]\n" + on},
		"other plugins":      {"[PythonPlugins]\nb=true\n", "[PythonPlugins]\n" + on + "b=true\n"},
		"switched off":       {"[PythonPlugins]\r\ngeodistrict=false\r\nb=1\r\n", "[PythonPlugins]\r\n" + on + "b=1\r\n"},
		"the key elsewhere":  {"[PythonPlugins]\n[UI]\ngeodistrict=1\n", "[PythonPlugins]\n" + on + "[UI]\ngeodistrict=1\n"},
	} {
		lines := ini(slices.Collect(strings.Lines(c.before)))
		if got := strings.Join(lines.with("PythonPlugins", "geodistrict", "true"), ""); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestInstallingAgainReplacesThePluginInTheChosenProfile(t *testing.T) {
	root := t.TempDir()
	t.Setenv("QGIS_CUSTOM_CONFIG_PATH", root)
	profiles := fstest.MapFS{"profiles/profiles.ini": {Data: []byte("[core]\r\ndefaultProfile=night shift\r\n")}}
	if err := os.CopyFS(root, profiles); err != nil {
		t.Fatal(err)
	}
	profile, err := DefaultProfile()
	if err != nil || profile != filepath.Join(root, "profiles", "night shift") {
		t.Fatalf("the profile is %s: %v", profile, err)
	}
	for _, program := range []string{"/old/geodistrict", "/new place/geodistrict"} {
		dir, err := Plugin{Version: "v1.2.3"}.Install(t.Context(), profile, program)
		if err != nil {
			t.Fatal(err)
		}
		recorded, err := os.ReadFile(filepath.Join(dir, "program.txt"))
		if string(recorded) != program {
			t.Errorf("the plugin runs %q, want %q: %v", recorded, program, err)
		}
		// QGIS leaves this.
		if err := os.MkdirAll(filepath.Join(dir, "__pycache__"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheZipHasOneFolderAndNoPathOfThisMachine(t *testing.T) {
	var b bytes.Buffer
	if err := (Plugin{Version: "v1.2.3"}).WriteZip(&b); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(b.Bytes()), int64(b.Len()))
	if err != nil {
		t.Fatal(err)
	}
	metadata, err := fs.ReadFile(archive, "geodistrict/metadata.txt")
	if !bytes.HasSuffix(metadata, []byte("\nversion=1.2.3\n")) {
		t.Errorf("the metadata is %q: %v", metadata, err)
	}
	for _, f := range archive.File {
		if !strings.HasPrefix(f.Name, "geodistrict/") || strings.HasSuffix(f.Name, "program.txt") {
			t.Errorf("the zip has %s", f.Name)
		}
	}
}
