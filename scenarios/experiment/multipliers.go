package experiment

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// Multipliers returns those of a run that has ended, in the user's units and order, with the sign of the formulas on
// screen. It returns nil if the method has none, or has them only for a scaled reformulation of the problem.
func (in *Instance) Multipliers(ctx context.Context, solver *Solver, s *engine.Snapshot, a Assessment) (y []float64) {
	if in.analysis.Multipliers != nil && s.Iteration > 0 {
		y = slices.Clone(in.analysis.Multipliers(ctx, s, a))
	}
	if y == nil && !s.Settings.IsScaled() {
		if y = slices.Clone(s.Multiplier); solver.NegatesMultiplier {
			floats.Scale(-1, y)
		}
	}
	if in.scaling != nil && in.scaling.Block != 0 { // as in InOwnUnits
		floats.Scale(in.scaling.Target.Size, y)
	}
	if math.IsNaN(0 * floats.Sum(y)) {
		return nil
	}
	floats.AddConst(0, y) // which turns −0 into 0
	return y
}
