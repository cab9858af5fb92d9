package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"

	"admmlab/engine/linalg"
)

// A Square is the factors of a dense square matrix: Cholesky's if it is positive definite, and otherwise LU. Once it
// has been factored, any number of goroutines may solve with it. The zero value is ready.
type Square struct {
	factors blas64.General
	// rows and columns are powers of 2 that bring the entries near 1, so that no change of units looks singular.
	rows, columns []float64
	swaps         []int // of LU's rows; empty for Cholesky's
	ends          []int // of the nonzeros in each row of U
	work          []float64
	indices       []int
}

// leastConditioning is the inverse condition number at which nothing but rounding is left of a solution.
const leastConditioning = 1e-15

// Factor takes an n×n matrix, row by row, and reports false if it is singular to working precision.
func (s *Square) Factor(matrix []float64, n int) bool {
	s.work, s.indices, s.swaps = zeroed(s.work, 4*n), slices.Grow(s.indices[:0], n)[:n], s.swaps[:0]
	s.findScales(matrix, n)
	norm, conditioning := s.load(matrix, n), 0.0
	upper := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: s.factors.Data}
	if math.IsNaN(norm - norm) {
		return false
	}
	if isSymmetric(s.factors) && isFactored(upper) {
		conditioning = lapack64.Pocon(upper, norm, s.work, s.indices)
	} else if s.swaps = slices.Grow(s.swaps, n)[:n]; s.load(matrix, n) > 0 && lapack64.Getrf(s.factors, s.swaps) {
		conditioning = lapack64.Gecon(lapack.MaxRowSum, s.factors, norm, s.work, s.indices)
	}
	s.ends = s.ends[:0]
	for i := range n {
		end := n
		for end > i+1 && s.factors.Data[i*n+end-1] == 0 {
			end--
		}
		s.ends = append(s.ends, end)
	}
	return conditioning > leastConditioning
}

func isFactored(upper blas64.Symmetric) bool {
	_, isPositive := lapack64.Potrf(upper)
	return isPositive
}

func (s *Square) findScales(matrix []float64, n int) {
	s.rows, s.columns = zeroed(s.rows, n), zeroed(s.columns, n)
	for i := range n {
		for j, value := range matrix[i*n:][:n] {
			s.rows[i], s.columns[j] = max(s.rows[i], math.Abs(value)), max(s.columns[j], math.Abs(value))
		}
	}
	for _, sizes := range [][]float64{s.rows, s.columns} {
		for i, size := range sizes {
			_, exponent := math.Frexp(size)
			sizes[i] = math.Ldexp(1, -exponent/2)
		}
	}
}

// load copies the matrix in, scaled, and returns its largest row sum.
func (s *Square) load(matrix []float64, n int) (norm float64) {
	s.factors = blas64.General{Rows: n, Cols: n, Stride: n, Data: slices.Grow(s.factors.Data[:0], n*n)[:n*n]}
	for i, scale := range s.rows {
		row := floats.MulTo(s.factors.Data[i*n:][:n], matrix[i*n:][:n], s.columns)
		floats.Scale(scale, row)
		norm = max(norm, floats.Norm(row, 1))
	}
	return norm
}

// isSymmetric allows for the rounding of a product such as A'*D*A, in a matrix whose entries are near 1.
func isSymmetric(m blas64.General) bool {
	for i := range m.Rows {
		for j := range i {
			if math.Abs(m.Data[i*m.Stride+j]-m.Data[j*m.Stride+i]) > 1e-14 {
				return false
			}
		}
	}
	return true
}

// Solve overwrites a right side with its solution.
func (s *Square) Solve(x []float64) {
	n, entries := s.factors.Rows, s.factors.Data
	floats.Mul(x, s.rows)
	for i, other := range s.swaps {
		x[i], x[other] = x[other], x[i]
	}
	for i, end := range s.ends {
		if len(s.swaps) > 0 {
			x[i] -= linalg.Dot(entries[i*n:][:i], x[:i])
			continue
		}
		x[i] /= entries[i*n+i]
		linalg.AddScaled(x[i+1:end], -x[i], entries[i*n+i+1:i*n+end])
	}
	for i, end := range slices.Backward(s.ends) {
		x[i] = (x[i] - linalg.Dot(entries[i*n+i+1:i*n+end], x[i+1:end])) / entries[i*n+i]
	}
	floats.Mul(x, s.columns)
}
