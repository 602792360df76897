package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxConfigBytes is room for thousands of depots. More is some other file.
const maxConfigBytes = 1 << 20

// readConfig returns the text of each setting in a YAML, TOML or JSON file, as
// the command line would take it.
func readConfig(path string, known []setting) (map[string]string, error) {
	tree, err := decodeConfig(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the config file %s: %w", path, err)
	}
	texts := map[string]string{}
	var errs []error
	for _, key := range slices.Sorted(maps.Keys(tree)) {
		i := slices.IndexFunc(known, func(s setting) bool { return s.key == key })
		if i < 0 {
			errs = append(errs, fmt.Errorf("unknown key %s in %s%s", key, path, suggest(key, names(known, setting.name))))
		} else if text, err := flatten(tree[key], known[i].kind); err != nil {
			errs = append(errs, fmt.Errorf("%s in %s %w", key, path, err))
		} else {
			texts[key] = text
		}
	}
	return texts, errors.Join(errs...)
}

// decodeConfig returns the file's top-level keys, in lower case, and their values.
func decodeConfig(path string) (map[string]any, error) {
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
	data, err := io.ReadAll(io.LimitReader(decoded, maxConfigBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxConfigBytes {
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
	message := strings.Join(strings.Fields(err.Error()), " ")
	for _, noise := range []string{"yaml: ", "toml: ", "unmarshal errors: "} {
		message = strings.TrimPrefix(message, noise)
	}
	var located interface{ Position() (row, column int) }
	if errors.As(err, &located) {
		row, _ := located.Position()
		message = fmt.Sprintf("line %d: %s", row, message)
	}
	return fmt.Errorf("it is not valid %s: %s", strings.ToUpper(format), message)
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

// flatten turns a value of the file into text. Its error continues a
// sentence that starts with the key.
func flatten(value any, k kind) (string, error) {
	table, isTable := value.(map[string]any)
	list, isList := value.([]any)
	switch {
	case value == nil:
		return "", nil
	case !isTable && !isList:
		return fmt.Sprint(value), nil
	case k == kindPosition && isTable:
		f, err := fields(table, "lon", "lat")
		return strings.Join(f, ","), err
	case k == kindPosition:
		return "", errors.New("must name its coordinates, as in {lon: 4.70, lat: 50.88}")
	case k == kindSpeeds && isTable:
		return flattenSpeeds(table)
	case k == kindSpeeds:
		return "", errors.New("must give a speed for each class, as in {residential: 20km/h}")
	case k == kindDepots && isList:
		return flattenDepots(list)
	case k == kindDepots:
		return "", errDepotList
	case k == kindFleet && isList:
		return flattenFleet(list)
	case k == kindFleet:
		return "", errFleetList
	case k == kindLimits && isTable:
		return flattenPairs(table)
	case k == kindLimits:
		return "", errors.New("must give a limit for each column, as in {weight: 1200, volume: 9}")
	case k == kindIDs && isList:
		return flattenList(list, listSeparator, errIDList)
	case k == kindIDs:
		return "", errIDList
	case k == kindFilters && isList:
		return flattenList(list, filterSeparator, errors.New("must be a list of filters, such as [status!=void, van=3]"))
	case k == kindFormats && isList:
		return flattenList(list, listSeparator, errFormatList)
	case k == kindFormats:
		return "", errFormatList
	}
	return "", errors.New("must be a single value")
}

var errIDList = errors.New("must be a list of ids without commas in them, as in [R01-02, R02-05]")

// flattenList returns refusal unless every entry is a single value.
func flattenList(list []any, separator string, refusal error) (string, error) {
	entries := make([]string, len(list))
	for i, item := range list {
		entry, err := flatten(item, kindSwitch)
		if err != nil || strings.Contains(entry, separator) {
			return "", refusal
		}
		entries[i] = entry
	}
	return strings.Join(entries, separator), nil
}

func flattenSpeeds(table map[string]any) (string, error) {
	classes := slices.Sorted(maps.Keys(table))
	speeds, err := fields(table, classes...)
	for i := range speeds {
		speeds[i] = classes[i] + "=" + speeds[i]
	}
	return strings.Join(speeds, listSeparator), err
}

var errDepotList = errors.New("must be a list of {name, lon, lat}")

func flattenDepots(list []any) (string, error) {
	entries := make([]string, len(list))
	for i, item := range list {
		depot, ok := item.(map[string]any)
		if !ok {
			return "", errDepotList
		}
		keys := []string{"name", "lon", "lat"}
		if depot["max_vehicles"] != nil {
			keys = append(keys, "max_vehicles")
		}
		f, err := fields(depot, keys...)
		if err != nil {
			return "", fmt.Errorf("%w, in entry %d", err, i+1)
		}
		if strings.Contains(f[0], depotSeparator) {
			return "", fmt.Errorf("has a %s in the name %q", depotSeparator, f[0])
		}
		entries[i] = fmt.Sprintf("%s=%s,%s", f[0], f[1], strings.Join(f[2:], ":"))
	}
	return strings.Join(entries, depotSeparator), nil
}

// fields returns the text of the keys, which must be all that the table has.
func fields(table map[string]any, keys ...string) ([]string, error) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		if plainNumber.MatchString(key) {
			return nil, errComma // {lon: 4,70} has the key 70
		}
		if !slices.Contains(keys, key) {
			return nil, fmt.Errorf("has the unknown key %s; its keys are %s", key, strings.Join(keys, ", "))
		}
	}
	texts := make([]string, len(keys))
	for i, key := range keys {
		text, err := flatten(table[key], kindSwitch)
		if err != nil || text == "" {
			return nil, fmt.Errorf("needs a single value for %s", key)
		}
		texts[i] = text
	}
	return texts, nil
}
