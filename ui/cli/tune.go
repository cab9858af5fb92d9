package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

type tuningJSON struct {
	Found  bool     `json:"found"`
	Runs   int      `json:"runs"`
	Margin float64  `json:"margin"`
	Before cellJSON `json:"before"`
}

// tune gives the experiment the best settings that it finds, if it finds any.
func tune(cmd *cobra.Command, e *scenarios.Experiment, limit int) (*study.Tuning, error) {
	switch {
	case len(e.Changes) > 0:
		return nil, errors.New("tune looks for settings to hold from the start, so it takes no changes mid-run")
	case e.Settings.Get(engine.Tol) == 0:
		return nil, errors.New("tune counts the iterations until a run stops, so tol must be above 0")
	}
	started, err := start(cmd, *e)
	if err != nil {
		return nil, err
	}
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	progress := func(share float64) { status.show(fmt.Sprintf("Tuning… %.0f%%", 100*share)) }
	tuning, err := study.Tune(cmd.Context(), *e, started.Instance, limit, progress)
	if err == nil && tuning.After != nil {
		e.Settings = tuning.After.Settings
	}
	return tuning, err
}
