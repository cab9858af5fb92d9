package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/internal/setting"
)

// A Setup is a request for an experiment, in the words of the command line.
type Setup struct {
	Scenario string
	Solver   string   // if empty, the preset's, or else the scenario's first
	Preset   string   // may be empty
	Set      []string // "key=value", for the solver or the generator; overrides the preset
	At       []string // "iteration:key=value"
	Data     Data
	Origin   *Origin // may be nil
	Text     string  // of a typed problem; if empty, the preset's, or else the first example
	// Plain asks for the textbook method; see [Plain]. It overrides the preset, and Set overrides it.
	Plain bool
}

// Opening is the set-up of the opening screen.
func Opening() Setup { return Setup{Scenario: catalogue[0].ID, Preset: catalogue[0].Presets[0].ID} }

// Resolve checks every name and value, and returns the experiment they describe.
func (s Setup) Resolve() (Experiment, error) {
	scenario, err := findScenario(s.Scenario)
	if err != nil {
		return Experiment{}, err
	}
	preset := &Preset{}
	if s.Preset != "" {
		preset, err = find("preset", s.Preset, scenario.Presets, func(p *Preset) string { return p.ID })
		if err != nil {
			return Experiment{}, err
		}
	}
	e := Experiment{
		Scenario: scenario, Data: s.Data, Origin: s.Origin,
		Speed:      cmp.Or(preset.Speed, scenario.Speed),
		Iterations: cmp.Or(preset.Iterations, s.Origin.iterations(), scenario.Iterations),
	}
	if scenario.Language != nil {
		e.Text = cmp.Or(s.Text, preset.Text, firstText(scenario, s.Solver))
	} else if s.Text != "" {
		return Experiment{}, fmt.Errorf("%s takes no typed problem", scenario.ID)
	}
	solverID := cmp.Or(s.Solver, e.askedSolver(), preset.Solver, s.Origin.solver(), scenario.Solvers[0].ID)
	if e.Solver, err = findSolver(scenario, solverID); err != nil {
		return Experiment{}, err
	}

	// With another solver than its own, a preset gives only the settings that apply.
	inherited := slices.DeleteFunc(slices.Clone(preset.Set), func(a string) bool { return e.checkKey(keyOf(a)) != nil })
	if err := e.assign(slices.Concat(s.Origin.startOf(e.Solver), inherited, s.implied(e), s.Set)); err != nil {
		return Experiment{}, err
	}
	for _, text := range s.At {
		change, err := e.parseChange(text)
		if err != nil {
			return Experiment{}, err
		}
		e.Changes = append(e.Changes, change)
	}
	return e, e.checkProblem()
}

// firstText returns the first example that asks for a solver, or else the first of all.
func firstText(scenario *Scenario, solverID string) string {
	i := slices.IndexFunc(scenario.Presets, func(p *Preset) bool {
		return p.Solver == solverID && Experiment{Scenario: scenario, Text: p.Text}.askedSolver() != ""
	})
	return scenario.Presets[max(i, 0)].Text
}

// askedSolver returns the id of the one that the text asks for, or "".
func (e Experiment) askedSolver() string {
	if language := e.Scenario.Language; language != nil && language.Solver != nil {
		return language.Solver(e.Text)
	}
	return ""
}

// assign deals the assignments out between the generator and the solver.
func (e *Experiment) assign(assignments []string) (err error) {
	var problem, solver []string
	for _, assignment := range assignments {
		key := keyOf(assignment)
		if err := e.checkKey(key); err != nil {
			return err
		}
		if setting.Has(e.Scenario.Problem, key) {
			problem = append(problem, assignment)
		} else {
			solver = append(solver, assignment)
		}
	}
	if e.Settings, err = e.Solver.Settings(solver...); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(e.Scenario.Follows)) {
		problem = e.following(key, e.Settings.Int(e.Scenario.Follows[key]), problem)
	}
	e.Problem, err = engine.NewSettings(e.Scenario.Problem, problem...)
	return err
}

// following puts a count before the generator's assignments, which may override it: the one wanted, or as much
// of it as fits.
func (e Experiment) following(key string, wanted int, problem []string) []string {
	with := func(count int) []string { return append([]string{key + "=" + strconv.Itoa(count)}, problem...) }
	return with(sort.Search(wanted, func(count int) bool {
		var err error
		e.Problem, err = engine.NewSettings(e.Scenario.Problem, with(count+1)...)
		return err != nil || e.checkProblem() != nil
	}))
}

func (e *Experiment) checkKey(key string) error {
	params := slices.Concat(e.Solver.Params, e.Scenario.Problem)
	if reason, absent := e.Solver.Absent[key]; absent {
		return fmt.Errorf("%s has no %s: %s", e.Solver.ID, key, reason)
	}
	for _, other := range e.Scenario.Solvers {
		if !setting.Has(params, key) && setting.Has(other.Params, key) {
			return fmt.Errorf("%s has no %s; that is a setting of %s", e.Solver.ID, key, other.ID)
		}
	}
	_, err := find("setting", key, params, func(p engine.Param) string { return p.Key })
	return err
}

func (e *Experiment) parseChange(text string) (engine.Change, error) {
	when, assignment, found := strings.Cut(text, ":")
	iteration, err := strconv.Atoi(strings.TrimSpace(when))
	if !found || err != nil || iteration < 0 {
		return engine.Change{}, fmt.Errorf("%q is not of the form ITER:KEY=VALUE, such as 300:beta=0.1", text)
	}
	key := keyOf(assignment)
	if err := e.checkKey(key); err != nil {
		return engine.Change{}, err
	}
	if setting.Has(e.Scenario.Problem, key) {
		return engine.Change{}, fmt.Errorf("%s defines the problem, so it cannot change mid-run", key)
	}
	_, value, err := e.Settings.Parse(assignment)
	return engine.Change{Iteration: iteration, Key: key, Value: value}, err
}

func keyOf(assignment string) string {
	key, _, _ := strings.Cut(assignment, "=")
	return strings.TrimSpace(key)
}
