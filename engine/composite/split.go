package composite

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// split is the iterate (x, v, λ) with its centre z, and the updates that the methods share.
type split struct {
	*Problem
	penalty      prox.Map // P under the present settings
	x, v, lambda []float64
	z            []float64 // the proximal centre
	mx           []float64 // Mx

	oldX, oldV []float64
	gap        []float64 // Mx − v, as last measured
	scratch    []float64 // of the length of v; nothing in it outlasts the method that fills it
	support    []engine.Cell
	budget     inner.Budget // for an x-update by descent
}

func newSplit(ctx context.Context, p *Problem, settings engine.Settings) split {
	m, n := p.M.Dims()
	s := split{
		Problem: p, x: make([]float64, n), v: make([]float64, m), lambda: make([]float64, m), mx: make([]float64, m),
		oldX: make([]float64, n), oldV: make([]float64, m), gap: make([]float64, m), scratch: make([]float64, m),
		support: make([]engine.Cell, m),
	}
	switch {
	case settings.Text(keyStart) == startL1:
		s.startFromConvexRelaxation(ctx, settings)
	case p.Start != nil:
		p.Start(settings, s.x, s.lambda)
	}
	p.M.Apply(s.mx, s.x)
	copy(s.v, s.mx)
	s.z = slices.Clone(s.x)
	s.tunePenalty(settings)
	s.markSupport()
	return s
}

func (s *split) tunePenalty(settings engine.Settings) {
	// Settings that P refuses can only be a passing state, between two changes at one iteration.
	if penalty, err := s.P(settings); err == nil {
		s.penalty = penalty
	}
}

// savePrevious keeps x and v, so that the iteration's steps can be measured.
func (s *split) savePrevious() {
	copy(s.oldX, s.x)
	copy(s.oldV, s.v)
}

// updateV sets v to the prox of P/ρ at Mx − λ/ρ.
func (s *split) updateV(rho float64) {
	point := linalg.AddScaledTo(s.scratch, s.mx, -1/rho, s.lambda)
	s.penalty.Prox(s.v, point, 1/rho)
}

// updateMultiplier sets λ to λ − step·(Mx − v), and returns ‖Δλ‖.
func (s *split) updateMultiplier(step float64, v []float64) float64 {
	violation := linalg.SubTo(s.scratch, s.mx, v)
	linalg.AddScaled(s.lambda, -step, violation)
	return step * linalg.Norm(violation)
}

// updateCentre moves z a share β of the way to x.
func (s *split) updateCentre(beta float64) { linalg.Smooth(s.z, s.x, beta) }

// solution is v when M is the identity, since only v has exact zeros; otherwise x.
func (s *split) solution() []float64 {
	if s.isIdentity() {
		return s.v
	}
	return s.x
}

func (s *split) markSupport() (count int) {
	marker, hasMarker := s.penalty.(prox.Marker)
	if !hasMarker {
		return engine.MarkNonzeros(s.support, s.v)
	}
	for i, value := range s.v {
		s.support[i] = engine.Off
		if marker.Marks(i, value) {
			s.support[i] = engine.On
			count++
		}
	}
	return count
}

func (s *split) measure(multiplierStep float64) engine.Measures {
	linalg.SubTo(s.gap, s.mx, s.v)
	step := linalg.Distance(s.x, s.oldX)
	change := step + linalg.Distance(s.v, s.oldV) + multiplierStep
	return engine.Measures{
		Objective:   s.H.Eval(nil, s.solution()) + s.penalty.Value(s.v),
		Feasibility: linalg.Norm(s.gap),
		Step:        step,
		Residual:    change / (linalg.Norm(s.x) + linalg.Norm(s.v) + linalg.Norm(s.lambda) + 1),
		Swing:       linalg.Probe(s.gap),
		Nonzeros:    s.markSupport(),
	}
}

// State implements engine.Solver.
func (s *split) State() engine.State {
	state := engine.State{X: s.solution(), Centre: s.z, Multiplier: s.lambda, Pattern: s.support}
	if s.isIdentity() {
		state.Split = s.x
	}
	return state
}

// Keep implements engine.Keeper.
func (s *split) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x, s.lambda, s.z)
	engine.KeepDerived(m, func() { s.M.Apply(s.mx, s.x) }, s.v, s.mx)
	engine.Keep(m, &s.budget)
}
