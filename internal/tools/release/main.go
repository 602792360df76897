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
	"io"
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
	"time"
)

const program = "./cmd/geodistrict"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// contents maps the slash-separated names in an archive to their data.
type contents map[string][]byte

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || !regexp.MustCompile(`^v\d[\w.+-]*$`).MatchString(os.Args[1]) {
		log.Fatal("usage: go run ./internal/tools/release v1.2.3 [OS/ARCH...]")
	}
	targets := os.Args[2:]
	if len(targets) == 0 {
		targets = allTargets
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
	var sums bytes.Buffer
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		binary, suffix, pack := "geodistrict", ".tar.gz", packTarGz
		if system == "windows" {
			binary, suffix, pack = "geodistrict.exe", ".zip", packZip
		}
		env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch}
		files := maps.Clone(common)
		if files[binary], err = build(env, version); err != nil {
			return err
		}
		if err := files.addLicences(env); err != nil {
			return err
		}
		name := fmt.Sprintf("geodistrict_%s_%s_%s", version, system, arch)
		var archive bytes.Buffer
		if err := pack(&archive, name, files); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dist, name+suffix), archive.Bytes(), 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name+suffix)
		log.Print(filepath.Join(dist, name+suffix))
	}
	return os.WriteFile(filepath.Join(dist, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func goCommand(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return output, nil
}

func build(env []string, version string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	binary := filepath.Join(dir, "binary")
	if _, err := goCommand(env, "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", binary, program); err != nil {
		return nil, err
	}
	return os.ReadFile(binary)
}

func manualAndCompletions() (files contents, err error) {
	files = contents{}
	for shell, name := range map[string]string{"bash": "geodistrict.bash", "zsh": "_geodistrict", "fish": "geodistrict.fish", "powershell": "geodistrict.ps1"} {
		if files["completions/"+name], err = goCommand(nil, "run", program, "completion", shell); err != nil {
			return nil, err
		}
	}
	return files, files.add(".", "", "README.md", "LICENSE", "docs/*", "docs/*/*")
}

// addLicences adds those of Go and of each module in the binary, which ask for it.
func (c contents) addLicences(env []string) error {
	modules, err := goCommand(env, "list", "-deps", "-f", "{{if .Standard}}go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}", program)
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
			if c[path.Join(under, name)], err = fs.ReadFile(tree, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// stamp is every file's time, so that a release can be rebuilt byte for byte.
var stamp = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func packTarGz(w io.Writer, folder string, files contents) error {
	zipper := gzip.NewWriter(w)
	archive := tar.NewWriter(zipper)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &tar.Header{Name: path.Join(folder, name), Size: int64(len(files[name])), Mode: 0o644, ModTime: stamp}
		if name == "geodistrict" {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(files[name]); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), zipper.Close())
}

func packZip(w io.Writer, folder string, files contents) error {
	archive := zip.NewWriter(w)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: path.Join(folder, name), Method: zip.Deflate, Modified: stamp})
		if err != nil {
			return err
		}
		if _, err := entry.Write(files[name]); err != nil {
			return err
		}
	}
	return archive.Close()
}
