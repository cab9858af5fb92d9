package typed

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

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
	known *experiment.Proof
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

func (a *answers) analysis() experiment.Analysis {
	kind := sync.OnceValue(func() speedup.Kind {
		if a.known != nil || !a.problem.LooksConvex() {
			return speedup.Nonconvex
		}
		return speedup.Convex
	})
	return experiment.Analysis{
		Kind:        func(engine.Settings) speedup.Kind { return kind() },
		Maximises:   a.Sign < 0,
		Unbounded:   a.known != nil && a.known.Kind == experiment.Unbounded && !a.UsesGamma,
		CheckAnswer: a.check, Finish: a.finish, Disprove: a.disprove,
		Multipliers: func(_ context.Context, s *engine.Snapshot, found experiment.Assessment) []float64 {
			if !found.Check.Holds() {
				found.Finished = nil
			}
			m := a.problem.ModelFor(s.Settings)
			answer := answerOf(m, found.Answer(s).X, found.AnswersMultiplier(s))
			return m.Multipliers(answer.X, answer.Y)
		},
	}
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

// finish polishes the run's own answer, and finds no other: the result must be near the run's point.
func (a *answers) finish(ctx context.Context, s *engine.Snapshot) (found experiment.Assessment, _ error) {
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
	output := slices.Clone(m.Output(nil, finished.X))
	objective := m.Sign*judge.Objective(m.UnknownsOf(output)) + 0
	isNear := judge.IsNear(own.X, finished.X) ||
		m.Convex && s.Verdict.Status == engine.Converged && math.Abs(objective-s.Objective) <= 0.02*math.Abs(objective)
	var failed experiment.Check
	isOwn := isNear || m.Convex && solve.StopsByPolish(s.Settings)
	if !isOwn || !finished.Check.Holds() && !finished.Check.NoMinimum {
		failed = judge.Compare(own, finished)
	}
	if (isOwn || failed.Holds()) && (finished.Check.Holds() || finished.Check.NoMinimum) {
		found.Check, found.Finished = &finished.Check, &experiment.Solution{
			X: output, Objective: objective, Nonzeros: linalg.CountNonzeros(output),
		}
		negated := floats.ScaleTo(make([]float64, m.Rows), -1, finished.Y)
		found.Multiplier = &negated
	} else {
		found.Check = &failed
	}
	return found, ctx.Err()
}

func (a *answers) disprove(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
	switch {
	case a.known != nil && (!a.UsesGamma || s != nil && s.Settings.Get(engine.Gamma) == a.Gamma):
		return a.known
	case s == nil:
		return nil
	}
	m := a.problem.ModelFor(s.Settings)
	return disprove(ctx, m, m.UnknownsOf(s.X), check.MostWork/10)
}

// disprove returns a proof that the constraints contradict each other, or a ray along which the objective falls for
// ever; or nil if it finds neither. The hint, if not nil, is where a run has got to.
func disprove(ctx context.Context, m *model.Model, hint []float64, budget float64) *experiment.Proof {
	judge := check.NewJudge(m.Program)
	inside, contradiction := judge.Feasible(ctx, m.Start, budget)
	if contradiction != nil {
		return infeasible(contradiction)
	}
	if inside == nil || m.Convex && hint == nil && m.Unknowns > 10 {
		return nil
	}
	if ray := judge.Ray(ctx, inside, hint); ray != nil {
		return unbounded(m, ray)
	}
	return nil
}

func infeasible(c *check.Contradiction) *experiment.Proof {
	var parts []string
	for _, line := range c.Lines {
		if parts = append(parts, "line "+strconv.Itoa(line)); line == 0 {
			parts[0] = "the bounds"
		}
	}
	words := "No point meets the constraints of " + strings.Join(parts, " and ") + " together, so no setting can help."
	return &experiment.Proof{Kind: experiment.Infeasible, Vector: c.Weights, Words: words}
}

func unbounded(m *model.Model, ray []float64) *experiment.Proof {
	ray = slices.Clone(m.Output(nil, ray))
	moves, j, towards := "falls", floats.MaxIdx(ray), "+∞"
	if m.Sign < 0 {
		moves = "rises"
	}
	if i := floats.MinIdx(ray); -ray[i] > ray[j] {
		j, towards = i, "−∞"
	}
	words := fmt.Sprintf("The objective is unbounded: it %s for ever along a feasible ray on which %s goes to %s. "+
		"Add a bound or a constraint.", moves, m.Name(m.UnknownOf(j)), towards)
	return &experiment.Proof{Kind: experiment.Unbounded, Vector: ray, Words: words}
}
