// The smoothed proximal augmented Lagrangian method: Zhang and Luo, Algorithm 2. Each inequality has a slack, its entry
// of v, so that the problem has only equations and bounds. One projected gradient step moves x and v together.
//
// x, v, λ and z are those of admm.Iterate. L is the curvature of the upperBound, and w is the centre of v.

package solve

import (
	"context"
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
)

const almID = "smoothed-alm"

var almUpdates = []string{
	"λ ← λ + {alpha}(Mx − c − v)",
	"p = λ + {rho}(Mx − c − v)",
	"x ← clip(x − step·(∇h(x) + Mᵀp + {mu}(x − z)))",
	"v ← clip(v − step·({mu}(v − w) − p))",
	"    with the step shortened until it suits the curvature of h",
	"z ← z + {beta}(x − z),  w ← w + {beta}(v − w)",
}

// SmoothedALM is the solver smoothed-alm.
var SmoothedALM = engine.Method[*Problem]{
	Info: describe(engine.Info{
		ID: almID, Name: "Smoothed proximal ALM", Source: "Zhang and Luo, Algorithm 2; backtracking is our extension",
		Params: almParams, Updates: almUpdates,
	}),
	Measure: measure(almID),
	Check: func(p *Problem, s engine.Settings) error {
		isOther := func(s *program.Slice) bool { return s.Kind != program.Intervals || !p.IsAffine(s.Affine) }
		if i := slices.IndexFunc(p.Slices, isOther); i >= 0 {
			return fmt.Errorf("%s takes only a smooth objective and linear constraints, which line %d is not; use %s",
				almID, p.Slices[i].Line(0), admmID)
		}
		return p.checkGamma(s)
	},
	New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver {
		return newALM(newIterate(p, s), s)
	},
}

type alm struct {
	*iterate
	bound             *upperBound
	w, pull, gradient []float64
	spread            float64 // at least ‖M‖²
}

func newALM(it *iterate, settings engine.Settings) engine.Solver {
	s := &alm{iterate: it, pull: make([]float64, len(it.V)), gradient: make([]float64, len(it.X))}
	s.Tune(settings, "")
	s.UpdateV(s.Anchor()) // which, with λ = 0, moves each slack into its interval
	s.bound, s.w = newUpperBound(it), slices.Clone(s.V)
	return s
}

// spreadOf bounds ‖M‖² by the largest row sum of |M|ᵀ|M|.
func spreadOf(p *program.Program) float64 {
	sums, ones := make([]float64, p.Unknowns), slices.Repeat([]float64{1}, p.Unknowns)
	for _, s := range p.Slices {
		s.AddSizesOfTransposed(sums, s.SizesOfTerms(ones))
	}
	return slices.Max(sums)
}

func (s *alm) Tune(settings engine.Settings, _ string) {
	s.ReadSliders(settings)
	s.iterate.Tune(settings)
	s.spread = spreadOf(s.Program)
}

func (s *alm) Step() engine.Measures {
	s.SavePrevious()

	s.UpdateMultiplier(s.Alpha, s.V)
	s.findGradient()
	s.updateX()
	s.updateSlacks()
	s.updateCentres()

	return s.Measure()
}

func (s *alm) findGradient() {
	s.bound.placeAt(s.X, s.problem.flattest())
	linalg.Combine(s.pull, s.Rho, s.Gap, 1, s.Lambda)
	linalg.AddScaledTo(s.gradient, s.bound.slope, s.Mu, linalg.SubTo(s.gradient, s.X, s.Z))
	s.AddTransposed(s.gradient, s.pull)
}

// step is the inverse of the augmented Lagrangian's curvature. Any slacks add 1 to ‖M‖².
func (s *alm) step() float64 {
	return 1 / (s.bound.l + s.Mu + s.Rho*(s.spread+min(float64(s.Rows), 1)))
}

func (s *alm) updateX() {
	s.descend()
	for s.bound.steepen(s.X, s.slope) {
		s.descend()
	}
	s.applyM()
}

func (s *alm) descend() {
	linalg.Clip(s.X, linalg.AddScaledTo(s.X, s.X, -s.step(), s.gradient), s.Lower, s.Upper)
}

func (s *alm) updateSlacks() {
	step := s.step()
	for i, v := range s.V {
		s.Scratch[i] = v - step*(s.Mu*(v-s.w[i])-s.pull[i])
	}
	s.UpdateV(s.Scratch)
}

func (s *alm) updateCentres() {
	s.UpdateCentre()
	linalg.Smooth(s.w, s.V, s.Beta)
}

func (s *alm) Inspect(m engine.Measures) engine.Inspection { return s.inspect(m, 0) }

func (s *alm) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepAll(m, s.V, s.w)
}
