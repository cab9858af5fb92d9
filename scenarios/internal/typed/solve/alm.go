// The smoothed proximal augmented Lagrangian method: Zhang and Luo, Algorithm 2. Each inequality has a slack, its entry
// of v, so that the problem has only equations and bounds. One projected gradient step moves x and v together.
//
// x, v, λ and z are in iterate, L is in bowl, and w is the centre of v. The paper's multiplier is −λ.

package solve

import (
	"context"
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
)

const almID = "smoothed-alm"

var almUpdates = []string{
	"λ ← λ + {alpha}(v − Mx + c)",
	"p = {rho}(Mx − c − (v + λ/{rho}))",
	"x ← clip(x − step·(∇h(x) + Mᵀp + {mu}(x − z)))",
	"v ← clip(v − step·({mu}(v − w) − p))",
	"    with the step shortened until it suits the curvature of h",
	"z ← z + {beta}(x − z),  w ← w + {beta}(v − w)",
}

// SmoothedALM is the solver smoothed-alm.
var SmoothedALM = engine.Method[*Problem]{
	Info: describe(engine.Info{
		ID: almID, Name: "Smoothed proximal ALM", Source: "Zhang and Luo, Algorithm 2; backtracking is our extension",
		Params: params(almAlphaParam, almBeta), Updates: almUpdates,
	}),
	Measure: measure(almID),
	Check: func(p *Problem, _ engine.Settings) error {
		if i := slices.IndexFunc(p.Rows, func(r model.Row) bool { return r.Kind != model.Interval }); i >= 0 {
			return fmt.Errorf("%s takes only a smooth objective and linear constraints, which line %d is not; use %s",
				almID, p.Rows[i].Line, admmID)
		}
		return nil
	},
	New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver { return newALM(p, weightsOf(s)) },
}

type alm struct {
	iterate
	bowl              *bowl
	w, pull, gradient []float64
}

func newALM(p *Problem, w weights) solver {
	s := &alm{iterate: newIterate(p, w), pull: make([]float64, len(p.Rows)), gradient: make([]float64, len(p.Start))}
	s.updateV() // which, with λ = 0, moves each slack into its interval
	s.bowl, s.w = newBowl(s.h), slices.Clone(s.v)
	return s
}

func (s *alm) Step() engine.Measures {
	s.savePrevious()

	s.updateMultiplier(s.alpha)
	s.findGradient()
	s.updateX()
	s.updateSlacks()
	s.updateCentres()

	return s.measure()
}

func (s *alm) findGradient() {
	s.bowl.placeAt(s.x, s.flattest())
	linalg.Combine(s.pull, s.rho, s.gap, -1, s.lambda)
	linalg.AddScaledTo(s.gradient, s.bowl.slope, s.mu, linalg.SubTo(s.gradient, s.x, s.z))
	for i := range s.Rows {
		s.Rows[i].AddTo(s.gradient, s.pull[i])
	}
}

// step is the inverse of the augmented Lagrangian's curvature. Any slacks add 1 to ‖M‖².
func (s *alm) step() float64 {
	return 1 / (s.bowl.l + s.mu + s.rho*(s.spread+min(float64(len(s.Rows)), 1)))
}

func (s *alm) updateX() {
	s.descend()
	for s.bowl.steepen(s.x, s.slope) {
		s.descend()
	}
	s.applyM()
}

func (s *alm) descend() {
	linalg.Clip(s.x, linalg.AddScaledTo(s.x, s.x, -s.step(), s.gradient), s.Lower, s.Upper)
}

func (s *alm) updateSlacks() {
	step := s.step()
	for i := range s.Rows {
		s.v[i] = s.Rows[i].Prox(s.v[i]-step*(s.mu*(s.v[i]-s.w[i])-s.pull[i]), step, s.gamma)
	}
}

func (s *alm) updateCentres() {
	s.updateCentre()
	linalg.Smooth(s.w, s.v, s.beta)
}

func (s *alm) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepAll(m, s.w)
}
