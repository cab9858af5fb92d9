package scenarios

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/picture"
)

func converges(tr trial) bool { return is(engine.Converged, tr.until(tr.until(0).Iteration+10000)) }

func neverSettles(tr trial) bool { return is(engine.Oscillating, tr.until(2000)) }

// quickerThan reports whether the run reaches the same point in fewer iterations than with a setting changed.
func (tr trial) quickerThan(assignment string) bool {
	other := tr.with(assignment)
	a, b := tr.until(20000), other.until(20000)
	return converges(tr) && converges(other) && a.Iteration < b.Iteration && floats.EqualApprox(a.X, b.X, 1e-4)
}

func oscillatesOnlyAtASmallRho(tr trial) bool {
	return findsTheTruth(tr) && neverSettles(tr.with("rho=0.02"))
}

func hasPeriod(period float64) func(trial) bool {
	return func(tr trial) bool {
		v := tr.until(1000).Verdict
		return v.Status == engine.Oscillating && v.Period == period && v.Seen.Objective == engine.Span{}
	}
}

func solvesAxIsZero(tr trial) bool { return converges(tr) && linalg.Norm(tr.until(0).X) < 1e-5 }

func growing(tr trial) bool { return tr.until(20000).Step > 1 }

var compositeStories = []story{
	{"sparse-recovery", "lasso", seeds, seeds, func(tr trial) bool {
		biased := floats.Norm(tr.until(5000).X, 1) < floats.Norm(tr.Truth, 1)
		return biased && tr.quickerThan("rho=0.1") && tr.quickerThan("rho=11")
	}},
	{"sparse-recovery", "plane", seeds, seeds, func(tr trial) bool {
		second := tr.until(2)
		prox := tr.Picture(second, Assessment{}).(picture.Updates)[1].(picture.Plane).Arrows[0]
		shrinks := math.Abs(max(math.Abs(prox.From.X)-0.3, 0)-math.Abs(prox.To.X)) < 1e-12 && prox.To.X == second.X[0]
		return shrinks && converges(tr) && floats.EqualApprox(tr.until(0).X, tr.until(0).Split, 1e-6)
	}},
	{"sparse-recovery", "balanced", seeds, seeds, func(tr trial) bool { return tr.quickerThan("balance=off") && tr.until(0).Penalty < 10 }},
	{"sparse-recovery", "relaxed", seeds, seeds, func(tr trial) bool { return tr.quickerThan("relax=1") }},
	{"sparse-recovery", "l0-flicker", 24, seeds, func(tr trial) bool {
		return is(engine.Oscillating, tr.until(500)) && tr.accept() && findsTheTruth(tr) && !converges(tr.with("rho=0.05", "beta=0.1"))
	}},
	{"sparse-recovery", "l0-doubling", 28, seeds, func(tr trial) bool { return findsTheTruth(tr) && tr.until(0).Penalty < 1 }},
	{"sparse-recovery", "l0-warm", 28, seeds, findsTheTruth},
	{"sparse-recovery", "l-half", 27, seeds, oscillatesOnlyAtASmallRho},
	{"sparse-recovery", "mcp", 27, seeds, oscillatesOnlyAtASmallRho},
	{"sparse-recovery", "scad", 27, seeds, oscillatesOnlyAtASmallRho},
	{"sparse-recovery", "capped-l1", 27, seeds, oscillatesOnlyAtASmallRho},

	{"violations", "restless", 28, seeds, func(tr trial) bool {
		return neverSettles(tr) && tr.accept() && converges(tr) && !converges(tr.with("mu=3", "beta=0.1"))
	}},
	{"violations", "guaranteed", seeds, seeds, func(tr trial) bool { return converges(tr) && tr.until(0).Nonzeros == 5 }},
	{"violations", "bold", 20, seeds, func(tr trial) bool {
		bold, safe := tr.until(5000), tr.with("rho=1.01x").until(5000)
		return is(engine.Converged, bold) && bold.Iteration < safe.Iteration && bold.Objective < safe.Objective
	}},
	{"violations", "warm", 16, seeds, func(tr trial) bool {
		return converges(tr) && tr.until(0).Objective < tr.with("start=zero").until(5000).Objective
	}},

	{"piecewise-constant", "wandering", 28, seeds, func(tr trial) bool { return neverSettles(tr) && tr.accept() && converges(tr) }},
	{"piecewise-constant", "settled", 10, seeds, func(tr trial) bool { return converges(tr) && tr.assess().IsOptimal(tr.until(0).Objective) }},
	{"piecewise-constant", "guaranteed", 27, seeds, func(tr trial) bool {
		s := tr.until(2000)
		return is(engine.Undecided, s) && s.Objective > 2*tr.assess().Optimum.Objective
	}},
	{"piecewise-constant", "doubling", 21, seeds, func(tr trial) bool { return converges(tr) && tr.assess().IsOptimal(tr.until(0).Objective) }},

	{"limit-cycle", "eight-cycle", 0, 0, func(tr trial) bool {
		for _, settings := range [][]string{{"rho=0.1", "eta=0.05"}, {"rho=0.569", "eta=0.892"}, {"rho=10", "eta=0.3"}} {
			if !hasPeriod(8)(tr.with(settings...)) {
				return false
			}
		}
		return hasPeriod(8)(tr) && math.Abs(tr.until(0).Feasibility-1/math.Sqrt2) < 1e-12
	}},
	{"limit-cycle", "longer", 0, 0, hasPeriod(12)},
	{"limit-cycle", "smoothed", 0, 0, func(tr trial) bool {
		return neverSettles(tr) && math.Abs(tr.until(0).X[1]) < 0.05 && tr.until(0).Feasibility > 0.9
	}},
	{"limit-cycle", "near", 0, 0, solvesAxIsZero},

	{"concave-ball", "short-step", seeds, seeds, func(tr trial) bool { return converges(tr) && tr.until(0).Nonzeros == 60 }},
	{"concave-ball", "long-step", 16, seeds, func(tr trial) bool {
		long, short := tr.until(5000), tr.with("step=1x").until(5000)
		return is(engine.Converged, long) && long.Iteration < short.Iteration && long.Objective > short.Objective
	}},
	{"concave-ball", "diamond", seeds, seeds, func(tr trial) bool { return converges(tr) && tr.until(0).Nonzeros == 1 }},
	{"concave-ball", "unstable", seeds, seeds, func(tr trial) bool { return is(engine.Diverged, tr.until(5000)) && converges(tr.with("rho=2x")) }},

	{"three-block", "diverging", 0, 0, func(tr trial) bool {
		return tr.calledOscillating(1, 5000) == 0 && is(engine.Diverged, tr.until(0)) &&
			is(engine.Diverged, tr.with("rho=0.1").until(5000)) && is(engine.Diverged, tr.with("rho=10").until(5000))
	}},
	{"three-block", "proximal", 0, 0, func(tr trial) bool {
		return solvesAxIsZero(tr) && !growing(tr.with("mu=1.55")) && growing(tr.with("mu=1.48"))
	}},
	{"three-block", "short-step", 0, 0, func(tr trial) bool {
		return solvesAxIsZero(tr) && !growing(tr.with("alpha=0.36")) && growing(tr.with("alpha=0.375")) && growing(tr.with("entry=1.1"))
	}},
	{"three-block", "smoothed", 0, 0, func(tr trial) bool {
		return solvesAxIsZero(tr) && tr.until(0).Iteration < 400 && growing(tr.with("beta=1"))
	}},
}
