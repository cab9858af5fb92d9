package experiment

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// This file is the one way in which a study runs a trial and judges it: for a map, a tuning, a cure, an explanation,
// or the choice of a solver.

// A Budget limits a trial. It counts work and never reads the clock, so a study gives the same result every time.
type Budget struct {
	// Iterations are the most that the trial may add.
	Iterations int
	// Seconds, if not 0, limits its work, at about [View.StepSeconds] for each unit of [engine.Run.Work].
	Seconds float64
	// GivesUp ends a trial that is seen to oscillate or to stall.
	GivesUp bool
	// SkipsCheck takes a run that converges to be sound, for a search that will check only its best.
	SkipsCheck bool
	// Observe, if not nil, is told of each iteration.
	Observe func(iteration int, m engine.Measures)
}

// A Trial is a run that has been judged by its own last iterate, at its own tolerance.
type Trial struct {
	*engine.Snapshot
	// Report has only the status, the headline and the caveat.
	Report Report
	// Assessment is of the run's own point, finished. It is empty unless the run converged.
	Assessment Assessment
	// Sound says that the run itself reached a solution. One that only its polish has rescued is not.
	Sound bool
	// Cost is the worse of its own objective and its finished point's, so that neither a polish nor a violation of the
	// constraints earns it anything. Lower is better.
	Cost float64
	// Seconds is its work, as a [Budget] counts that.
	Seconds float64
}

const secondsPerUnknown = 1e-8

// lookEvery is the iterations between two looks at a trial's verdict.
const lookEvery = 1000

// Try takes a run on, within a budget, and judges it. The only error is the context's.
func (in *Instance) Try(ctx context.Context, solver *Solver, run *engine.Run, budget Budget) (Trial, error) {
	began, before := run.Iteration(), run.Work()
	each := in.StepSeconds + secondsPerUnknown*float64(len(run.Snapshot().X))
	work := func() float64 { return (run.Work() - before) * each }
	for taken := 0; taken < budget.Iterations && !run.Finished(); {
		// The strides lengthen, so that the work can be watched at little cost.
		taken = min(taken+1+taken/8, (taken/lookEvery+1)*lookEvery, budget.Iterations)
		if err := run.Solve(ctx, began+taken, budget.Observe); err != nil {
			return Trial{}, err
		}
		isLook := budget.GivesUp && taken%lookEvery == 0
		if budget.Seconds > 0 && work() > budget.Seconds || isLook && run.Verdict().Status != engine.Undecided {
			break
		}
	}
	if budget.SkipsCheck {
		s := run.Snapshot()
		t := Trial{Snapshot: s, Report: Report{Status: s.Verdict.Status}, Cost: in.Cost(s.Objective), Seconds: work()}
		t.Sound = t.isFeasibleEnough(solver)
		return t, nil
	}
	t, err := in.appraise(ctx, solver, run.Snapshot())
	t.Seconds = work()
	return t, err
}

// TryFresh is Try for a new run of a task. Settings that the task refuses are an error too.
func (in *Instance) TryFresh(
	ctx context.Context, task engine.Task, budget Budget, s engine.Settings, changes ...engine.Change,
) (Trial, error) {
	run, err := task.Quiet().Start(ctx, s, changes...)
	if err != nil {
		return Trial{}, err
	}
	defer run.Conclude()
	return in.Try(ctx, &Solver{Info: task.Info}, run, budget)
}

