package functions

import (
	"math"

	"admmlab/engine"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the smooth functions of one number that need nothing but their derivatives.

var _ = define(
	curve("sin", "", array.Behaviour{}, func(u float64) (_, _, _ float64) {
		sin, cos := math.Sincos(u)
		return sin, cos, -sin
	}),
	curve("cos", "", array.Behaviour{}, func(u float64) (_, _, _ float64) {
		sin, cos := math.Sincos(u)
		return cos, -sin, -cos
	}),
	curve("tan", "", array.Behaviour{}, func(u float64) (_, _, _ float64) {
		t := math.Tan(u)
		return t, 1 + t*t, 2 * t * (1 + t*t)
	}),
	curve("tanh", "", array.Behaviour{Rises: true}, func(u float64) (_, _, _ float64) {
		t, cosh := math.Tanh(u), math.Cosh(u)
		return t, 1 / (cosh * cosh), -2 * t / (cosh * cosh)
	}),
	curve("atan", "arctan", array.Behaviour{Rises: true}, func(u float64) (_, _, _ float64) {
		slope := 1 / (1 + u*u)
		return math.Atan(u), slope, -2 * u * slope * slope
	}),
	Function{
		Usage: "sqrt(x)", Topic: smooth, Formula: "√x", Help: "Entry by entry. Concave.", Basic: 1,
		Of: func(b *builder, v []value) value { return Power(b, v[0], array.Number(0.5)) },
	},
	Function{
		Usage: "square(x)", Topic: smooth, Formula: "x²", Help: "Entry by entry. Convex.",
		Of: func(b *builder, v []value) value { return Power(b, v[0], array.Number(2)) },
	},
	Function{
		Usage: "inv_pos(x)", Topic: smooth, Formula: "1/x, for x > 0", Help: "Entry by entry. Convex.",
		Of: each(&array.Atom{
			Name: "inv_pos", Curve: positive(power(-1).Curve),
			Over: array.Always(array.Behaviour{Convex: true, Falls: true, Nonnegative: true, NeedsPositive: true}),
		}),
	},
)

func curve(name, synonym string, behaviour array.Behaviour, c tape.Curve) Function {
	return Function{
		Usage: name + "(x)", Topic: smooth, Formula: name + " x", Help: "Entry by entry.", Basic: 1,
		Synonyms: []string{synonym}, Of: each(&array.Atom{Name: name, Curve: c, Over: array.Always(behaviour)}),
	}
}

// positive leaves a curve undefined below 0.
func positive(c tape.Curve) tape.Curve {
	return func(u float64) (_, _, _ float64) {
		if u < 0 {
			u = math.NaN()
		}
		return c(u + 0)
	}
}

// power returns the atom uᵖ, for any p but 0, 1 and 2.
func power(p float64) *array.Atom {
	isWhole, isEven := p == math.Trunc(p), math.Mod(p, 2) == 0
	return &array.Atom{
		Name: "power",
		Curve: func(u float64) (_, _, _ float64) {
			return math.Pow(u, p), p * math.Pow(u, p-1), p * (p - 1) * math.Pow(u, p-2)
		},
		Over: func(s engine.Span) array.Behaviour {
			switch {
			case isEven && p > 0:
				return array.LikeANorm(s)
			case isWhole && !(s.Min >= 0):
				return array.Behaviour{Rises: p > 0, Nonnegative: isEven}
			}
			return array.Behaviour{
				Convex: p < 0 || p > 1, Concave: 0 < p && p < 1, Nonnegative: true, NeedsPositive: true,
				Rises: 0 < p && (p < 1 || s.Min >= 0), Falls: p < 0,
			}
		},
	}
}

// Power returns base.^exponent.
func Power(b *builder, base, exponent value) value {
	if !exponent.IsConstant() {
		return b.Each(exponential, b.Multiply(exponent, logarithmOf(b, base)))
	}
	if !exponent.IsNumber() {
		return powers(b, base, exponent)
	}
	switch p := exponent.Offset(0); {
	case base.Square != nil && (p >= 2 && math.Mod(p, 2) == 0 || p < 1):
		return Power(b, *base.Square, array.Number(p/2))
	case p == 0:
		return base.With(b.Filled(base.Len(), 1, func(int, int) float64 { return 1 }).Affine)
	case p == 1:
		return base
	case p == 2:
		return b.Each(array.Square, base)
	case p == 0.5 && !base.IsConstant():
		return rootOf(b, base)
	default:
		return b.Each(power(p), base)
	}
}

// powers has an exponent for each entry.
func powers(b *builder, base, exponent value) value {
	base, exponent = b.Matched(base, exponent)
	if base.IsConstant() {
		return base.With(b.Filled(base.Len(), 1, func(i, _ int) float64 {
			result := math.Pow(base.Offset(i), exponent.Offset(i))
			if !tape.IsFinite(result) {
				b.Refuse("this is undefined at %g", base.Offset(i))
			}
			return result
		}).Affine)
	}
	entries := make([]value, base.Len())
	for i := range entries {
		entries[i] = Power(b, b.Pick(base, []int{i}), array.Number(exponent.Offset(i)))
	}
	return base.With(b.Stack(entries...).Affine)
}

// Divide returns u./v.
func Divide(b *builder, u, v value) value {
	if isOnePlusExponential(b, v) { // a sigmoid, whose denominator may overflow
		logarithms := logarithmOf(b, v)
		return b.Multiply(u, b.Each(exponential, logarithms.With(logarithms.Affine.Times(-1))))
	}
	if !v.IsConstant() {
		return b.Multiply(u, Power(b, v, array.Number(-1)))
	}
	for _, divisor := range v.Offsets() {
		if divisor == 0 {
			b.Refuse("this divides by 0")
		}
	}
	if !u.IsConstant() {
		return b.Multiply(u, v.With(b.Filled(v.Len(), 1, func(i, _ int) float64 { return 1 / v.Offset(i) }).Affine))
	}
	u, v = b.Matched(u, v)
	return u.With(b.Filled(u.Len(), 1, func(i, _ int) float64 { return u.Offset(i) / v.Offset(i) }).Affine)
}
