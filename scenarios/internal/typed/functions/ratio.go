package functions

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the quotient and the product that are convex or concave, though their parts do not show it.

var _ = define(
	Function{
		Usage: "quad_over_lin(x, y)", Topic: smooth, Formula: "xᵀx/y, for y > 0",
		Help: "Of a vector, or of each column. Convex.",
		Of: func(b *builder, v []value) value {
			if v[1].IsConstant() {
				return Divide(b, sumSquare(b, v[:1]), v[1])
			}
			if v[0].Len() == v[1].Len() {
				return v[0].With(b.Apply(quadOverLin, b.Stack(v[0], v[1]).As(2, v[0].Len())).Affine)
			}
			return along(b, v[0], 0, func(columns value) value {
				_, divisors := b.Matched(b.Filled(1, columns.Width, func(int, int) float64 { return 0 }), v[1])
				if divisors.Len() != columns.Width {
					b.RefuseShape("the shapes do not match: %v cannot be divided by %v", v[0], v[1])
				}
				return b.Apply(quadOverLin, b.Stack(columns, divisors).As(columns.Height+1, columns.Width))
			})
		},
	},
	Function{
		Usage: "geo_mean(x)", Topic: smooth, Formula: "(Π xᵢ)^(1/n), for x ≥ 0",
		Help: "Of a vector, or of each column. Concave.",
		Of: func(b *builder, v []value) value {
			return along(b, v[0], 0, func(columns value) value { return b.Apply(geometricMean, columns) })
		},
	},
)

var quadOverLin = &array.Atom{
	Name: "quad_over_lin", Over: array.Always(array.Behaviour{Convex: true, Nonnegative: true}),
	Step: "a search for the divisor", Term: func() program.Term { return quadOverLinTerm{} },
}

// The divisor of a quadOverLinTerm is its last entry.
type quadOverLinTerm struct{}

func (quadOverLinTerm) Value(v []float64) float64 {
	x, y := v[:len(v)-1], v[len(v)-1]
	switch squares := linalg.Dot(x, x); {
	case y < 0:
		return math.Inf(1)
	case squares == 0:
		return 0
	default:
		return squares / y
	}
}

// Prox solves y = u_y + step·‖u_x‖²/(y + 2·step)², and then x = u_x·y/(y + 2·step).
func (quadOverLinTerm) Prox(v, u []float64, step float64) {
	n := len(u) - 1
	squares := linalg.Dot(u[:n], u[:n])
	excess := func(y float64) float64 { return y - u[n] - step*squares/((y+2*step)*(y+2*step)) }
	if v[n] = 0; excess(0) < 0 {
		v[n] = program.RootAbove(excess, excess(0), max(u[n], 0)+math.Cbrt(step*squares), 0)
	}
	floats.ScaleTo(v[:n], v[n]/(v[n]+2*step), u[:n])
}

// Jacobian shrinks x alike in every direction, and adds the one in which y moves with it.
func (quadOverLinTerm) Jacobian(v, u []float64, step float64) program.Jacobian {
	n := len(u) - 1
	if v[n] == 0 {
		return program.Uniform(n+1, 0)
	}
	sum := v[n] + 2*step
	j := program.Uniform(n+1, v[n]/sum)
	along := append(floats.ScaleTo(make([]float64, n, n+1), 2*step/(sum*sum), u[:n]), 1)
	j.Slopes[n] = 0
	j.Outers = []program.Outer{{Weight: 1 / (1 + linalg.Dot(along[:n], u[:n])/sum), Values: along}}
	return j
}

var geometricMean = &array.Atom{
	Name: "geo_mean", Over: array.Always(array.Behaviour{Concave: true, Rises: true, Nonnegative: true}),
	Step: "a search for the mean", Term: func() program.Term { return geometricMeanTerm{} },
}

type geometricMeanTerm struct{}

func (geometricMeanTerm) Value(v []float64) float64 {
	if floats.Min(v) < 0 {
		return math.Inf(1)
	}
	logs := 0.0
	for _, value := range v {
		logs += math.Log(value)
	}
	return -math.Exp(logs / float64(len(v)))
}

// Prox is that of a logarithm whose weight is the mean over n, for the mean that it leads to.
func (t geometricMeanTerm) Prox(v, u []float64, step float64) {
	excess := func(mean float64) float64 {
		for i, value := range u {
			v[i] = shrinkByLogarithm(value, step*mean/float64(len(u)))
		}
		return math.Log(mean / -t.Value(v))
	}
	size := linalg.Largest(u) + step
	if least := 1e-100 * size; excess(least) < 0 {
		program.RootBetween(excess, least, excess(least), 2*size, excess(2*size), 1e-16, 200)
	} else {
		linalg.Clamp(v, u, 0, math.Inf(1))
	}
}

// Jacobian inverts I + c·(diag(1/v²) − aaᵀ/n), where c is step·mean/n and a is 1/v.
func (t geometricMeanTerm) Jacobian(v, _ []float64, step float64) program.Jacobian {
	c := -step * t.Value(v) / float64(len(v))
	if c == 0 {
		return keepsNonzeros(v)
	}
	j, along := program.Uniform(len(v), 0), make([]float64, len(v))
	for i, value := range v {
		j.Slopes[i], along[i] = value*value/(value*value+c), value/(value*value+c)
	}
	j.Outers = []program.Outer{{Weight: c / floats.Sum(j.Slopes), Values: along}}
	return j
}
