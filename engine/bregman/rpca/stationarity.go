package rpca

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// An objective is the problem's under some settings, with T = L + S. It is for the use of one goroutine.
type objective struct {
	*Problem
	gamma, tau float64
	shrinker   *fineShrinker
	top        *linalg.TopPair // nil without −τ‖S‖₂
	g          []float64       // τuvᵀ, the slope of τ‖S‖₂
}

// IsConvex reports whether the settings are those of [Convex], whose objective lacks −τ‖S‖₂.
func IsConvex(s engine.Settings) bool {
	_, isBPL := s.Param(engine.Mu)
	return !isBPL
}

func (p *Problem) convexObjective(gamma, tau float64) *objective {
	return &objective{Problem: p, gamma: gamma, tau: tau, shrinker: p.newFineShrinker(), g: p.matrix()}
}

func (p *Problem) objectiveOf(s engine.Settings) *objective {
	o := p.convexObjective(s.Get(engine.Gamma), s.Get(keyTau))
	if !IsConvex(s) {
		o.top = linalg.NewTopPair(p.rows, p.cols)
	}
	return o
}

// linearise sets g at S, and returns τ‖S‖₂. Both are 0 for the convex objective.
func (o *objective) linearise(sparse []float64) float64 {
	if o.top == nil {
		return 0
	}
	norm := o.top.Find(sparse)
	for i, u := range o.top.Left {
		floats.ScaleTo(o.g[i*o.cols:(i+1)*o.cols], o.tau*u, o.top.Right)
	}
	return o.tau * norm
}

// misfit returns M − L − S.
func (o *objective) misfit(low, sparse []float64) []float64 {
	misfit := linalg.SubTo(o.matrix(), o.m, low)
	return linalg.SubTo(misfit, misfit, sparse)
}

func (o *objective) value(low, sparse []float64) float64 {
	misfit := o.misfit(low, sparse)
	penalties := floats.Sum(o.shrinker.singularValues(low)) + o.tau*floats.Norm(sparse, 1) - o.linearise(sparse)
	return penalties + o.gamma/2*linalg.Dot(misfit, misfit)
}

// Stationarity says how far x, which is L and then S, is from the first-order conditions
//
//	γ(M − L − S) ∈ ∂‖L‖⁎   and   γ(M − L − S) ∈ τ∂‖S‖₁ − τuvᵀ.
//
// It is how far L or S would move if it alone were fitted again, as a share of the misfit M − L − S. Beside L
// or M instead, an offset would hide any error.
func (p *Problem) Stationarity(x []float64, s engine.Settings) float64 {
	return p.objectiveOf(s).stationarity(x[:len(p.m)], x[len(p.m):])
}

func (o *objective) stationarity(low, sparse []float64) float64 {
	size := linalg.Norm(o.misfit(low, sparse))
	if math.IsNaN(size - size) {
		return math.NaN()
	}
	refitted := linalg.SubTo(o.matrix(), o.m, sparse)
	o.shrinker.shrink(refitted, refitted, 1/o.gamma)
	move := linalg.Distance(refitted, low)

	o.linearise(sparse)
	o.fitSparse(refitted, low)
	move = max(move, linalg.Distance(refitted, sparse))
	if move == 0 {
		return 0
	}
	return move / max(size, move)
}

// fitSparse sets S to the best for this L, with τ‖S‖₂ linearised.
func (o *objective) fitSparse(sparse, low []float64) {
	target := linalg.SubTo(o.matrix(), o.m, low)
	linalg.AddScaled(target, 1/o.gamma, o.g)
	linalg.Soft(sparse, target, o.tau/o.gamma)
}
