package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

type tuneFlags struct {
	tune  bool
	score string
	vary  []string
}

func (f *tuneFlags) register(cmd *cobra.Command) {
	if f.tune {
		cmd.Flags().StringVar(&f.score, "score", "worst", "on a family, the `CASE` to make quick: worst or median")
		cmd.Flags().StringSliceVar(&f.vary, "vary", nil, "move only these `KEYS`, separated by commas")
	}
}

type tuningJSON struct {
	Found   bool     `json:"found"`
	Runs    int      `json:"runs"`
	Margin  float64  `json:"margin"`
	Before  cellJSON `json:"before"`
	Message string   `json:"message"`
	// These are of a family.
	Score    string      `json:"score,omitempty"`
	Searched *familyJSON `json:"searched,omitempty"`
	HeldBack *familyJSON `json:"held_back,omitempty"`
}

// tunedJSON is what tune adds to the output of run.
type tunedJSON struct {
	Tuning *tuningJSON         `json:"tuning,omitempty"`
	OSQP   *study.OSQPSettings `json:"osqp,omitempty"`
}

func tunedAsJSON(t *study.Tuning, limit int) (out tunedJSON) {
	if t == nil {
		return out
	}
	out.Tuning = &tuningJSON{
		Found: t.After != nil, Runs: t.Runs, Margin: t.Margin, Before: outcomeAsJSON(t.Before, t.Params...),
		Message: t.String(),
	}
	members := func(o *study.Outcome) *familyJSON {
		if o == nil || t.Family == nil {
			return nil
		}
		family := familyAsJSON(*o)
		return &family
	}
	if out.Tuning.Searched, out.Tuning.HeldBack = members(t.Chosen()), members(t.HeldBack); t.Family != nil {
		out.Tuning.Score = t.Aim.Score()
	}
	out.OSQP = tunedForOSQP(t, limit)
	return out
}

// tunedForOSQP returns nil under any preset but osqp.
func tunedForOSQP(t *study.Tuning, limit int) *study.OSQPSettings {
	settings, _ := study.ForOSQP(cmp.Or(t.Chosen(), &t.Before).Settings, limit)
	return settings
}

func describeOSQP(t *study.Tuning, limit int) string {
	if settings := tunedForOSQP(t, limit); settings != nil {
		return "For OSQP: " + settings.String()
	}
	return ""
}

// tuneIfAsked gives the experiment the best settings that it finds, if it finds any.
func (f *runFlags) tuneIfAsked(cmd *cobra.Command, e *scenarios.Experiment) (*study.Tuning, error) {
	if !f.tune {
		return nil, nil
	}
	if f.replays = false; f.path != "" {
		e.Changes = nil
	}
	switch scores := []string{"worst", "median"}; {
	case len(e.Changes) > 0:
		return nil, errors.New("tune looks for settings to hold from the start, so it takes no changes mid-run")
	case e.Settings.Get(engine.Tol) == 0:
		return nil, errors.New("tune counts the iterations until a run stops, so tol must be above 0")
	case !slices.Contains(scores, f.score):
		return nil, &engine.UnknownError{Kind: "score", Name: f.score, Known: scores}
	}
	started, err := start(cmd, *e)
	if err != nil {
		return nil, err
	}
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	progress := func(share float64) { status.show(fmt.Sprintf("Tuning… %.0f%%", 100*share)) }
	aim := study.Aim{Vary: f.vary, Median: f.score == "median", IsBudget: f.iters > 0}
	tuning, err := aim.Tune(cmd.Context(), *e, started.Instance, f.family, cmp.Or(f.iters, e.Iterations), progress)
	if err == nil && tuning.Chosen() != nil {
		e.Settings = tuning.Chosen().Settings
	}
	return tuning, err
}
