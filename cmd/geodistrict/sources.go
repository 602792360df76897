package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/geodistrict/geodistrict/export"
	"github.com/geodistrict/geodistrict/internal/config"
	"github.com/geodistrict/geodistrict/internal/output/words"
	"github.com/geodistrict/geodistrict/internal/warning"
)

// read gives each setting its value: from its flag, or else its variable, the
// config file or its default. It reports all that is wrong at once.
func (s *settings) read(flags *pflag.FlagSet) (warnings []warning.Warning, err error) {
	all := s.all()
	warnings, err = checkVariables(append(names(all, setting.variable), configSetting.variable()))
	errs := []error{err}

	var file map[string]string
	s.Config, _ = configSetting.override(flags)
	if s.Config != "" {
		file, err = readConfig(s.Config, all)
		errs = append(errs, err)
	}
	for _, one := range all {
		text, source := one.override(flags)
		value := text
		s.flagged[one.key] = flags.Changed(one.flagName())
		switch inFile, listed := file[one.key]; {
		case source != "" || !listed:
		case inFile != "":
			text, source = inFile, "in "+s.Config
			value = one.resolvePath(s.Config, inFile)
		case one.def != "": // likely a template that was not filled in
			errs = append(errs, fmt.Errorf("%s in %s has no value; give one, or remove the key to get %s",
				one.key, s.Config, one.def))
		default:
			warnings = append(warnings,
				warning.New("setting_ignored", "%s in %s has no value, and is ignored", one.key, s.Config))
		}
		s.isStated[one.key] = text != ""
		if text == "" {
			text, value = one.def, one.def
		}
		if text == "" {
			continue
		}
		// Only a delimiter is meant when it is all space.
		if err := one.set(cmp.Or(strings.TrimSpace(value), value)); err != nil {
			errs = append(errs, fmt.Errorf("%s %s: %q %w", one.key, source, text, err))
		}
		s.Given[one.key] = text
	}
	if s.Given["depot"] != "" && s.Given["depots"] != "" {
		errs = append(errs, errors.New("depot and depots are both set; keep one of them"))
	}
	late, err := s.resolveDeadline()
	return append(warnings, late...), errors.Join(append(errs, err)...)
}

// override returns the text of the setting's flag or variable, and which it
// was. An empty flag counts, and brings back the default; an empty variable does not.
func (s setting) override(flags *pflag.FlagSet) (text, source string) {
	if flag := flags.Lookup(s.flagName()); flag.Changed {
		return flag.Value.String(), "(--" + flag.Name + ")"
	}
	if text := os.Getenv(s.variable()); text != "" {
		return text, "(" + s.variable() + ")"
	}
	return "", ""
}

// resolvePath resolves a value of the config file, if it is a path, against that file.
func (s setting) resolvePath(file, text string) string {
	isPath := s.kind == kindFolder || s.kind == kindFile && text != "-" ||
		s.kind == kindProgram && filepath.Base(text) != text // a bare name is looked up on PATH
	if !isPath || filepath.IsAbs(text) {
		return text
	}
	if rest, ok := strings.CutPrefix(text, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return filepath.Join(filepath.Dir(file), text)
}

// checkVariables refuses a misspelt variable. One that is like none of ours
// only gets a warning, since a script may use the prefix for its own.
func checkVariables(known []string) (warnings []warning.Warning, err error) {
	for _, entry := range slices.Sorted(slices.Values(os.Environ())) {
		name, _, _ := strings.Cut(entry, "=")
		if !strings.HasPrefix(name, variablePrefix) || slices.Contains(known, name) {
			continue
		}
		if likely := config.Nearest(name, known, len(variablePrefix)); likely != "" {
			err = errors.Join(err, fmt.Errorf("unknown variable %s; did you mean %s?", name, likely))
		} else {
			warnings = append(warnings, warning.New("setting_ignored", "the variable %s is not a setting, and is ignored", name))
		}
	}
	return warnings, err
}

// require checks that each of the keys has a value. depots stands in for depot.
func (s *settings) require(keys ...string) error {
	var errs []error
	for _, one := range s.all() {
		if slices.Contains(keys, one.key) && s.Given[one.key] == "" && (one.key != "depot" || s.Given["depots"] == "") {
			errs = append(errs, fmt.Errorf("%s is required: set it in the config file, or give --%s %s",
				one.key, one.flagName(), one.kind))
		}
	}
	if _, err := os.Stat(configName); err == nil && errs != nil && s.Config == "" {
		errs = append(errs, fmt.Errorf("%s here is read only with --config %[1]s", configName))
	}
	return badInput(errors.Join(errs...))
}

// recorded returns the settings that the output depends on, as they were given. A deadline
// that was found takes the place of auto, or of a later one.
func (s *settings) recorded(deadline time.Duration) (list []export.Setting) {
	texts := maps.Clone(s.Given)
	if s.autoDeadline() || deadline < s.problem.Deadline {
		texts["deadline"] = words.Setting(deadline)
	}
	for _, g := range s.table() {
		for _, one := range g.settings {
			if text := texts[one.key]; text != "" && !g.unrecorded {
				list = append(list, export.Setting{Key: one.key, Value: text})
			}
		}
	}
	return list
}

// earlyLogFormat finds the format for an error in the command line itself.
func earlyLogFormat(args []string) string {
	s := setting{key: "log_format"}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.Usage = func() {}
	format := flags.String(s.flagName(), os.Getenv(s.variable()), "")
	_ = flags.Parse(args) // whatever it has read by its first error will do
	return *format
}

func names(settings []setting, name func(setting) string) []string {
	list := make([]string, len(settings))
	for i, s := range settings {
		list[i] = name(s)
	}
	return list
}
