package scenarios

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

// This file holds what the lab chooses for a user's problem: a scenario's suggestion, which goes into the set-up's
// origin, and a rule and an accelerator. [Plain] takes all of that away again.

func (s Setup) chosenKeys() (keys []string) {
	for _, assignment := range s.Set {
		keys = append(keys, keyOf(assignment))
	}
	return keys
}

func (s Setup) hasChosenSolver() bool { return s.Solver != "" || s.Preset != "" }

// wantsSuggestion holds for a table. Named inputs get none once the user has said how to solve them, so that such
// a command goes on giving the run that it gave: with a preset, with ρ, or with a solver and any setting.
func (s Setup) wantsSuggestion(scenario *Scenario) bool {
	intake, keys := scenario.Intake, s.chosenKeys()
	if intake.Suggest == nil || s.Origin.Scaling != nil {
		return intake.Suggest != nil
	}
	var setsMethod, setsAny bool
	for _, solver := range scenario.Solvers {
		for _, p := range solver.Params {
			if slices.Contains(keys, p.Key) && !p.Added {
				setsMethod, setsAny = setsMethod || !p.Defines && p.Key != engine.Tol, true
			}
		}
	}
	explicit := s.Preset != "" || s.Plain || slices.Contains(keys, engine.Rho) || s.Solver != "" && setsAny
	return !explicit && !(setsMethod && intake.Rescales)
}

// takeSuggestion fills in the set-up's origin. The error is the context's, or else the suggestion's refusal.
func (s Setup) takeSuggestion(ctx context.Context, scenario *Scenario) error {
	user := experiment.UserData{Data: s.Data, FromTable: s.Origin.Scaling != nil, Chosen: s.chosenKeys()}
	if e, err := s.Resolve(); err == nil {
		user.Settings = e.Settings
	}
	suggestion := scenario.Intake.Suggest(ctx, user)
	if suggestion.Refusal != nil {
		return suggestion.Refusal
	}
	maps.Copy(s.Data, suggestion.Data)
	s.Origin.Start, s.Origin.Notes = suggestion.Start, append(s.Origin.Notes, suggestion.Notes...)
	s.Origin.Iterations = suggestion.Iterations
	if n := len(suggestion.Solvers); n > 0 {
		s.Origin.Solver = suggestion.Solvers[n-1]
	}
	if len(suggestion.Solvers) > 1 && !s.hasChosenSolver() {
		s.Origin.Solver = cmp.Or(s.bestSolver(ctx, suggestion), s.Origin.Solver)
	}
	return ctx.Err()
}

// bestSolver tries the suggested solvers, and returns the one whose finished point is lowest. Of equals it takes
// the first; if none gives an answer, the last that starts.
func (s Setup) bestSolver(ctx context.Context, suggestion experiment.Suggestion) (best string) {
	var instance *Instance
	var leader *trialResult
	for _, s.Solver = range suggestion.Solvers {
		e, err := s.Resolve()
		if err != nil { // the user has given a setting that this solver lacks
			continue
		}
		started, err := e.Start(ctx, instance, nil)
		if err != nil {
			continue // the run proper will say why
		}
		instance = started.Instance
		result := started.try(ctx, int(min(float64(e.Iterations), suggest.MaxWork/suggestion.Work)))
		if leader == nil || result.beats(leader) {
			leader, best = result, s.Solver
		}
	}
	return best
}

// A trialResult is how a solver did on a user's data.
type trialResult struct {
	finished, own float64 // the objectives of its answer, and of its last iterate
	converged     bool
}

// beats prefers, of two that finish alike, the one that converged, and then the one that needed less finishing.
func (r *trialResult) beats(other *trialResult) bool {
	switch {
	case r == nil:
		return false
	case math.Abs(r.finished-other.finished) > 1e-5*math.Abs(r.finished):
		return r.finished < other.finished
	case r.converged != other.converged:
		return r.converged
	}
	return r.own < other.own-1e-3*math.Abs(r.own)
}

