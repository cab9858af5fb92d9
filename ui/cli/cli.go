// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/desktop"
	"admmlab/ui/internal/heap"
	"admmlab/ui/internal/launch"
)

// A Window opens the desktop window, and returns when it is closed.
type Window func(launch.Plan) error

// A failure is an error that is not the fault of the user's input.
type failure struct{ error }

// Main carries out a command line and returns the exit status: 0 when a run took
// place, whatever its verdict; 2 for bad input; 1 for any other failure.
func Main(ctx context.Context, args []string, stdout, stderr io.Writer, window Window) int {
	heap.Pace()
	cobra.MousetrapHelpText = "" // or a double-click on Windows is told to use a terminal
	ctx, stop := untilSignalled(ctx)
	defer stop()
	err := besideWindow(ctx, window, func(window Window) error {
		root := rootCommand(window)
		root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean the process's own
		root.SetOut(stdout)
		root.SetErr(stderr)
		return root.ExecuteContext(ctx)
	})
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "admmlab:", err)
	if stderr == os.Stderr {
		desktop.ShowIfUnseen(err)
	}
	if errors.As(err, &failure{}) {
		return 1
	}
	return 2
}

func rootCommand(window Window) *cobra.Command {
	root := &cobra.Command{
		Use:   "admmlab [FILE]",
		Short: "A laboratory for nonconvex ADMM",
		Long: "ADMM Lab shows nonconvex ADMM oscillating, and what cures it.\nWith no command it opens the window, " +
			"on your data, a .problem file or a saved experiment if you name one.",
		Example: "  admmlab\n" +
			"  admmlab open saddle-2d --preset orbit\n" +
			"  admmlab run l0-regression --at 300:beta=0.1 --plot story.png",
		Version:       version(),
		SilenceErrors: true, SilenceUsage: true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) == 1 && isFile(args[0]) {
				return nil
			}
			if len(args) > 1 && isFile(args[0]) && isFile(args[1]) { // as when several are dropped on the icon
				return fmt.Errorf("one file can be opened at a time, not %d", len(args))
			}
			known := []string{"open", "run", "explain", "sweep", "compare", "tune", "reproduce", "list", "help"}
			return &engine.UnknownError{Kind: "command", Name: args[0], Known: known}
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return window.open(cmd, &openFlags{}, args[0])
			}
			opening := scenarios.Opening()
			return window.open(cmd, &openFlags{setupFlags: setupFlags{preset: opening.Preset}}, opening.Scenario)
		},
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		openCommand(window), runCommand(), explainCommand(), sweepCommand(), compareCommand(), tuneCommand(),
		reproduceCommand(window), listCommand(),
	)
	return root
}

// version adds the commit, if the build recorded it.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				return fmt.Sprintf("%s (%.12s)", launch.Version, s.Value)
			}
		}
	}
	return launch.Version
}

// interrupted returns err, unless an interrupt is what caused it.
func interrupted(cmd *cobra.Command, err error) error {
	if cmd.Context().Err() != nil {
		return failure{errors.New("interrupted; no file was written")}
	}
	return err
}

func asFailure(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	var invalid *pflag.InvalidValueError
	switch {
	case errors.As(err, &unknown) && unknown.GetSpecifiedShortnames() == "":
		var known []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		return &engine.UnknownError{Kind: "flag", Name: "--" + unknown.GetSpecifiedName(), Known: known}
	case errors.As(err, &invalid) && strings.HasPrefix(invalid.GetFlag().Value.Type(), "int"):
		return fmt.Errorf("--%s must be a whole number, not %q", invalid.GetFlag().Name, invalid.GetValue())
	}
	return err
}
