// Package linalg holds the vector kernels and factorisations that the solvers
// share. Nothing here allocates once it is set up, and no result depends on the
// number of cores.
package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Norm returns the Euclidean norm ‖v‖.
func Norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// Distance returns ‖u − v‖.
func Distance(u, v []float64) float64 {
	sum := 0.0
	for i := range u {
		d := u[i] - v[i]
		sum += d * d
	}
	return math.Sqrt(sum)
}

// Probe returns a fixed weighted sum of the entries of v. The weights lie in
// [1, 2) and never repeat, so entries that move in opposition do not cancel.
func Probe(v []float64) float64 {
	sum, weight := 0.0, 1.0
	for _, value := range v {
		sum += weight * value
		if weight += math.Phi - 1; weight >= 2 {
			weight--
		}
	}
	return sum
}

// Smooth sets z to z + β(x − z), which is exactly x when β is 1.
func Smooth(z, x []float64, beta float64) {
	for i := range z {
		z[i] = (1-beta)*z[i] + beta*x[i]
		// Where x stays 0, z would decay into subnormal numbers, which are slow.
		if math.Abs(z[i]) < 1e-200 {
			z[i] = 0
		}
	}
}

// MulVec sets dst to Ax.
func MulVec(dst []float64, a *mat.Dense, x []float64) {
	blas64.Gemv(blas.NoTrans, 1, a.RawMatrix(), vector(x), 0, vector(dst))
}

// AddMulTransVec adds scale·Aᵀx to dst, skipping the rows that x does not use.
func AddMulTransVec(dst []float64, scale float64, a *mat.Dense, x []float64) {
	for i, value := range x {
		if value != 0 {
			floats.AddScaled(dst, scale*value, a.RawRowView(i))
		}
	}
}

func vector(v []float64) blas64.Vector { return blas64.Vector{N: len(v), Inc: 1, Data: v} }
