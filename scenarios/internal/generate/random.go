// Package generate draws the random data of scenarios.
package generate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
)

// Random draws a generator's numbers from its seed.
type Random struct{ *rand.Rand }

// NewRandom starts from the seed among the settings.
func NewRandom(problem engine.Settings) Random {
	return Random{rand.New(rand.NewPCG(uint64(problem.Get(setting.KeySeed)), 0x9e3779b97f4a7c15))}
}

// Uniform returns a number between low and high.
func (r Random) Uniform(low, high float64) float64 { return low + (high-low)*r.Float64() }

// Signed returns magnitude with a random sign.
func (r Random) Signed(magnitude float64) float64 { return math.Copysign(magnitude, r.Uniform(-1, 1)) }

// Normals returns a matrix of independent N(0, deviation²) entries.
func (r Random) Normals(rows, cols int, deviation float64) *mat.Dense {
	return Filled(rows, cols, func() float64 { return deviation * r.NormFloat64() })
}

// Sparse returns a vector with k nonzeros, at random places.
func (r Random) Sparse(n, k int, draw func() float64) *mat.Dense {
	x := mat.NewDense(n, 1, nil)
	for _, i := range r.Perm(n)[:k] {
		x.Set(i, 0, draw())
	}
	return x
}

// Measure returns Ax plus N(0, noise²) in each entry.
func (r Random) Measure(a, x *mat.Dense, noise float64) *mat.Dense {
	rows, _ := a.Dims()
	var b mat.Dense
	b.Mul(a, x)
	b.Add(&b, r.Normals(rows, 1, noise))
	return &b
}

// Filled returns a matrix whose entries are drawn row by row.
func Filled(rows, cols int, next func() float64) *mat.Dense {
	values := make([]float64, rows*cols)
	for i := range values {
		values[i] = next()
	}
	return mat.NewDense(rows, cols, values)
}

// Constant returns a vector of n equal entries.
func Constant(n int, value float64) *mat.Dense { return Filled(n, 1, func() float64 { return value }) }

// PlantedRegression draws A from N(0, 1/p), and gives k entries of x a size and a random sign.
func PlantedRegression(problem engine.Settings, size func(Random) float64) experiment.Data {
	r := NewRandom(problem)
	p, n := problem.Int("p"), problem.Int("n")
	a := r.Normals(p, n, 1/math.Sqrt(float64(p)))
	x := r.Sparse(n, problem.Int(setting.KeyK), func() float64 { return r.Signed(size(r)) })
	return experiment.Data{"A": a, "b": r.Measure(a, x, problem.Get(setting.KeyNoise)), TruthKey: x}
}

// Column returns a vector of the given entries.
func Column(values ...float64) *mat.Dense { return mat.NewDense(len(values), 1, values) }

// Where a generator leaves, beside the inputs, what it knows of the answer.
const (
	TruthKey = "truth" // the solution that it planted
	CleanKey = "clean" // the signal before the noise
)
