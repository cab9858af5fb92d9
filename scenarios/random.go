package scenarios

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
)

// random draws a generator's numbers from its seed.
type random struct{ *rand.Rand }

func newRandom(problem engine.Settings) random {
	return random{rand.New(rand.NewPCG(uint64(problem.Get(keySeed)), 0x9e3779b97f4a7c15))}
}

func (r random) uniform(low, high float64) float64 { return low + (high-low)*r.Float64() }

// signed returns magnitude with a random sign.
func (r random) signed(magnitude float64) float64 { return math.Copysign(magnitude, r.uniform(-1, 1)) }

// normals returns a matrix of independent N(0, deviation²) entries.
func (r random) normals(rows, cols int, deviation float64) *mat.Dense {
	return filled(rows, cols, func() float64 { return deviation * r.NormFloat64() })
}

// sparse returns a vector with k nonzeros, at random places.
func (r random) sparse(n, k int, draw func() float64) *mat.Dense {
	x := mat.NewDense(n, 1, nil)
	for _, i := range r.Perm(n)[:k] {
		x.Set(i, 0, draw())
	}
	return x
}

// measure returns Ax plus N(0, noise²) in each entry.
func (r random) measure(a, x *mat.Dense, noise float64) *mat.Dense {
	rows, _ := a.Dims()
	var b mat.Dense
	b.Mul(a, x)
	b.Add(&b, r.normals(rows, 1, noise))
	return &b
}

func filled(rows, cols int, next func() float64) *mat.Dense {
	values := make([]float64, rows*cols)
	for i := range values {
		values[i] = next()
	}
	return mat.NewDense(rows, cols, values)
}

func constant(n int, value float64) *mat.Dense { return filled(n, 1, func() float64 { return value }) }
