package scenarios

import (
	"math"

	"admmlab/engine"
)

func endsAtAVertex(tr trial) bool {
	s := tr.until(20000)
	return is(engine.Converged, s) && describeBounds(s) == "5 of 40 entries off their bounds"
}

func solvesTheSaddle(tr trial, within int) bool {
	s := tr.until(within)
	return is(engine.Converged, s) && math.Hypot(s.X[0]-3, s.X[1]-2) < 1e-6
}

// dearerThanASingleLoop reports whether the run converges, in more gradients than smoothed-admm takes.
func dearerThanASingleLoop(tr trial) bool {
	s := tr.until(20000)
	return is(engine.Converged, s) && s.Gradients > 5*tr.under("smoothed-admm").with("tol=1e-5").until(20000).Gradients
}

var qpStories = []story{
	{"saddle-2d", "orbit", seeds, seeds, func(tr trial) bool {
		s := tr.until(1000)
		return is(engine.Oscillating, s) && math.Abs(s.Verdict.Period-29.4) < 0.1 && tr.accept() && solvesTheSaddle(tr, 1800)
	}},
	{"saddle-2d", "smoothed", seeds, seeds, func(tr trial) bool { return solvesTheSaddle(tr, 800) }},
	{"saddle-2d", "edge", seeds, seeds, func(tr trial) bool {
		if !tr.until(10000).Verdict.Shrinking || !solvesTheSaddle(tr, 30000) {
			return false
		}
		tr.change(engine.Beta, 0.3)
		return is(engine.Oscillating, tr.until(60000))
	}},
	{"saddle-2d", "stiff", 10, 10, func(tr trial) bool {
		return solvesTheSaddle(tr, 400) && solvesTheSaddle(tr.with("rho=2.2"), 50000) && is(engine.Oscillating, tr.with("rho=2.1").until(20000))
	}},

	{"box-qp", "rattle", 27, seeds, func(tr trial) bool { return is(engine.Oscillating, tr.until(1000)) && tr.accept() && endsAtAVertex(tr) }},
	{"box-qp", "smoothed", 28, seeds, endsAtAVertex},
	{"box-qp", "over-smoothed", 27, seeds, func(tr trial) bool {
		return is(engine.Undecided, tr.until(10000)) && is(engine.Converged, tr.until(200000))
	}},
	{"box-qp", "infeasible", seeds, seeds, func(tr trial) bool { return is(engine.Stalled, tr.until(5000)) }},
	{"box-qp", "unbounded", seeds, seeds, func(tr trial) bool { return is(engine.Diverged, tr.until(5000)) }},
	{"box-qp", "large", 1, 1, func(tr trial) bool {
		rattling := tr.until(1000)
		return is(engine.Oscillating, rattling) && tr.accept() &&
			tr.until(11000).Feasibility < rattling.Verdict.Seen.Feasibility.Max/100
	}},
	{"box-qp", "paper-scale", 0, 0, func(tr trial) bool {
		s := tr.until(tr.Iterations)
		return is(engine.Converged, s) && !s.Verdict.Infeasible && s.Iteration > 300_000
	}},

	{"two-block-qp", "single-loop", 27, seeds, func(tr trial) bool {
		s := tr.until(20000)
		return is(engine.Converged, s) && math.Abs(s.Gradients-float64(s.Iteration)) < 1e-6
	}},
	{"two-block-qp", "classic", 7, 10, dearerThanASingleLoop},
	{"two-block-qp", "penalty", 7, 10, func(tr trial) bool { return dearerThanASingleLoop(tr) && tr.until(0).Penalty > 1e4 }},
}
