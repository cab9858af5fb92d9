package scenarios

import (
	"fmt"
	"maps"
	"slices"

	"admmlab/engine"
)

// An Experiment determines a run completely: on one machine it replays bit for bit.
type Experiment struct {
	Scenario *Scenario
	Problem  engine.Settings // of the generator
	Data     Data            // the user's inputs, which replace the generator's
	Solver   *Solver
	Settings engine.Settings // of the solver, at the start
	Changes  []engine.Change

	// These do not affect the run: a good speed to watch it at, and how long to allow it.
	Speed      float64
	Iterations int
}

// WithSolver returns the same problem under another solver's defaults. The
// settings that are part of the problem, such as γ, carry over.
func (e Experiment) WithSolver(solver *Solver) (Experiment, error) {
	var kept []string
	for _, p := range e.Solver.Params {
		if p.Defines && declares(solver.Params, p.Key) {
			kept = append(kept, p.Key+"="+e.Settings.Text(p.Key))
		}
	}
	var err error
	e.Solver, e.Changes = solver, nil
	e.Settings, err = solver.Settings(kept...)
	return e, err
}

// WithProblem returns the experiment with one generator setting changed.
func (e Experiment) WithProblem(key string, value float64) (Experiment, error) {
	var err error
	if e.Problem, err = e.Problem.With(key, value); err != nil {
		return e, err
	}
	return e, e.checkProblem()
}

// Preset returns the preset that starts the solver just as this experiment does, or nil.
func (e Experiment) Preset() *Preset {
	for _, preset := range e.Scenario.Presets {
		other, err := Setup{Scenario: e.Scenario.ID, Preset: preset.ID}.Resolve()
		if err == nil && other.Solver == e.Solver && other.Settings.Equal(e.Settings) && e.SameProblem(other) {
			return preset
		}
	}
	return nil
}

// SameProblem reports whether one Instance serves both experiments.
func (e Experiment) SameProblem(other Experiment) bool {
	return e.Scenario == other.Scenario && e.Problem.Equal(other.Problem) && maps.Equal(e.Data, other.Data)
}

// Generated reports whether any of the problem comes from the scenario's settings.
func (e Experiment) Generated() bool {
	return len(e.Data) == 0 || slices.ContainsFunc(e.Scenario.Inputs, func(in Input) bool { return e.Data[in.Name] == nil && (!in.Optional || in.Settable) })
}

// Assignments returns the starting value of every setting that has a part in the run.
func (e Experiment) Assignments() []string {
	if !e.Generated() {
		return e.Settings.Assignments()
	}
	return append(e.Settings.Assignments(), e.Problem.Assignments()...)
}

func (e Experiment) checkProblem() error {
	if len(e.Data) > 0 && len(e.Scenario.Inputs) == 0 {
		return fmt.Errorf("%s takes no data", e.Scenario.ID)
	}
	for _, name := range slices.Sorted(maps.Keys(e.Data)) {
		if _, err := find("input", name, e.Scenario.Inputs, func(in Input) string { return in.Name }); err != nil {
			return err
		}
	}
	if e.Scenario.checkProblem == nil || !e.Generated() {
		return nil
	}
	return e.Scenario.checkProblem(e.Problem)
}
