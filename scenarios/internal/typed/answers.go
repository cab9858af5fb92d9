package typed

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// answers puts the one check to work on a typed problem, between the user's variables and the program's unknowns.
type answers struct {
	*model.Source
	problem *solve.Problem // once it has been made
	// known proves, before any run, that the problem has no solution at the text's own γ. It may be nil.
	known      *experiment.Proof
	lastSearch atomic.Pointer[searched]
	labs       labsAnswer
}

func newAnswers(ctx context.Context, source *model.Source) *answers {
	const quick = 30_000 // multiplications in a pass; a larger problem waits for its run to fail
	a := &answers{Source: source}
	isPlain := source.HasAffineRows() && !slices.ContainsFunc(source.Parts, func(p model.Part) bool { return p.IsCone })
	if source.Work() < quick && (isPlain || !source.Convex) {
		a.known = disprove(ctx, source.Model, nil, 1e7)
	}
	return a
}

// analysis is told whether it is for the trials by which the lab chooses its settings.
func (a *answers) analysis(isForTrials bool) experiment.Analysis {
	kind := sync.OnceValue(func() speedup.Kind {
		if a.known != nil || !a.problem.LooksConvex() {
			return speedup.Nonconvex
		}
		return speedup.Convex
	})
	var optimum func(context.Context, engine.Settings) (*experiment.Solution, error)
	if a.HasBinaries {
		optimum = a.optimum
	}
	return experiment.Analysis{
		Optimum:     optimum,
		Kind:        func(engine.Settings) speedup.Kind { return kind() },
		Maximises:   a.Sign < 0,
		Unbounded:   a.known != nil && a.known.Kind == experiment.Unbounded && !a.UsesGamma,
		CheckAnswer: a.check, Disprove: a.disprove, Reference: a.reference,
		Finish: func(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
			return a.finish(ctx, s, isForTrials)
		},
		Multipliers: a.multipliers,
	}
}

func (a *answers) multipliers(ctx context.Context, s *engine.Snapshot, found experiment.Assessment) []float64 {
	m := a.problem.ModelFor(s.Settings)
	if !found.Check.Holds() {
		found.Finished = nil
	}
	answer := answerOf(m, found.Answer(s).X, found.AnswersMultiplier(s))
	if solve.IsUsers(s.Settings) && !found.Check.Holds() {
		return nil
	} else if solve.IsUsers(s.Settings) {
		answer = a.witness(ctx, m, answer.X).Answer
	}
	return m.Multipliers(answer.X, answer.Y)
}

// answerOf turns the sign of a run's multiplier, which is Li and Pong's.
func answerOf(m *model.Model, x, multiplier []float64) check.Answer {
	a := check.Answer{X: m.UnknownsOf(x), Y: make([]float64, m.Rows)}
	if len(multiplier) == m.Rows {
		floats.ScaleTo(a.Y, -1, multiplier)
	}
	return a
}

func (a *answers) check(ctx context.Context, x, multiplier []float64, s engine.Settings) experiment.Check {
	m := a.problem.ModelFor(s)
	return a.problem.NewJudge(m).Check(ctx, answerOf(m, x, multiplier))
}

// finish polishes the run's own answer, and finds no other, unless that is a saddle or a maximum.
func (a *answers) finish(
	ctx context.Context, s *engine.Snapshot, isATrial bool,
) (found experiment.Assessment, _ error) {
	if solve.IsUsers(s.Settings) {
		return a.assessUsers(ctx, s), ctx.Err()
	}
	if s.Settings.GetOr(setting.KeyPolish, 1) == 0 {
		return found, nil
	}
	m := a.problem.ModelFor(s.Settings)
	judge, own := a.problem.NewJudge(m), answerOf(m, s.X, s.Multiplier)
	budget := check.MostWork
	if s.Events&engine.Polished != 0 {
		budget = 0
	}
	finished := a.problem.Finish(ctx, m, own, budget)
	if !finished.IsStationary() ||
		!isTheRunsOwn(judge, m, s, finished.X) && (isATrial || !a.problem.HasFrozenUnasked(s)) {
		if compared := judge.Compare(own, finished); !compared.Holds() {
			return experiment.Assessment{Check: &compared}, ctx.Err()
		}
	}
	if finished.Check.NoMinimum && s.Verdict.Status == engine.Converged {
		if finished = judge.Leave(ctx, finished); finished.Check.Holds() {
			found.Finishing = "Moved off a saddle or a maximum, and polished"
		}
	}
	negated := floats.ScaleTo(make([]float64, m.Rows), -1, finished.Y)
	found.Check, found.Finished, found.Multiplier = &finished.Check, solutionAt(m, finished.X), &negated
	return found, ctx.Err()
}

// isTheRunsOwn reports whether a polished point may stand for the run's. A run that froze must be seen to have failed,
// unless its settings leave the rest to the polish.
func isTheRunsOwn(judge *check.Judge, m *model.Model, s *engine.Snapshot, polished []float64) bool {
	if judge.IsNear(m.UnknownsOf(s.X), polished) || m.Convex && solve.StopsByPolish(s.Settings) {
		return true
	}
	objective := m.Sign * judge.Objective(polished)
	return m.Convex && s.Verdict.Status == engine.Converged &&
		math.Abs(objective-s.Objective) <= 0.02*math.Abs(objective)
}

// solutionAt returns the variables of some unknowns, with the objective of just those.
func solutionAt(m *model.Model, unknowns []float64) *experiment.Solution {
	output := slices.Clone(m.Output(nil, unknowns))
	objective := m.Sign*check.NewJudge(m.Program).Objective(m.UnknownsOf(output)) + 0
	return &experiment.Solution{X: output, Objective: objective, Nonzeros: linalg.CountNonzeros(output)}
}

type searched struct {
	of    *model.Model
	exact *check.Exact
}

// search returns nil if the binary unknowns have too many choices.
func (a *answers) search(ctx context.Context, m *model.Model) *check.Exact {
	if last := a.lastSearch.Load(); last != nil && last.of == m {
		return last.exact
	}
	exact := check.NewJudge(m.Program).FindExact(ctx, m.RelaxesToConvex)
	if ctx.Err() == nil {
		a.lastSearch.Store(&searched{m, exact})
	}
	return exact
}

func (a *answers) optimum(ctx context.Context, s engine.Settings) (*experiment.Solution, error) {
	m := a.problem.ModelFor(s)
	if exact := a.search(ctx, m); exact != nil && exact.X != nil {
		return solutionAt(m, exact.X), ctx.Err()
	}
	return nil, ctx.Err()
}
