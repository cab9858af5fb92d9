package solve

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/model"
)

// iterate is the problem's side of an iterate: P's proximal map, and what is measured and shown.
type iterate struct {
	problem *Problem
	*admm.Iterate
	// The model is that of the present γ.
	*model.Model
	e *program.Evaluator
	// version counts the changes of the model and of the rows' stiffness.
	version int
	weights struct{ scaling, equalities float64 }

	// copies are the unknowns that are read from v, since only v has exact zeros.
	copies       []program.Copy
	isBounded    bool
	solution     []float64 // x with those
	slope        []float64 // scratch, like x
	negated      []float64 // the multiplier with Li and Pong's sign
	pattern      []engine.Cell
	spectrum     []float64
	output, rest []float64 // for the variables' entries, and those of the centre
	early        earlyFinish
}

func newIterate(p *Problem, settings engine.Settings) *iterate {
	n, m := p.Unknowns, p.Rows
	s := &iterate{
		problem: p, Iterate: admm.NewIterate(n, m), isBounded: p.IsBounded(),
		solution: slices.Clone(p.Start), slope: make([]float64, n), negated: make([]float64, m),
		pattern: slices.Repeat([]engine.Cell{engine.Off}, p.Pattern.Cells), spectrum: make([]float64, p.Pattern.Values),
	}
	s.adopt(p.ModelFor(settings))
	copy(s.X, p.Start)
	copy(s.Z, p.Start)
	s.applyM()
	copy(s.V, s.Mx)
	s.mark(s.Mx)
	return s
}

func (s *iterate) adopt(m *model.Model) {
	s.Model, s.e, s.version = m, m.NewEvaluator(), s.version+1
	s.copies = m.Copies(func(slice *program.Slice) bool { return slice.Kind != program.Intervals })
}

func (s *iterate) Tune(settings engine.Settings) {
	s.early.tune(settings)
	if m := s.problem.ModelFor(settings); m != s.Model {
		s.adopt(m)
		s.applyM()
	}
	weights := s.weights
	weights.scaling, weights.equalities = settings.GetOr(keyScaling, 0), settings.GetOr(admm.Equalities, 1)
	if weights != s.weights {
		s.weights, s.version = weights, s.version+1
		s.Stiffness = s.problem.stiffness(weights.scaling != 0, weights.equalities)
	}
}

func (s *iterate) applyM() { s.e.RowsAt(s.Mx, s.X) }

func (s *iterate) UpdateV(anchor []float64) {
	s.e.Prox(s.V, anchor, s.Rho, s.Stiffness)
	s.mark(anchor)
}

// readSolution returns x, with its copies and within its bounds.
func (s *iterate) readSolution() []float64 {
	if s.copies == nil && !s.isBounded {
		return s.X
	}
	copy(s.solution, s.X)
	program.ReadCopies(s.solution, s.V, s.copies)
	return s.Clip(s.solution)
}

// objective is that at the solution. Where that is undefined, it is h(x) + P(v), which always is.
func (s *iterate) objective(solution []float64) float64 {
	var objective float64
	switch {
	case !s.ByTerms || slices.ContainsFunc(s.Slices, isNonconvexPenalty): // whose price would jump at a rounding error
		objective = s.e.At(nil, solution) + s.e.Price(s.V)
	case &solution[0] == &s.X[0]:
		objective = s.e.At(nil, solution) + s.e.Price(s.Mx)
	default:
		objective = s.e.At(s.Scratch, solution) + s.e.Price(s.Scratch)
	}
	if !tape.IsFinite(objective) {
		objective = s.e.At(nil, s.X) + s.e.Price(s.V)
	}
	return objective
}

func isNonconvexPenalty(s *program.Slice) bool { return s.Nonconvex && s.Kind == program.Penalty }

// usualSweeps are those through h in an iteration of the usual work.
const usualSweeps = 4

func (s *iterate) Measure() engine.Measures {
	m := s.measure()
	if s.early.try(s, m.Residual) {
		m = s.measure()
		m.Residual, m.Events = 0, engine.Polished
	}
	return m
}

func (s *iterate) measure() engine.Measures {
	solution := s.readSolution()
	objective := s.objective(solution)
	violation, step := linalg.Norm(linalg.SubTo(s.Gap, s.Mx, s.V)), linalg.Distance(s.X, s.OldX)
	change := step + linalg.Distance(s.V, s.OldV) + violation
	if s.Mu > 0 {
		change += linalg.Distance(s.X, s.Z)
	}
	effort := float64(s.e.Sweeper.Sweeps) / usualSweeps
	s.e.Sweeper.Sweeps, s.output = 0, s.Output(s.output, solution)
	return engine.Measures{
		Effort:      effort,
		Objective:   s.Sign*objective + 0,
		Feasibility: violation,
		Step:        step,
		Residual:    change / s.size(),
		Swing:       linalg.Probe(s.Gap) + linalg.Probe(linalg.SubTo(s.slope, s.X, s.OldX)),
		Nonzeros:    linalg.CountNonzeros(s.output),
	}
}

func (s *iterate) size() float64 { return 1 + linalg.Norm(s.X) + linalg.Norm(s.V) }

// Inspect counts the ρMΔx that ADMM leaves unmet in v, since v was chosen for the old x.
func (s *iterate) Inspect(m engine.Measures) engine.Inspection {
	s.e.RowsAt(s.Scratch, s.OldX)
	if linalg.SubTo(s.Scratch, s.Mx, s.Scratch); s.Stiffness != nil {
		floats.Mul(s.Scratch, s.Stiffness)
	}
	return s.inspect(m, cmp.Or(m.Penalty, s.Rho)*linalg.Norm(s.Scratch))
}

// inspect does not count a slope that a bound holds.
func (s *iterate) inspect(m engine.Measures, unmetInV float64) engine.Inspection {
	lagrangian := s.e.At(nil, s.X) + s.e.Price(s.V) + s.Coupling(cmp.Or(m.Penalty, s.Rho))
	slope := s.e.Gradient(1, s.Lambda)
	for j := 0; s.isBounded && j < len(slope); j++ {
		if isHeld(s.Program, j, s.X[j], slope[j]) {
			slope[j] = 0
		}
	}
	s.e.Sweeper.Sweeps = 0 // since they are no part of a step
	return engine.Inspection{
		DualResidual: math.Hypot(linalg.Norm(slope), unmetInV), Lagrangian: lagrangian, PrimalLimit: s.size(),
	}
}

func (s *iterate) State() engine.State {
	solution := s.readSolution()
	s.markUnknowns(solution)
	s.output, s.rest = s.Output(s.output, solution), s.Output(s.rest, s.Z)
	state := engine.State{X: s.output, Centre: s.rest, Pattern: s.pattern}
	if s.Rows > 0 {
		state.Multiplier = linalg.Combine(s.negated, -1, s.Lambda, 0, s.Lambda)
	}
	if len(s.spectrum) > 0 {
		state.Spectrum = s.spectrum
	}
	return state
}

func (s *iterate) Keep(m *engine.Memory) {
	s.KeepVariables(m, func() {
		s.applyM()
		linalg.Clip(s.X, s.X, s.Lower, s.Upper) // a disturbance may have pushed it where h is undefined
	})
	engine.KeepDerived(m, nil, s.pattern)
	engine.KeepDerived(m, nil, s.spectrum)
	engine.Keep(m, &s.early.progress)
}
