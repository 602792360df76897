package qgisplugin

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/geodistrict/geodistrict/internal/output/publish"
)

// Install puts the plugin in a profile's folder, in place of any older one, and switches
// it on. The plugin will start the program at the given path. It returns the plugin's folder.
func (p Plugin) Install(ctx context.Context, profile, program string) (string, error) {
	files, err := p.files()
	if err != nil {
		return "", err
	}
	files["program.txt"] = []byte(program)
	dir := filepath.Join(profile, "python", "plugins", name)
	folder, err := publish.Open(dir)
	if err != nil {
		return "", err
	}
	err = folder.Replace(ctx, func(staging string) (err error) {
		for file, content := range files {
			err = errors.Join(err, os.WriteFile(filepath.Join(staging, file), content, 0o666))
		}
		return err
	})
	if err := errors.Join(err, folder.Close()); err != nil {
		return "", err
	}
	return dir, enable(profile)
}

// DefaultProfile returns the folder of the profile that QGIS 3 starts with.
func DefaultProfile() (string, error) {
	root := os.Getenv("QGIS_CUSTOM_CONFIG_PATH")
	if root == "" {
		data, err := dataDir()
		if err != nil {
			return "", err
		}
		root = filepath.Join(data, "QGIS", "QGIS3")
	}
	profiles := filepath.Join(root, "profiles")
	settings, err := readINI(filepath.Join(profiles, "profiles.ini"))
	return filepath.Join(profiles, cmp.Or(settings.get("core", "defaultProfile"), "default")), err
}

// dataDir is where Qt keeps an application's data.
func dataDir() (string, error) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	if dir := os.Getenv("XDG_DATA_HOME"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// enable ticks the plugin in the profile's settings, and changes no other line of them.
func enable(profile string) error {
	organisation := "QGIS"
	if runtime.GOOS == "darwin" {
		organisation = "qgis.org"
	}
	path := filepath.Join(profile, organisation, "QGIS3.ini")
	settings, err := readINI(path)
	if err != nil || settings.get("PythonPlugins", name) == "true" {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	// By way of a new file, so that a full disk cannot cost the settings. They may hold passwords.
	text := strings.Join(settings.with("PythonPlugins", name, "true"), "")
	if err := os.WriteFile(path+".new", []byte(text), 0o600); err != nil {
		return errors.Join(err, os.Remove(path+".new"))
	}
	return os.Rename(path+".new", path)
}

// ini is the lines of a file of Qt's settings, with their endings.
type ini []string

// readINI takes a missing file for an empty one.
func readINI(path string) (ini, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return slices.Collect(strings.Lines(string(text))), err
}

// find returns the lines of a section's heading and of a key in it, or -1.
func (lines ini) find(section, key string) (heading, entry int) {
	heading = slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "["+section+"]" })
	for i := heading + 1; heading >= 0 && i < len(lines) && !strings.HasPrefix(lines[i], "["); i++ {
		if strings.HasPrefix(lines[i], key+"=") {
			return heading, i
		}
	}
	return heading, -1
}

func (lines ini) get(section, key string) string {
	_, i := lines.find(section, key)
	if i < 0 {
		return ""
	}
	return strings.Trim(strings.TrimPrefix(lines[i], key+"="), "\"\r\n")
}

func (lines ini) with(section, key, value string) ini {
	line := key + "=" + value + "\n"
	switch heading, i := lines.find(section, key); {
	case i >= 0:
		return slices.Replace(lines, i, i+1, line)
	case heading >= 0:
		return slices.Replace(lines, heading, heading+1, "["+section+"]\n", line)
	}
	return append(lines, "\n["+section+"]\n", line)
}
