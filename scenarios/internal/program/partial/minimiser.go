package partial

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// A Form is how a minimiser is found.
type Form int

// The forms. All but the first are closed.
const (
	ByNewton    Form = iota
	BySystem         // h is quadratic, and there is no other term
	ByProx           // its Hessian is diagonal, and the terms act on the unknowns themselves
	OnEquations      // the only terms are linear equations, or one inequality
)

// ErrNoMinimum is the fault of a quadratic that falls for ever.
var ErrNoMinimum = errors.New("this has no minimum, since its linear system is singular or curves downwards")

// A Minimiser works on one problem. It is for one goroutine.
type Minimiser struct {
	*Problem
	// Weights and Targets are the springs', for the caller to set.
	Weights []float64
	Targets [][]float64

	e          *program.Evaluator // of the own program
	shares     []share            // the springs' are last
	smooth     linear.Affine      // h, without the springs
	weighted   []float64          // the weights that the own program has
	x, scratch []float64

	form                   Form
	isFactored             bool
	solver                 system.Solver
	isSingular, curvesDown bool
	prox                   *separable
	equations              *equations
}

// NewMinimiser returns one whose springs have no weight.
func (p *Problem) NewMinimiser() *Minimiser {
	n := len(p.Free)
	m := &Minimiser{
		Problem: p, Weights: make([]float64, len(p.springs)), x: make([]float64, n),
		scratch: make([]float64, n),
	}
	divided := func(a linear.Affine) linear.Affine {
		own, share := p.divide(a)
		m.shares = append(m.shares, share)
		return own
	}
	own := &program.Program{
		Tape: &tape.Tape{Unknowns: n}, Start: make([]float64, n), Convex: p.whole.Convex || p.isQuadratic,
		Lower: linalg.Pick(p.whole.Lower, p.Free), Upper: linalg.Pick(p.whole.Upper, p.Free),
	}
	for _, i := range p.kept {
		o := p.whole.Operations[i]
		if o.A = divided(o.A); o.Kind == tape.Product {
			o.B = divided(o.B)
		}
		own.Append(o)
	}
	for _, k := range p.Slices {
		s := own.Add(p.ownRows(p.whole.Slices[k]))
		s.Affine, own.Convex = divided(s.Affine), own.Convex && !s.Nonconvex
	}
	for _, rows := range p.springs {
		own.Append(tape.Operation{Kind: tape.Square, A: divided(rows)})
		m.Targets = append(m.Targets, make([]float64, rows.Rows))
	}
	m.smooth, _ = p.divide(p.objective())
	own.Smooth, m.weighted = m.smooth, slices.Clone(m.Weights)
	m.e = own.NewEvaluator()
	return m
}

// hold takes the held unknowns, the targets and the weights into the own program.
func (m *Minimiser) hold(unknowns []float64) {
	for i := range m.shares {
		m.shares[i].of.At(m.shares[i].values, unknowns)
	}
	for k, target := range m.Targets {
		floats.Sub(m.shares[len(m.shares)-len(m.Targets)+k].values, target)
	}
	if slices.Equal(m.weighted, m.Weights) {
		return
	}
	var w linear.Writer
	for k, spring := range m.e.Operations[len(m.kept):] {
		for i := range spring.A.Rows {
			w.Add(spring.First+i, m.Weights[k]/2)
		}
	}
	w.EndRow()
	m.e.Smooth, m.isFactored = m.smooth.Plus(linear.OfSparse(w.Sparse())), false
	copy(m.weighted, m.Weights)
}

// Gradient returns that of h by the free unknowns. It is valid until the next call.
func (m *Minimiser) Gradient(unknowns []float64) []float64 {
	m.hold(unknowns)
	m.gather(unknowns)
	return m.slopeAt(m.x)
}

func (m *Minimiser) slopeAt(x []float64) []float64 {
	m.e.At(nil, x)
	return m.e.Gradient(1, nil)
}

