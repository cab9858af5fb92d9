package complementarity

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

// fit is a solution x with its objective, residual and support.
type fit struct {
	problem  *Problem
	x        []float64
	value    float64   // f(x)
	residual []float64 // b − Ax in a regression; otherwise Mx + d
	support  []engine.Cell
	nonzeros int
}

func newFit(p *Problem) fit {
	n := p.size()
	f := fit{problem: p, x: make([]float64, n), residual: make([]float64, n), support: make([]engine.Cell, n)}
	if p.regression != nil {
		f.residual = make([]float64, len(p.regression.b))
	}
	f.update()
	return f
}

// update works out the other fields from x.
func (f *fit) update() {
	p := f.problem
	if r := p.regression; r != nil {
		copy(f.residual, r.b)
		r.AddColumns(f.residual, -1, f.x)
		f.value = linalg.Dot(f.residual, f.residual)
	} else {
		copy(f.residual, p.d)
		linalg.AddMulTransVec(f.residual, 1, p.general.m, f.x)
		f.value = linalg.Dot(f.x, f.residual)
	}
	if p.g != nil {
		f.value += p.g.Eval(nil, f.x)
	}
	f.nonzeros = engine.MarkNonzeros(f.support, f.x)
}

// objective returns f(x) + γ‖x‖₀.
func (f *fit) objective(gamma float64) float64 { return f.value + gamma*float64(f.nonzeros) }

// State implements engine.Solver for a solver with no multiplier.
func (f *fit) State() engine.State { return engine.State{X: f.x, Pattern: f.support} }

func (p *Problem) fitAt(x []float64) fit {
	f := newFit(p)
	copy(f.x, x)
	f.update()
	return f
}

// Objective returns f(x) + γ‖x‖₀.
func (p *Problem) Objective(x []float64, gamma float64) float64 {
	f := p.fitAt(x)
	return f.objective(gamma)
}
