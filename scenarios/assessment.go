package scenarios

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/complementarity"
)

// An Assessment is what can be said of a run from outside it. Any part may be nil.
type Assessment struct {
	// Optimum is the exact optimum under the run's settings, where that can be found.
	Optimum *Solution
	// These two are about a run's last iterate.
	Polished    *Solution
	Certificate *complementarity.Certificate
}

// A Solution is a point with its objective.
type Solution struct {
	X         []float64
	Objective float64
}

// Nonzeros returns the number of entries of X that are not 0.
func (s *Solution) Nonzeros() int { return floats.Count(func(v float64) bool { return v != 0 }, s.X) }

// Assess finds the exact optimum and, if the run has ended, judges its last
// iterate. That can take seconds. The only error is the context's.
func (in *Instance) Assess(ctx context.Context, s *engine.Snapshot, ended bool) (a Assessment, err error) {
	if in.optimum != nil {
		if a.Optimum, err = in.optimum(ctx, s.Settings); err != nil {
			return Assessment{}, err
		}
	}
	if in.finish != nil && ended && s.Iteration > 0 && s.Verdict.Status != engine.Diverged {
		if err := in.finish(ctx, s, &a); err != nil {
			return Assessment{}, err
		}
	}
	return a, nil
}

// isOptimal allows for what a stopping test leaves.
func (a Assessment) isOptimal(objective float64) bool {
	return a.Optimum != nil && math.Abs(objective-a.Optimum.Objective) <= 1e-5*math.Abs(a.Optimum.Objective)+1e-9
}

// describe returns sentences about a converged run, each after a space.
func (a Assessment) describe(s *engine.Snapshot) (text string) {
	optimal := a.isOptimal(s.Objective)
	switch c := a.Certificate; {
	case c == nil || optimal:
	case !c.Holds():
		text += " It fails the KKT check."
	case c.Convex:
		text += " The KKT check proves it a local minimum."
	default:
		text += " It passes the KKT check."
	}
	if a.Polished != nil && !optimal {
		text += " Polished: " + Number(a.Polished.Objective, 4) + "."
	}
	if a.Optimum != nil && !optimal {
		text += fmt.Sprintf(" The exact optimum is %s.", Number(a.Optimum.Objective, 4))
	}
	return text
}
