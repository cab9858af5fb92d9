package composite

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// split is the problem's side of an iterate: P under the present settings, and what is measured and shown.
type split struct {
	*Problem
	*admm.Iterate
	penalty prox.Map
	support []engine.Cell
	shown   []float64    // the multiplier with the paper's sign
	budget  inner.Budget // for an x-update by descent
}

func newSplit(ctx context.Context, p *Problem, settings engine.Settings) split {
	m, n := p.M.Dims()
	s := split{Problem: p, Iterate: admm.NewIterate(n, m), support: make([]engine.Cell, m), shown: make([]float64, m)}
	switch {
	case settings.Text(keyStart) == startL1:
		s.startFromConvexRelaxation(ctx, settings)
	case p.Start != nil:
		p.Start(settings, s.X, s.Lambda)
		floats.Scale(-1, s.Lambda)
	}
	p.M.Apply(s.Mx, s.X)
	copy(s.V, s.Mx)
	copy(s.Z, s.X)
	s.Tune(settings)
	s.markSupport()
	return s
}

func (s *split) Tune(settings engine.Settings) {
	// Settings that P refuses can only be a passing state, between two changes at one iteration.
	if penalty, err := s.P(settings); err == nil {
		s.penalty = penalty
	}
}

func (s *split) UpdateV(anchor []float64) { s.penalty.Prox(s.V, anchor, 1/s.Rho) }

// pull returns ρw − λ, through which alone w and λ enter the x-update once its square is expanded.
func (s *split) pull(w []float64) []float64 { return linalg.Combine(s.Scratch, -1, s.Lambda, s.Rho, w) }

// withMerit is the solver on a splitting that has a merit function.
type withMerit struct {
	*admm.Solver
	merit func(engine.Measures) float64
}

func (s withMerit) Merit(m engine.Measures) float64 { return s.merit(m) }

// solution is v when M is the identity, since only v has exact zeros; otherwise x.
func (s *split) solution() []float64 {
	if s.isIdentity() {
		return s.V
	}
	return s.X
}

func (s *split) markSupport() (count int) {
	marker, hasMarker := s.penalty.(prox.Marker)
	if !hasMarker {
		return engine.MarkNonzeros(s.support, s.V)
	}
	for i, value := range s.V {
		s.support[i] = engine.Off
		if marker.Marks(i, value) {
			s.support[i] = engine.On
			count++
		}
	}
	return count
}

func (s *split) Measure() engine.Measures {
	multiplierStep := s.Alpha * s.Rho * linalg.Norm(s.Gap)
	linalg.SubTo(s.Gap, s.Mx, s.V)
	step := linalg.Distance(s.X, s.OldX)
	change := step + linalg.Distance(s.V, s.OldV) + multiplierStep
	return engine.Measures{
		Objective:   s.H.Eval(nil, s.solution()) + s.penalty.Value(s.V),
		Feasibility: linalg.Norm(s.Gap),
		Step:        step,
		Residual:    change / (linalg.Norm(s.X) + linalg.Norm(s.V) + linalg.Norm(s.Lambda) + 1),
		Swing:       linalg.Probe(s.Gap),
		Nonzeros:    s.markSupport(),
	}
}

func (s *split) State() engine.State {
	state := engine.State{X: s.solution(), Centre: s.Z, Pattern: s.support}
	state.Multiplier = linalg.Combine(s.shown, -1, s.Lambda, 0, s.Lambda)
	if s.isIdentity() {
		state.Split = s.X
	}
	return state
}

func (s *split) Keep(m *engine.Memory) {
	s.KeepVariables(m, func() { s.M.Apply(s.Mx, s.X) })
	engine.Keep(m, &s.budget)
}
