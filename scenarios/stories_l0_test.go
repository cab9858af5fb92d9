package scenarios

import "admmlab/engine"

func findsTheTruth(tr trial) bool {
	s := tr.until(5000)
	return is(engine.Converged, s) && !s.Verdict.Infeasible && tr.hasTrueSupport(s)
}

func certified(tr trial) bool {
	return is(engine.Converged, tr.until(tr.until(0).Iteration+5000)) && tr.assess().Certificate.Holds()
}

var l0Stories = []story{
	{"l0-regression", "flicker", 28, seeds, func(tr trial) bool {
		s := tr.until(600)
		if !is(engine.Oscillating, s) || s.Verdict.Period != 0 || s.Nonzeros < 10 || !tr.accept() || !findsTheTruth(tr) {
			return false
		}
		tr.change(engine.Beta, 1)
		return is(engine.Oscillating, tr.until(tr.until(0).Iteration+1500))
	}},
	{"l0-regression", "smoothed", 28, seeds, func(tr trial) bool {
		if !findsTheTruth(tr) {
			return false
		}
		tr.change(engine.Mu, 0)
		return is(engine.Oscillating, tr.until(4000))
	}},
	{"l0-regression", "stiff", 28, seeds, findsTheTruth},
	{"l0-regression", "damped", seeds, seeds, func(tr trial) bool {
		s := tr.until(5000)
		return is(engine.Converged, s) && s.Feasibility > 0.1 && tr.report().Caveat != ""
	}},
	{"l0-regression", "hidden-cycle", seeds, seeds, func(tr trial) bool {
		s := tr.until(2000)
		return is(engine.Oscillating, s) && s.Verdict.Period == 2 && s.StillFor > 100 && s.Step > 1
	}},
	{"l0-regression", "dense-trap", seeds, seeds, func(tr trial) bool {
		s := tr.until(5000)
		return is(engine.Converged, s) && s.Nonzeros >= 95
	}},
	{"l0-regression", "growing-penalty", 25, seeds, func(tr trial) bool { return findsTheTruth(tr) && tr.until(0).Penalty > 0.3 }},
	{"l0-regression", "projection", 27, seeds, findsTheTruth},
	{"l0-regression", "thresholding", 22, seeds, func(tr trial) bool { return !findsTheTruth(tr) && is(engine.Converged, tr.until(0)) }},
	{"l0-regression", "warm-thresholding", 25, seeds, findsTheTruth},

	{"l0-regression", "yardstick", 20, seeds, func(tr trial) bool {
		s, a := tr.until(5000), tr.assess()
		if a.Finished.Objective > s.Objective || a.Optimum.Objective > a.Finished.Objective*(1+1e-12) {
			tr.t.Errorf("the run, its polish and the optimum are out of order: %g, %g, %g", s.Objective, a.Finished.Objective, a.Optimum.Objective)
		}
		return certified(tr) && !a.IsOptimal(a.Finished.Objective)
	}},
	{"l0-regression", "paper-size", 2, 2, func(tr trial) bool {
		s := tr.until(20000)
		return is(engine.Converged, s) && tr.under("iht").until(20000).Objective > 3*s.Objective &&
			tr.under("iht-warm").until(20000).Objective > 1.2*s.Objective
	}},

	{"l0-constrained", "portfolio", 28, seeds, func(tr trial) bool {
		s := tr.until(5000)
		return certified(tr) && s.Nonzeros <= 8 && s.Penalty > 0.1 && tr.with("gamma=0.1").until(5000).Nonzeros < s.Nonzeros
	}},
	{"l0-constrained", "restless", 8, 12, func(tr trial) bool {
		return tr.calledOscillating(1, 3000) != 0 && tr.accept() && certified(tr)
	}},
	{"l0-constrained", "stress", 10, 10, certified},
	{"l0-constrained", "indefinite-box", seeds, seeds, func(tr trial) bool {
		return certified(tr) && !tr.assess().Certificate.Convex && tr.Run.Change(engine.Rho, 0.99, false) != nil
	}},
}
