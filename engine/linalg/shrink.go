package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// A Shrinker thresholds the singular values of matrices of one shape. It works
// from the smaller Gram matrix, WᵀW = VΣ²Vᵀ, and finds only the vectors that
// survive, so singular values below 1e-8 of the largest are not resolved. It is
// for the use of one goroutine.
type Shrinker struct {
	rows, cols int
	gram       *symmetric
	image      []float64 // Wv, or Wᵀv, for each surviving v
	// Values holds the singular values of the last result, descending.
	Values []float64
}

// NewShrinker returns a Shrinker for rows×cols matrices.
func NewShrinker(rows, cols int) *Shrinker {
	n := min(rows, cols)
	return &Shrinker{
		rows: rows, cols: cols, gram: newSymmetric(n),
		image: make([]float64, rows*cols), Values: make([]float64, n),
	}
}

// Shrink sets dst to W with each singular value lowered by the threshold, and no
// further than to 0. Both are stored row by row, and must not overlap.
func (s *Shrinker) Shrink(dst, w []float64, threshold float64) {
	n, long := s.gram.n, max(s.rows, s.cols)
	wide := blas.NoTrans // what makes W wide
	if s.rows >= s.cols {
		wide = blas.Trans
	}
	fast.Dsyrk(blas.Upper, wide, n, long, 1, w, s.cols, 0, s.gram.a, s.gram.stride)
	s.gram.decompose()

	for i, squared := range s.gram.values {
		s.Values[i] = max(math.Sqrt(max(squared, 0))-threshold, 0)
	}
	rank := floats.Count(func(value float64) bool { return value > 0 }, s.Values)
	vectors := s.gram.leading(rank)
	fast.Dgemm(blas.NoTrans, wide, rank, long, n, 1, vectors, n, w, s.cols, 0, s.image, long)
	for i, value := range s.Values[:rank] {
		floats.Scale(value/(value+threshold), vectors[i*n:(i+1)*n])
	}
	if wide == blas.NoTrans {
		fast.Dgemm(blas.Trans, blas.NoTrans, n, long, rank, 1, vectors, n, s.image, long, 0, dst, s.cols)
	} else {
		fast.Dgemm(blas.Trans, blas.NoTrans, long, n, rank, 1, s.image, long, vectors, n, 0, dst, s.cols)
	}
}
