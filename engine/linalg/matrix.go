package linalg

import (
	"context"

	"gonum.org/v1/gonum/mat"
)

// A Matrix is a dense Operator.
type Matrix struct {
	a    *mat.Dense
	gram *Gram
}

// NewMatrix copies M and decomposes its smaller side.
func NewMatrix(ctx context.Context, m *mat.Dense) (*Matrix, error) {
	if err := CheckMatrix("M", m); err != nil {
		return nil, err
	}
	m = mat.DenseCopyOf(m)
	gram, err := NewGram(ctx, m)
	if err != nil {
		return nil, err
	}
	return &Matrix{a: m, gram: gram}, nil
}

// Dims implements Operator.
func (m *Matrix) Dims() (rows, cols int) { return m.a.Dims() }

// Apply implements Operator.
func (m *Matrix) Apply(dst, x []float64) { MulVec(dst, m.a, x) }

// ApplyTranspose implements Operator.
func (m *Matrix) ApplyTranspose(dst, y []float64) {
	clear(dst)
	AddMulTransVec(dst, 1, m.a, y)
}

// Rank returns the numerical rank.
func (m *Matrix) Rank() int { return m.gram.Rank() }

// Spectrum implements Operator.
func (m *Matrix) Spectrum() (least, greatest float64) {
	if rows, _ := m.Dims(); m.Rank() == rows {
		least = m.gram.eigen.Least()
	}
	return least, m.gram.SquaredNorm()
}

// NewSolve implements Invertible.
func (m *Matrix) NewSolve() Solve { return m.gram.Solve }

// Solve implements Decomposed.
func (m *Matrix) Solve(x []float64, c, s float64, h []float64) { m.gram.Solve(x, c, s, h) }

// SolveForImage sets x to (c·I + s·MᵀM)⁻¹Mᵀg, and image to Mx, for a wide M. It overwrites
// g. Working on the short side costs half of what those products and a solve would.
func (m *Matrix) SolveForImage(x, image []float64, c, s float64, g []float64) {
	e := m.gram.eigen
	w := image
	MulVec(w, m.gram.left, g)
	for i, value := range e.values {
		w[i] /= c + s*value
		g[i] = value * w[i]
	}
	clear(x)
	AddMulTransVec(x, 1, e.vectors, w)
	clear(image)
	AddMulTransVec(image, 1, m.gram.left, g)
}

// IsWide reports whether M has fewer rows than columns.
func (m *Matrix) IsWide() bool { return m.gram.wide }

// Normal is the operator MᵀM of a Matrix, which is never formed.
type Normal struct{ *Matrix }

// Dims implements Operator.
func (n Normal) Dims() (rows, cols int) {
	_, cols = n.Matrix.Dims()
	return cols, cols
}

// Apply implements Operator.
func (n Normal) Apply(dst, x []float64) {
	clear(dst)
	AddMisfitSlope(dst, n.a, x, nil)
}

// ApplyTranspose implements Operator.
func (n Normal) ApplyTranspose(dst, y []float64) { n.Apply(dst, y) }

// Spectrum implements Operator, with bounds.
func (n Normal) Spectrum() (least, greatest float64) {
	return 0, n.gram.SquaredNorm() * n.gram.SquaredNorm()
}

// NewSolve implements Invertible.
func (n Normal) NewSolve() Solve { return n.gram.solveSquared }
