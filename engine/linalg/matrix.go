package linalg

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dense has the products that a Matrix and a dense Design share.
type dense struct{ a *mat.Dense }

// Dims implements Operator.
func (d dense) Dims() (rows, cols int) { return d.a.Dims() }

// Apply implements Operator.
func (d dense) Apply(dst, x []float64) { MulVec(dst, d.a, x) }

// ApplyTranspose implements Operator.
func (d dense) ApplyTranspose(dst, y []float64) {
	clear(dst)
	AddMulTransVec(dst, 1, d.a, y)
}

// A Matrix is a dense Operator.
type Matrix struct {
	dense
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
	return &Matrix{dense{m}, gram}, nil
}

// ApplyAndBack sets y to Mx, has revise rewrite it, and sets back to Mᵀy, in one pass over M. revise is given a few
// entries at a time, on several goroutines at once.
func (m *Matrix) ApplyAndBack(back, y, x []float64, revise func(from, to int)) {
	clear(back)
	pass{a: m.a.RawMatrix(), x: x, image: y, revise: revise, scale: 1, dst: back}.run()
	if slices.Contains(y, 0) { // ApplyTranspose leaves those rows out, and so rounds another way
		m.ApplyTranspose(back, y)
	}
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
// g. Working on the short side costs half of what those products and a solve would:
//
//	w = Uᵀg/(c + s·e),   x = Bᵀw,   Mx = U(e·w),   with U, e and B as in [Gram]
func (m *Matrix) SolveForImage(x, image []float64, c, s float64, g []float64) {
	e, rotated := m.gram.eigen, x[:len(g)]
	clear(image)
	weigh := weighing{e: e.values, c: c, s: s, imaged: true}
	pass{a: m.gram.left.RawMatrix(), x: g, image: rotated, weigh: weigh, scale: 1, dst: image}.run()
	w, anyZero := g, false
	for i, value := range e.values {
		w[i] = rotated[i] / (c + s*value)
		anyZero = anyZero || value*w[i] == 0
	}
	clear(x)
	AddMulTransVec(x, 1, e.vectors, w)
	if anyZero { // a saved run was rounded with those rows left out
		floats.Mul(w, e.values)
		clear(image)
		AddMulTransVec(image, 1, m.gram.left, w)
	}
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
