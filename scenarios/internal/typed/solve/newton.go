package solve

import (
	"math"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/tape"
)

// newton is the x-update: it minimises h(x) + λᵀg(x) + (ρ/2)‖g(x) − w‖² + (μ/2)‖x − z‖² within the bounds.
type newton struct {
	*iterate
	bound          *upperBound // stands in for h, unless it is nil
	w, force, rhos []float64
	system         *linalg.ConjugateGradients
	curve          func(product, direction []float64) // curveWhereFree, bound once so that no step allocates

	gradient, downhill, move, trial, trialGradient []float64
	held                                           []bool
}

func newNewton(s *iterate, bound *upperBound) *newton {
	vector := func() []float64 { return make([]float64, len(s.X)) }
	n := &newton{
		iterate: s, bound: bound, force: make([]float64, len(s.V)), rhos: make([]float64, len(s.V)),
		system: linalg.NewConjugateGradients(len(s.X)), held: make([]bool, len(s.X)),
		gradient: vector(), downhill: vector(), move: vector(), trial: vector(), trialGradient: vector(),
	}
	n.curve = n.curveWhereFree
	return n
}

func (n *newton) minimise(w []float64) {
	n.w = w
	for i := range n.rhos {
		n.rhos[i] = n.RhoOf(i)
	}
	const mostSteps, settled, lastStep = 30, 1e-13, 1e-7
	value := n.eval(n.gradient, n.X)
	for range mostSteps {
		n.findMove()
		reach := n.reach()
		if !(reach > settled) {
			return
		}
		if !n.backtrack(&value, reach) {
			copy(n.move, n.downhill)
			if !n.backtrack(&value, n.reach()) {
				return
			}
		}
		if reach < lastStep { // the next would be about its square
			return
		}
	}
}

func (n *newton) eval(gradient, x []float64) float64 {
	var value, weight float64
	if n.bound == nil {
		value, weight = n.e.At(n.force, x), 1
		clear(gradient)
	} else {
		value = n.bound.Eval(gradient, x)
		n.e.RowsAt(n.force, x)
	}
	for i, rho := range n.rhos {
		gap := n.force[i] - n.w[i]
		value += gap * (rho/2*gap + n.Lambda[i])
		n.force[i] = rho*gap + n.Lambda[i]
	}
	linalg.AddScaled(gradient, 1, n.e.Gradient(weight, n.force))
	for j := range x {
		stretch := x[j] - n.Z[j]
		value += n.Mu / 2 * stretch * stretch
		gradient[j] += n.Mu * stretch
	}
	return value
}

func (n *newton) curveWhereFree(product, direction []float64) {
	spring := n.Mu
	if n.bound != nil {
		spring += n.bound.l
	}
	linalg.AddScaledTo(product, n.e.Curve(direction, n.rhos), spring, direction)
	for j := range product {
		if n.held[j] {
			product[j] = 0
		}
	}
}

// findMove sets move to Newton's step in the unknowns that no bound holds. Where the function curves downwards it has
// no such step, and the move goes on along that direction for a tenth of the size of x.
func (n *newton) findMove() {
	for j, slope := range n.gradient {
		n.held[j], n.downhill[j] = isHeld(n.Program, j, n.X[j], slope), -slope
		if n.held[j] {
			n.downhill[j] = 0
		}
	}
	if !n.system.Solve(n.move, n.curve, n.downhill, 1e-7) {
		along := n.system.Direction
		linalg.AddScaled(n.move, 0.1*(1+linalg.Norm(n.X))/linalg.Norm(along), along)
	}
}

// reach returns the longest entry of the move, as a share of the size of its unknown.
func (n *newton) reach() (share float64) {
	for j, move := range n.move {
		share = max(share, math.Abs(move)/(1+math.Abs(n.X[j])))
	}
	return share
}

// backtrack takes the move, halved until it ends where the function is defined and lower. It reports whether it did.
func (n *newton) backtrack(value *float64, reach float64) bool {
	const belowRounding = 1e-7 // a move so short changes the value by less than its rounding error
	for length := min(1, 1/reach); length*reach > 1e-13; length /= 2 {
		linalg.Clip(n.trial, linalg.AddScaledTo(n.trial, n.X, length, n.move), n.Lower, n.Upper)
		next, promised := n.eval(n.trialGradient, n.trial), 0.0
		for j, slope := range n.gradient {
			promised += slope * (n.trial[j] - n.X[j])
		}
		isLower := next <= *value+1e-4*promised+1e-15*math.Abs(*value) || reach < belowRounding
		if promised < 0 && isLower && tape.IsFinite(next, linalg.Probe(n.trialGradient)) {
			copy(n.X, n.trial)
			n.gradient, n.trialGradient, *value = n.trialGradient, n.gradient, next
			return true
		}
	}
	return false
}
