package main

import (
	"bytes"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/geodistrict/geodistrict/internal/qgisplugin"
)

func (a *app) qgisCommand() *cobra.Command {
	var profile string
	install := &cobra.Command{
		Use:   "install",
		Short: "Install the QGIS plugin in a user profile",
		Long: `Install puts the plugin in QGIS's default profile, switches it on, and records where
this program is. Run it again after moving or upgrading the program.`,
		Example: `  geodistrict qgis install
  geodistrict qgis install --profile ~/.local/share/QGIS/QGIS3/profiles/dispatch`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.installPlugin(cmd.Context(), profile) },
	}
	const where = "The profile's folder `DIR`, as QGIS opens it under Settings > User Profiles"
	install.Flags().StringVar(&profile, "profile", "", where)
	_ = install.MarkFlagDirname("profile") // it fails only for a flag that does not exist

	zip := &cobra.Command{
		Use:   "zip FILE",
		Short: "Write the QGIS plugin as a zip, for Install from ZIP",
		Args:  cobra.ExactArgs(1),
		RunE:  func(_ *cobra.Command, args []string) error { return zipPlugin(args[0]) },
	}
	qgis := &cobra.Command{
		Use:   "qgis",
		Short: "Install the plugin that runs plan, design, route and check inside QGIS",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	qgis.AddCommand(install, zip)
	return qgis
}

func (a *app) installPlugin(ctx context.Context, profile string) (err error) {
	if profile == "" {
		profile, err = qgisplugin.DefaultProfile()
		if err != nil {
			return fmt.Errorf("cannot find QGIS's profile: %w; name its folder with --profile", err)
		}
	}
	if info, err := os.Stat(profile); err == nil && !info.IsDir() {
		return badInputf("the profile %s is a file, not a folder", profile)
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := plugin().Install(ctx, profile, program)
	if err != nil {
		return err
	}
	const format = `Installed the plugin in %s.
It runs %s.
Restart QGIS, and find geodistrict in the Processing Toolbox.
`
	_, err = fmt.Fprintf(a.stdout, format, dir, program)
	return err
}

func zipPlugin(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return badInputf("%s exists, and zip overwrites nothing; choose another name", path)
	}
	var archive bytes.Buffer
	if err := plugin().WriteZip(&archive); err != nil {
		return err
	}
	return createAll([]newFile{{path, archive.Bytes()}})
}
