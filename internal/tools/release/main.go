// Release builds the static archives of one version, and their checksums, in
// dist/VERSION. From the top of a checkout:
//
//	go run ./internal/tools/release VERSION [OS/ARCH...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing/fstest"
	"time"
)

const program = "./cmd/geodistrict"

const pluginZip = "geodistrict-qgis-plugin.zip"

const allTargets = "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"

// stamp is every file's time, so that a release can be rebuilt byte for byte.
var stamp = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// contents maps the slash-separated names in an archive to their data.
type contents map[string][]byte

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || !regexp.MustCompile(`^v\d[\w.+-]*$`).MatchString(os.Args[1]) {
		log.Fatal("usage: go run ./internal/tools/release v1.2.3 [OS/ARCH...]")
	}
	targets := os.Args[2:]
	if len(targets) == 0 {
		targets = strings.Fields(allTargets)
	}
	if err := release(os.Args[1], targets); err != nil {
		log.Fatal(err)
	}
}

func release(version string, targets []string) error {
	common, err := manualAndCompletions()
	if err != nil {
		return err
	}
	dist := filepath.Join("dist", version)
	if err := errors.Join(os.RemoveAll(dist), os.MkdirAll(dist, 0o777)); err != nil {
		return err
	}
	// The plugin is in every archive, and beside them for those who have the program already.
	pluginPath := filepath.Join(dist, pluginZip)
	if _, err := goCommand(nil, "run", versionFlags(version), program, "qgis", "zip", pluginPath); err != nil {
		return err
	}
	common[pluginZip], err = os.ReadFile(pluginPath)
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(common[pluginZip]), pluginZip)
	for _, target := range targets {
		name, archive, err := buildArchive(version, target, maps.Clone(common))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dist, name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print(filepath.Join(dist, name))
	}
	return os.WriteFile(filepath.Join(dist, "SHA256SUMS"), sums.Bytes(), 0o666)
}

// buildArchive adds a target's binary and licences to the files, and packs them.
func buildArchive(version, target string, files contents) (name string, archive []byte, err error) {
	system, arch, _ := strings.Cut(target, "/")
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch}
	binary, err := build(env, version)
	if err := errors.Join(err, files.addLicences(env)); err != nil {
		return "", nil, err
	}
	folder := fmt.Sprintf("geodistrict_%s_%s_%s", version, system, arch)
	var out bytes.Buffer
	if system == "windows" {
		files["geodistrict.exe"] = binary
		w := zip.NewWriter(&out)
		err = errors.Join(w.AddFS(files.under(folder)), w.Close())
		return folder + ".zip", out.Bytes(), err
	}
	files["geodistrict"] = binary
	compressor := gzip.NewWriter(&out)
	w := tar.NewWriter(compressor)
	err = errors.Join(w.AddFS(files.under(folder)), w.Close(), compressor.Close())
	return folder + ".tar.gz", out.Bytes(), err
}

func goCommand(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), env...)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return output, nil
}

func versionFlags(version string) string { return "-ldflags=-s -w -X main.version=" + version }

func build(env []string, version string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	binary := filepath.Join(dir, "binary")
	if _, err := goCommand(env, "build", "-trimpath", versionFlags(version), "-o", binary, program); err != nil {
		return nil, err
	}
	return os.ReadFile(binary)
}

func manualAndCompletions() (files contents, err error) {
	files = contents{}
	completions := map[string]string{
		"bash": "geodistrict.bash", "zsh": "_geodistrict", "fish": "geodistrict.fish", "powershell": "geodistrict.ps1",
	}
	for shell, name := range completions {
		files["completions/"+name], err = goCommand(nil, "run", program, "completion", shell)
		if err != nil {
			return nil, err
		}
	}
	return files, files.add(".", "", "README.md", "LICENSE", "docs/*", "docs/*/*")
}

// addLicences adds those of Go and of each module in the binary, which ask for it.
func (c contents) addLicences(env []string) error {
	const nameAndFolder = "{{if .Standard}}go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}"
	modules, err := goCommand(env, "list", "-deps", "-f", nameAndFolder, program)
	if err != nil {
		return err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(modules)))) {
		if module, dir, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			if err := c.add(dir, path.Join("licences", module), "LICEN[CS]E*", "COPYING*", "NOTICE*"); err != nil {
				return err
			}
		}
	}
	return nil
}

// add puts the files of dir that match the patterns into the folder under.
func (c contents) add(dir, under string, patterns ...string) error {
	tree := os.DirFS(dir)
	for _, pattern := range patterns {
		names, err := fs.Glob(tree, pattern)
		if err != nil {
			return err
		}
		for _, name := range names {
			if info, err := fs.Stat(tree, name); err == nil && info.IsDir() {
				continue
			}
			c[path.Join(under, name)], err = fs.ReadFile(tree, name)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// under returns the files as a tree with one folder at its top.
func (c contents) under(folder string) fs.FS {
	tree := fstest.MapFS{}
	for name, data := range c {
		file := &fstest.MapFile{Data: data, Mode: 0o644, ModTime: stamp}
		if name == "geodistrict" {
			file.Mode = 0o755
		}
		tree[path.Join(folder, name)] = file
		// A folder that is only implied would be read-only.
		for dir := path.Dir(path.Join(folder, name)); dir != "."; dir = path.Dir(dir) {
			tree[dir] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: stamp}
		}
	}
	return tree
}
