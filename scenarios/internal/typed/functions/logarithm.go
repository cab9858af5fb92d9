package functions

import (
	"math"
	"reflect"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	Function{
		Usage: "exp(x)", Topic: smooth, Formula: "eˣ", Help: "Entry by entry. Convex.", Basic: 1,
		Of: each(exponential),
	},
	Function{
		Usage: "log(x)", Topic: smooth, Formula: "logₑ x", Basic: 1,
		Help: "Entry by entry. Concave; but the log of a sum of exponentials is known to be convex.",
		Of:   func(b *builder, v []value) value { return logarithmOf(b, v[0]) },
	},
	Function{
		Usage: "ln(x)", Topic: smooth, Formula: "logₑ x", Help: "The same as log.", Basic: 1,
		Of: func(b *builder, v []value) value { return logarithmOf(b, v[0]) },
	},
	Function{
		Usage: "logistic(x)", Topic: smooth, Formula: "log(1 + eˣ)", Help: "Entry by entry. Convex.",
		Synonyms: []string{"softplus"}, Of: each(softplus),
	},
)

var convexAndRising = array.Always(array.Behaviour{Convex: true, Rises: true, Nonnegative: true})

var exponential = &array.Atom{Name: "exp", Over: convexAndRising, Curve: func(u float64) (_, _, _ float64) {
	e := math.Exp(u)
	return e, e, e
}}

func logarithmCurve(u float64) (value, slope, bend float64) { return math.Log(u), 1 / u, -1 / (u * u) }

var (
	logarithm = &array.Atom{
		Name: "log", Curve: logarithmCurve, Term: negativeLogarithm, Step: "the root of a quadratic",
		Over: array.Always(array.Behaviour{Concave: true, Rises: true, NeedsPositive: true}),
	}
	// logOfExponentials is convex only with its argument, so it has no proximal map of its own.
	logOfExponentials = &array.Atom{
		Name: "log", Curve: logarithmCurve, IsComposite: true,
		Over: array.Always(array.Behaviour{Convex: true, Rises: true}),
	}
)

var softplus = &array.Atom{Name: "logistic", Over: convexAndRising, Curve: func(u float64) (_, _, _ float64) {
	small := math.Exp(-math.Abs(u))
	slope := 1 / (1 + small)
	bend := small * slope * slope
	if u < 0 {
		slope *= small
	}
	return max(u, 0) + math.Log1p(small), slope, bend
}}

// logarithmOf knows the logarithm of exponentials for what it is, and works it out without overflow.
func logarithmOf(b *builder, v value) value {
	exponents, ok := exponentsOf(b, v)
	if !ok {
		return b.Each(logarithm, v)
	}
	switch {
	case isOnePlusExponential(b, v):
		level := b.Filled(v.Len(), 1, func(i, _ int) float64 { return math.Log(v.Offset(i)) })
		return v.With(b.Add(b.Each(softplus, b.Add(exponents, level.With(level.Affine.Times(-1)))), level).Affine)
	case exponents.Len() == v.Len() && linalg.Largest(v.Offsets()) == 0 && !b.IsAffine(exponents): // as of a sigmoid
		return v.With(exponents.Affine)
	case v.IsNumber() && math.Abs(slices.Max(exponents.Offsets())) > 700: // which would overflow at 0
		if v.Offset(0) > 0 {
			exponents = b.Stack(exponents, array.Number(math.Log(v.Offset(0))))
		}
		return b.Apply(logSumExp, exponents)
	}
	return b.Each(logOfExponentials, v)
}

// exponentsOf returns u + log w for each term w·exp(u), if a value is a sum of those and of a constant.
func exponentsOf(b *builder, v value) (_ value, ok bool) {
	terms, ok := b.PositiveSumOf(exponential, v)
	if !ok {
		return value{}, false
	}
	_, weights := v.Sparse.Entries()
	return b.Add(terms(), b.Filled(len(weights), 1, func(i, _ int) float64 { return math.Log(weights[i]) })), true
}

// isOnePlusExponential reports whether each entry is c + w·exp(u), for a positive c and w.
func isOnePlusExponential(b *builder, v value) bool {
	_, ok := b.PositiveSumOf(exponential, v)
	return ok && v.Sparse.Count() == v.Len() && slices.Min(v.Offsets()) > 0
}

// Multiply returns u.*v. It knows x.*log(x) for the negative of an entropy.
func Multiply(b *builder, u, v value) value {
	if product, ok := asEntropy(b, u, v); ok {
		return product
	}
	return b.Multiply(u, v)
}

// Product returns u*v, and knows an entropy as Multiply does.
func Product(b *builder, u, v value) value {
	if !u.IsMatrix() && !(u.IsColumn() && v.IsRow()) {
		if product, ok := asEntropy(b, u.Column(), v.Column()); ok {
			return b.Sum(product)
		}
	}
	return b.Product(u, v)
}

func asEntropy(b *builder, u, v value) (_ value, ok bool) {
	for range 2 {
		if u, v = v, u; u.Height != v.Height || u.Width != v.Width || u.IsConstant() {
			continue
		}
		argument, isLogarithm := b.PositiveSumOf(logarithm, v)
		if !isLogarithm || v.Sparse.Count() != v.Len() || v.Constant != nil {
			continue
		}
		_, weights := v.Sparse.Entries()
		for _, sign := range []float64{1, -1} {
			if x := argument(); areEqual(x.Affine, u.Affine.Times(sign)) {
				return u.With(b.Multiply(b.Each(entropy, x), array.Constant(1, weights)).Affine.Times(-sign)), true
			}
		}
	}
	return value{}, false
}

func areEqual(a, b linear.Affine) bool {
	difference := a.Plus(b.Times(-1)).WrittenOut()
	return difference.IsConstant() && reflect.DeepEqual(difference.Offsets(), make([]float64, a.Rows))
}
