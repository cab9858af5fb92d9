package sparseqp

import (
	"context"

	"admmlab/engine"
)

// ADMM comes near the active set long before its residuals are small, and from there the polish is much the quicker.
// So it is tried at iterations 100, 400, 1,600 and so on. A try that fails leaves the run as it was.
const (
	firstTry, laterBy = 100, 4
	// A try may do this many times the work of the iterations so far, up to about a second's.
	tryShare, mostPerTry = 60, polishWork / 8
)

type earlyPolish struct {
	problem   *Problem
	isOn      bool
	tolerance float64
	progress
}

type progress struct {
	iterations, lastTry int
	residual            float64 // of the last iteration
}

func (e *earlyPolish) tune(s engine.Settings) {
	e.tolerance = s.Get(engine.Tol)
	e.isOn = s.Get(stopParam.Key) == onPolish && s.GetOr("polish", 1) != 0 && e.tolerance > 0
}

// try is called after each iteration's updates. If the polish reaches the solution, it moves the iterate there.
func (e *earlyPolish) try(s *iterate) engine.Events {
	if e.iterations++; !e.isOn || e.iterations < max(firstTry, laterBy*e.lastTry) || e.residual <= e.tolerance {
		return 0
	}
	e.lastTry = e.iterations
	work := min(tryShare*float64(e.iterations)*e.problem.StepWork(), mostPerTry)
	x, y := s.pointOf(point{s.X, s.estimate})
	polished := newSubproblem(e.problem, e.problem.balanced, work).polish(context.Background(), x, y, polishedTo)
	if !polished.Converged {
		return 0
	}
	at := s.pointIn(polished.X, polished.Y)
	copy(s.X, at.x)
	copy(s.Z, at.x)
	copy(s.Lambda, at.y)
	s.A.Apply(s.Mx, s.X)
	return engine.Polished
}
