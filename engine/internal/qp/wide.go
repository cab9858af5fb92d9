package qp

import "math"

// A wide is the unevaluated sum of two floats, good to about 30 digits. Near the
// solution, the active rows outweigh a variable's own curvature by more than the
// 16 digits of one float, and the factors would lose that curvature altogether.
type wide struct{ high, low float64 }

func widened(value float64) wide { return wide{high: value} }

func normalised(high, low float64) wide {
	sum := high + low
	return wide{sum, low - (sum - high)}
}

func (a wide) minus(b wide) wide {
	high := a.high - b.high
	taken := a.high - high
	return normalised(high, (a.high-(high+taken))+(taken-b.high)+(a.low-b.low))
}

func (a wide) times(b wide) wide {
	high := float64(a.high * b.high) // the conversion forbids the compiler to fuse this product
	return normalised(high, math.FMA(a.high, b.high, -high)+a.high*b.low+a.low*b.high)
}

func (a wide) over(b wide) wide {
	high := a.high / b.high
	return normalised(high, a.minus(b.times(widened(high))).high/b.high)
}
