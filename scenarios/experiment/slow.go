package experiment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/speedup"
)

// This file advises a run that converges, but slowly.

const (
	// slowRun is the iterations under the same settings after which a run is worth hastening.
	slowRun = 500
	// hasteningSeconds is the work that each trial may take.
	hasteningSeconds = 1
)

// IsSlow reports whether a run has long been under way with no sign of trouble, or has taken long to converge.
func IsSlow(s *engine.Snapshot) bool {
	if s.Verdict.Status == engine.Converged {
		return len(s.Changes) == 0 && s.Iteration >= slowRun && !s.Verdict.Infeasible
	}
	return s.Verdict.Status == engine.Undecided && !s.Verdict.Growing && 2*s.Verdict.Window >= slowRun
}

// hasten offers the change that most shortens a slow run, if one at least halves what is left of it and ends as low.
// For a run that has ended, the trials begin afresh.
func (in *Instance) hasten(ctx context.Context, solver *Solver, run *engine.Run) (cure *Cure, _ error) {
	task, now := in.Task(solver).Quiet(), run.Snapshot()
	from, restarts := now.Iteration, now.Verdict.Status == engine.Converged
	if restarts {
		from = 0
	}
	try := func(run *engine.Run, iterations int) (Trial, error) {
		return in.Try(ctx, solver, run, Budget{Iterations: iterations, Seconds: hasteningSeconds, GivesUp: true})
	}
	own, err := run.Fork(ctx)
	if err != nil {
		return nil, err
	}
	slow, err := try(own, 10*maxTrial)
	if err != nil || NeedsCure(slow.Verdict) { // its verdict is still to come
		return nil, err
	}
	limit := (slow.Iteration - from) / 2
	for _, offer := range in.shortcuts(task, now, restarts) {
		trial, err := beginTrial(ctx, task, run, offer)
		if err != nil {
			return nil, err
		}
		end, err := try(trial, limit)
		if err != nil {
			return nil, err
		}
		if taken := end.Iteration - from; end.IsSolved() && endsAsLow(end, slow) && taken <= limit {
			cure, limit = &Cure{offer, describeSaving(taken, slow.Iteration-from, slow, restarts)}, taken*4/5
		}
	}
	return cure, nil
}

// endsAsLow holds a trial to a run that has not converged only roughly, since that may be below every solution.
func endsAsLow(trial, than Trial) bool {
	margin := 1e-3
	if than.Verdict.Status != engine.Converged {
		margin = 0.02
	}
	return trial.Cost <= than.Cost+margin*math.Abs(than.Cost)+1e-9
}

func describeSaving(taken, before int, slow Trial, restarts bool) string {
	saved, more := Count(before-taken, "iteration"), " more"
	if slow.Verdict.Status != engine.Converged {
		saved = "over " + saved
	}
	if restarts {
		more = ""
	}
	return fmt.Sprintf("A tried change saves %s: it needs %d%s.", saved, taken, more)
}

// shortcuts returns the changes that may be quicker, the likeliest first.
func (in *Instance) shortcuts(task engine.Task, now *engine.Snapshot, restarts bool) (offers []*Offer) {
	s := now.Settings
	add := func(offer *Offer) {
		isSame := func(other *Offer) bool { return other.Settings.Equal(offer.Settings) }
		if offer != nil && !slices.ContainsFunc(offers, isSame) {
			offer.Restarts = restarts
			offers = append(offers, offer)
		}
	}
	chosen, _ := task.Resolve(speedup.With(s, "rule=auto", "accelerate=auto"))
	for _, other := range []engine.Settings{chosen, speedup.With(s, "accelerate=anderson")} {
		if name := speedup.Describe(other); name != "" && !other.Equal(s) && task.Check(other) == nil {
			add(&Offer{Label: "use " + name, Settings: other})
		}
	}
	if _, hasRho := s.Param(engine.Rho); hasRho && now.Penalty == 0 {
		for _, factor := range []float64{10, 100} {
			add(offerOf(task, s, Raise(engine.Rho, factor*s.Get(engine.Rho))))
			add(offerOf(task, s, Lower(engine.Rho, s.Get(engine.Rho)/factor)))
		}
	}
	add(offerOf(task, s, Raise(engine.Beta, min(3*s.GetOr(engine.Beta, 0), 1))))
	return offers
}
