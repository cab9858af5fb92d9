package splitting

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

const refineOn = setting.KeyPolish + "=on"

func refineParam(move string) engine.Param {
	return setting.Polish(move + ", for as long as that helps")
}

// startsFor asks for up to 20 starts, or as many as can be afforded if each takes so many multiplications.
func startsFor(work int) string {
	return suggest.SetCount(experiment.Starts.Key, int(min(1+suggest.MaxWork/float64(work), 20)))
}

// An improver returns a better point than x, or nil. It must not modify x.
type improver = func(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution

// A finisher makes the answer of a run that has ended.
type finisher struct {
	check func(context.Context, []float64, engine.Settings) experiment.Check
	// polish, if set, solves exactly on x's own pattern. reach is the size against which its move must be small.
	polish improver
	reach  func(x []float64) float64
	// refine, if set, is a local search, for polish=on. refined introduces its result.
	refine  improver
	refined string
}

// finish leaves alone an iterate that is a solution and cannot be bettered. Unless it is asked to refine, it removes
// only what a stopping test leaves, so that a run which froze far from any solution is still seen to have failed.
func (f finisher) finish(ctx context.Context, s *engine.Snapshot) (a experiment.Assessment, _ error) {
	holds := func() bool {
		check := f.check(ctx, s.X, s.Settings)
		return check.Holds()
	}
	switch {
	case f.refine != nil && setting.Polishes(s.Settings):
		point := f.refine(ctx, s.X, s.Settings)
		if point != nil && (point.Objective < s.Objective-1e-7*math.Abs(s.Objective) || !holds()) {
			a.Finished, a.Finishing = point, f.refined
		}
	case f.polish != nil && s.Verdict.Status == engine.Converged && !holds():
		point := f.polish(ctx, s.X, s.Settings)
		if point != nil && linalg.Distance(point.X, s.X) <= 1e-3*f.reach(point.X) {
			a.Finished, a.Finishing = point, "Polished"
		}
	}
	return a, ctx.Err()
}
