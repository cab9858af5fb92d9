package solve

import (
	"cmp"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// iterate is the problem's side of an iterate: P's proximal map, and what is measured and shown.
type iterate struct {
	*Problem
	*admm.Iterate
	h     *tape.Evaluator
	gamma float64

	budgets      []prox.Map
	shown, slope []float64 // scratch, of the length of x
	negated      []float64 // the multiplier with Li and Pong's sign
	pattern      []engine.Cell
}

func newIterate(p *Problem, settings engine.Settings) *iterate {
	n, m := len(p.Start), len(p.Rows)
	s := &iterate{
		Problem: p, Iterate: admm.NewIterate(n, m), h: p.H.NewEvaluator(settings.Get(engine.Gamma)),
		shown: make([]float64, n), slope: make([]float64, n), negated: make([]float64, m),
		pattern: make([]engine.Cell, n),
	}
	if p.ShowsBounds {
		s.pattern = make([]engine.Cell, n+m)
	}
	for _, b := range p.Budgets {
		s.budgets = append(s.budgets, prox.Sparse(b.K))
	}
	copy(s.X, p.Start)
	copy(s.Z, p.Start)
	s.applyM()
	copy(s.V, s.Mx)
	return s
}

func (s *iterate) Tune(settings engine.Settings) {
	s.gamma = settings.Get(engine.Gamma)
	s.h.Gamma = s.gamma
	s.Stiffness = nil
	if settings.GetOr(admm.Equalities, 1) != 1 {
		s.Stiffness = slices.Repeat([]float64{1}, len(s.Rows))
		for i, row := range s.Rows {
			if row.Kind == model.Interval && row.Lower == row.Upper {
				s.Stiffness[i] = settings.Get(admm.Equalities)
			}
		}
	}
}

func (s *iterate) applyM() {
	for i := range s.Rows {
		s.Mx[i] = s.Rows[i].At(s.X)
	}
}

// UpdateV need not know a row's stiffness, since only an equality has any, and its proximal map takes no step.
func (s *iterate) UpdateV(anchor []float64) {
	for i := range s.Rows {
		s.V[i] = s.Rows[i].Prox(anchor[i], 1/s.Rho, s.gamma)
	}
	for i, b := range s.Budgets {
		s.budgets[i].Prox(s.V[b.First:b.End], anchor[b.First:b.End], 1/s.Rho)
	}
}

func (s *iterate) smoothPart(gradient, x []float64) float64 {
	if s.fit != nil {
		return s.fit.Eval(gradient, x) + s.H.Result.Constant
	}
	return s.h.Eval(gradient, x)
}

func (s *iterate) price() (sum float64) {
	for i, value := range s.V {
		if value != 0 || s.Rows[i].Kind == model.Hinge {
			sum += s.Rows[i].Price(value, s.gamma)
		}
	}
	return sum
}

// solution is x, except that an unknown which is penalised by itself is read from v, since only v has exact zeros.
func (s *iterate) solution() []float64 {
	copy(s.shown, s.X)
	for i := range s.Rows {
		if row := &s.Rows[i]; row.Kind != model.Interval && len(row.Terms) == 1 {
			s.shown[row.Terms[0].Slot] = (s.V[i]-row.Constant)/row.Terms[0].Weight + 0
		}
	}
	return linalg.Clip(s.shown, s.shown, s.Lower, s.Upper)
}

// mark shows the active bounds and rows of a smooth problem, and otherwise the nonzeros.
func (s *iterate) mark(x []float64) {
	if !s.ShowsBounds {
		engine.MarkNonzeros(s.pattern, x)
		return
	}
	for j, value := range x {
		s.pattern[j] = cellOf(value, s.Lower[j], s.Upper[j])
	}
	for i, value := range s.V {
		s.pattern[len(x)+i] = cellOf(value, s.Rows[i].Lower, s.Rows[i].Upper)
	}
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

// usualSweeps are those through h in an iteration of the usual work.
const usualSweeps = 4

func (s *iterate) Measure() engine.Measures {
	solution := s.solution()
	objective := s.smoothPart(nil, solution)
	if math.IsNaN(objective) || math.IsInf(objective, 1) { // v has left the domain of h, which x never does
		objective = s.smoothPart(nil, s.X)
	}
	violation, step := linalg.Norm(linalg.SubTo(s.Gap, s.Mx, s.V)), linalg.Distance(s.X, s.OldX)
	change := step + linalg.Distance(s.V, s.OldV) + violation
	if s.Mu > 0 {
		change += linalg.Distance(s.X, s.Z)
	}
	effort := float64(s.h.Sweeps) / usualSweeps
	s.h.Sweeps = 0
	return engine.Measures{
		Effort:      effort,
		Objective:   s.Sign*(objective+s.price()) + 0,
		Feasibility: violation,
		Step:        step,
		Residual:    change / s.size(),
		Swing:       linalg.Probe(s.Gap) + linalg.Probe(linalg.SubTo(s.slope, s.X, s.OldX)),
		Nonzeros:    linalg.CountNonzeros(solution),
	}
}

func (s *iterate) size() float64 { return 1 + linalg.Norm(s.X) + linalg.Norm(s.V) }

// Inspect does not count a slope that a bound holds.
func (s *iterate) Inspect(m engine.Measures) engine.Inspection {
	lagrangian := s.smoothPart(s.slope, s.X) + s.price() + s.Coupling(cmp.Or(m.Penalty, s.Rho))
	for i := range s.Rows {
		s.Rows[i].AddTo(s.slope, s.Lambda[i])
	}
	for j, slope := range s.slope {
		if s.isHeld(j, s.X[j], slope) {
			s.slope[j] = 0
		}
	}
	s.h.Sweeps = 0 // since they are no part of a step
	return engine.Inspection{DualResidual: linalg.Norm(s.slope), Lagrangian: lagrangian, PrimalLimit: s.size()}
}

func (s *iterate) State() engine.State {
	solution := s.solution()
	s.mark(solution)
	state := engine.State{X: solution, Centre: s.Z, Pattern: s.pattern}
	if len(s.Rows) > 0 {
		state.Multiplier = linalg.Combine(s.negated, -1, s.Lambda, 0, s.Lambda)
	}
	return state
}

func (s *iterate) Keep(m *engine.Memory) {
	s.KeepVariables(m, func() {
		s.applyM()
		linalg.Clip(s.X, s.X, s.Lower, s.Upper) // a disturbance may have pushed it where h is undefined
	})
}
