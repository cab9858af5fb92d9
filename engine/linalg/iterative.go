package linalg

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Conjugate gradients stop at this relative residual, or after so many steps.
const (
	iterativeAccuracy = 1e-12
	maxIterativeSteps = 1000
)

// An iterative solves a design's shifted systems by products alone: by conjugate gradients on its shorter side,
// preconditioned with the diagonal. With B = Aᵀ for a wide A, and B = A for a tall one:
//
//	wide A:  (c·I + s·BᵀB)y = Ah,  x = (h − s·Aᵀy)/c
//	tall A:  (c·I + s·BᵀB)x = h
//
// Every solve starts from 0, so that its answer depends on its arguments alone and a run can be rewound.
type iterative struct {
	Design
	wide            bool
	toLong, toShort func(dst, v []float64) // B and Bᵀ
	diagonal        []float64              // of BᵀB
	squaredNorm     float64
	workspaces      sync.Pool
}

type workspace struct {
	*ConjugateGradients
	y, diagonal, long []float64
}

// NewIterative stands in for the decomposition of a design whose Gram matrix would be too large to hold. It needs
// the squared length of each row.
func NewIterative(ctx context.Context, a Design, rowSquares []float64) (Decomposed, error) {
	rows, cols := a.Dims()
	m := &iterative{Design: a, toLong: a.Apply, toShort: a.ApplyTranspose, diagonal: a.Squares()}
	if rows < cols {
		m.wide, m.toLong, m.toShort, m.diagonal = true, a.ApplyTranspose, a.Apply, rowSquares
	}
	m.workspaces.New = func() any {
		short := func() []float64 { return make([]float64, min(rows, cols)) }
		return &workspace{NewConjugateGradients(min(rows, cols)), short(), short(), make([]float64, max(rows, cols))}
	}
	var err error
	m.squaredNorm, err = abandonable(ctx, func() (float64, error) { return m.greatestEigenvalue(), nil })
	return m, err
}

// greatestEigenvalue divides BᵀB by its trace, which keeps Lanczos's squares finite.
func (m *iterative) greatestEigenvalue() float64 {
	trace := floats.Sum(m.diagonal)
	if trace == 0 {
		return 0
	}
	w := m.workspaces.Get().(*workspace)
	defer m.workspaces.Put(w)
	top := NewTopPair(len(w.long), len(w.y))
	top.findRight(func(dst, v []float64) {
		m.toLong(w.long, v)
		m.toShort(dst, w.long)
		floats.Scale(1/trace, dst)
	})
	m.toLong(w.long, top.Right)
	return Dot(w.long, w.long)
}

// Spectrum implements Operator. The least eigenvalue is not known.
func (m *iterative) Spectrum() (least, greatest float64) { return 0, m.squaredNorm }

// NewSolve implements Invertible.
func (m *iterative) NewSolve() Solve { return m.Solve }

// Solve implements Decomposed.
func (m *iterative) Solve(x []float64, c, s float64, h []float64) {
	w := m.workspaces.Get().(*workspace)
	defer m.workspaces.Put(w)
	if !m.wide {
		copy(w.Residual, h)
		m.descend(w, c, s)
		copy(x, w.y)
		return
	}
	m.Apply(w.Residual, h)
	m.descend(w, c, s)
	m.ApplyTranspose(w.long, w.y)
	Combine(x, 1/c, h, -s/c, w.long)
}

// descend sets y to the solution of (c·I + s·BᵀB)y = residual.
func (m *iterative) descend(w *workspace, c, s float64) {
	clear(w.y)
	w.Restart()
	size := Norm(w.Residual)
	if size == 0 {
		return
	}
	floats.Scale(1/size, w.Residual)
	floats.AddConst(c, floats.ScaleTo(w.diagonal, s, m.diagonal))
	times := func(product, v []float64) {
		m.toLong(w.long, v)
		m.toShort(product, w.long)
		Combine(product, s, product, c, v)
	}
	for step := 0; step < maxIterativeSteps && Norm(w.Residual) > iterativeAccuracy; step++ {
		w.Step(w.y, times, w.diagonal)
	}
	floats.Scale(size, w.y)
}
