package program

import "math"

// resolution is the share of a number by which two can be told apart.
const resolution = 4e-16

// RootAbove returns where a rising function of λ > 0 comes within some margin of 0, given its negative value at 0 and
// a guess. The last call of the function is at that λ.
func RootAbove(f func(float64) float64, atZero, guess, margin float64) float64 {
	low, atLow, high := 0.0, atZero, guess
	for range 200 {
		atHigh := f(high)
		if math.Abs(atHigh) <= margin {
			break
		}
		if !(atHigh < 0) {
			return RootBetween(f, low, atLow, high, atHigh, margin, 100)
		}
		further := 1.2 * atHigh / (atLow - atHigh) * (high - low) // a little beyond where the secant leads
		if !(further > 0.1*high && further < 1e6*high) {
			further = 3 * high
		}
		low, atLow, high = high, atHigh, high+further
	}
	return high
}

// RootBetween is Dekker's method on a rising function, which is negative at low ≥ 0, and positive or NaN at high. It
// stops within some margin of 0, or after so many calls, the last of which is at the point that it returns.
func RootBetween(f func(float64) float64, low, atLow, high, atHigh, margin float64, mostCalls int) float64 {
	before, atBefore, last, atLast := low, atLow, high, atHigh
	for call, slow := 0, 0; call < mostCalls && high-low > 2*resolution*high; call++ {
		next := last - atLast*(last-before)/(atLast-atBefore)
		if math.Abs(next-last) < resolution*last { // which is then tried on the other side of the root
			next = last - math.Copysign(resolution*last, atLast)
		}
		if !(low < next && next < high) {
			next = low - atLow*(high-low)/(atHigh-atLow)
		}
		if !(low < next && next < high) || slow >= 2 {
			next, slow = middle(low, high), 0
		}
		value := f(next)
		if slow++; math.Abs(value) < min(math.Abs(atLow), atHigh)/2 {
			slow = 0
		}
		before, atBefore, last, atLast = last, atLast, next, value
		switch {
		case math.Abs(value) <= margin:
			return last
		case value < 0:
			low, atLow = next, value
		default:
			high, atHigh = next, value
		}
	}
	return last
}

// middle halves the ratio of two numbers that are far apart, and otherwise their difference.
func middle(low, high float64) float64 {
	switch {
	case low == 0:
		return high / 16
	case high > 4*low:
		return math.Sqrt(low) * math.Sqrt(high)
	}
	return (low + high) / 2
}