// appraise judges a run where it stands. The only error is the context's.
func (in *Instance) appraise(ctx context.Context, solver *Solver, s *engine.Snapshot) (t Trial, err error) {
	t.Snapshot = s
	if s.Verdict.Status == engine.Converged {
		if t.Assessment, err = in.Finish(ctx, s); err != nil {
			return Trial{}, err
		}
	}
	if t.Cost = in.Cost(s.Objective); !in.analysis.Relaxes {
		t.Cost = max(t.Cost, in.Cost(t.Assessment.Answer(s).Objective))
	}
	t.Report = in.judge(solver, s, t.Assessment).Halted("Undecided")
	if !t.isFeasibleEnough(solver) || in.analysis.Unbounded {
		return t, nil
	}
	if t.Sound, err = in.hasArrived(ctx, t); err != nil {
		return Trial{}, err
	}
	switch {
	case t.Sound && (t.Assessment.Check.fails() || t.Report.Caveat != "" && s.Verdict.Infeasible):
		t.Report.Headline = "Converged, to a loose tolerance"
	case !t.Sound && t.Report.Caveat == "":
		t.Report.Headline = stoppedShort
		t.Report.Caveat = "The stopping test was met, but the answer comes from finishing the run's point."
	}
	return t, nil
}

// hasArrived reports whether the run's own point is a solution. A local search may go on from there to a better one,
// so where the answer is far from the run's point, that point is judged again without the search.
func (in *Instance) hasArrived(ctx context.Context, t Trial) (_ bool, err error) {
	if !t.passesCheck() || in.analysis.Relaxes || t.isNearItsAnswer() {
		return t.passesCheck(), nil
	}
	if t.Settings.GetOr(keyPolish, 0) == 0 {
		return false, nil
	}
	unpolished := *t.Snapshot
	unpolished.Settings, _ = t.Settings.With(keyPolish, 0) // the first choice is off
	t.Assessment, err = in.Finish(ctx, &unpolished)
	return t.passesCheck() && t.isNearItsAnswer(), err
}

// allowance is the error that the run's tolerance may leave, as a share. It is some times the residual.
func (t Trial) allowance() float64 {
	const magnified, most = 30, 0.1
	return min(magnified*t.Settings.Get(engine.Tol), most)
}

// isFeasibleEnough forgives a violation that is due only to a tolerance looser than the method's own.
func (t Trial) isFeasibleEnough(solver *Solver) bool {
	if t.Verdict.Status != engine.Converged || !t.Verdict.Infeasible {
		return isFeasible(t.Verdict)
	}
	tol, _ := t.Settings.Param(engine.Tol)
	isMeant := solver.Leftover != nil && solver.Leftover(t.Settings) != ""
	return !isMeant && t.Settings.Get(engine.Tol) > tol.Default &&
		t.Feasibility <= t.allowance()*floats.Norm(t.X, 2)
}

// passesCheck holds a run to the accuracy that it was asked for, or to that of the check if that is less.
func (t Trial) passesCheck() bool {
	c := t.Assessment.Check
	return !c.fails() || !c.NoMinimum && max(c.Violation, c.Optimality) <= t.allowance()
}

func (t Trial) isNearItsAnswer() bool {
	const leastShare = 0.02 // of the objective, that finishing may change
	allowed := t.allowance()
	answer, share := t.Assessment.Answer(t.Snapshot), max(allowed, leastShare)
	if math.Abs(answer.Objective-t.Objective) <= share*math.Abs(answer.Objective) {
		return true
	}
	// An objective of 0 gives no scale, and nor does a solution at 0.
	return len(answer.X) == len(t.X) &&
		floats.Distance(answer.X, t.X, 2) <= max(allowed, CheckTolerance)*floats.Norm(answer.X, 2)+allowed
}

// IsSolved reports whether the run is sound, and its answer also passes the problem's check, if there is one.
func (t Trial) IsSolved() bool {
	return t.Sound && !t.Verdict.Infeasible && !t.Assessment.Check.fails()
}

// usualStepSeconds estimates the time of a piece of work from the size of the data. The figures are rough, and fixed.
func usualStepSeconds(data Data) float64 {
	const overhead, perEntry, perLine = 2e-6, 2e-9, 1e-8
	seconds := overhead
	for _, m := range data {
		rows, cols := m.Dims()
		seconds += perEntry*float64(rows*cols) + perLine*float64(rows+cols)
	}
	return seconds
}
