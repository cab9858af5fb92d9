package solve

import (
	"math"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/tape"
)

// An upperBound is the quadratic h(at) + ∇h(at)ᵀ(x − at) + (L/2)‖x − at‖², which is minimised in place of h. The step
// is safe if the quadratic lies above h where the step ends, so L is doubled until it does.
type upperBound struct {
	of              *iterate
	at, slope, move []float64
	height, l       float64
}

func newUpperBound(it *iterate) *upperBound {
	vector := func() []float64 { return make([]float64, len(it.X)) }
	return &upperBound{of: it, at: vector(), slope: vector(), move: vector()}
}

func (b *upperBound) placeAt(x []float64, l float64) {
	copy(b.at, x)
	b.height, b.l = b.h(b.slope, x), l
}

func (b *upperBound) h(gradient, x []float64) float64 {
	height := b.of.e.At(nil, x)
	copy(gradient, b.of.e.Gradient(1, nil))
	return height
}

// Eval leaves out the height, which would only add rounding.
func (b *upperBound) Eval(gradient, x []float64) float64 {
	linalg.AddScaledTo(gradient, b.slope, b.l, linalg.SubTo(b.move, x, b.at))
	b.of.e.Sweeper.Sweeps++
	return linalg.Dot(b.slope, b.move) + b.l/2*linalg.Dot(b.move, b.move)
}

// steepen doubles L and puts x back, unless the quadratic lies above h at x. It reports whether it did.
func (b *upperBound) steepen(x, scratch []float64) bool {
	if b.covers(x, scratch) || !tape.IsFinite(b.l) {
		return false
	}
	b.l *= 2
	copy(x, b.at)
	return true
}

// covers compares slopes as well as heights, since the heights of a short step differ only by rounding.
func (b *upperBound) covers(x, gradient []float64) bool {
	rise := b.Eval(gradient, x)
	height := b.h(gradient, x)
	length, turn := linalg.Norm(b.move), linalg.Dot(linalg.SubTo(gradient, gradient, b.slope), b.move)
	isShort := length <= 1e-5*(1+linalg.Norm(x))
	isBelow := height <= b.height+rise+1e-14*math.Abs(b.height)
	return tape.IsFinite(height, turn) && (isShort || isBelow) && turn <= b.l*length*length*(1+1e-3)
}

// flattest is the L that each iteration tries first. It is low, since the curvature may fall along the way.
func (p *Problem) flattest() float64 { return p.curvature / 16 }
