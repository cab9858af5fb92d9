// Package bregman implements Pham, Dao, Eberhard and Sultanova, "Bregman Proximal
// Linearized ADMM for Minimizing Separable Sums Coupled by a Difference of
// Functions". It solves
//
//	minimise  Σ fᵢ(xᵢ) + H(y) + P(x) − G(x)  subject to  Σ Aᵢxᵢ + By = b
//
// where H and P are smooth and G is weakly convex. The paper's two applications
// are in the packages below this one.
package bregman

import (
	"errors"
	"fmt"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// A Problem makes the model that one run works on. Blocks may therefore keep
// scratch memory, and settings of their own.
type Problem func(engine.Settings) *Model

// A Model is a problem's terms and starting point, for the use of one run.
type Model struct {
	X    []Block  // the fᵢ with their Aᵢ, in the order of updating
	Y    Block    // H with B
	P, G Coupling // either may be nil
	B    []float64

	// X0, which is all the xᵢ end to end, and Y0 are 0 if nil. The multiplier starts at 0.
	X0, Y0 []float64
	// Tune, if set, is told the settings at the start and whenever they change.
	Tune func(engine.Settings)
	// Curvature is needed only for the merit function, and only when ν > 0.
	Curvature Curvature
	// StopOnPrimal leaves the multiplier out of the stopping test.
	StopOnPrimal bool
	// Show, if set, completes a state whose X and Split are x and y, and returns
	// its number of nonzeros. Without it, the pattern is that of x.
	Show func(*engine.State) (nonzeros int)
}

// Curvature holds the constants of the paper's Theorem 3.5.
type Curvature struct {
	H, Psi float64 // the Lipschitz constants of ∇H and of ∇ψ, where ψ makes the distance on y
	B      float64 // the least eigenvalue of BᵀB
}

// A Block is one variable x with its term f, its matrix A and its Bregman distance D.
// Its results must not depend on earlier calls, or a rewound run would differ.
type Block interface {
	Len() int
	// AddImage adds Ax to dst.
	AddImage(dst, x []float64)
	// Minimise sets x to a solution of the subproblem.
	Minimise(x []float64, s Subproblem)
	// Value returns f(x), for the x that Minimise last produced.
	Value(x []float64) float64
}

// A Subproblem is to minimise, over x,
//
//	f(x) + Slopeᵀx + (Rho/2)‖A(x − Old) + Gap‖² + Weight·D(x, Old).
type Subproblem struct {
	scratch []float64 // may be nil

	Old, Slope  []float64 // as long as x
	Gap         []float64 // as long as b
	Rho, Weight float64
}

// A Coupling is a function of all the blocks of x together.
type Coupling interface {
	// AddSlope adds scale times a gradient or subgradient at x to slope, and returns the value.
	AddSlope(slope []float64, scale float64, x []float64) float64
}

func (m *Model) lenX() (n int) {
	for _, block := range m.X {
		n += block.Len()
	}
	return n
}

// check makes a model in order to examine it.
func (p Problem) check(s engine.Settings) error {
	m := p(s)
	switch {
	case len(m.X) == 0 || m.Y == nil || len(m.B) == 0:
		return errors.New("a model needs at least one block of x, the block y, and b")
	case m.X0 != nil && len(m.X0) != m.lenX():
		return fmt.Errorf("the start has %d entries of x, but the blocks have %d", len(m.X0), m.lenX())
	case m.Y0 != nil && len(m.Y0) != m.Y.Len():
		return fmt.Errorf("the start has %d entries of y, but its block has %d", len(m.Y0), m.Y.Len())
	case s.Get(keyNu) > 0 && !(m.Curvature.B > 0):
		return errors.New("with nu above 0, the merit function needs the model's Curvature")
	}
	return linalg.CheckVector("b", m.B, len(m.B))
}
