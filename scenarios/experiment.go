package scenarios

import (
	"fmt"
	"maps"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/internal/setting"
)

// An Experiment determines a run completely: on one machine it replays bit for bit.
type Experiment struct {
	Scenario *Scenario
	Problem  engine.Settings // of the generator
	Data     Data            // the user's inputs, which replace the generator's
	Origin   *Origin         // how they were made from the user's files; may be nil
	Text     string          // of the problem, if the scenario has a language
	Solver   *Solver
	Settings engine.Settings // of the solver, at the start
	Changes  []engine.Change

	// These do not affect the run: a good speed to watch it at, and how long to allow it.
	Speed      float64
	Iterations int
}

// WithSolver returns the same problem under another solver's defaults, or those chosen for the user's data. The
// settings that are part of the problem, such as γ, carry over.
func (e Experiment) WithSolver(solver *Solver) (Experiment, error) {
	kept := e.Origin.startOf(solver)
	for _, p := range e.Solver.Params {
		if p.Defines && setting.Has(solver.Params, p.Key) {
			kept = append(kept, p.Key+"="+e.Settings.Text(p.Key))
		}
	}
	var err error
	e.Solver, e.Changes = solver, nil
	e.Settings, err = solver.Settings(append(kept, e.speedups()...)...)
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
	return e.Scenario == other.Scenario && e.Problem.Equal(other.Problem) && maps.Equal(e.Data, other.Data) &&
		e.Text == other.Text
}

// Stated returns a run's objective with the sign that the user gave it.
func (e Experiment) Stated(objective float64) float64 {
	return View{Negated: e.Origin != nil && e.Origin.Negated}.Stated(objective)
}

// Generated reports whether any of the problem comes from the scenario's settings.
func (e Experiment) Generated() bool {
	isGenerated := func(in Input) bool { return e.Data[in.Name] == nil && (!in.Optional || in.Settable) }
	return len(e.Data) == 0 || e.Text != "" || slices.ContainsFunc(e.Scenario.Inputs, isGenerated)
}

// Amended returns the experiment as a set-up, with another's choices over it.
// Under another solver or a preset, only the problem is kept.
func (e Experiment) Amended(by Setup) Setup {
	s := Setup{Scenario: e.Scenario.ID, Solver: by.Solver, Preset: by.Preset, Data: e.Data, Origin: e.Origin}
	s.Plain = by.Plain
	if by.Preset == "" {
		s.Text = e.Text
	}
	switch {
	case by.Preset != "":
	case by.Solver == "" || by.Solver == e.Solver.ID:
		s.Solver, s.Set = e.Solver.ID, e.Assignments()
		for _, c := range e.Changes {
			p, _ := e.Settings.Param(c.Key)
			s.At = append(s.At, fmt.Sprint(c.Iteration, ":", c.Key, "=", p.Format(c.Value)))
		}
	default:
		if solver, err := findSolver(e.Scenario, by.Solver); err == nil {
			other, _ := e.WithSolver(solver)
			s.Set = other.Assignments()
		}
	}
	if solver, err := findSolver(e.Scenario, s.Solver); err == nil {
		by.Set = append(by.implied(Experiment{Scenario: e.Scenario, Solver: solver}), by.Set...)
	}
	s.Set, s.At = append(s.Set, by.Set...), append(s.At, by.At...)
	return s
}

// Assignments returns the starting value of every setting that has a part in the run.
func (e Experiment) Assignments() []string {
	if !e.Generated() {
		return e.Settings.Assignments()
	}
	return append(e.Settings.Assignments(), e.Problem.Assignments()...)
}

func (e Experiment) checkProblem() error {
	if e.Scenario.Language != nil {
		return nil // the text is judged, with its data, when the problem is made
	}
	if len(e.Data) > 0 && len(e.Scenario.Inputs) == 0 {
		return fmt.Errorf("%s takes no data", e.Scenario.ID)
	}
	for _, name := range slices.Sorted(maps.Keys(e.Data)) {
		if _, err := e.Scenario.Input(name); err != nil {
			return err
		}
	}
	if e.Scenario.Check == nil || !e.Generated() {
		return nil
	}
	return e.Scenario.Check(e.Problem)
}

// Retyped returns the set-up of the experiment with another text. It keeps the data, the solver, and each setting
// that has been moved from its default on the task that is running; the rest will suit the new problem.
func (e Experiment) Retyped(text string, running engine.Task) Setup {
	s := Setup{Scenario: e.Scenario.ID, Solver: e.Solver.ID, Text: text, Data: e.Data, Origin: e.Origin}
	if (Experiment{Scenario: e.Scenario, Text: text}).askedSolver() != e.askedSolver() {
		s.Solver = "" // a method has come or gone, so only the problem's own settings stay
	}
	if seed, isRandom := e.Problem.Param(setting.KeySeed); isRandom && e.Problem.Get(seed.Key) != seed.Default {
		s.Set = append(s.Set, seed.Key+"="+e.Problem.Text(seed.Key))
	}
	usual, _ := e.Solver.Settings(e.speedups()...)
	usual, _ = running.Resolve(usual)
	now, _ := running.Resolve(e.Settings)
	for _, p := range now.Differences(usual) {
		if s.Solver != "" || p.Defines {
			s.Set = append(s.Set, p.Key+"="+now.Text(p.Key))
		}
	}
	if s.Solver != "" && !now.Equal(now.WithoutSpeedups()) { // a moved ρ would otherwise turn them off
		s.Set = slices.Concat(e.speedups(), s.Set, []string{byTerms})
	}
	return s
}
