// The breakpoint search, by which both methods update their selector exactly:
//
//	minimise Σ (½dᵢpᵢ² − aᵢpᵢ)   on  0 ≤ p ≤ 1,  Σp ≤ k.
//
// With a price θ ≥ 0 on Σp, the minimiser is p(θ) = clip((a − θ)/d, 0, 1). Its sum
// falls as θ rises, and is linear between the breakpoints aᵢ and aᵢ − dᵢ. So we find
// the two neighbouring breakpoints that bracket k, and interpolate.

package mpec

import (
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
	theta  float64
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

// minimise sets p to the minimiser. Like a quickselect, it halves the list of
// breakpoints about one of them instead of sorting it.
func (c *capper) minimise(p []float64, k float64) {
	low, lowSum := 0.0, c.fill(p, 0)
	if !(lowSum > k) {
		return
	}
	inside, high, highSum := c.breakpoints[:2*len(c.a)], 0.0, 0.0
	for i, a := range c.a {
		inside[2*i], inside[2*i+1] = a, a-c.d[i]
		if a > high {
			high = a
		}
	}
	for {
		inside = between(inside, low, high)
		if len(inside) == 0 {
			break
		}
		theta := inside[len(inside)/2]
		if sum := c.fill(p, theta); sum > k {
			low, lowSum = theta, sum
		} else {
			high, highSum = theta, sum
		}
	}
	c.fill(p, low+(high-low)*(lowSum-k)/(lowSum-highSum))
}

// between keeps the values that lie strictly between two others. Which those are cannot be foretold, so it counts
// them without a branch.
func between(values []float64, low, high float64) []float64 {
	kept := 0
	for _, value := range values {
		values[kept] = value
		above, below := 0, 0
		if value > low {
			above = 1
		}
		if value < high {
			below = 1
		}
		kept += above & below
	}
	return values[:kept]
}