func (m *Minimiser) gather(unknowns []float64) {
	for own, j := range m.Free {
		m.x[own] = unknowns[j]
	}
}

// Prepare factors the problem, and returns its form, with the way in which any system is solved.
func (m *Minimiser) Prepare(unknowns []float64) (Form, system.Way) {
	if m.hold(unknowns); m.isQuadratic && !(m.isFactored && m.hasOneHessian) {
		m.factor()
	}
	return m.form, m.solver.Way
}

// Minimise moves the free unknowns to the minimiser, or for Newton's method to one downhill from where they are.
func (m *Minimiser) Minimise(unknowns []float64) (err error) {
	m.gather(unknowns)
	switch form, _ := m.Prepare(unknowns); form {
	case BySystem:
		err = m.solveSystem()
	case ByProx:
		clear(m.x)
		floats.Div(floats.ScaleTo(m.x, -1, m.slopeAt(m.x)), m.prox.bends)
		m.prox.apply(m.e, m.x)
	case OnEquations:
		err = m.solveSystem()
		m.equations.project(m.e, m.x)
	default:
		copy(m.x, check.NewJudge(m.e.Program).Minimise(m.x, mostWork))
	}
	for own, j := range m.Free {
		unknowns[j] = m.x[own]
	}
	return err
}

// mostWork is the multiplications that an update may take where it has no closed form, so that a run can be paused.
const mostWork = 4e8

// ridge keeps a singular Hessian from failing to factor. Where it is singular, firmRidge stops x from wandering.
const ridge, firmRidge = 1e-14, 1e-7

func (m *Minimiser) factor() {
	clear(m.scratch)
	m.slopeAt(m.scratch)
	hessian := system.Matrix{Diagonal: m.scratch, Blocks: slices.DeleteFunc(m.e.Sweeper.Derivatives().Hessian(),
		func(b system.Block) bool { return b.B.Rows > 0 && b.B.IsConstant() })}
	m.solver, m.isFactored, m.form = system.Solver{}, true, ByNewton
	m.isSingular = !m.solver.Factor(context.Background(), hessian, ridge) || m.solver.IsSingular()
	m.curvesDown = m.isSingular && !m.solver.Factor(context.Background(), hessian, firmRidge)
	if m.e.Rows == 0 && m.e.BoundedUnknowns() == nil {
		m.form = BySystem
	} else if m.isSingular {
		m.e.Convex = m.e.Convex && !m.curvesDown
	} else if m.prox = newSeparable(m.e.Program, &m.solver, hessian); m.prox != nil {
		m.form = ByProx
	} else if m.equations = newEquations(m.e.Program, &m.solver); m.equations != nil {
		m.form = OnEquations
	}
}

// solveSystem takes Newton's step from 0. If that is not exact it takes a few, from where x was.
func (m *Minimiser) solveSystem() error {
	steps, first := 3, 0.0
	if m.curvesDown {
		return ErrNoMinimum
	}
	if !m.isSingular && m.solver.Way != system.ByIteration {
		clear(m.x)
		steps = 1
	}
	for step := range steps {
		slope := m.slopeAt(m.x)
		if step == 0 {
			first = linalg.Norm(slope)
		}
		clear(m.scratch)
		m.solver.Solve(context.Background(), m.scratch, slope, 1e-4, 5+int(mostWork/m.solver.SolveWork)/steps)
		floats.Sub(m.x, m.scratch)
		if step == 2 && m.isSingular && m.isRunningOff(first) {
			return ErrNoMinimum
		}
	}
	return nil
}

// isRunningOff reports whether the slope has hardly fallen, and is more than rounding.
func (m *Minimiser) isRunningOff(first float64) bool {
	return linalg.Norm(m.slopeAt(m.x)) > 1e-3*first && linalg.Norm(m.scratch) > 1e-3*linalg.Norm(m.x)
}
