package typed

import (
	"context"
	"fmt"
	"math"
	"sync"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// This file judges a user's own method or splitting. Its point is never improved, but is held against the lab's answer.

// labsAnswer is that to one model. It is found once, though many trials may ask at a time.
type labsAnswer struct {
	sync.Mutex
	of    *model.Model
	found check.Finished
}

// ownAnswer polishes from the start, if that is quick and enough. Otherwise it runs the lab's ADMM first.
func (a *answers) ownAnswer(ctx context.Context, m *model.Model) check.Finished {
	a.labs.Lock()
	defer a.labs.Unlock()
	if a.labs.of == m {
		return a.labs.found
	}
	var found check.Finished
	judge := a.problem.NewJudge(m)
	if m.Convex && judge.IsCheap() {
		found = judge.Finish(ctx, check.Answer{X: m.Start}, check.MostWork)
	}
	if found.X == nil || !found.Check.Holds() {
		found = judge.Finish(ctx, a.runADMM(ctx, m), check.MostWork)
	}
	if ctx.Err() == nil {
		a.labs.of, a.labs.found = m, found
	}
	return found
}

func (a *answers) runADMM(ctx context.Context, m *model.Model) check.Answer {
	method := speedup.Over(solve.ADMM, a.analysis(true).Kind)
	settings, _ := method.Settings("rule=auto", "accelerate=auto", "scaling=auto", "stop=auto",
		fmt.Sprint("gamma=", m.Gamma))
	runner := experiment.Description{View: experiment.View{StepSeconds: a.problem.StepSeconds}}.Instance()
	end, err := runner.TryFresh(ctx, method.On(a.problem),
		experiment.Budget{Iterations: usualIterations, Seconds: 30, SkipsCheck: true}, settings)
	if err != nil {
		return check.Answer{X: m.Start}
	}
	return answerOf(m, end.X, end.Multiplier)
}

// witness returns the solution that a point is compared with. For a nonconvex problem that must be one nearby.
func (a *answers) witness(ctx context.Context, m *model.Model, x []float64) check.Finished {
	if m.Convex {
		return a.ownAnswer(ctx, m)
	}
	return a.problem.Finish(ctx, m, check.Answer{X: x}, check.MostWork)
}

func (a *answers) compare(m *model.Model, x []float64, witness check.Finished) experiment.Check {
	judge := a.problem.NewJudge(m)
	judge.TrustsOrigin = true
	return judge.Compare(check.Answer{X: x}, witness)
}

func (a *answers) reference(ctx context.Context, s engine.Settings) (objective float64, isNeeded bool) {
	if !solve.IsUsers(s) {
		return 0, false
	}
	m := a.problem.ModelFor(s)
	if found := a.ownAnswer(ctx, m); found.Check.Holds() {
		return solutionAt(m, found.X).Objective, true
	}
	return math.NaN(), true
}

// assessUsers marks a run that has converged tightly, and yet is not near a solution.
func (a *answers) assessUsers(ctx context.Context, s *engine.Snapshot) experiment.Assessment {
	const tight, near = 1e-7, 1e-6
	m := a.problem.ModelFor(s.Settings)
	x := m.UnknownsOf(s.X)
	witness := a.witness(ctx, m, x)
	verdict := a.compare(m, x, witness)
	found := experiment.Assessment{Check: &verdict}
	switch {
	case verdict.Holds() || verdict.NoMinimum || verdict.RunsOff || s.Verdict.Status != engine.Converged:
	case m.Convex && !witness.Check.Holds():
		found.Mark = &experiment.Mark{
			Headline: "Converged, not checked",
			Words: "The lab has found no solution of its own to compare it with, so it cannot tell whether this " +
				"is one.",
		}
	case s.Settings.Get(engine.Tol) <= tight && linalg.Distance(x, witness.X) > near*linalg.Norm(witness.X):
		found.Mark = &experiment.Mark{
			Headline: "Converged, but to no solution",
			Words:    a.failedCondition(m, x, witness, verdict, s.Settings.Get(engine.Rho)) + a.gap(ctx, m, s),
		}
	}
	return found
}

func (a *answers) failedCondition(
	m *model.Model, x []float64, witness check.Finished, verdict experiment.Check, rho float64,
) string {
	judge, figure := a.problem.NewJudge(m), func(value float64) string { return experiment.Number(value, 3) }
	if verdict.Violation > experiment.CheckTolerance {
		distance, line, unknown := judge.Broken(x)
		if line == 0 {
			return fmt.Sprintf("Feasibility fails: %s is %s beyond its bound.", m.Name(unknown), figure(distance))
		}
		return fmt.Sprintf("Feasibility fails: the point is %s from meeting line %d.", figure(distance), line)
	}
	worst := judge.WorstImbalance(x, witness.Y)
	fails := "Optimality fails at " + m.Name(worst.Unknown) + ": "
	if worst.Own == 0 {
		return fails + "the slope of the Lagrangian should be 0 there, and is " + figure(worst.Others) + "."
	}
	fails += fmt.Sprintf("the slope of the term on line %d is %s, which does not cancel the others' %s.",
		worst.Line, figure(worst.Own), figure(worst.Others))
	if ratio := -worst.Others / worst.Own; math.Abs(math.Abs(math.Log(ratio))-math.Abs(math.Log(rho))) < 1e-4 {
		fails += " They differ by a factor of ρ: is one missing from a threshold or a step?"
	}
	return fails
}

// gap returns a sentence on the lab's own answer, after a space; or "" if there is none.
func (a *answers) gap(ctx context.Context, m *model.Model, s *engine.Snapshot) string {
	found := a.ownAnswer(ctx, m)
	if !found.Check.Holds() {
		return ""
	}
	own := solutionAt(m, found.X)
	return fmt.Sprintf(" The lab's own answer has objective %s, a gap of %s, and is %s away.",
		experiment.Number(own.Objective, 4), experiment.Number(math.Abs(s.Objective-own.Objective), 3),
		experiment.Number(linalg.Distance(own.X, s.X), 3))
}
