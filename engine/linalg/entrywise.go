package linalg

import "admmlab/engine/internal/kernel"

// These work entry by entry. Each returns dst, which may be one of its operands.

func apply(op kernel.Op, v kernel.Vectors) []float64 {
	op.On(&v)
	return v.Dst
}

// Combine sets dst to au + bv.
func Combine(dst []float64, a float64, u []float64, b float64, v []float64) []float64 {
	if len(dst) < 8 { // the plane's problems take millions of steps a second
		for i := range dst {
			dst[i] = a*u[i] + b*v[i]
		}
		return dst
	}
	kernel.CombineTo(dst, a, u, b, v)
	return dst
}

// AddScaledTo sets dst to u + scale·v.
func AddScaledTo(dst, u []float64, scale float64, v []float64) []float64 {
	return Combine(dst, 1, u, scale, v)
}

// SubTo sets dst to u − v.
func SubTo(dst, u, v []float64) []float64 { return Combine(dst, 1, u, -1, v) }

// Clamp sets dst to u, with each entry kept between two numbers.
func Clamp(dst, u []float64, lower, upper float64) []float64 {
	return apply(kernel.Clamp, kernel.Vectors{Dst: dst, X: u, A: lower, B: upper})
}

// Clip is Clamp with bounds for each entry.
func Clip(dst, u, lower, upper []float64) []float64 {
	return apply(kernel.Clip, kernel.Vectors{Dst: dst, X: u, Y: lower, Z: upper})
}

// Hard sets dst to u, with 0 for the entries whose size is at most the threshold.
func Hard(dst, u []float64, threshold float64) []float64 {
	return apply(kernel.Hard, kernel.Vectors{Dst: dst, X: u, A: threshold})
}

// Soft sets dst to u, with each entry moved towards 0 by a threshold, and no further. Here dst must not be u.
func Soft(dst, u []float64, threshold float64) []float64 {
	clamped := Clamp(dst, u, -threshold, threshold)
	return SubTo(dst, u, clamped)
}

// Shrink sets dst to soft(u + v, thresholds)/(c + d).
func Shrink(dst, u, v, thresholds []float64, c float64, d []float64) []float64 {
	return apply(kernel.Shrink, kernel.Vectors{Dst: dst, X: u, Y: v, Z: thresholds, A: c, W: d})
}

// ShrinkPairs moves each pair (uᵢ, uₙ₊ᵢ) of a vector of 2n entries towards 0, by a positive length and no further.
func ShrinkPairs(dst, u []float64, length float64) []float64 {
	n := len(u) / 2
	apply(kernel.ShrinkPairs, kernel.Vectors{Dst: dst[:n], Z: dst[n:], X: u, Y: u[n:], A: length})
	return dst
}

// Smooth sets z to z + β(x − z), which is exactly x when β is 1.
func Smooth(z, x []float64, beta float64) {
	if beta == 1 {
		kernel.Copy(z, x)
		return
	}
	Combine(z, 1-beta, z, beta, x)
	Hard(z, z, 1e-200) // where x stays 0, z would decay into subnormal numbers, which are slow
}

// MarkNonzeros sets each mark to 1 where x is 0, and to 2 elsewhere. It returns the number of those.
func MarkNonzeros[M ~uint8](marks []M, x []float64) int { return kernel.Mark(marks, x) }
