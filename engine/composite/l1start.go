// The ℓ1 start of Li and Pong, section 5: solve a convex relaxation of the
// problem roughly, and begin at its x with the λ that makes ∇h(x) = Mᵀλ.

package composite

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/prox"
)

const convexIterations = 200

func (s *split) startFromConvexRelaxation(ctx context.Context, settings engine.Settings) {
	penalty, rho := s.Twin(settings)
	problem := &Problem{H: s.H, M: s.M, P: func(engine.Settings) (prox.Map, error) { return penalty, nil }}
	plain, _ := engine.NewSettings(admmParams) // the defaults are always valid
	convex := newADMM(ctx, problem, plain)
	convex.rho = rho
	for i := 0; i < convexIterations && ctx.Err() == nil; i++ {
		convex.Step()
	}

	// Plain ADMM leaves ∇h(x) = Mᵀλ after every iteration. That is lost only
	// when the solution is read from v instead of x.
	copy(s.x, convex.solution())
	copy(s.lambda, convex.lambda)
	if s.isIdentity() {
		s.H.Eval(s.lambda, s.x)
	}
}
