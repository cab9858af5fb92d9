// The ℓ1 start of Li and Pong, section 5: solve a convex relaxation of the
// problem roughly, and begin at its x with the λ that makes ∇h(x) + Mᵀλ = 0.

package composite

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/prox"
)

const convexIterations = 200

func (s *split) startFromConvexRelaxation(ctx context.Context, settings engine.Settings) {
	penalty, rho := s.Twin(settings)
	problem := &Problem{H: s.H, M: s.M, P: func(engine.Settings) (prox.Map, error) { return penalty, nil }}
	plain, _ := engine.NewSettings(admmParams) // the defaults are always valid
	convex := newExact(ctx, problem, plain)
	solver := admm.New(convex.Iterate, convex, admm.Rules{}, plain)
	convex.Rho = rho
	for i := 0; i < convexIterations && ctx.Err() == nil; i++ {
		solver.Step()
	}

	// Plain ADMM leaves ∇h(x) + Mᵀλ = 0 after every iteration. That is lost only
	// when the solution is read from v instead of x.
	copy(s.X, convex.solution())
	copy(s.Lambda, convex.Lambda)
	if s.isIdentity() {
		s.H.Eval(s.Lambda, s.X)
		floats.Scale(-1, s.Lambda)
	}
}
