package alm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// smoothedTheory takes the bound on α from the theorem's proof. It is very cautious.
func smoothedTheory(p *Problem, s engine.Settings) engine.Theory {
	p = p.iterated(s)
	mu, least := s.Get(engine.Mu), -p.f.Lipschitz()
	if quadratic, ok := p.f.(*smooth.Quadratic); ok {
		least = quadratic.LeastEigenvalue()
	}
	curvature := p.curvature(s.Get(engine.Rho), mu, widest(p.split(context.Background(), s)))
	step := stepOf(s, curvature)
	mostAlpha := math.Inf(1) // if A is 0, the multiplier has no effect
	if p.sigma2 > 0 {
		mostAlpha = step * (mu + least) * (mu + least) / (4 * p.sigma2)
	}
	return engine.Theory{
		Source: paper + "'s convergence theorem",
		Conditions: []engine.Condition{
			engine.Below("step < 1/(L + μ + ρσ²)", step, 1/curvature),
			engine.Above("μ > −λmin(Q)", mu, -least),
			engine.Below("α < step·(μ + λmin)²/4σ²", s.Get(engine.Alpha), mostAlpha),
		},
		Gist: "convergence",
		Promise: "the run converges to a stationary point, given strict complementarity " +
			"and a b inside the image of the box",
		Unknown: "a small enough β",
	}
}

// SpectralRadius returns the growth factor of a single-loop method's iteration
// away from the bounds, where it is affine if f is quadratic. Below 1, a solution
// inside the box attracts the run. It is NaN for the other methods.
func (p *Problem) SpectralRadius(method engine.Method[*Problem], s engine.Settings) float64 {
	if _, isSingleLoop := s.Param(keyStep); !isSingleLoop {
		return math.NaN()
	}
	ctx, free := context.Background(), *p.iterated(s)
	free.scaling = nil
	free.lower = slices.Repeat([]float64{math.Inf(-1)}, len(p.x0))
	free.upper = slices.Repeat([]float64{math.Inf(1)}, len(p.x0))
	run, err := method.On(&free).Quiet().Start(ctx, s)
	if err != nil {
		return math.NaN()
	}
	f, err := run.StepMap(ctx)
	if err != nil {
		return math.NaN()
	}
	n := len(f.Point)
	jacobian, origin := mat.NewDense(n, n, nil), make([]float64, n)
	f.Apply(ctx, origin, origin)
	for i := range n {
		axis := jacobian.RawRowView(i)
		axis[i] = 1
		f.Apply(ctx, axis, axis)
		linalg.SubTo(axis, axis, origin)
	}
	var eigen mat.Eigen
	if !eigen.Factorize(jacobian, mat.EigenNone) {
		return math.NaN()
	}
	return cmplxs.Norm(eigen.Values(nil), math.Inf(1))
}
