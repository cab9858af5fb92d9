package experiment

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/speedup"
)

// A Reference is the f* against which a run's objective is measured.
type Reference struct {
	Objective float64
	// Source says where it comes from. If no solve could find one, Objective is NaN.
	Source string
}

// The sources of a reference.
const (
	exactOptimum = "the exact optimum"
	tightSolve   = "from a tight solve"
	localSolve   = "a local solution, from a tight solve"
	labsAnswer   = "the lab's own answer"
	noReference  = "no solve converged"
)

// IsConvex reports whether the lab takes the problem to be, under some settings.
func (in *Instance) IsConvex(s engine.Settings) bool { return in.analysis.Kind(s) != speedup.Nonconvex }

// Reference returns the exact optimum, if there is one. Otherwise it solves the problem tightly. A convex one is solved
// as the lab would choose to. Any other is solved as the run was, so as to reach the same local solution, or else with
// the solver's defaults. The only error is the context's.
func (in *Instance) Reference(ctx context.Context, solver *Solver, s *engine.Snapshot) (*Reference, error) {
	if in.analysis.Optimum != nil && solver.Variant == "" {
		if best, err := in.analysis.Optimum(ctx, s.Settings); err != nil {
			return nil, err
		} else if best != nil {
			return &Reference{best.Objective, exactOptimum}, nil
		}
	}
	if reference := in.labsReference(ctx, s.Settings); reference != nil {
		return reference, ctx.Err()
	}
	usual, _ := solver.Settings() // which cannot fail with no assignments
	for _, p := range s.Settings.Params() {
		if p.Defines || p.Key == engine.Scaled && s.Settings.IsScaled() {
			usual, _ = usual.With(p.Key, s.Settings.Get(p.Key))
		} else if p.Choices != nil {
			usual = speedup.With(usual, p.Key+"="+speedup.Auto)
		}
	}
	type way struct {
		settings engine.Settings
		changes  []engine.Change
	}
	ways, source := []way{{s.Initial, s.Changes}, {usual, nil}}, localSolve
	if in.IsConvex(s.Settings) {
		ways, source = []way{ways[1], ways[0]}, tightSolve
	}
	for _, w := range ways {
		if objective := in.solveTightly(ctx, solver, w.settings, w.changes); !math.IsNaN(objective) {
			return &Reference{objective, source}, ctx.Err()
		}
	}
	return &Reference{math.NaN(), noReference}, ctx.Err()
}

// labsReference returns nil if the run's own solver is to find one.
func (in *Instance) labsReference(ctx context.Context, s engine.Settings) *Reference {
	if in.analysis.Reference == nil {
		return nil
	}
	switch objective, isNeeded := in.analysis.Reference(ctx, s); {
	case !isNeeded:
		return nil
	case math.IsNaN(objective):
		return &Reference{objective, noReference}
	default:
		return &Reference{objective, labsAnswer}
	}
}

// solveTightly goes on from a sound end to a far smaller tolerance, or until rounding stops it. It returns the
// objective there, or NaN.
func (in *Instance) solveTightly(
	ctx context.Context, solver *Solver, s engine.Settings, changes []engine.Change,
) float64 {
	const tighter, mostIterations = 1e-5, 100_000
	task := in.Task(solver).Quiet()
	tol, _ := s.Param(engine.Tol)
	s, _ = s.With(engine.Tol, 0) // so that it does not stop before its changes
	run, err := task.Start(ctx, s, changes...)
	if err != nil {
		return math.NaN()
	}
	defer run.Conclude()
	if n := len(changes); n > 0 && run.Replay(ctx, changes[n-1].Iteration, nil) != nil {
		return math.NaN()
	}
	solve := func(tolerance float64, iterations int) (Trial, bool) {
		err := run.Change(engine.Tol, tolerance, false)
		t, cancelled := in.Try(ctx, solver, run, Budget{Iterations: iterations, Seconds: trialSeconds, GivesUp: true})
		return t, err == nil && cancelled == nil
	}
	loose, ok := solve(tol.Default, mostIterations)
	if !ok || !loose.Sound && !in.IsConvex(s) {
		return math.NaN()
	}
	end, ok := solve(tighter*tol.Default, min(2*loose.Iteration+1000, maxTrial))
	if !ok || end.Residual > loose.Residual {
		end = loose
	}
	if polished := in.polishedObjective(ctx, end.Snapshot); !math.IsNaN(polished) || !loose.Sound {
		return polished
	}
	return end.Objective
}

// polishedObjective is NaN unless finishing only adds digits. A local search may go to another solution.
func (in *Instance) polishedObjective(ctx context.Context, s *engine.Snapshot) float64 {
	finished, err := in.Finish(ctx, s)
	answer := finished.Answer(s).Objective
	isSame := in.IsConvex(s.Settings) || !in.analysis.Relaxes && math.Abs(answer-s.Objective) <= 1e-6*math.Abs(answer)
	if err != nil || !finished.Check.Holds() || !isSame {
		return math.NaN()
	}
	return answer
}
