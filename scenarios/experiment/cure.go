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
	return NeedsCure(v) || v.Status == engine.Converged && !v.Infeasible && a.Check.fails() && a.Mark == nil
}

const (
	maxTrial = 10_000 // iterations
	// trialSeconds is the work that one trial of a cure may take.
	trialSeconds = 5
	// calmer is how much smaller the steps must get, to be worth telling of a trial that has not converged.
	calmer = 30
)

// FindCure tries the scenario's own remedies, and then bolder moves of the
// sliders. Each trial continues from the run's present state, or starts again if
// it has diverged, as the run itself would, and takes at most so many iterations, unless it is converging by then.
// Only a change whose trial ends converged and solved is offered. A run that [IsSlow] is offered a quicker way.
// The only error is the context's.
func (in *Instance) FindCure(ctx context.Context, solver *Solver, run *engine.Run, iterations int) (*Cure, error) {
	sick := run.Snapshot()
	var a Assessment
	var err error
	if isFeasible(sick.Verdict) || in.analysis.Disprove != nil {
		a, err = in.Assess(ctx, sick, true)
	}
	switch {
	case err != nil || in.analysis.Unbounded || a.Proof != nil || a.Mark != nil:
		return nil, err
	case a.NeedsCure(sick.Verdict):
		return in.cure(ctx, solver, run, min(iterations, maxTrial))
	case IsSlow(sick):
		return in.hasten(ctx, solver, run)
	}
	return nil, nil
}

func (in *Instance) cure(ctx context.Context, solver *Solver, run *engine.Run, horizon int) (*Cure, error) {
	task, sick := in.Task(solver).Quiet(), run.Snapshot()
	candidates := solver.candidates(task, sick)
	var partial string
	for _, c := range candidates {
		trial, err := beginTrial(ctx, task, run, c.Offer)
		if err != nil {
			return nil, err
		}
		began := trial.Iteration()
		end, err := in.tryCure(ctx, solver, trial, horizon)
		if err != nil || end.IsSolved() {
			evidence := fmt.Sprintf("In a trial, that converged in %s.", Count(trial.Iteration()-began, "iteration"))
			return &Cure{c.Offer, c.Advice + " " + evidence}, err
		}
		if partial == "" && isCalmer(end.Verdict, sick.Verdict) {
			partial = fmt.Sprintf("%s If you %s, the swings shrink over %d-fold, but a trial of %s did not converge.",
				c.Advice, c.Offer.Label, calmer, Count(trial.Iteration()-began, "iteration"))
		}
	}
	if partial != "" {
		return &Cure{Advice: partial}, nil
	}
	advice := solver.generalAdvice(sick)
	if len(candidates) > 0 {
		advice = fmt.Sprintf("In %s, no change cured it. %s", Count(len(candidates), "short trial"), advice)
	}
	return &Cure{Advice: advice}, nil
}

func isCalmer(trial, sick engine.Verdict) bool {
	now, before := trial.Seen, sick.Seen
	return trial.Status == engine.Undecided && trial.Window > 0 && sick.Status != engine.Converged &&
		calmer*now.Step.Max < before.Step.Max && calmer*now.Feasibility.Max <= before.Feasibility.Max
}

func beginTrial(ctx context.Context, task engine.Task, run *engine.Run, offer *Offer) (*engine.Run, error) {
	if offer.Restarts || run.Verdict().Status == engine.Diverged {
		return task.Start(ctx, offer.Settings)
	}
	trial, err := run.Fork(ctx)
	if err != nil {
		return nil, err
	}
	return trial, trial.Retune(offer.Settings)
}

// tryCure gives a trial that is still converging at its horizon ten times as long.
func (in *Instance) tryCure(ctx context.Context, solver *Solver, trial *engine.Run, horizon int) (Trial, error) {
	end, err := in.Try(ctx, solver, trial, Budget{Iterations: horizon, Seconds: trialSeconds, GivesUp: true})
	if err != nil || !end.Verdict.Shrinking || end.Seconds > trialSeconds {
		return end, err
	}
	return in.Try(ctx, solver, trial, Budget{Iterations: 9 * horizon, Seconds: trialSeconds, GivesUp: true})
}
