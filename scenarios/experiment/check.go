package experiment

import (
	"context"
	"fmt"

	"admmlab/engine"
)

// CheckTolerance is the most that either figure of a [Check] may be.
const CheckTolerance = 1e-4

// keyPolish is the key that the scenarios share for a local search after the run.
const keyPolish = "polish"

// A Check is what the problem itself says of a point, whichever solver found it. Each figure is a share of the
// size of the terms that make it up, so that no change of units moves it.
type Check struct {
	Violation  float64 // of the constraints
	Optimality float64 // how far the first-order conditions are from holding
	// NoMinimum says that the point is stationary, but that the objective falls along a feasible direction.
	NoMinimum bool
	// RunsOff says why the point is not optimal: the objective goes on falling, ever more slowly, far beyond it.
	RunsOff bool
}

// Holds reports whether the point is feasible, and a solution to first order. It is false of nil, and of NaN.
func (c *Check) Holds() bool { return c != nil && c.isFeasible() && c.isStationary() && !c.NoMinimum }

func (c *Check) isFeasible() bool   { return c.Violation <= CheckTolerance }
func (c *Check) isStationary() bool { return c.Optimality <= CheckTolerance }
func (c *Check) fails() bool        { return c != nil && !c.Holds() }

const stoppedShort = "Stopped short"

// fault words a check that has failed although the solver's stopping test was met.
func (c *Check) fault(s engine.Settings) (headline, caveat string) {
	switch {
	case !c.isFeasible():
		return "Converged, not feasible", fmt.Sprintf(
			"The stopping test was met, but the answer breaks a constraint by %s of its size.", percent(c.Violation))
	case c.RunsOff:
		return "No minimiser", "The stopping test was met, but the objective still falls, ever more slowly, far " +
			"beyond this point. It may have no minimiser; add a bound or a penalty."
	case !c.isStationary():
		return stoppedShort,
			"The stopping test was met, but the answer fails the check of optimality; " + howToGoOn(s) + "."
	}
	return "Stationary, but no minimum",
		"The slope is 0 here, but the objective falls nearby: this is a saddle or a maximum. Try another start."
}

func howToGoOn(s engine.Settings) string {
	for _, key := range []string{Exact.Key, keyPolish} {
		if s.GetOr(key, 1) == 0 {
			return fmt.Sprintf("try other settings, or use the setting %q to finish the answer", key)
		}
	}
	return "try milder settings, or rescale the data"
}

func percent(share float64) string { return Number(100*share, 2) + "%" }

// quickCheck checks a converged iterate, if the problem can do that at little cost. Otherwise it returns nil.
func (in *Instance) quickCheck(s *engine.Snapshot) *Check {
	if !in.analysis.CheckIsQuick || s.Verdict.Status != engine.Converged {
		return nil
	}
	check := in.analysis.Check(context.Background(), s.X, s.Settings)
	return &check
}

func (in *Instance) check(ctx context.Context, x, multiplier []float64, s engine.Settings) Check {
	if in.analysis.CheckAnswer != nil {
		return in.analysis.CheckAnswer(ctx, x, multiplier, s)
	}
	return in.analysis.Check(ctx, x, s)
}

// withCheck returns an assessment with the check and the certificate of its answer, if the problem has them.
func (in *Instance) withCheck(ctx context.Context, s *engine.Snapshot, a Assessment) (Assessment, error) {
	if in.analysis.Check != nil && a.Check == nil {
		check := in.check(ctx, a.Answer(s).X, a.AnswersMultiplier(s), s.Settings)
		a.Check = &check
	}
	if in.analysis.Certify != nil {
		certificate, err := in.analysis.Certify(ctx, a.Answer(s).X)
		a.Certificate = &certificate
		return a, err
	}
	return a, ctx.Err()
}

// IsSolved reports whether the answer passes the problem's own check. A problem with no minimum is never solved.
func (in *Instance) IsSolved(a Assessment) bool { return a.Check.Holds() && !in.analysis.Unbounded }
