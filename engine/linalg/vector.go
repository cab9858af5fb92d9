// Package linalg holds the vector kernels and factorisations that the solvers
// share. Nothing here allocates once it is set up, and no result depends on the
// number of cores.
package linalg

import (
	"math"

	"admmlab/engine/internal/kernel"
)

// Dot returns uᵀv.
func Dot(u, v []float64) float64 { return kernel.Dot(u, v) }

// AddScaled adds scale·v to dst.
func AddScaled(dst []float64, scale float64, v []float64) {
	if len(v) < kernel.Long {
		kernel.AddScaled(dst, scale, v)
	} else {
		AddScaledTo(dst[:len(v)], dst, scale, v)
	}
}

// Norm returns the Euclidean norm ‖v‖.
func Norm(v []float64) float64 { return math.Sqrt(Dot(v, v)) }

// Distance returns ‖u − v‖.
func Distance(u, v []float64) float64 { return math.Sqrt(kernel.SquaredDistance(u, v)) }

// probeWeights lie in [1, 2) and never repeat.
var probeWeights = func() (weights [1021]float64) {
	for i := range weights {
		weights[i] = 1 + math.Mod(float64(i)*(math.Phi-1), 1)
	}
	return weights
}()

// Probe returns a fixed weighted sum of the entries of v. Nearby weights differ,
// so entries that move in opposition do not cancel.
func Probe(v []float64) (sum float64) {
	for len(v) > 0 {
		n := min(len(v), len(probeWeights))
		sum, v = sum+Dot(v[:n], probeWeights[:]), v[n:]
	}
	return sum
}
