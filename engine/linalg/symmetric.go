package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg/internal/kernel"
)

// symmetric finds the eigenvalues and leading eigenvectors of an n×n matrix,
// again and again in the same memory. Householder reflections make it
// tridiagonal; they run along rows, which suits the vector kernels.
type symmetric struct {
	tridiagonal
	n int
	// a holds the matrix in its upper triangle. Afterwards row i holds, to the
	// right of the diagonal, the u of the ith reflection I − uuᵀ.
	a       []float64
	w       []float64
	vectors []float64
}

func newSymmetric(n int) *symmetric {
	return &symmetric{
		tridiagonal: newTridiagonal(n), n: n,
		a: make([]float64, n*n), w: make([]float64, n), vectors: make([]float64, n*n),
	}
}

// from returns row i from the diagonal onwards.
func (s *symmetric) from(i int) []float64 { return s.a[i*s.n+i : (i+1)*s.n] }

// decompose finds the eigenvalues of a, and overwrites it.
func (s *symmetric) decompose() {
	for i := range s.n {
		u, w := s.from(i)[1:], s.w[i+1:]
		s.diagonal[i], s.beside[i] = s.from(i)[0], reflect(u)

		// With w = Au − ½(uᵀAu)u, reflecting both sides of A takes uwᵀ + wuᵀ from it.
		clear(w)
		for j := range u {
			row := s.from(i + 1 + j)
			w[j] += Dot(row, u[j:])
			AddScaled(w[j+1:], u[j], row[1:])
		}
		AddScaled(w, -Dot(u, w)/2, u)
		for j := range u {
			row := s.from(i + 1 + j)
			AddScaled(row, -u[j], w[j:])
			AddScaled(row, -w[j], u[j:])
		}
	}
	s.findValues()
}

// reflect replaces x by the u for which (I − uuᵀ)x is a multiple of the first
// axis, and returns that multiple.
func reflect(x []float64) float64 {
	norm := floats.Norm(x, 2) // which does not overflow
	if norm < 1e-300 {
		clear(x)
		return 0
	}
	floats.Scale(1/norm, x)
	sign := math.Copysign(1, x[0])
	x[0] += sign
	floats.Scale(1/math.Sqrt(math.Abs(x[0])), x)
	return -sign * norm
}

// reflectTogether is how many vectors share one pass over the reflections.
const reflectTogether = 16

// leading returns the eigenvectors of the k greatest eigenvalues, as rows.
func (s *symmetric) leading(k int) []float64 {
	s.vectors = s.vectors[:k*s.n]
	s.findVectors(s.vectors)
	kernel.Share(s, (k+reflectTogether-1)/reflectTogether, k*s.n*s.n)
	return s.vectors
}

// Do turns a group of the tridiagonal matrix's eigenvectors into those of a.
func (s *symmetric) Do(group int) {
	size := reflectTogether * s.n
	vectors := s.vectors[group*size : min((group+1)*size, len(s.vectors))]
	for i := s.n - 2; i >= 0; i-- {
		u := s.from(i)[1:]
		for at := i + 1; at < len(vectors); at += s.n {
			AddScaled(vectors[at:], -Dot(u, vectors[at:]), u)
		}
	}
}
