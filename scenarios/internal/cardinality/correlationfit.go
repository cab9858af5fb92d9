package cardinality

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// correlationFitter is the subsetFitter of segmented-regression. On a support, that is a linear program.
type correlationFitter struct {
	a       *mat.Dense
	atb     []float64
	columns map[int][]float64 // of AᵀA, as they are needed
}

func (c correlationFitter) floor() float64 { return 1e-8 * linalg.Largest(c.atb) }

func (c correlationFitter) ridge() float64 { return 0 }

func (c correlationFitter) gradientStep() float64 { return 0 }

// normal returns AᵀAx.
func (c correlationFitter) normal(x []float64) []float64 {
	product := make([]float64, len(x))
	linalg.AddMulTransVec(product, 1, c.a, linalg.Product(c.a, x))
	return product
}

func (c correlationFitter) value(x []float64) float64 {
	return floats.Distance(c.normal(x), c.atb, math.Inf(1))
}

func (c correlationFitter) slopes(fit subsetFit) []float64 { return c.normal(fit.dual) }

func (c correlationFitter) fit(ctx context.Context, support []int, _ []float64, aim fitAim) subsetFit {
	p, n := c.a.Dims()
	fit := subsetFit{support: support, dual: make([]float64, n)}
	columns := make([][]float64, len(support))
	for i, j := range support {
		if c.columns[j] == nil {
			c.columns[j] = make([]float64, n)
			linalg.AddMulTransVec(c.columns[j], 1, c.a, mat.Col(nil, j, c.a))
			fit.work += float64(p * n)
		}
		columns[i] = c.columns[j]
	}
	// In an orthonormal basis, and from the least-squares fit, no scale or offset of the data is left.
	span, rest := linalg.BasisOf(columns, dependent), slices.Clone(c.atb)
	along := span.Split(rest)
	if fit.objective = linalg.Largest(rest); fit.objective > 1e-6*c.floor() {
		floats.Add(along, fitChebyshev(ctx, span, rest, &fit, aim))
	}
	fit.weights = span.Weights(along)
	return fit
}

// fitChebyshev returns the z with the least ‖Qz − target‖∞, by the barrier method on −t ≤ Qz − target ≤ t.
// Any y with Qᵀy = 0 bounds that by |yᵀtarget|/‖y‖₁.
func fitChebyshev(ctx context.Context, span linalg.Basis, target []float64, fit *subsetFit, aim fitAim) []float64 {
	n, k, size := len(target), len(span.Q), linalg.Largest(target)
	bothWays := func(v []float64, scale float64) []float64 {
		return append(floats.ScaleTo(make([]float64, n), scale, v), floats.ScaleTo(make([]float64, n), -scale, v)...)
	}
	var columns [][]float64
	for _, q := range span.Q {
		columns = append(columns, bothWays(q, 1))
	}
	f := newSmoothSum(append(columns, slices.Repeat([]float64{1}, 2*n)), 2*n)
	f.offset, f.term = bothWays(target, -1/size), logBarrier
	v := append(make([]float64, k), 2) // z, and then t
	for weight := float64(2 * n); weight < 1e13; weight *= 10 {
		f.linear[k] = weight
		f.minimise(ctx, v, func(float64) float64 { return 1e-2 })
		fit.objective = size * (v[k] - floats.Min(f.argument(v)))
		y := floats.SubTo(make([]float64, n), f.slopes[:n], f.slopes[n:])
		span.Split(y)
		if bound := math.Abs(linalg.Dot(y, target)) / floats.Norm(y, 1); bound > fit.bound {
			fit.bound, fit.dual = bound, y
		}
		if aim.isMet(*fit) {
			break
		}
	}
	fit.work += f.work
	return floats.ScaleTo(v[:k], size, v[:k])
}

func logBarrier(room float64) (value, slope, curvature float64) {
	if room <= 0 {
		return math.Inf(1), 0, 0
	}
	return -math.Log(room), -1 / room, 1 / (room * room)
}
