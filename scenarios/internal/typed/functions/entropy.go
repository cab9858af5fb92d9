package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	Function{
		Usage: "entr(x)", Topic: smooth, Formula: "−x·log(x)", Help: "Entry by entry, and 0 at 0. Concave.",
		Synonyms: []string{"entropy"}, Of: each(entropy),
	},
	Function{
		Usage: "log_sum_exp(x, dim)", Optional: 1, Topic: smooth, Formula: "log Σ exp(xᵢ)",
		Help: "Of a vector, or of each column. Convex.", Synonyms: []string{"lse", "softmax"},
		Of: func(b *builder, v []value) value {
			return along(b, v[0], dimension(b, v, 1), func(columns value) value { return b.Apply(logSumExp, columns) })
		},
	},
	Function{
		Usage: "rel_entr(x, y)", Topic: smooth, Formula: "x·log(x/y)", Help: "Entry by entry. Convex.",
		Of: func(b *builder, v []value) value { return relativeEntropyOf(b, v[0], v[1]) },
	},
	Function{
		Usage: "kl_div(x, y)", Topic: smooth, Formula: "x·log(x/y) − x + y", Help: "Entry by entry. Convex.",
		Synonyms: []string{"kl"},
		Of: func(b *builder, v []value) value {
			return b.Add(relativeEntropyOf(b, v[0], v[1]), b.Subtract(v[1], v[0]))
		},
	},
)

var entropy = &array.Atom{
	Name: "entr", Step: "Wright's omega function",
	Over: array.Always(array.Behaviour{Concave: true, NeedsPositive: true}),
	Curve: func(u float64) (_, _, _ float64) {
		log := math.Log(u)
		return -u * log, -log - 1, -1 / u
	},
	Term: func() program.Term {
		return program.Entrywise{
			At: func(v float64) float64 { return xLogXOverY(v, 1) },
			Shrink: func(u, step float64) float64 {
				if step == 0 {
					return max(u, 0)
				}
				return step * omega(u/step-1-math.Log(step))
			},
			Slope: func(v, _, step float64) float64 { return v / (v + step) },
		}
	},
}

func xLogXOverY(x, y float64) float64 {
	switch {
	case x < 0 || y < 0:
		return math.Inf(1)
	case x == 0:
		return 0
	}
	return x * math.Log(x/y)
}

// omega returns the w with w + log(w) = z, by Newton's method.
func omega(z float64) float64 {
	if z < -36 {
		return math.Exp(z)
	}
	w := z
	if z > 1 {
		w -= math.Log(z) * (1 - 1/z)
	} else {
		w = math.Exp(z)
		w /= 1 + 0.65*w
	}
	for range 20 {
		change := (z - w - math.Log(w)) / (1 + w)
		if w += w * change; !(math.Abs(change) > 1e-8) {
			break
		}
	}
	return w
}

func relativeEntropyOf(b *builder, x, y value) value {
	x, y = b.Matched(x, y)
	if x.IsConstant() || y.IsConstant() {
		return b.Subtract(b.Each(entropy, x).Times(-1), b.Multiply(x, b.Each(logarithm, y)))
	}
	return x.With(b.Apply(relativeEntropy, b.Stack(x, y).As(2, x.Len())).Affine)
}

var relativeEntropy = &array.Atom{
	Name: "rel_entr", Over: array.Always(array.Behaviour{Convex: true}), Step: "a search for the ratio",
	Term: func() program.Term { return relativeEntropyTerm{} },
}

type relativeEntropyTerm struct{}

func (relativeEntropyTerm) Value(v []float64) float64 { return xLogXOverY(v[0], v[1]) }

// Prox finds the ratio r = x/y at which x = u₀ − step(1 + log r) and y = u₁ + step·r agree with it.
func (relativeEntropyTerm) Prox(v, u []float64, step float64) {
	least := max(-u[1]/step, 0)
	at := func(above float64) float64 {
		r := least + above
		v[1] = max(u[1], 0) + step*above
		v[0] = r * v[1]
		return v[0] - u[0] + step*(1+math.Log(r))
	}
	if atLeast := at(0); atLeast < 0 {
		program.RootAbove(at, atLeast, 1, 0)
	}
}

// Jacobian inverts I + step·∇²f, where ∇²f = aaᵀ/x for a = (1, −x/y).
func (relativeEntropyTerm) Jacobian(v, _ []float64, step float64) program.Jacobian {
	if v[1] == 0 {
		return program.Uniform(2, 0)
	}
	j, r := program.Uniform(2, 1), v[0]/v[1]
	j.Outers = []program.Outer{{Weight: -step / (v[0] + step*(1+r*r)), Values: []float64{1, -r}}}
	return j
}

var logSumExp = &array.Atom{
	Name: "log_sum_exp", Over: array.Always(array.Behaviour{Convex: true, Rises: true}), Step: "a search for its value",
	Term: func() program.Term { return logSumExpTerm{} },
}

type logSumExpTerm struct{}

func (logSumExpTerm) Value(v []float64) float64 { return floats.LogSumExp(v) }

// Prox takes wᵢ = omega(uᵢ − θ + log step) from each entry, for the θ at which those add up to the step. Their sum is
// convex in θ, so Newton's method closes in from below.
func (logSumExpTerm) Prox(v, u []float64, step float64) {
	if step == 0 {
		copy(v, u)
		return
	}
	level, logStep := max(floats.LogSumExp(u)-step, floats.Sum(u)/float64(len(u))-step/float64(len(u))), math.Log(step)
	for range 100 {
		sum, slope := 0.0, 0.0
		for i, value := range u {
			w := omega(value - level + logStep)
			v[i], sum, slope = value-w, sum+w, slope+w/(1+w)
		}
		change := (sum - step) / slope
		if level += change; !(math.Abs(change) > 1e-15*(1+math.Abs(level))) {
			return
		}
	}
}

// Jacobian inverts I + step·(diag(p) − ppᵀ), where p is the gradient at v.
func (logSumExpTerm) Jacobian(v, _ []float64, step float64) program.Jacobian {
	j, along, level := program.Uniform(len(v), 0), slices.Clone(v), floats.LogSumExp(v)
	for i, value := range v {
		p := math.Exp(value - level)
		j.Slopes[i] = 1 / (1 + step*p)
		along[i] = p * j.Slopes[i]
	}
	j.Outers = []program.Outer{{Weight: step / floats.Sum(along), Values: along}}
	return j
}
