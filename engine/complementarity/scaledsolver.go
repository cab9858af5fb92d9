package complementarity

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/prox"
)

// A scaledSolver steps on a scaled problem, and shows x and the objective in the units of the original.
type scaledSolver struct {
	engine.Keeper
	problem *scaledProblem
	x       []float64
}

// A scaledMeritorious is one whose method has a merit function.
type scaledMeritorious struct {
	*scaledSolver
	inner engine.Meritorious
}

func (p *scaledProblem) wrap(inner engine.Solver) engine.Solver {
	solver := &scaledSolver{inner.(engine.Keeper), p, make([]float64, p.size())}
	if meritorious, ok := inner.(engine.Meritorious); ok {
		return scaledMeritorious{solver, meritorious}
	}
	return solver
}

// settings puts γ into the new units.
func (p *scaledProblem) settings(s engine.Settings) engine.Settings {
	gamma := prox.Clip(s.Get(engine.Gamma)/p.worth, 1e-300, engine.Positive().Max)
	s, _ = s.With(engine.Gamma, gamma) // which is valid, having been clipped
	return s
}

func (s *scaledSolver) Tune(settings engine.Settings, changed string) {
	s.Keeper.Tune(s.problem.settings(settings), changed)
}

func (s *scaledSolver) Step() engine.Measures {
	m := s.Keeper.Step()
	m.Objective *= s.problem.worth
	return m
}

func (s *scaledSolver) State() engine.State {
	state := s.Keeper.State()
	state.X = floats.MulTo(s.x, state.X, s.problem.units)
	return state
}

func (s *scaledSolver) Inspect(m engine.Measures) engine.Inspection {
	found := engine.Inspect(s.Keeper, m)
	found.Lagrangian *= s.problem.worth
	return found
}

func (s scaledMeritorious) Merit(m engine.Measures) float64 {
	m.Objective /= s.problem.worth
	return s.inner.Merit(m) * s.problem.worth
}
