package complementarity

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// negligible is the magnitude up to which an entry is read as 0. An entry that
// is tending to 0 can still be nearly this large when the run stops.
const negligible = 1e-3

// lifted is three n-vectors end to end, such as (x⁺, x⁻, ξ).
type lifted []float64

func (v lifted) blocks() (plus, minus, switches []float64) {
	n := len(v) / 3
	return v[:n], v[n : 2*n], v[2*n:]
}

// split is the state that the three ADMM schemes share.
type split struct {
	fit
	w, y, lambda lifted
	gamma        float64
	projector    *projector

	oldW, oldY lifted // as they were before this iteration
	gap        lifted // w − y
	lambdaMove lifted // Δλ
	pull       lifted // P, the linear term of the closed-form w-update
	target     lifted // the point that a projection or proximal step starts from
	carried    fit    // of the copy that carries the objective
	rotated
}

func newSplit(p *Problem, s engine.Settings) split {
	n := p.size()
	vector := func() lifted { return make(lifted, 3*n) }
	sp := split{
		fit: newFit(p), projector: newProjector(p), w: vector(), y: vector(), lambda: vector(),
		oldW: vector(), oldY: vector(), gap: vector(), lambdaMove: vector(), pull: vector(), target: vector(),
		carried: newFit(p), rotated: newRotated(n),
	}
	ones, _, switches := sp.w.blocks()
	if s.Int(keyStart) == startEmpty {
		ones = switches
	}
	floats.AddConst(1, ones)
	copy(sp.y, sp.w)
	sp.read(sp.y)
	return sp
}

// savePrevious keeps w and y, so that the iteration's steps can be measured.
func (s *split) savePrevious() {
	copy(s.oldW, s.w)
	copy(s.oldY, s.y)
}

// updateY sets y to the minimiser of g(y⁺ − y⁻) + (ρ/2)‖y − (w + weight·λ)‖² under
// its constraints. With no g and no Ax ≥ b, that is a clip.
func (s *split) updateY(weight, rho float64) {
	linalg.AddScaledTo(s.target, s.w, weight, s.lambda)
	t1, t2, t3 := s.target.blocks()
	plus, minus, zeta := s.y.blocks()
	linalg.Clamp(zeta, t3, 0, 1)
	s.projector.minimise(plus, minus, t1, t2, rho)
}

// updateMultiplier sets λ to θλ + ρ(w − y) and returns ‖Δλ‖.
func (s *split) updateMultiplier(theta, rho float64) float64 {
	linalg.SubTo(s.gap, s.w, s.y)
	linalg.Combine(s.lambdaMove, theta-1, s.lambda, rho, s.gap)
	linalg.AddScaled(s.lambda, 1, s.lambdaMove)
	return linalg.Norm(s.lambdaMove)
}

// read sets the solution to x⁺ − x⁻ of one copy. The support comes from this x,
// never from the switches, which need not be 0 or 1 yet.
func (s *split) read(from lifted) {
	plus, minus, _ := from.blocks()
	linalg.SubTo(s.x, plus, minus)
	linalg.Hard(s.x, s.x, negligible)
	s.update()
}

// measure reads the solution from one copy and reports all but the residual.
func (s *split) measure(from lifted) engine.Measures {
	s.read(from)
	return engine.Measures{
		Objective:   s.objective(s.gamma),
		Feasibility: linalg.Norm(s.gap),
		Step:        linalg.Distance(s.w, s.oldW),
		Swing:       linalg.Probe(s.gap),
		Nonzeros:    s.nonzeros,
	}
}

// State implements engine.Solver.
func (s *split) State() engine.State {
	return engine.State{X: s.x, Split: s.w, Multiplier: s.lambda, Pattern: s.support}
}

// Keep implements engine.Keeper.
func (s *split) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.y, s.lambda)
	engine.KeepDerived(m, nil, s.w, s.projector.pi, s.projector.push)
	engine.Keep(m, &s.projector.sweeps, &s.projector.descents)
}
