// The rules for ρ. With r and s the primal and dual residuals, and R and S the same against their own scales:
//
//	residuals  ρ ← 2ρ if ‖r‖ > 10‖s‖, and ρ/2 if ‖s‖ > 10‖r‖
//	relative   ρ ← ρ√(R/S), if that is over 3 times as large or small; the wait then grows by half
//	spectral   ρ ← the geometric mean of the two blocks' curvatures, of those that can be estimated
//
// They are from He, Yang and Wang, "Alternating Direction Method with Self-Adaptive Penalty Parameters for Monotone
// Variational Inequalities"; Wohlberg, "ADMM Penalty Parameter Selection by Residual Balancing"; and Xu, Figueiredo and
// Goldstein, "Adaptive ADMM with Spectral Penalty Parameter Selection".

package speedup

import (
	"cmp"
	"math"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// A rule returns the ρ for the next step.
type rule func(observation) float64

const (
	// mostMoves lets ρ come to rest, without which even convex ADMM need not converge.
	mostMoves = 100
	// reach is how far ρ may go from where a rule found it, either way. Where a residual is 0, it would go on for ever.
	reach = 1e8
)

// rules holds what any of them remembers.
type rules struct {
	counts
	// The blocks as they were when last looked at.
	smooth, penalised admm.Block
}

type counts struct {
	moves    int
	waited   int     // iterations since ρ last moved, or the blocks were looked at
	first    float64 // the ρ that the rule found
	hasSeen  bool    // the blocks
	patience float64 // the iterations that must pass between two moves
}

func (r *rules) named(name string) rule {
	switch name {
	case Residuals:
		return r.residuals
	case Relative:
		return r.relative
	case Spectral:
		return r.spectral
	}
	return nil
}

func (r *rules) forget() { r.counts = counts{patience: 2} }

func (r *rules) keep(m *engine.Memory) {
	engine.Keep(m, &r.counts)
	engine.KeepGrowing(m, &r.smooth.Value, &r.smooth.Multiplier, &r.penalised.Value, &r.penalised.Multiplier)
}

// scale returns ρ times a factor, within the limits that bring every rule to rest.
func (r *rules) scale(rho, factor float64) float64 {
	r.first = cmp.Or(r.first, rho)
	if r.moves >= mostMoves || factor == 1 || math.IsNaN(factor) {
		return rho
	}
	r.moves++
	return prox.Clip(factor*rho, r.first/reach, r.first*reach)
}

func (r *rules) residuals(o observation) float64 {
	const imbalance = 10
	switch {
	case o.primal > imbalance*o.dual:
		return r.scale(o.rho, 2)
	case o.dual > imbalance*o.primal:
		return r.scale(o.rho, 0.5)
	}
	return o.rho
}

func (r *rules) relative(o observation) float64 {
	const least, most = 3, 100
	r.waited++
	factor := math.Sqrt(o.primal / o.primalScale / (o.dual / o.dualScale))
	if float64(r.waited) < r.patience || !(max(factor, 1/factor) > least) {
		return o.rho
	}
	r.waited, r.patience = 0, 1.5*r.patience
	return r.scale(o.rho, prox.Clip(factor, 1.0/most, most))
}

func (r *rules) spectral(o observation) float64 {
	if r.waited++; r.hasSeen && r.waited < 2 {
		return o.rho
	}
	var ofH, ofP float64
	if r.hasSeen {
		ofH, ofP = curvature(r.smooth, o.blocks.Smooth, -1), curvature(r.penalised, o.blocks.Penalised, 1)
	}
	r.waited, r.hasSeen = 0, true
	remember(&r.smooth, o.blocks.Smooth)
	remember(&r.penalised, o.blocks.Penalised)
	return r.scale(o.rho, cmp.Or(math.Sqrt(ofH*ofP), ofH, ofP, o.rho)/o.rho)
}

// curvature is Barzilai and Borwein's estimate, from the moves of a block and of its slope, which is its multiplier
// times the sign. It is 0 if the two are too weakly correlated to trust. It overwrites the earlier block.
func curvature(earlier, now admm.Block, sign float64) float64 {
	const leastCorrelation = 0.2
	move := linalg.SubTo(earlier.Value, now.Value, earlier.Value)
	turn := linalg.SubTo(earlier.Multiplier, now.Multiplier, earlier.Multiplier)
	along := sign * linalg.Dot(move, turn)
	if !(along > leastCorrelation*linalg.Norm(move)*linalg.Norm(turn)) ||
		isRounding(linalg.Norm(move), now.Value) || isRounding(linalg.Norm(turn), now.Multiplier) {
		return 0
	}
	low, high := along/linalg.Dot(move, move), linalg.Dot(turn, turn)/along
	if 2*low > high {
		return low
	}
	return high - low/2
}

// atRestart is the rule of Halpern's iteration: ρ ← ρ√(‖Δλ‖/(ρ‖Δv‖)), with the moves since the last restart.
func (r *rules) atRestart(now admm.Block, rho float64) float64 {
	const most = 10
	factor := 1.0
	if r.hasSeen {
		turn := linalg.Distance(now.Multiplier, r.penalised.Multiplier)
		move := linalg.Distance(now.Value, r.penalised.Value)
		if !isRounding(move, now.Value) || !isRounding(turn, now.Multiplier) {
			factor = prox.Clip(math.Sqrt(turn/(rho*move)), 1.0/most, most)
		}
	}
	r.hasSeen = true
	remember(&r.penalised, now)
	return r.scale(rho, factor)
}

// isRounding reports whether a vector has moved too little for the move to tell anything.
func isRounding(move float64, of []float64) bool { return move <= 1e-12*linalg.Norm(of) }

func remember(dst *admm.Block, b admm.Block) {
	dst.Value, dst.Multiplier = copied(dst.Value, b.Value), copied(dst.Multiplier, b.Multiplier)
}
