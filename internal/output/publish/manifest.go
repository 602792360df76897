package publish

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
)

// manifest lists the files that we wrote. It is a stored format.
type manifest struct {
	Version int `json:"format_version"`
	// Plan and Added map names to SHA-256 hashes, for Replace and for Add.
	Plan  map[string]string `json:"plan"`
	Added map[string]string `json:"added,omitempty"`
}

func newManifest() manifest {
	return manifest{Version: 1, Plan: map[string]string{}, Added: map[string]string{}}
}

// readManifest takes a missing or damaged manifest for an empty one, which is
// the safe side: every file then counts as the user's.
func readManifest(path string) (manifest, error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return manifest{}, err
	}
	m := newManifest()
	if intact := json.Unmarshal(data, &m) == nil && m.Plan != nil && m.Added != nil; !intact {
		m = newManifest()
	}
	return m, nil
}

// hash returns what the named file held when we wrote it, or "" if we did not.
func (m manifest) hash(name string) string {
	if h, ok := m.Plan[name]; ok {
		return h
	}
	return m.Added[name]
}

// Hash returns the SHA-256 hash of a file, in hexadecimal.
func Hash(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	h := sha256.New()
	if _, err := io.Copy(h, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

func writeJSON(path string, v any) error {
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(path, append(data, '\n'), 0o666); err != nil {
		return err
	}
	return flush(path)
}

// flush puts a file on the disk. A full network disk may only say so now.
func flush(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

// flushDir puts a folder's entries on the disk, on systems that can.
func flushDir(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		dir.Close()
	}
}
