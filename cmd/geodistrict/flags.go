package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/geodistrict/geodistrict/internal/config"
)

func (s setting) name() string     { return s.key }
func (s setting) flagName() string { return strings.ReplaceAll(s.key, "_", "-") }
func (s setting) variable() string { return variablePrefix + strings.ToUpper(s.key) }

const variablePrefix = "GEODISTRICT_"

// configSetting is a flag and a variable, but no key.
var configSetting = setting{key: "config", kind: kindFile,
	help: "Settings in YAML, TOML or JSON. Its paths are relative to it"}

// flagText holds a flag's text unparsed, so that a value is read in one way
// wherever it comes from.
type flagText struct {
	kind  kind
	text  string
	times int // how often it was given
}

func (f *flagText) String() string { return f.text }

// Type names a switch as cobra's completion expects.
func (f *flagText) Type() string {
	if f.kind == kindSwitch {
		return "bool"
	}
	return string(f.kind)
}

func (f *flagText) Set(text string) error {
	separators := map[kind]string{
		kindDepots: depotSeparator, kindFleet: depotSeparator, kindFilters: filterSeparator,
		kindIDs: listSeparator, kindSpeeds: listSeparator, kindLimits: listSeparator,
	}
	// A later --format geojson takes back the earlier ones.
	if !strings.EqualFold(text, plainFormat) {
		separators[kindFormats] = listSeparator
	}
	if separator, isList := separators[f.kind]; isList && f.text != "" && text != "" {
		text = f.text + separator + text
	}
	f.text = text
	f.times++
	return nil
}

// withSettings gives a verb the flags and the help of all settings, and has them
// read before it runs. The verb's own options are for one run, so are flags only.
func (a *app) withSettings(cmd *cobra.Command, own ...setting) *cobra.Command {
	flags := cmd.Flags()
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	for _, s := range slices.Concat(own, a.settings.all(), []setting{configSetting}) {
		flag := flags.VarPF(&flagText{kind: s.kind}, s.flagName(), "", s.help)
		if s.kind == kindSwitch {
			flag.NoOptDefVal = "true"
		}
		// It fails only for a flag that does not exist.
		_ = cmd.RegisterFlagCompletionFunc(flag.Name, s.completions())
	}
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		groups := a.settings.table()
		if len(own) > 0 {
			groups = slices.Insert(groups, 0, group{title: "For " + cmd.Name() + " (flags only)", settings: own})
		}
		_, err := fmt.Fprint(cmd.OutOrStderr(), usage(cmd, groups))
		return err
	})
	cmd.Args, cmd.ValidArgsFunction = noArguments, cobra.NoFileCompletions
	cmd.PreRunE = func(*cobra.Command, []string) error {
		warnings, err := a.settings.read(flags)
		a.log.configure(a.settings.logFormat, a.settings.quiet)
		a.log.logsProgress = a.settings.logsProgress
		a.log.warn(warnings...)
		for _, option := range own {
			err = errors.Join(err, option.readOwn(flags))
		}
		return badInput(err)
	}
	return cmd
}

// readOwn reads one of a verb's own options.
func (s setting) readOwn(flags *pflag.FlagSet) error {
	flag := flags.Lookup(s.flagName()).Value.(*flagText)
	if flag.times > 1 {
		return fmt.Errorf("--%s is given %d times; give it once", s.flagName(), flag.times)
	}
	if flag.text == "" {
		return nil
	}
	if err := s.set(strings.TrimSpace(flag.text)); err != nil {
		return fmt.Errorf("%s (--%s): %q %w", s.key, s.flagName(), flag.text, err)
	}
	return nil
}

func (s setting) completions() cobra.CompletionFunc {
	switch {
	case s.kind == kindFile || s.kind == kindProgram:
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	case s.kind == kindFolder:
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	case s.choices() != nil:
		return cobra.FixedCompletions(s.choices(), cobra.ShellCompDirectiveNoFileComp)
	}
	return cobra.NoFileCompletions
}

// choices returns the words that a setting takes, if it takes nothing else.
func (s setting) choices() []string {
	switch {
	case s.kind == kindFormats:
		return formats
	case strings.Contains(string(s.kind), "|"):
		return strings.Split(string(s.kind), "|")
	}
	return nil
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	hint := "name files with flags, as in --config plan.yaml"
	if _, err := boolean(args[0]); err == nil {
		hint = "a switch takes its value after =, as in --polish=false"
	} else if _, err := config.Number(args[0]); err == nil {
		hint = "write a position without a space, as in --depot 4.70,50.88"
	}
	return fmt.Errorf("%s does not expect %q; %s", cmd.Name(), args[0], hint)
}

func explainFlagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var flags []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { flags = append(flags, "--"+f.Name) })
	typed := cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName())
	if hint := config.Suggest("--"+typed, flags); hint != "" {
		return fmt.Errorf("%w%s", err, hint)
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// The help fits a terminal of 100 columns.
const helpWidth, helpIndent = 100, 32

func usage(cmd *cobra.Command, groups []group) string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage:\n  %s\n\nExamples:\n%s\n\n", cmd.UseLine(), cmd.Example)
	b.WriteString("Each setting is a key of the config file, a variable and a flag. The last of these wins:\n")
	b.WriteString("stop_time, GEODISTRICT_STOP_TIME, --stop-time.\n\n")
	b.WriteString(configSetting.usage())
	for _, g := range groups {
		fmt.Fprintf(&b, "\n%s:\n", g.title)
		for _, s := range g.settings {
			b.WriteString(s.usage())
		}
	}
	return b.String()
}

func (s setting) usage() string {
	help := s.help
	if s.def != "" && s.def != "false" {
		help += ". Default: " + s.def
	}
	lines := strings.Join(wrap(help, helpWidth-helpIndent), "\n"+strings.Repeat(" ", helpIndent))
	return fmt.Sprintf("%-*s%s\n", helpIndent, fmt.Sprintf("  --%s %s ", s.flagName(), s.kind), lines)
}

// wrap breaks text at spaces into lines of at most width bytes.
func wrap(text string, width int) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
