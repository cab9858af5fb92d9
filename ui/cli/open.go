package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/lesson"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
)

type openFlags struct {
	setupFlags
	speed  string
	panels []string
}

func openCommand(window Window) *cobra.Command {
	var flags openFlags
	cmd := &cobra.Command{
		Use:   "open SCENARIO|FILE",
		Short: "Open the window on a set-up",
		Example: "  admmlab open saddle-2d --preset orbit --speed 15\n  admmlab open l0-regression --data " +
			"A=A.csv --data b=b.csv",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return window.open(cmd, &flags, args[0]) },
	}
	flags.register(cmd, "pause after `N` iterations")
	cmd.Flags().StringVar(&flags.speed, "speed", "", "`N` iterations a second, or unlimited (default: the scenario's)")
	cmd.Flags().StringSliceVar(&flags.panels, "panel", nil,
		"show only these `NAMES`, up to four, separated by commas: "+strings.Join(allPanelNames(), ", "))
	return cmd
}

// open starts the run first, so that bad input is reported on the terminal.
func (window Window) open(cmd *cobra.Command, flags *openFlags, arg string) error {
	setup := &flags.setupFlags
	var own *lesson.Lesson
	if lesson.Is(arg) {
		var err error
		if own, err = lesson.Read(arg); err != nil {
			return err
		}
		arg, setup = scenarios.Opening().Scenario, &setupFlags{}
	}
	if isFile(arg) && study.IsFolder(arg) {
		arg, setup.folder = "", arg
	}
	e, err := setup.experiment(cmd, arg)
	if err != nil {
		return interrupted(cmd, err)
	}
	if setup.family != nil {
		setup.saved.Study = &study.Plan{Base: e, Family: setup.family}
	}
	plan := launch.Plan{
		Lesson: own, PauseAt: setup.iters, Saved: setup.saved, Replays: setup.replays,
		Path: cmp.Or(setup.path, setup.textPath),
	}
	if plan.Speed, err = parseSpeed(flags.speed, e.Speed); err != nil {
		return err
	}
	if plan.Started, err = start(cmd, e); err != nil {
		return interrupted(cmd, err)
	}
	if plan.Panels, err = panelsToShow(flags.panels, plan.Started); err != nil {
		return err
	}
	return asFailure(window(plan))
}

func panelsToShow(names []string, started *scenarios.Started) ([]chart.Panel, error) {
	method := started.Task(started.Solver).Info
	panels, err := panelsOf(chart.Run{Snapshot: started.Run.Snapshot(), Method: method}, names)
	switch {
	case err != nil || panels == nil:
		return nil, err
	case len(panels) > int(chart.Panels) || len(slices.Compact(slices.Sorted(slices.Values(panels)))) < len(panels):
		return nil, errors.New("--panel: the window shows up to four plots, each once")
	}
	return panels, nil
}

func parseSpeed(text string, usual float64) (float64, error) {
	switch text {
	case "":
		return usual, nil
	case "unlimited":
		return engine.Unlimited, nil
	}
	speed, err := strconv.Atoi(text)
	if err != nil || speed < 1 {
		return 0, fmt.Errorf("--speed must be a whole number from 1 upwards, or unlimited, not %q", text)
	}
	return float64(speed), nil
}
