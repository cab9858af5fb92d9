package tape

import "math"

// Curves are the smooth functions of one number, by name.
var Curves = map[string]Curve{
	"exp": func(u float64) (_, _, _ float64) {
		e := math.Exp(u)
		return e, e, e
	},
	"log":  logarithm,
	"ln":   logarithm,
	"sqrt": Power(0.5),
	"sin": func(u float64) (_, _, _ float64) {
		sin, cos := math.Sincos(u)
		return sin, cos, -sin
	},
	"cos": func(u float64) (_, _, _ float64) {
		sin, cos := math.Sincos(u)
		return cos, -sin, -cos
	},
	"tan": func(u float64) (_, _, _ float64) {
		t := math.Tan(u)
		return t, 1 + t*t, 2 * t * (1 + t*t)
	},
	"tanh": func(u float64) (_, _, _ float64) {
		t, cosh := math.Tanh(u), math.Cosh(u)
		return t, 1 / (cosh * cosh), -2 * t / (cosh * cosh)
	},
	"atan": func(u float64) (_, _, _ float64) {
		slope := 1 / (1 + u*u)
		return math.Atan(u), slope, -2 * u * slope * slope
	},
}

func logarithm(u float64) (value, slope, bend float64) { return math.Log(u), 1 / u, -1 / (u * u) }

// Power returns the curve uᵖ, for any p but 0 and 1.
func Power(p float64) Curve {
	return func(u float64) (_, _, _ float64) {
		return math.Pow(u, p), p * math.Pow(u, p-1), p * (p - 1) * math.Pow(u, p-2)
	}
}
