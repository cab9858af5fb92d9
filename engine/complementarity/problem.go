package complementarity

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// A Regression is the problem with f(x) = ‖Ax − b‖². In the paper's general
// form xᵀMx + dᵀx, it has M = AᵀA and d = −2Aᵀb.
type Regression struct {
	columns *mat.Dense // Aᵀ: a sparse x picks out whole rows of it
	b       []float64
	d       []float64
	gram    *linalg.Gram
}

// NewRegression copies A and b and decomposes A, once for all settings and runs.
func NewRegression(ctx context.Context, a *mat.Dense, b []float64) (*Regression, error) {
	if err := linalg.CheckMatrix("A", a); err != nil {
		return nil, err
	}
	rows, n := a.Dims()
	if err := linalg.CheckVector("b", b, rows); err != nil {
		return nil, err
	}
	gram, err := linalg.NewGram(ctx, mat.DenseCopyOf(a))
	if err != nil {
		return nil, err
	}
	if gram.SquaredNorm() == 0 {
		return nil, errors.New("every entry of A is 0, so no x affects the fit")
	}
	p := &Regression{columns: mat.DenseCopyOf(a.T()), b: slices.Clone(b), d: make([]float64, n), gram: gram}
	linalg.AddMulTransVec(p.d, -2, a, b)
	return p, nil
}

func (p *Regression) size() int { return len(p.d) }

// minimise sets q to the minimiser of f(q) + (c/4)‖q‖² − ½hᵀq, which solves
// (cI + 4M)q = h − 2d. It overwrites h.
func (p *Regression) minimise(q []float64, c float64, h []float64) {
	floats.AddScaled(h, -2, p.d)
	p.gram.Solve(q, c, 4, h)
}

// fit is a solution x with what follows from it.
type fit struct {
	problem  *Regression
	x        []float64
	residual []float64 // b − Ax
	support  []engine.Cell
	nonzeros int
}

func newFit(p *Regression) fit {
	f := fit{
		problem: p, x: make([]float64, p.size()),
		residual: make([]float64, len(p.b)), support: make([]engine.Cell, p.size()),
	}
	f.update()
	return f
}

// update brings everything else in line with x.
func (f *fit) update() {
	copy(f.residual, f.problem.b)
	linalg.AddMulTransVec(f.residual, -1, f.problem.columns, f.x)
	f.nonzeros = 0
	for i, value := range f.x {
		f.support[i] = engine.Off
		if value != 0 {
			f.support[i] = engine.On
			f.nonzeros++
		}
	}
}

// objective returns f(x) + γ‖x‖₀.
func (f *fit) objective(gamma float64) float64 {
	return floats.Dot(f.residual, f.residual) + gamma*float64(f.nonzeros)
}

// State implements engine.Solver for every solver here.
func (f *fit) State() engine.State { return engine.State{X: f.x, Pattern: f.support} }
