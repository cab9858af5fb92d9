// Package smooth holds differentiable objectives.
package smooth

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A Function is a function with a Lipschitz gradient. It need not be convex. It
// must be safe for concurrent use, since runs share their problem.
type Function interface {
	// Eval returns f(x), and sets gradient to ∇f(x) unless gradient is nil.
	Eval(gradient, x []float64) float64
	// Lipschitz returns an L with ‖∇f(x) − ∇f(y)‖ ≤ L‖x − y‖.
	Lipschitz() float64
}

// Distance is (Weight/2)‖x − Target‖².
type Distance struct {
	Target []float64
	Weight float64 // at least 0
}

// Eval implements Function.
func (d Distance) Eval(gradient, x []float64) float64 {
	for i := range gradient {
		gradient[i] = d.Weight * (x[i] - d.Target[i])
	}
	distance := linalg.Distance(x, d.Target)
	return d.Weight / 2 * distance * distance
}

// Lipschitz implements Function.
func (d Distance) Lipschitz() float64 { return d.Weight }

// Len returns the number of variables.
func (d Distance) Len() int { return len(d.Target) }

// Negated is −f.
type Negated struct{ Function }

// Eval implements Function.
func (n Negated) Eval(gradient, x []float64) float64 {
	value := n.Function.Eval(gradient, x)
	floats.Scale(-1, gradient)
	return -value
}

// Takes reports whether f is a function of n variables, as far as can be told:
// only a function with a Len method says how many it has.
func Takes(f Function, n int) bool {
	if negated, ok := f.(Negated); ok {
		return Takes(negated.Function, n)
	}
	sized, ok := f.(interface{ Len() int })
	return !ok || sized.Len() == n
}
