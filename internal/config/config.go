// Package config reads a file of settings in YAML, TOML or JSON, and numbers with their units. It names what a
// misspelt key stands for, but knows no setting.
package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxBytes is room for thousands of depots. More is some other file.
const maxBytes = 1 << 20

// Read returns the file's top-level keys, in lower case, and their values.
func Read(path string) (map[string]any, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "toml" && format != "json" {
		format = "yaml"
	}
	data, err := readText(path)
	if err != nil {
		return nil, err
	}
	if format == "json" {
		data = jsonString.ReplaceAllFunc(data, requote)
	}
	codecs := viper.NewCodecRegistry()
	for _, name := range []string{"yaml", "json"} {
		if err := codecs.RegisterCodec(name, verbatimYAML{}); err != nil {
			return nil, err
		}
	}
	// No key holds this delimiter, so a dot in an unknown key nests nothing.
	v := viper.NewWithOptions(viper.WithCodecRegistry(codecs), viper.KeyDelimiter("\x00"))
	v.SetConfigType(format)
	if err := v.ReadConfig(bytes.NewReader(data)); err != nil {
		return nil, explainSyntax(err, format, data)
	}
	tree := map[string]any{}
	for _, nested := range v.AllKeys() {
		key, _, _ := strings.Cut(nested, "\x00")
		tree[key] = v.Get(key)
	}
	return tree, nil
}

// readText returns a file as UTF-8, also from the UTF-16 that PowerShell writes.
func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	decoded := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(decoded, maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, errors.New("it is over 1 MB, too large to be settings")
	}
	for i, line := range bytes.Split(data, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("line %d is not UTF-8; save the file as UTF-8", i+1)
		}
	}
	return data, nil
}

// commonMistakes are what pasting and editors do to a file, and parsers do not name.
var commonMistakes = []struct {
	formats string
	line    *regexp.Regexp
	message string
}{
	{"yaml toml json", regexp.MustCompile("^```"), "is a Markdown fence; remove it"},
	{"yaml toml json", regexp.MustCompile(`^([^#]*[:=-])? *\x{a0}`), "has a no-break space; type a plain one"},
	{"yaml", regexp.MustCompile(`^ *\t\s*[^\s#]`), "is indented with a tab; use spaces"},
	{"json", regexp.MustCompile(`^\s*/[/*]`), "is a comment, which JSON does not allow"},
	{"yaml toml json", regexp.MustCompile(`^[^#']*"[A-Za-z]:\\[^\\]`),
		"has a backslash in double quotes; write the path with /"},
}

func explainSyntax(err error, format string, data []byte) error {
	for i, line := range bytes.Split(data, []byte("\n")) {
		for _, mistake := range commonMistakes {
			if strings.Contains(mistake.formats, format) && mistake.line.Match(line) {
				return fmt.Errorf("line %d %s", i+1, mistake.message)
			}
		}
	}
	if parse, ok := errors.AsType[viper.ConfigParseError](err); ok {
		err = parse.Unwrap()
	}
	if repeated, ok := errors.AsType[*yaml.TypeError](err); ok {
		err = errors.New(strings.Join(repeated.Errors, "; "))
	}
	var located interface{ Position() (row, column int) }
	if errors.As(err, &located) {
		row, _ := located.Position()
		err = fmt.Errorf("line %d: %w", row, err)
	}
	return fmt.Errorf("it is not valid %s (%w)", strings.ToUpper(format), err)
}

// verbatimYAML keeps each value as it was typed, where YAML would read 0150 as
// octal and 007 as 7. It serves for JSON too, and so catches a repeated key there.
type verbatimYAML struct{}

var jsonString = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"`)

// requote removes from a JSON string the escapes that the YAML reader lacks, such as \/.
func requote(literal []byte) []byte {
	var text string
	if json.Unmarshal(literal, &text) != nil {
		return literal
	}
	return strconv.AppendQuote(nil, text)
}

func (verbatimYAML) Encode(map[string]any) ([]byte, error) { return nil, errors.ErrUnsupported }

func (verbatimYAML) Decode(data []byte, into map[string]any) error {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	for documents := 0; ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		top := document.Content[0]
		if top.Tag == "!!null" {
			continue
		}
		documents++
		if documents > 1 {
			return fmt.Errorf("line %d: a second document follows the settings", top.Line)
		}
		if top.Kind != yaml.MappingNode {
			return fmt.Errorf("line %d: settings are keys with values, such as deadline: 4h", top.Line)
		}
		keepText(top)
		if err := top.Decode(&into); err != nil {
			return err
		}
	}
}

func keepText(n *yaml.Node) {
	if n.Kind == yaml.ScalarNode && n.Tag != "!!null" && n.Tag != "!!merge" {
		n.Tag = "!!str"
	}
	for i, child := range n.Content {
		// Viper ignores case, so a key is repeated whatever its case.
		if n.Kind == yaml.MappingNode && i%2 == 0 {
			child.Value = strings.ToLower(child.Value)
		}
		keepText(child)
	}
}
