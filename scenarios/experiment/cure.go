package experiment

import (
	"context"
	"fmt"

	"admmlab/engine"
)

// A Cure is the outcome of trying changes on copies of a run that is in trouble.
type Cure struct {
	Offer  *Offer // the first change that was seen to work, or nil
	Advice string // with the evidence
}

// NeedsCure reports whether a run with this verdict is in trouble.
func NeedsCure(v engine.Verdict) bool {
	return v.Fault == "" && v.Status != engine.Undecided && v.Status != engine.Converged
}

// NeedsCure also counts a run that has converged to an answer which fails its check.
func (a Assessment) NeedsCure(v engine.Verdict) bool {
	return NeedsCure(v) || v.Status == engine.Converged && !v.Infeasible && a.Check.fails()
}

const (
	maxTrial   = 10_000 // iterations
	trialCheck = 1000   // a trial that is still oscillating at a multiple of this is given up
	calmer     = 30     // how much smaller the steps must get, to count for a trial that has not converged
)

// FindCure tries the scenario's own remedies, and then bolder moves of the
// sliders. Each trial continues from the run's present state, or starts again if
// it has diverged, as the run itself would, and takes at most so many iterations.
// The only error is the context's.
func (in *Instance) FindCure(ctx context.Context, solver *Solver, run *engine.Run, iterations int) (*Cure, error) {
	task, sick := in.Task(solver).Quiet(), run.Snapshot()
	var a Assessment
	var err error
	if isFeasible(sick.Verdict) || in.analysis.Disprove != nil {
		a, err = in.Assess(ctx, sick, true)
	}
	if err != nil || !a.NeedsCure(sick.Verdict) || in.analysis.Unbounded || a.Proof != nil {
		return nil, err
	}
	candidates, horizon := solver.candidates(task, sick), min(iterations, maxTrial)
	for _, c := range candidates {
		trial, err := beginTrial(ctx, task, run, c.Offer.Settings)
		if err != nil {
			return nil, err
		}
		evidence, err := in.watchTrial(ctx, trial, sick, horizon)
		if err != nil || evidence != "" {
			return &Cure{c.Offer, c.Advice + " " + evidence}, err
		}
	}
	advice := solver.generalAdvice(sick)
	if len(candidates) > 0 {
		advice = fmt.Sprintf("In %s, no change cured it. %s", Count(len(candidates), "short trial"), advice)
	}
	return &Cure{Advice: advice}, nil
}

func beginTrial(ctx context.Context, task engine.Task, run *engine.Run, s engine.Settings) (*engine.Run, error) {
	if run.Verdict().Status == engine.Diverged {
		return task.Start(ctx, s)
	}
	trial, err := run.Fork(ctx)
	if err != nil {
		return nil, err
	}
	return trial, trial.Retune(s)
}

// awaitVerdict takes at most so many more iterations.
func awaitVerdict(ctx context.Context, trial *engine.Run, horizon int) (v engine.Verdict, err error) {
	began := trial.Iteration()
	for taken := 0; taken < horizon && v.Status == engine.Undecided && err == nil; v = trial.Verdict() {
		taken = min(taken+trialCheck, horizon)
		err = trial.Solve(ctx, began+taken, nil)
	}
	return v, err
}

// watchTrial says how the trial worked, or returns "" if it did not.
func (in *Instance) watchTrial(
	ctx context.Context, trial *engine.Run, sick *engine.Snapshot, horizon int,
) (string, error) {
	began := trial.Iteration()
	v, err := awaitVerdict(ctx, trial, horizon)
	if err != nil {
		return "", err
	}
	taken, before := trial.Iteration()-began, sick.Verdict.Seen
	shrank := calmer*v.Seen.Step.Max < before.Step.Max && calmer*v.Seen.Feasibility.Max <= before.Feasibility.Max
	switch {
	case isFeasible(v):
		if a, err := in.Finish(ctx, trial.Snapshot()); err != nil || a.Check.fails() {
			return "", err
		}
		return fmt.Sprintf("In a trial, that converged in %s.", Count(taken, "iteration")), nil
	case v.Status == engine.Undecided && v.Window > 0 && shrank && sick.Verdict.Status != engine.Converged:
		return fmt.Sprintf("In a trial, the swings shrank over %d-fold in %d iterations.", calmer, taken), nil
	}
	return "", nil
}
