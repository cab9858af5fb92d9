// Package composite minimises h(x) + P(Mx), for a smooth h, a linear M and a P
// that is known by its proximal map, by the methods of Li and Pong, "Global
// Convergence of Splitting Methods for Nonconvex Composite Optimization". Neither
// h nor P need be convex, and then every answer is a local solution.
//
// The ADMM schemes split the problem as h(x) + P(v) subject to Mx = v, with a
// multiplier λ. The paper writes y for v, z for −λ, and β for the penalty ρ.
// [engine.State.Multiplier] and [Problem.Start] have the paper's sign.
package composite

import (
	"context"
	"errors"
	"fmt"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
)

// A Problem is h(x) + P(Mx). It must not be modified once a run has started.
type Problem struct {
	H smooth.Function
	M linalg.Operator
	// P returns a new Map each time, or says why the settings allow none. To
	// make it depend on a setting, such as γ, declare that with [engine.Method.With].
	P func(engine.Settings) (prox.Map, error)

	// Twin, if set, returns a convex relaxation of P and a ρ that suits it. The
	// start "l1" solves that problem roughly first.
	Twin func(engine.Settings) (convex prox.Map, rho float64)
	// Start, if set, fills in a starting point other than x = 0 and λ = 0.
	Start func(s engine.Settings, x, lambda []float64)
	// Rescaled, if set, returns the same problem with data of about unit size. The methods here do not read it.
	Rescaled func(context.Context) (*Problem, Units)
}

// Units lead from a rescaled problem back to the given one, whose x is Origin + Size·x, and whose
// objective is Objective times as large. A nil Origin is 0.
type Units struct {
	Origin          []float64
	Size, Objective float64
}

// The figures of a problem in which parameters can be measured. L is the
// Lipschitz constant of ∇h, and σ the least eigenvalue of MMᵀ.
const (
	Threshold        engine.Unit = "ρ*"
	Lipschitz        engine.Unit = "L"
	InverseLipschitz engine.Unit = "1/L"
	LipschitzBySigma engine.Unit = "L/σ"
)

// Threshold returns a ρ* above which plain ADMM is guaranteed to descend, or +Inf
// if the paper gives none for this problem. It is far from necessary: oscillation
// begins well below it.
func (p *Problem) Threshold() float64 {
	sigma, _ := p.M.Spectrum()
	switch h := p.H.(type) {
	case *smooth.LeastSquares:
		if p.isIdentity() {
			return math.Sqrt2 * h.Lipschitz() // Example 2
		}
	case smooth.Distance:
		if sigma > 0 && h.Weight > 0 {
			return 2 * h.Weight / sigma // Example 3
		}
	}
	return math.Inf(1)
}

// measure takes 1 for a figure that the problem lacks.
func (p *Problem) measure(unit engine.Unit) float64 {
	if p.H == nil || p.M == nil {
		return 1 // check reports it
	}
	sigma, _ := p.M.Spectrum()
	figure := p.H.Lipschitz()
	switch {
	case unit == Threshold:
		figure = p.Threshold()
	case unit == InverseLipschitz:
		figure = 1 / figure
	case unit == LipschitzBySigma && sigma > 0:
		figure /= sigma
	}
	if figure == 0 || math.IsInf(figure, 0) {
		return 1
	}
	return figure
}

func (p *Problem) isIdentity() bool {
	copies, ok := p.M.(linalg.Copies)
	return ok && copies.Count == 1
}

func (p *Problem) check(s engine.Settings) error {
	if p.H == nil || p.M == nil || p.P == nil {
		return errors.New("a composite problem needs all of H, M and P")
	}
	if rows, n := p.M.Dims(); rows < 1 || n < 1 || !smooth.Takes(p.H, n) {
		return fmt.Errorf("the operator M is %d×%d, which does not fit h", rows, n)
	}
	if s.Text(keyStart) == startL1 && p.Twin == nil {
		return errors.New("start = l1 needs a convex twin of P, and this problem has none")
	}
	_, err := p.P(s)
	return err
}
