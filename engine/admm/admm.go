// Package admm is the lab's one ADMM. It minimises h(x) + P(Mx − c), split as
//
//	minimise h(x) + P(v)  subject to  Mx − c − v = 0,
//
// by the proximal ADMM of Li and Pong, "Global Convergence of Splitting Methods for Nonconvex Composite Optimization",
// section 3. With Mx standing for Mx − c, an iteration is
//
//	v ← argmin P(v) + (ρ/2)‖v − (Mx + λ/ρ)‖²
//	w = relax·v + (1 − relax)·Mx
//	x ← argmin h(x) + (ρ/2)‖Mx − (w − λ/ρ)‖² + (μ/2)‖x − z‖²
//	λ ← λ + αρ(Mx − w)
//	z ← z + β(x − z)
//
// α = β = relax = 1 gives the paper's method. Linearised ADMM is the same iteration, with h replaced by a model of it
// in the x-update. λ has the sign of Boyd, Parikh, Chu, Peleato and Eckstein's y, and is minus Li and Pong's z.
//
// A problem plugs in a [Splitting], which solves the two subproblems and has its own stopping test.
package admm

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

// A Splitting is a problem's share of the method. It works on the [Iterate] that it was made with.
type Splitting interface {
	// UpdateV sets V to the proximal point of P/ρ at an anchor, which it may overwrite.
	UpdateV(anchor []float64)
	// UpdateX solves the x-update for this w, and sets X and Mx.
	UpdateX(w []float64)
	// Measure ends an iteration. It finds Gap as the multiplier's update left it, which is Mx − w.
	Measure() engine.Measures
	// Tune adopts the settings that the problem itself reads.
	Tune(engine.Settings)

	// These three are those of an [engine.Solver], a [engine.PrimalDual] and a [engine.Keeper].
	State() engine.State
	Inspect(engine.Measures) engine.Inspection
	Keep(*engine.Memory)
}

// A Solver is ADMM on one splitting.
type Solver struct {
	Splitting
	it        *Iterate
	relax     float64
	curvature float64 // see [Rules]
	xFirst    bool    // likewise
	w         []float64
	penalty   schedule
	cycle     *Cycle // made when first asked for
	hasV      bool   // the cycle has already made the next iteration's v-update
}

// New returns a solver that starts from the iterate. A method that does not declare [Extras] runs without them.
func New(it *Iterate, splitting Splitting, rules Rules, settings engine.Settings) *Solver {
	s := &Solver{Splitting: splitting, it: it, w: make([]float64, len(it.V)), penalty: newSchedule(it, rules)}
	s.curvature, s.xFirst = rules.Curvature, rules.XFirst
	s.Tune(settings, engine.Rho)
	return s
}

// Step implements [engine.Solver].
func (s *Solver) Step() engine.Measures {
	if s.xFirst {
		s.updateXFirst()
	} else {
		s.updateVFirst()
	}

	m := s.Measure()
	m.Penalty = s.penalty.reportedRho()
	s.penalty.update(m)
	return m
}

func (s *Solver) updateVFirst() {
	it := s.it
	if !s.hasV {
		it.SavePrevious()
		s.UpdateV(it.Anchor())
	}
	s.hasV = false
	w := s.relaxed()
	s.UpdateX(w)
	it.UpdateMultiplier(it.Alpha*it.Rho, w)
	it.UpdateCentre()
}

// updateXFirst is the order of OSQP, which relaxes Mx and the centre instead of v, and has no α or β.
func (s *Solver) updateXFirst() {
	it := s.it
	it.SavePrevious()
	s.UpdateX(it.V)
	w := linalg.Combine(s.w, s.relax, it.Mx, 1-s.relax, it.V)
	s.UpdateV(it.anchorAt(w))
	it.moveMultiplier(it.Rho, w, it.V)
	linalg.Smooth(it.Z, it.X, s.relax)
}

// relaxed returns w, which is v itself when relaxation is off.
func (s *Solver) relaxed() []float64 {
	if s.relax == 1 {
		return s.it.V
	}
	return linalg.Combine(s.w, s.relax, s.it.V, 1-s.relax, s.it.Mx)
}

// Tune implements [engine.Solver]. ρ stays where a rule has put it, unless it is what changed.
func (s *Solver) Tune(settings engine.Settings, changed string) {
	rho := s.it.Rho
	s.it.ReadSliders(settings)
	s.it.Rho, s.relax = rho, settings.GetOr(Relax, 1)
	s.penalty.tune(settings, changed)
	s.Splitting.Tune(settings)
	if s.cycle != nil && changed != engine.Rho {
		s.cycle.weighRows()
	}
}

// Keep implements [engine.Keeper].
func (s *Solver) Keep(m *engine.Memory) {
	s.Splitting.Keep(m)
	s.penalty.keep(m)
}
