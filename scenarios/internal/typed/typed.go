// Package typed is the scenario whose problem the user types. The packages below it read the text (syntax), give it
// its meaning (model), differentiate it (tape), solve it (solve) and judge the answer (check).
package typed

import (
	"context"
	"fmt"
	"sync"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/typed/check"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// The settings that move the start without changing the text.
const keyFrom, keyX1, keyX2 = "from", "x1", "x2"

// Scenario is the scenario typed.
func Scenario() *experiment.Scenario {
	coordinate := func(key, name string) engine.Param {
		return engine.Param{
			Key: key, Name: name, Hint: "Where that unknown starts. Dragging the start in the picture sets it too.",
			Valid: engine.Range{Min: -1e100, Max: 1e100}, Idle: engine.IdleWhile(keyFrom, "text"),
		}
	}
	polish := setting.Polish("take Newton's steps along the active constraints and kinks, to the exact point")
	polish.Default = 1
	solver := func(method engine.Method[*solve.Problem]) experiment.SolverOf[*solve.Problem] {
		return experiment.SolverOf[*solve.Problem]{Method: method.With(polish), Remedies: remedies}
	}
	return experiment.Define(experiment.Scenario{
		ID: "typed", Title: "Type a problem", Formula: "minimise h(x) + P(Mx − c), as you type it",
		Problem: []engine.Param{{
			Key: keyFrom, Name: "start from", Choices: []string{"text", "point"},
			Hint: "text starts where the text says. point starts the first two unknowns at x1 and x2.",
		}, coordinate(keyX1, "first unknown"), coordinate(keyX2, "second unknown")},
		Language: &experiment.Language{Extension: ".problem", Inputs: model.Inputs},
		Presets:  examples, Speed: 30, Iterations: 20_000,
	}, build, solver(solve.ADMM), solver(solve.Linearized), solver(solve.SmoothedALM))
}

var remedies = []experiment.Remedy{
	experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.15)),
	experiment.Advise(engine.Oscillating, "Try a larger ρ, or a larger μ with a smaller β."),
	experiment.Advise(engine.Diverged,
		"The objective may be unbounded, or may outgrow the penalty outside the feasible set: try a larger ρ or μ."),
	experiment.Advise(engine.Stalled, "The constraints may leave no point; or try a smaller ρ or μ."),
}

// secondsPerWork allows for the several sweeps of an iteration.
const secondsPerWork = 8e-9

// crowdedWork is the rows that a crowded problem's run may visit in all, which takes about a second.
const crowdedWork = 12_000_000

func build(ctx context.Context, given experiment.Given) (*solve.Problem, experiment.Description, error) {
	var from []float64
	if given.Problem.Text(keyFrom) == "point" {
		from = []float64{given.Problem.Get(keyX1), given.Problem.Get(keyX2)}
	}
	m, err := model.Compile(given.Text, given.Data, from...)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	proof := check.Disprove(ctx, m, m.Gamma, nil)
	judge := experiment.Description{Analysis: analysisOf(m, proof)}.Instance()
	judge.StepSeconds = secondsPerWork * float64(m.Work)
	if proof != nil {
		judge = nil // no settings can help
	}
	problem, err := solve.NewProblem(ctx, m, judge)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	view := viewOf(problem)
	view.StepSeconds = 2e-6 + secondsPerWork*float64(m.Work)
	if m.Crowding() > 1 { // ADMM comes near at once, but would take for ever to single out the active rows
		view.WorthIterating = max(crowdedWork/len(m.Rows), 1000)
	}
	return problem, experiment.Description{
		View: view, Analysis: analysisOf(m, proof),
		Wording: experiment.Wording{
			Summary:  func(s *engine.Snapshot) string { return describePoint(m, s) },
			Finished: func(*experiment.Solution) string { return "Polished" },
		},
		Adapt: func(info engine.Info) engine.Info { return adapted(info, m) },
	}, ctx.Err()
}

func analysisOf(m *model.Model, known *experiment.Proof) experiment.Analysis {
	kind := sync.OnceValue(func() speedup.Kind {
		if known != nil || !m.LooksConvex(m.Gamma) {
			return speedup.Nonconvex
		}
		return speedup.Convex
	})
	return experiment.Analysis{
		Kind:      func(engine.Settings) speedup.Kind { return kind() },
		Maximises: m.Sign < 0,
		Unbounded: known != nil && known.Kind == experiment.Unbounded && !m.UsesGamma,
		Check: func(ctx context.Context, x []float64, s engine.Settings) experiment.Check {
			return check.Point(ctx, m, x, s.Get(engine.Gamma))
		},
		Finish: func(ctx context.Context, s *engine.Snapshot) (a experiment.Assessment, _ error) {
			if s.Settings.GetOr(setting.KeyPolish, 1) == 0 {
				return a, nil
			}
			gamma := s.Settings.Get(engine.Gamma)
			if x, _ := check.Polish(ctx, m, s.X, gamma); x != nil {
				objective := m.Sign*check.Objective(m, x, gamma) + 0
				a.Finished = &experiment.Solution{X: x, Objective: objective, Nonzeros: linalg.CountNonzeros(x)}
			}
			return a, ctx.Err()
		},
		Multipliers: func(_ context.Context, s *engine.Snapshot, a experiment.Assessment) []float64 {
			if a.Finished != nil && a.Check.Holds() {
				return m.Multipliers(check.Forces(m, a.Finished.X, s.Settings.Get(engine.Gamma)))
			}
			return m.Multipliers(forcesOfRun(m, s))
		},
		Disprove: func(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
			switch {
			case known != nil && (!m.UsesGamma || known.Kind == experiment.Infeasible):
				return known
			case s == nil:
				return nil
			}
			return check.Disprove(ctx, m, s.Settings.Get(engine.Gamma), s.X)
		},
	}
}

// forcesOfRun is [check.Forces] with the run's own λ. A bound that x is on bears what that leaves of the slope.
func forcesOfRun(m *model.Model, s *engine.Snapshot) []float64 {
	forces := make([]float64, len(s.X)+len(m.Rows))
	slope := forces[:len(s.X)]
	m.H.NewEvaluator(s.Settings.Get(engine.Gamma)).Eval(slope, s.X)
	for i, negated := range s.Multiplier {
		forces[len(s.X)+i] = -negated
		m.Rows[i].AddTo(slope, -negated)
	}
	for j, x := range s.X {
		if slope[j] = -slope[j]; x > m.Lower[j] && x < m.Upper[j] {
			slope[j] = 0
		}
	}
	return forces
}

func describePoint(m *model.Model, s *engine.Snapshot) string {
	const mostListed = 5
	if len(s.X) > mostListed {
		return fmt.Sprintf("%d of %d unknowns nonzero", linalg.CountNonzeros(s.X), len(s.X))
	}
	values := make([]string, len(s.X))
	for j, value := range s.X {
		values[j] = experiment.Number(value, 4)
	}
	return unknownsOf(m) + " = " + tuple(values)
}
