package splitting

import (
	"cmp"
	"context"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/setting"
)

// l1Fit is Li and Pong's convex stand-in for a budget of jumps: ADMM, with the ℓ₁ norm in place of the count.
func l1Fit() engine.Method[*composite.Problem] {
	const keyRadius = "radius"
	counting := composite.ADMM
	onBall := func(p *composite.Problem) *composite.Problem {
		convex := *p
		convex.P = func(s engine.Settings) (prox.Map, error) {
			return prox.L1Ball(cmp.Or(s.Get(keyRadius), s.Get(setting.KeyK))), nil
		}
		return &convex
	}
	m := counting.With(engine.Param{
		Key: keyRadius, Name: "total of the jumps", Auto: true, Valid: engine.Positive(), Defines: true,
		Hint: "The sizes of the jumps may add up to this. auto is k, as in the paper, which suits jumps of about 1.",
	})
	m.ID, m.Name, m.Added = "l1-fit", "ℓ₁ fit, by ADMM", true
	m.Source, m.Theory = "the convex baseline of Li and Pong's Table 2, which they give to CVX", nil
	m.New = func(ctx context.Context, p *composite.Problem, s engine.Settings) engine.Solver {
		return counting.New(ctx, onBall(p), s)
	}
	return m
}
