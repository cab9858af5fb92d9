package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/launch"
)

func openCommand(window Window) *cobra.Command {
	var setup setupFlags
	var speedText string
	cmd := &cobra.Command{
		Use:   "open SCENARIO|FILE",
		Short: "Open the window on a set-up",
		Example: "  admmlab open saddle-2d --preset orbit --speed 15\n  admmlab open l0-regression --data " +
			"A=A.csv --data b=b.csv",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return window.open(cmd, &setup, args[0], speedText) },
	}
	setup.register(cmd, "pause after `N` iterations")
	cmd.Flags().StringVar(&speedText, "speed", "", "`N` iterations a second, or unlimited (default: the scenario's)")
	return cmd
}

// open starts the run first, so that bad input is reported on the terminal.
func (window Window) open(cmd *cobra.Command, setup *setupFlags, arg, speed string) error {
	var own *lesson.Lesson
	if lesson.Is(arg) {
		var err error
		if own, err = lesson.Read(arg); err != nil {
			return err
		}
		arg, setup = scenarios.Opening().Scenario, &setupFlags{}
	}
	e, err := setup.experiment(cmd, arg)
	if err != nil {
		return err
	}
	plan := launch.Plan{Lesson: own, PauseAt: setup.iters, Path: setup.path, End: setup.end, Pins: setup.pins}
	if plan.Speed, err = parseSpeed(speed, e.Speed); err != nil {
		return err
	}
	if plan.Started, err = start(cmd, e); err != nil {
		return err
	}
	return asFailure(window(plan))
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