// try runs for at most so many iterations. It returns nil unless the run converged, or its finished point passes
// the problem's check.
func (s *Started) try(ctx context.Context, limit int) *trialResult {
	if limit < 20 {
		return nil
	}
	end, err := s.Try(ctx, s.Solver, s.Run, experiment.Budget{Iterations: limit})
	if err != nil {
		return nil
	}
	a := end.Assessment
	if end.Verdict.Status != engine.Converged {
		a, err = s.Finish(ctx, end.Snapshot)
	}
	converged := end.Verdict.Status == engine.Converged && !end.Verdict.Infeasible &&
		(a.Check == nil || s.IsSolved(a))
	if err != nil || !converged && (a.Finished == nil || !a.Check.Holds()) {
		return nil
	}
	return &trialResult{finished: a.Answer(end.Snapshot).Objective, own: end.Objective, converged: converged}
}

// leftToTheLab asks it to choose a rule and an accelerator, and the scaling and the stopping test that suit them.
var leftToTheLab = []string{"rule=auto", "accelerate=auto", "scaling=auto", "stop=auto"}

// byTerms is the splitting of a typed problem that goes with those. exactIfSmall is for its binary unknowns.
const byTerms, exactIfSmall = "splitting=terms", "exact=on"

// takenInHand are the settings by which users say that they will do the choosing.
var takenInHand = []string{engine.Rho, engine.Rule, engine.Accelerate, admm.Balance, admm.Growth, admm.Relax}

// extras turn off whatever the lab adds to any method.
var extras = []string{
	"scale=off", "rule=fixed", "accelerate=off", "relax=1", "balance=off", "equalities=1",
	"polish=off", "stop=residuals", "starts=1", "exact=off",
}

// Plain returns the assignments that make a solver the textbook's: no scaling, rule, accelerator, relaxation, polish
// or further starts, and none of our extensions.
func Plain(solver *Solver) []string { return onlyOf(solver, slices.Concat(extras, solver.Textbook)) }

func onlyOf(solver *Solver, assignments []string) []string {
	isLacking := func(assignment string) bool { return !setting.Has(solver.Params, keyOf(assignment)) }
	return slices.DeleteFunc(slices.Clone(assignments), isLacking)
}

// implied returns the assignments that follow from the set-up's own. A saved experiment gives every setting, ρ among
// them, so nothing here can change it.
func (s Setup) implied(e Experiment) (assignments []string) {
	keys := s.chosenKeys()
	sets := func(key string) bool { return slices.Contains(keys, key) }
	switch {
	case s.Plain:
		return Plain(e.Solver)
	case slices.Contains(s.Set, "rule=auto") || slices.Contains(s.Set, "accelerate=auto"):
		assignments = slices.Clone(leftToTheLab)
	case s.Preset == "" && !slices.ContainsFunc(takenInHand, sets):
		if assignments = e.speedups(); assignments != nil && e.Scenario.Language != nil {
			return append(assignments, byTerms, exactIfSmall)
		}
	}
	if e.Scenario.Language != nil && s.Preset == "" && !sets(setting.KeyPolish) && e.speedups() != nil {
		assignments = append(assignments, exactIfSmall)
	}
	if sets(engine.Rule) { // or rule=fixed would not fix ρ where balancing is on by default
		assignments = append(assignments, admm.Balance+"=off")
	}
	return onlyOf(e.Solver, assignments)
}

// speedups leaves them to the lab on a user's own problem. Its own examples are there to show the method as it is.
func (e Experiment) speedups() []string {
	isExample := func(p *Preset) bool { return p.Text == e.Text }
	if !e.Solver.TwoBlocks || len(e.Data) == 0 && slices.ContainsFunc(e.Scenario.Presets, isExample) {
		return nil
	}
	return onlyOf(e.Solver, leftToTheLab)
}

// Choice says what the lab has chosen for a run that began with some settings, or returns "" if it chose nothing.
func (e Experiment) Choice(resolved engine.Settings) string {
	var chosen []string
	for _, p := range e.Settings.Differences(resolved) {
		if p.Choices != nil && e.Settings.Text(p.Key) == speedup.Auto && resolved.Get(p.Key) != p.Default {
			chosen = append(chosen, p.Key+"="+resolved.Text(p.Key))
		}
	}
	switch {
	case chosen == nil:
		return ""
	case len(chosen) == 1 && strings.HasPrefix(chosen[0], "stop="): // which suits other problems too
		return "The lab chose " + chosen[0] + "."
	}
	return "The problem looks convex, so the lab chose " + strings.Join(chosen, ", ") + "."
}

// Textbook returns the settings as [Plain] would leave them.
func (e Experiment) Textbook() engine.Settings { return speedup.With(e.Settings, Plain(e.Solver)...) }
