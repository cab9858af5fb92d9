package scenarios

import (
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
}

// WithSolver returns the same problem under another solver's defaults. γ is
// part of the problem, so it carries over.
func (e Experiment) WithSolver(solver *Solver) (Experiment, error) {
	var kept []string
	if declares(e.Solver.Params, engine.Gamma) && declares(solver.Params, engine.Gamma) {
		kept = []string{engine.Gamma + "=" + e.Settings.Text(engine.Gamma)}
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

// Generated reports whether any of the problem comes from the generator.
func (e Experiment) Generated() bool {
	return slices.ContainsFunc(e.Scenario.Inputs, func(in Input) bool { return !in.Optional && e.Data[in.Name] == nil })
}

func (e Experiment) checkProblem() error {
	for _, name := range slices.Sorted(maps.Keys(e.Data)) {
		if _, err := find("input", name, e.Scenario.Inputs, func(in Input) string { return in.Name }); err != nil {
			return err
		}
	}
	if e.Scenario.checkProblem == nil {
		return nil
	}
	return e.Scenario.checkProblem(e.Problem)
}
