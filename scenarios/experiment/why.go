package experiment

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/stability"
)

// This file puts an explanation into words.

// The kinds of explanation.
const (
	KindStable      = "stable"
	KindUnstable    = "unstable"
	KindNoRestPoint = "no-rest-point"
	KindUnknown     = "unknown"
)

// Kind is unknown where the analysis does not apply, and also where its finding does not account for the run.
func (e *Explanation) Kind() string {
	if e.isContradicted() {
		return KindUnknown
	}
	return [...]string{KindUnknown, KindStable, KindUnstable, KindNoRestPoint}[e.finding.Fate]
}

func (e *Explanation) isContradicted() bool {
	switch e.finding.Fate {
	case stability.Lost:
		return false
	case stability.Stable:
		return NeedsCure(e.heading)
	}
	return e.heading.Status == engine.Converged || e.heading.Shrinking
}

// Why answers that question in a sentence or two, for the run as it now stands.
func (e *Explanation) Why(now *engine.Snapshot) string {
	switch fate := e.finding.Fate; {
	case fate == stability.Lost:
		return "The analysis of stability does not apply here: " + e.finding.Reason.Error() + "."
	case e.isContradicted():
		return e.describeContradiction()
	case fate == stability.Restless:
		return e.describeRestless()
	case fate == stability.Unstable:
		return e.describeUnstable()
	}
	words := fmt.Sprintf("The solution is stable: a small disturbance shrinks by a factor of %s an iteration",
		e.roughly()+factor(e.Radius))
	if e.Settings.GetOr(engine.Accelerate, 0) != 0 {
		words += " without acceleration"
	}
	if rate := ObservedRate(now); rate > 0 && rate < 1 {
		words += ", and this run's steps shrink by " + factor(rate)
	}
	if _, declared := e.Settings.Param(engine.Rho); declared && hasMovedPenalty(now) {
		words += ", if ρ is held at " + Number(e.Settings.Get(engine.Rho), 3)
	}
	return words + "."
}

// roughly qualifies a figure that is of one side of a kink.
func (e *Explanation) roughly() string {
	if e.finding.OneSided {
		return "roughly "
	}
	return ""
}

// factor writes enough digits to show how far from 1 a factor is.
func factor(value float64) string {
	decimals := min(max(1-math.Floor(math.Log10(math.Abs(value-1))), 2), 8)
	return fmt.Sprintf("%.*f", int(decimals), value)
}

func (e *Explanation) describeUnstable() string {
	words := "The solution is unstable: a small disturbance grows by a factor of " +
		e.roughly() + factor(e.Radius) + " an iteration"
	if e.Radius < 1+1e-7 {
		words = "The solution is not stable: a small disturbance neither grows nor dies"
	}
	turns := func(value complex128) bool { return math.Abs(cmplx.Phase(value)) > 1e-3 }
	swings := slices.IndexFunc(e.Eigenvalues, turns)
	if swings >= 0 && cmplx.Abs(e.Eigenvalues[swings]) > 1-1e-7 {
		words += ", and swings with a period of " + Number(2*math.Pi/math.Abs(cmplx.Phase(e.Eigenvalues[swings])), 3)
	}
	return words + "." + e.describeWayOut(engine.Beta, engine.Rho, engine.Mu, engine.Alpha)
}

func (e *Explanation) describeRestless() string {
	words := "No rest point at this step"
	if p, declared := e.Settings.Param(engine.Rho); declared {
		words = "No rest point at ρ = " + p.Brief(e.Settings.Get(p.Key))
	}
	words += ": one step from the solution found trips a threshold, and jumps by " + Number(e.finding.Jump, 2) + "."
	if _, declared := e.Settings.Param(engine.Beta); declared {
		words += " Smoothing cannot help, since z = x at rest."
	}
	return words + e.describeWayOut(engine.Rho, engine.Mu)
}

// describeWayOut gives the boundary of the first of some sliders that has one, or else of any.
func (e *Explanation) describeWayOut(keys ...string) string {
	if len(e.Boundaries) == 0 {
		return ""
	}
	rank := func(b Boundary) uint { return uint(slices.Index(keys, b.Key)) } // the others come last
	first := slices.MinFunc(e.Boundaries, func(a, b Boundary) int { return cmp.Compare(rank(a), rank(b)) })
	return " " + first.Prediction
}

func (e *Explanation) describeContradiction() string {
	if e.finding.Fate == stability.Stable {
		return "The eigenvalues do not explain this run: there is a stable solution, but the run is out of its reach."
	}
	return "The eigenvalues do not explain this run: it is settling, though the solution examined would not hold " +
		"if it were disturbed."
}

// prediction says on which side of a boundary the solution is the better off.
func prediction(p engine.Param, b stability.Boundary) string {
	better, side := b.Above, "above"
	if b.Below < b.Above {
		better, side = b.Below, "below"
	}
	promise := "It is stable"
	if better != stability.Stable {
		promise = "It is at rest"
	}
	return fmt.Sprintf("%s for %s %s %s.", promise, p.Label(), side, Number(b.Value, 3))
}

// ObservedRate returns the factor by which a run's steps have lately shrunk in an iteration, or 0 if it is too soon
// to tell, or ρ was moving. It fits a line to their logarithms.
func ObservedRate(s *engine.Snapshot) float64 {
	if hasMovedPenalty(s) {
		return 0
	}
	var iterations, logSteps []float64
	for i, c := range lately(s) {
		if c.Step.Max > 0 {
			iterations, logSteps = append(iterations, float64(i)), append(logSteps, math.Log(c.Step.Max))
		}
	}
	if len(iterations) < 10 {
		return 0
	}
	_, slope := stat.LinearRegression(iterations, logSteps, nil, false)
	return math.Exp(slope)
}

// lately returns the later half of the iterations since the last change.
func lately(s *engine.Snapshot) []engine.Column {
	since := s.Iteration
	if n := len(s.Changes); n > 0 {
		since -= s.Changes[n-1].Iteration
	}
	return s.Recent.Columns[max(len(s.Recent.Columns)-since/2, 0):]
}

func hasMovedPenalty(s *engine.Snapshot) bool {
	return slices.ContainsFunc(lately(s), func(c engine.Column) bool { return c.Penalty.Max != s.Penalty })
}

// Iteration says which one the eigenvalues are of, if that is not simply the run's own.
func (e *Explanation) Iteration(now *engine.Snapshot) string {
	var parts []string
	if e.Settings.GetOr(engine.Accelerate, 0) != 0 {
		parts = append(parts, "without acceleration")
	}
	if _, declared := e.Settings.Param(engine.Rho); declared && now.Penalty != 0 {
		parts = append(parts, "ρ held at "+Number(e.Settings.Get(engine.Rho), 3))
	}
	return strings.Join(parts, ", ")
}
