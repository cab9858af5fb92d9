package boxqp

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/suggest"
)

// A tuner chooses the four sliders for a user's QP, by short runs on the problem that will be iterated on.
type tuner struct {
	method            engine.Method[*alm.Problem]
	least, norm       float64 // λmin(Q) and ‖Q‖₂
	unit              float64 // the ρ at which the penalty is as steep as the objective
	isConvex, hasRows bool
}

type sliders struct{ rho, alpha, beta, mu float64 }

// assignments begins with ρ and α. It leaves β alone where there is no spring for it to act on.
func (s sliders) assignments() []string {
	set := []string{suggest.Set(engine.Rho, s.rho), suggest.Set(engine.Alpha, s.alpha)}
	if s.mu == 0 {
		return append(set, engine.Mu+"=0")
	}
	return append(set, suggest.Set(engine.Mu, s.mu), suggest.Set(engine.Beta, s.beta))
}

// candidates returns the sliders to try, the likeliest first. A convex problem needs no smoothing, and converges at
// any ρ if α = ρ. With no rows there is no multiplier to swing, and the method is projected gradient.
func (t tuner) candidates() (all []sliders) {
	switch {
	case !t.hasRows:
		return []sliders{{rho: t.unit, alpha: t.unit}}
	case t.isConvex:
		for _, factor := range []float64{1, 0.1, 10, 0.3, 3, 0.01, 0.03, 100, 1e-3, 1e3, 1e-4, 1e-6} {
			all = append(all, sliders{rho: factor * t.unit, alpha: factor * t.unit})
		}
		return all
	}
	for _, beta := range []float64{0.2, 0.03, 0.005} {
		for _, factor := range []float64{3, 30, 0.3} {
			all = append(all, sliders{rho: factor * t.unit, alpha: factor * t.unit, beta: beta, mu: -2 * t.least})
		}
	}
	return all
}

// choose returns the candidate that converges soonest or, if none does in the time allowed, comes nearest.
func (t tuner) choose(ctx context.Context, problem *alm.Problem, n, m int) sliders {
	candidates := t.candidates()
	best, nearest := candidates[0], math.Inf(1)
	work := float64(len(candidates)) * float64(n) * float64(n+3*m)
	limit := int(min(qpIterations, 5*suggest.MaxWork/work))
	if len(candidates) == 1 || limit < 100 {
		return best
	}
	judge := experiment.Description{}.Instance() // with no check, since only the quickest is wanted
	for _, c := range candidates {
		settings, _ := t.method.Settings(c.assignments()...) // suggest.Set keeps each within its range
		end, err := judge.TryFresh(ctx, t.method.On(problem), experiment.Budget{Iterations: limit}, settings)
		switch {
		case err != nil || end.Verdict.Status == engine.Diverged:
		case end.Verdict.Status == engine.Converged:
			best, nearest, limit = c, 0, end.Iteration*4/5 // a later one must be clearly quicker
		case end.Residual < nearest:
			best, nearest = c, end.Residual
		}
	}
	return best
}

// startingSettings gives each solver its share of the choice.
func (t tuner) startingSettings(chosen sliders) map[string][]string {
	// With no spring, only the penalty can outweigh negative curvature.
	unsmoothed := chosen
	if !t.isConvex {
		unsmoothed.rho = max(chosen.rho, 30*t.unit)
	}
	return map[string][]string{
		alm.Smoothed.ID:       chosen.assignments(),
		alm.SmoothedBlocks.ID: chosen.assignments(),
		alm.Plain.ID:          unsmoothed.assignments()[:2],
		alm.Classic.ID:        append(unsmoothed.assignments()[:2], suggest.Set(engine.Tol, 1e-6)),
		alm.Penalty.ID:        {suggest.Set(engine.Rho, 10*t.unit)},
		alm.AIPP.ID:           {suggest.Set(engine.Rho, 1e4*t.unit)},
	}
}
