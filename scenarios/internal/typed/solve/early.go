package solve

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/setting"
)

// ADMM comes near a solution long before its steps are tiny. So its point is checked now and then, and the polish is
// tried at iterations 100, 400, 1,600 and so on. A try that fails leaves the run as it was.
const (
	firstCheck           = 40
	firstPolish, laterBy = 100, 4
	// A polish may do this many times the work of the iterations so far.
	polishShare = 300
)

type earlyFinish struct {
	checks, polishes bool
	tolerance        float64
	judge            *check.Judge // made when first needed
	progress
}

type progress struct {
	iterations, nextCheck, lastPolish int
	// residuals are those of the last two iterations that were a power of 2, the later first.
	residuals [2]float64
}

// isNearlyThere reports whether the run will meet its own test before it has taken twice as long again, if the residual
// goes on falling as it has. It is then left to.
func (e *earlyFinish) isNearlyThere(residual float64) bool {
	since := float64(e.iterations - 1<<bits.Len(uint(e.iterations))/4)
	return residual*math.Pow(residual/e.residuals[1], 2*float64(e.iterations)/since) <= e.tolerance
}

func (e *earlyFinish) tune(s engine.Settings) {
	e.tolerance = s.Get(engine.Tol)
	e.checks = s.GetOr(keyStop, onResiduals) != onResiduals && e.tolerance > 0
	e.polishes = e.checks && s.Get(keyStop) == onPolish && s.GetOr(setting.KeyPolish, 1) != 0
}

// plan returns whether to try now, and with how much work for a polish.
func (e *earlyFinish) plan(s *iterate, residual float64) (work float64, isDue bool) {
	if !e.checks || residual <= e.tolerance || e.iterations < firstCheck ||
		e.isNearlyThere(residual) && !s.HasPicture() { // whose residual only seems to fall steadily
		return 0, false
	}
	if e.polishes && e.iterations >= max(firstPolish, laterBy*e.lastPolish) {
		e.lastPolish = e.iterations
		return min(polishShare*float64(e.iterations)*float64(s.Work()), check.MostWork/4), true
	}
	return 0, e.iterations >= e.nextCheck && residual <= 1e-3
}

// try is called after each iteration. If it reaches a solution, it moves the iterate there.
func (e *earlyFinish) try(s *iterate, residual float64) bool {
	if e.iterations++; bits.OnesCount(uint(e.iterations)) == 1 {
		e.residuals = [2]float64{residual, e.residuals[0]}
	}
	work, isDue := e.plan(s, residual)
	if !isDue {
		return false
	}
	if e.judge == nil || e.judge.Program != s.Program {
		e.judge = s.problem.NewJudge(s.Model)
	}
	if work == 0 && e.polishes && e.judge.IsCheap() { // then the polish is worth waiting for, since it is exact
		return false
	}
	found := e.judge.Finish(context.Background(), check.Answer{X: s.readSolution(), Y: s.Lambda}, work)
	if !found.Check.Holds() || work == 0 && !e.judge.IsFinal(found) {
		excess := max(found.Check.Optimality, found.Check.Violation) / experiment.CheckTolerance
		e.nextCheck = int(float64(e.iterations) * min(max(math.Pow(excess, 0.4), 1.15), 1.5))
		return false
	}
	found.X, found.Y = slices.Clone(found.X), slices.Clone(found.Y)
	s.problem.lastFinishing.Store(&finishing{s.Model, found.Answer, found})
	s.jumpTo(found.Answer)
	e.nextCheck = 0
	return true
}

func (s *iterate) jumpTo(a check.Answer) {
	copy(s.X, a.X)
	copy(s.Z, a.X)
	copy(s.Lambda, a.Y)
	s.applyM()
	s.UpdateV(s.Anchor())
	for _, c := range s.copies { // so that the solution read from them is the one that passed
		s.V[c.Row] = s.Mx[c.Row]
	}
	linalg.SubTo(s.Gap, s.Mx, s.V)
}

// StopsByPolish reports whether the settings let the polish end the run, from wherever that has got to.
func StopsByPolish(s engine.Settings) bool { return s.GetOr(keyStop, onResiduals) == onPolish }
