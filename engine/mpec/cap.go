// The breakpoint search, by which both methods update their selector exactly:
//
//	minimise Σ (½dᵢpᵢ² − aᵢpᵢ)   on  0 ≤ p ≤ 1,  Σp ≤ k.
//
// With a price θ ≥ 0 on Σp, the minimiser is p(θ) = clip((a − θ)/d, 0, 1). Its sum
// falls as θ rises, and is linear between the breakpoints aᵢ and aᵢ − dᵢ. So we find
// the two neighbouring breakpoints that bracket k, and interpolate.

package mpec

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
)

type capper struct {
	a, d        []float64 // d > 0
	zeros       []float64
	breakpoints []float64 // scratch

	blocks kernel.Blocks[*capper]
	p      []float64 // that is being filled
	theta  float64   // of the last fill
}

func newCapper(m int) capper {
	return capper{
		a: make([]float64, m), d: make([]float64, m),
		zeros: make([]float64, min(m, kernel.BlockLength)), breakpoints: make([]float64, 0, 2*m),
	}
}

// fill sets p to p(θ), and returns its sum.
func (c *capper) fill(p []float64, theta float64) float64 {
	c.p, c.theta = p, theta
	c.blocks.Run(c, (*capper).fillBlock, len(p), len(p))
	return floats.Sum(p)
}

// fillBlock finds (a − θ)/d by Shrink, which with thresholds of 0 only adds and divides, because that is the one
// vector kernel that divides: floats.Div is much slower.
func (c *capper) fillBlock(b kernel.Block) {
	p := b.Of(c.p)
	zeros := c.zeros[:len(p)]
	minusTheta := linalg.Clamp(p, zeros, -c.theta, -c.theta) // sets every entry to −θ
	linalg.Shrink(p, b.Of(c.a), minusTheta, zeros, 0, b.Of(c.d))
	linalg.Clamp(p, p, 0, 1)
}

// guesses is how many breakpoints are chosen by interpolation, before the search falls back on halving their list.
const guesses = 12

// minimise sets p to the minimiser. The price changes little from one iteration to the next, so the search starts at
// the last one, and goes on by weighted false position. Which breakpoints it tries cannot affect the result.
func (c *capper) minimise(p []float64, k float64) {
	guess := c.theta
	low, high := bracketEnd{sum: c.fill(p, 0), weight: 1}, bracketEnd{weight: 1}
	if !(low.sum > k) {
		return
	}
	inside := c.breakpoints[:2*len(c.a)]
	for i, a := range c.a {
		inside[2*i], inside[2*i+1] = a, a-c.d[i]
		if a > high.theta {
			high.theta = a
		}
	}
	for try := 0; ; try++ {
		var theta float64
		if inside, theta = between(inside, low.theta, high.theta, guess); len(inside) == 0 {
			break
		}
		if try >= guesses {
			theta = inside[len(inside)/2]
		}
		if end := (bracketEnd{theta, c.fill(p, theta), 1}); end.sum > k {
			low, high.weight = end, high.weight/2
		} else {
			high, low.weight = end, low.weight/2
		}
		above, below := low.weight*(low.sum-k), high.weight*(k-high.sum)
		guess = low.theta + (high.theta-low.theta)*above/(above+below)
	}
	c.fill(p, low.theta+(high.theta-low.theta)*(low.sum-k)/(low.sum-high.sum))
}

// A bracketEnd is a price and the sum of p there. Its weight halves each time that the other end moves instead.
type bracketEnd struct{ theta, sum, weight float64 }

// between keeps the values that lie strictly between two others, and finds the one of them that is nearest a guess.
// Which are kept cannot be foretold, so it counts them without a branch.
func between(values []float64, low, high, guess float64) (kept []float64, nearest float64) {
	count := 0
	for _, value := range values {
		values[count] = value
		count += oneIf(value > low) & oneIf(value < high)
	}
	kept, nearest = values[:count], values[count/2]
	distance := math.Abs(nearest - guess)
	for _, value := range kept {
		if math.Abs(value-guess) < distance {
			nearest, distance = value, math.Abs(value-guess)
		}
	}
	return kept, nearest
}

// oneIf compiles to no branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
