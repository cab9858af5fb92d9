package solve

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// iterate is (x, v, λ, z), and the updates that the methods share.
type iterate struct {
	*Problem
	weights
	h *tape.Evaluator

	x, v, lambda, z []float64
	mx              []float64 // Mx − c
	oldX, oldV      []float64
	gap             []float64 // Mx − c − v, as last measured

	budgets      []prox.Map
	target       []float64 // scratch, of the length of v
	shown, slope []float64 // scratch, of the length of x
	pattern      []engine.Cell
}

func newIterate(p *Problem, w weights) iterate {
	n, m := len(p.Start), len(p.Rows)
	s := iterate{
		Problem: p, weights: w, h: p.H.NewEvaluator(w.gamma),
		x: slices.Clone(p.Start), z: slices.Clone(p.Start), oldX: make([]float64, n),
		v: make([]float64, m), lambda: make([]float64, m), mx: make([]float64, m), oldV: make([]float64, m),
		gap: make([]float64, m), target: make([]float64, m),
		shown: make([]float64, n), slope: make([]float64, n), pattern: make([]engine.Cell, n),
	}
	if p.ShowsBounds {
		s.pattern = make([]engine.Cell, n+m)
	}
	for _, b := range p.Budgets {
		s.budgets = append(s.budgets, prox.Sparse(b.K))
	}
	s.applyM()
	copy(s.v, s.mx)
	return s
}

// Tune implements engine.Solver.
func (s *iterate) Tune(settings engine.Settings, _ string) {
	s.weights = weightsOf(settings)
	s.h.Gamma = s.gamma
}

func (s *iterate) applyM() {
	for i := range s.Rows {
		s.mx[i] = s.Rows[i].At(s.x)
	}
}

// savePrevious keeps x and v, so that the iteration's steps can be measured.
func (s *iterate) savePrevious() {
	copy(s.oldX, s.x)
	copy(s.oldV, s.v)
}

// updateV sets v to the prox of P/ρ at Mx − c − λ/ρ.
func (s *iterate) updateV() {
	point := linalg.AddScaledTo(s.target, s.mx, -1/s.rho, s.lambda)
	for i := range s.Rows {
		s.v[i] = s.Rows[i].Prox(point[i], 1/s.rho, s.gamma)
	}
	for i, b := range s.Budgets {
		s.budgets[i].Prox(s.v[b.First:b.End], point[b.First:b.End], 1/s.rho)
	}
}

// updateMultiplier sets λ to λ + step·(v − Mx + c).
func (s *iterate) updateMultiplier(step float64) {
	linalg.AddScaled(s.lambda, -step, linalg.SubTo(s.gap, s.mx, s.v))
}

// updateCentre moves z a share β of the way to x.
func (s *iterate) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

func (s *iterate) smoothPart(gradient, x []float64) float64 {
	if s.fit != nil {
		return s.fit.Eval(gradient, x) + s.H.Result.Constant
	}
	return s.h.Eval(gradient, x)
}

func (s *iterate) price() (sum float64) {
	for i, value := range s.v {
		if value != 0 || s.Rows[i].Kind == model.Hinge {
			sum += s.Rows[i].Price(value, s.gamma)
		}
	}
	return sum
}

// solution is x, except that an unknown which is penalised by itself is read from v, since only v has exact zeros.
func (s *iterate) solution() []float64 {
	copy(s.shown, s.x)
	for i := range s.Rows {
		if row := &s.Rows[i]; row.Kind != model.Interval && len(row.Terms) == 1 {
			s.shown[row.Terms[0].Slot] = (s.v[i]-row.Constant)/row.Terms[0].Weight + 0
		}
	}
	return linalg.Clip(s.shown, s.shown, s.Lower, s.Upper)
}

// mark shows the active bounds and rows of a smooth problem, and otherwise the nonzeros.
func (s *iterate) mark(x []float64) (count int) {
	if !s.ShowsBounds {
		return engine.MarkNonzeros(s.pattern, x)
	}
	for j, value := range x {
		s.pattern[j] = cellOf(value, s.Lower[j], s.Upper[j])
	}
	for i, value := range s.v {
		s.pattern[len(x)+i] = cellOf(value, s.Rows[i].Lower, s.Rows[i].Upper)
	}
	for _, cell := range s.pattern {
		if cell != engine.Off {
			count++
		}
	}
	return count
}

func cellOf(value, lower, upper float64) engine.Cell {
	switch value {
	case lower:
		return engine.AtLower
	case upper:
		return engine.AtUpper
	}
	return engine.Off
}

func (s *iterate) measure() engine.Measures {
	solution := s.solution()
	objective := s.smoothPart(nil, solution)
	if math.IsNaN(objective) || math.IsInf(objective, 1) { // v has left the domain of h, which x never does
		objective = s.smoothPart(nil, s.x)
	}
	violation, step := linalg.Norm(linalg.SubTo(s.gap, s.mx, s.v)), linalg.Distance(s.x, s.oldX)
	change := step + linalg.Distance(s.v, s.oldV) + violation
	if s.mu > 0 {
		change += linalg.Distance(s.x, s.z)
	}
	return engine.Measures{
		Objective:   s.Sign*(objective+s.price()) + 0,
		Feasibility: violation,
		Step:        step,
		Residual:    change / s.size(),
		Swing:       linalg.Probe(s.gap) + linalg.Probe(linalg.SubTo(s.slope, s.x, s.oldX)),
		Nonzeros:    s.mark(solution),
	}
}

func (s *iterate) size() float64 { return 1 + linalg.Norm(s.x) + linalg.Norm(s.v) }

// Inspect implements engine.PrimalDual. A slope that a bound holds is no residual.
func (s *iterate) Inspect(engine.Measures) engine.Inspection {
	lagrangian := s.smoothPart(s.slope, s.x) + s.price()
	lagrangian += s.rho/2*linalg.Dot(s.gap, s.gap) - linalg.Dot(s.lambda, s.gap)
	for i := range s.Rows {
		s.Rows[i].AddTo(s.slope, -s.lambda[i])
	}
	for j, slope := range s.slope {
		if s.isHeld(j, s.x[j], slope) {
			s.slope[j] = 0
		}
	}
	return engine.Inspection{DualResidual: linalg.Norm(s.slope), Lagrangian: lagrangian, PrimalLimit: s.size()}
}

// State implements engine.Solver.
func (s *iterate) State() engine.State {
	solution := s.solution()
	s.mark(solution)
	state := engine.State{X: solution, Centre: s.z, Pattern: s.pattern}
	if len(s.Rows) > 0 {
		state.Multiplier = s.lambda
	}
	return state
}

// Keep implements engine.Keeper.
func (s *iterate) Keep(m *engine.Memory) { engine.KeepAll(m, s.x, s.v, s.lambda, s.z, s.mx) }

func (s *iterate) work() int { return s.h.Sweeps * s.Work }
