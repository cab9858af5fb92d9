package scenarios

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/complementarity"
)

// An Assessment is what can be said of a run from outside it. Any part may be nil.
type Assessment struct {
	// Optimum is the exact optimum under the run's settings, where that can be found.
	Optimum *Solution
	// These two are about a run's last iterate. Finished is that point polished, or made exactly sparse.
	Finished    *Solution
	Certificate *complementarity.Certificate
	// Cure is not found by Assess, but by [Instance.FindCure].
	Cure *Cure
}

// A Solution is a point with its objective.
type Solution struct {
	X         []float64
	Objective float64
	Nonzeros  int // of whatever the problem counts
}

// A yardstick returns the exact optimum, or nil if that would take too long.
type yardstick func(context.Context, engine.Settings) (*Solution, error)

// remembered keeps a yardstick's last answer for as long as the settings define the same problem.
func remembered(find yardstick) yardstick {
	type answer struct {
		settings engine.Settings
		optimum  *Solution
	}
	var last atomic.Pointer[answer]
	return func(ctx context.Context, s engine.Settings) (*Solution, error) {
		if known := last.Load(); known != nil && known.settings.SameProblem(s) {
			return known.optimum, nil
		}
		optimum, err := find(ctx, s)
		if err == nil {
			last.Store(&answer{s, optimum})
		}
		return optimum, err
	}
}

// Assess finds the exact optimum and, if the run has ended, judges its last
// iterate. That can take seconds. The only error is the context's.
func (in *Instance) Assess(ctx context.Context, s *engine.Snapshot, ended bool) (a Assessment, err error) {
	if ended {
		a, err = in.Finish(ctx, s)
	}
	if in.optimum != nil && err == nil {
		a.Optimum, err = in.optimum(ctx, s.Settings)
	}
	if err != nil {
		return Assessment{}, err
	}
	return a, nil
}

// Finish is Assess without the exact optimum.
func (in *Instance) Finish(ctx context.Context, s *engine.Snapshot) (a Assessment, err error) {
	if in.finish != nil && s.Iteration > 0 && s.Verdict.Status != engine.Diverged {
		err = in.finish(ctx, s, &a)
	}
	return a, err
}

// IsOptimal compares an objective with the exact optimum, allowing for what a stopping test leaves.
func (a Assessment) IsOptimal(objective float64) bool {
	if a.Optimum == nil {
		return false
	}
	nearZero := min(1e-9, 1e-13*floats.Dot(a.Optimum.X, a.Optimum.X)) // for an optimum of 0, on data of any scale
	return math.Abs(objective-a.Optimum.Objective) <= 1e-5*math.Abs(a.Optimum.Objective)+nearZero
}

// describe returns sentences about a run that has ended, each after a space.
func (a Assessment) describe(s *engine.Snapshot, v View) (text string) {
	optimal := s.Verdict.Status == engine.Converged && a.IsOptimal(s.Objective)
	switch c := a.Certificate; {
	case c == nil || optimal || s.Verdict.Status != engine.Converged:
	case !c.Holds():
		text += " It fails the KKT check."
	case c.Convex:
		text += " The KKT check proves it a local minimum."
	default:
		text += " It passes the KKT check."
	}
	if a.Finished != nil && !optimal {
		text += fmt.Sprintf(" %s: objective %s.", v.finishing(a.Finished), Number(a.Finished.Objective, 4))
	}
	if a.Finished != nil && !optimal && a.IsOptimal(a.Finished.Objective) {
		return strings.TrimSuffix(text, ".") + ", the exact optimum."
	}
	if a.Optimum != nil && !optimal && (s.Verdict.Status == engine.Converged || a.Finished != nil) {
		text += fmt.Sprintf(" The exact optimum is %s.", Number(a.Optimum.Objective, 4))
	}
	return text
}
